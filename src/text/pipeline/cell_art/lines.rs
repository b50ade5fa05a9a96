//! Box-drawing characters: up to four arms that meet in the middle of the cell.

use lyon::math::point;

use super::sketch::Sketch;

/// From U+2500, the arms to the left, up, right and down: 1 is light, 2 heavy and 3 double. That is
/// also how many light strokes wide each is.
const ARMS: &str = "\
    1010 2020 0101 0202 1010 2020 0101 0202 1010 2020 0101 0202 0011 0021 0012 0022 \
    1001 2001 1002 2002 0110 0120 0210 0220 1100 2100 1200 2200 0111 0121 0211 0112 \
    0212 0221 0122 0222 1101 2101 1201 1102 1202 2201 2102 2202 1011 2011 1021 2021 \
    1012 2012 1022 2022 1110 2110 1120 2120 1210 2210 1220 2220 1111 2111 1121 2121 \
    1211 1112 1212 2211 1221 2112 1122 2221 2122 2212 1222 2222 1010 2020 0101 0202 \
    3030 0303 0031 0013 0033 3001 1003 3003 0130 0310 0330 3100 1300 3300 0131 0313 \
    0333 3101 1303 3303 3031 1013 3033 3130 1310 3330 3131 1313 3333 0011 1001 1100 \
    0110 0000 0000 0000 1000 0100 0010 0001 2000 0200 0020 0002 1020 0102 2010 0201";
const DOUBLE: u8 = 3;

impl Sketch {
    pub fn lines(&mut self, character: char) {
        let digits = &ARMS.as_bytes()[5 * (character as usize - 0x2500)..];
        let arms = [0, 1, 2, 3].map(|arm| digits[arm] - b'0');
        match character {
            '┄'..='┇' => self.dashes(arms, 3),
            '┈'..='┋' => self.dashes(arms, 4),
            '╌'..='╏' => self.dashes(arms, 2),
            '╭'..='╰' => self.bend([arms[2] > 0, arms[3] > 0]),
            _ => (0..4)
                .filter(|&arm| arms[arm] > 0)
                .for_each(|arm| self.arm(arms, arm)),
        }
    }

    /// The edges, on an axis, of a line through the middle.
    fn band(&self, axis: usize, weight: u8) -> [f32; 2] {
        let thickness = f32::from(weight) * self.stroke;
        let start = ((self.size[axis] - thickness) / 2.0).floor();
        [start, start + thickness]
    }

    fn bar(&mut self, axis: usize, along: [f32; 2], across: [f32; 2]) {
        match axis {
            0 => self.rectangle(along, across),
            _ => self.rectangle(across, along),
        }
    }

    fn arm(&mut self, arms: [u8; 4], arm: usize) {
        let (axis, weight) = (arm % 2, arms[arm]);
        let sides = [arms[1 - axis], arms[3 - axis]];
        let crossing = Some(sides[0].max(sides[1])).filter(|&most| most > 0);
        let [start, end] = self.band(axis, crossing.unwrap_or(weight));
        let (length, stroke) = (self.size[axis], self.stroke);
        // A stroke goes through what crosses it, or only to the nearer line of a double one.
        let along = |stops: bool| match arm < 2 {
            true => [0.0, if stops { start + stroke } else { end }],
            false => [if stops { end - stroke } else { start }, length],
        };
        let [low, high] = self.band(1 - axis, weight);
        if weight == DOUBLE {
            self.bar(axis, along(sides[0] == DOUBLE), [low, low + stroke]);
            self.bar(axis, along(sides[1] == DOUBLE), [high - stroke, high]);
        } else {
            let stops = sides == [DOUBLE; 2] && arms[(arm + 2) % 4] == 0;
            self.bar(axis, along(stops), [low, high]);
        }
    }

    fn dashes(&mut self, arms: [u8; 4], count: u8) {
        let axis = usize::from(arms[0] == 0);
        let period = self.size[axis] / f32::from(count);
        let gap = (period / 3.0).round().max(1.0);
        for dash in 0..count {
            let [start, next] = [dash, dash + 1].map(|at| (period * f32::from(at)).round());
            let along = [start, (next - gap).max(start + 1.0)];
            self.bar(axis, along, self.band(1 - axis, arms[axis]));
        }
    }

    /// A rounded corner, whose arms go right or left, and down or up.
    fn bend(&mut self, forward: [bool; 2]) {
        let half = self.stroke / 2.0;
        let centre = [0, 1].map(|axis| self.band(axis, 1)[0] + half);
        let sign = forward.map(|forward| if forward { 1.0 } else { -1.0 });
        let reach = [0, 1].map(|axis| match forward[axis] {
            true => self.size[axis] - centre[axis],
            false => centre[axis],
        });
        // The last pixel of each arm is straight, to meet its neighbour.
        let radius = (reach[0].min(reach[1]) - 1.0).max(half);
        let at = |x: f32, y: f32| point(centre[0] + sign[0] * x, centre[1] + sign[1] * y);
        self.path.begin(at(reach[0], -half));
        self.path.line_to(at(radius, -half));
        self.quarter(at(radius, -half), at(-half, -half), at(-half, radius));
        self.path.line_to(at(-half, reach[1]));
        self.path.line_to(at(half, reach[1]));
        self.path.line_to(at(half, radius));
        self.quarter(at(half, radius), at(half, half), at(radius, half));
        self.path.line_to(at(reach[0], half));
        self.path.close();
    }
}
