//! The path of one character in its cell. `lines.rs` has the box-drawing ones.

use lyon::{
    math::{Box2D, Point, point},
    path::{Builder, Winding},
};

/// How far toward the corner a cubic's controls go, to make a quarter of a circle.
const ROUNDNESS: f32 = 0.552_284_8;

/// A path in pixels from a cell's top left corner.
pub(super) struct Sketch {
    pub path: Builder,
    pub size: [f32; 2],
    /// The thickness of a light line.
    pub stroke: f32,
    pub margin: f32,
}

impl Sketch {
    pub fn character(&mut self, character: char) {
        let [width, height] = self.size;
        let code = u32::from(character);
        // Powerline has each shape pointing right, and two characters on pointing left.
        let x = |x: f32| if code & 2 == 0 { x } else { width - x };
        let (middle, stroke) = (height / 2.0, self.stroke);
        match character {
            '╱' | '\u{e0bb}' | '\u{e0bd}' => self.diagonals(&[[width, 0.0]]),
            '╲' | '\u{e0b9}' | '\u{e0bf}' => self.diagonals(&[[0.0, width]]),
            '╳' => self.diagonals(&[[width, 0.0], [0.0, width]]),
            '\u{2500}'..='\u{257f}' => self.lines(character),
            '\u{2580}'..='\u{259f}' => self.blocks(character),
            '\u{e0b0}' | '\u{e0b2}' => {
                self.polygon([(x(0.0), 0.0), (x(width), middle), (x(0.0), height)])
            }
            '\u{e0b1}' | '\u{e0b3}' => {
                let run = (stroke * libm::hypotf(width, middle) / middle).min(width);
                let outer = [(run, 0.0), (width, middle), (run, height)];
                let inner = [(0.0, height), (width - run, middle), (0.0, 0.0)];
                self.polygon(outer.into_iter().chain(inner).map(|(at, y)| (x(at), y)));
            }
            '\u{e0b4}'..='\u{e0b7}' => {
                let inset = stroke.min(width).min(middle);
                let (left, outer, inner) = (x(0.0), x(width), x(width - inset));
                self.path.begin(point(left, 0.0));
                self.half_ellipse(left, outer, [0.0, height]);
                if code & 1 == 1 {
                    self.path.line_to(point(left, height - inset));
                    self.half_ellipse(left, inner, [height - inset, inset]);
                }
                self.path.close();
            }
            '\u{e0b8}' | '\u{e0ba}' => {
                self.polygon([(x(0.0), 0.0), (x(width), height), (x(0.0), height)])
            }
            _ => self.polygon([(x(0.0), 0.0), (x(width), 0.0), (x(0.0), height)]),
        }
    }

    fn blocks(&mut self, character: char) {
        /// From U+2596: bits for the upper left, upper right, lower left and lower right.
        const QUADRANTS: [u8; 10] = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];
        let index = (u32::from(character) - 0x2580) as u8;
        match character {
            '▀' => self.eighths([0, 8], [0, 4]),
            '▁'..='█' => self.eighths([0, 8], [8 - index, 8]),
            '▉'..='▏' => self.eighths([0, 16 - index], [0, 8]),
            '▐' => self.eighths([4, 8], [0, 8]),
            '░'..='▓' => self.eighths([0, 8], [0, 8]),
            '▔' => self.eighths([0, 8], [0, 1]),
            '▕' => self.eighths([7, 8], [0, 8]),
            _ => {
                for bit in (0..4).filter(|bit| QUADRANTS[usize::from(index - 0x16)] >> bit & 1 == 1)
                {
                    let [x, y] = [bit % 2 * 4, bit / 2 * 4];
                    self.eighths([x, x + 4], [y, y + 4]);
                }
            }
        }
    }

    fn eighths(&mut self, across: [u8; 2], down: [u8; 2]) {
        let edge = |eighths: u8, side: f32| match eighths {
            0 => 0.0,
            8 => side,
            // The thinnest bar still shows.
            _ => (side * f32::from(eighths) / 8.0)
                .round()
                .min(side - 1.0)
                .max(1.0),
        };
        let [width, height] = self.size;
        self.rectangle(
            across.map(|at| edge(at, width)),
            down.map(|at| edge(at, height)),
        );
    }

    /// Lines from an x on the top edge to one on the bottom. Their ends are cut level and stick
    /// out sideways, so that they run on into the next row at full thickness.
    fn diagonals(&mut self, lines: &[[f32; 2]]) {
        let [width, height] = self.size;
        let half = (self.stroke * libm::hypotf(width, height) / height / 2.0).min(width);
        self.margin = half.ceil();
        for line in lines {
            let [top, bottom] = line.map(|x| x + self.margin);
            self.polygon([
                (top - half, 0.0),
                (top + half, 0.0),
                (bottom + half, height),
                (bottom - half, height),
            ]);
        }
    }

    pub fn rectangle(&mut self, across: [f32; 2], down: [f32; 2]) {
        let corner = |end: usize| {
            point(
                across[end].clamp(0.0, self.size[0]),
                down[end].clamp(0.0, self.size[1]),
            )
        };
        let edges = Box2D::new(corner(0), corner(1));
        if !edges.is_empty() {
            self.path.add_rectangle(&edges, Winding::Positive);
        }
    }

    fn polygon(&mut self, corners: impl IntoIterator<Item = (f32, f32)>) {
        for (index, corner) in corners.into_iter().enumerate() {
            match index {
                0 => self.path.begin(corner.into()),
                _ => self.path.line_to(corner.into()),
            };
        }
        self.path.close();
    }

    fn half_ellipse(&mut self, flat: f32, tip: f32, [from, to]: [f32; 2]) {
        let middle = point(tip, from.midpoint(to));
        self.quarter(point(flat, from), point(tip, from), middle);
        self.quarter(middle, point(tip, to), point(flat, to));
    }

    /// Goes on from `from` to `to`, rounding a corner.
    pub fn quarter(&mut self, from: Point, corner: Point, to: Point) {
        let [first, second] = [from, to].map(|end| end.lerp(corner, ROUNDNESS));
        self.path.cubic_bezier_to(first, second, to);
    }
}
