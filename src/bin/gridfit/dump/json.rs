//! Records as JSON lines.

use std::io::{self, Write};

use gridfit::{GlyphId, GlyphImage, Outline};

use super::Sink;

pub struct Json<W> {
    out: W,
    line: String,
}

impl<W: Write> Json<W> {
    pub fn new(out: W) -> Self {
        let line = String::new();
        Self { out, line }
    }

    fn add(&mut self, text: std::fmt::Arguments) {
        _ = std::fmt::Write::write_fmt(&mut self.line, text);
    }
}

impl<W: Write> Sink for Json<W> {
    fn begin(&mut self, glyph: GlyphId, size: f32, advance: f32, outline: &Outline) {
        let fine = |pixels: f32| pixels * 64.0 + 0.0; // the sum turns -0 into 0
        let comma = |index| if index == 0 { "" } else { "," };
        self.line.clear();
        self.add(format_args!(
            r#"{{"glyph":{},"size":{size},"advance":{},"points":["#,
            glyph.0,
            fine(advance)
        ));
        for (index, point) in outline.points().iter().enumerate() {
            self.add(format_args!(
                "{}[{},{},{}]",
                comma(index),
                fine(point.x),
                fine(point.y),
                point.kind as u8
            ));
        }
        self.line += r#"],"contours":["#;
        for (index, last) in outline.contours().iter().enumerate() {
            self.add(format_args!("{}{last}", comma(index)));
        }
        self.line.push(']');
    }

    fn image(&mut self, image: &GlyphImage) {
        let (left, top, width, height) = (image.left(), image.top(), image.width(), image.height());
        self.add(format_args!(
            r#","bitmap":{{"left":{left},"top":{top},"width":{width},"height":{height},"pixels":""#
        ));
        let digits = image
            .pixels()
            .iter()
            .flat_map(|byte| [byte >> 4, byte & 15]);
        self.line
            .extend(digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])));
        self.line += "\"}";
    }

    fn end(&mut self) -> io::Result<()> {
        writeln!(self.out, "{}}}", self.line)
    }

    fn finish(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
