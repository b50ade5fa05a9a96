//! Tells a glyph that is meant to be blank from one whose artwork this build cannot draw.

use read_fonts::model::glyph::{
    GlyphSourceOrder,
    outline::{DrawMemory, DrawOptions, PathSink},
};

use super::{Font, GlyphId, StrikeKind, sbix::SbixFormat};

/// Characters that fonts leave blank.
const BLANKS: &str = "\t\n\r \u{a0}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\
    \u{2007}\u{2008}\u{2009}\u{200a}\u{200b}\u{200c}\u{200d}\u{202f}\u{205f}\u{2060}\u{3000}\
    \u{fe0e}\u{fe0f}\u{feff}";

impl Font {
    /// False if the glyph's only artwork is of a kind that this build cannot draw. A glyph that is
    /// meant to be blank can be drawn. For most fonts this only looks at the directory.
    pub(crate) fn can_draw(&self, glyph: GlyphId) -> bool {
        !self.may_be_undrawable() || self.undrawable_artwork(glyph).is_none()
    }

    /// Whether the font has a table that can hold such artwork.
    pub(crate) fn may_be_undrawable(&self) -> bool {
        self.has_any(&[b"sbix", b"SVG ", b"hvgl"])
    }

    /// What the glyph's artwork is, if [`can_draw`](Self::can_draw) is false.
    pub(crate) fn undrawable_artwork(&self, glyph: GlyphId) -> Option<String> {
        let mut kind = None;
        for strike in self.sbix_strikes() {
            match strike.picture(self, glyph).map(|picture| picture.format) {
                Some(format) if format.is_drawn() => return None,
                Some(SbixFormat::Unknown(tag)) => {
                    kind = Some(format!("an sbix image of type '{}'", tag.escape_ascii()));
                }
                Some(_) => kind = Some("a JPEG image, which needs the `jpeg` feature".into()),
                None => {}
            }
        }
        if self.svg_document(glyph).is_some() {
            if cfg!(feature = "svg") {
                return None;
            }
            kind = Some("an SVG document, which needs the `svg` feature".into());
        }
        // Apple does not publish enough of `hvgl` to tell which of its outlines are empty.
        let is_blank = || BLANKS.chars().any(|blank| self.glyph(blank) == Some(glyph));
        if kind.is_none() && self.table_len(b"hvgl").is_some() && !is_blank() {
            kind = Some("an hvgl outline".into());
        }
        kind.filter(|_| !self.has_plain_artwork(glyph))
    }

    /// Whether the glyph has colour layers, a bitmap in a strike, or an outline that encloses ink.
    fn has_plain_artwork(&self, glyph: GlyphId) -> bool {
        let is_listed = |kind| (self.strikes(kind).iter()).any(|strike| strike.lists(self, glyph));
        let has_ink = || {
            let outlines = (self.model()).outline_glyphs_with(GlyphSourceOrder::BASE_OUTLINES);
            let mut ink = InkFinder::default();
            outlines.get(glyph.0.into()).is_some_and(|outline| {
                let drawn = outline.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut ink);
                drawn.is_ok() && ink.is_found
            })
        };
        self.model().color_glyphs().get(glyph.0.into()).is_some()
            || is_listed(StrikeKind::Color)
            || is_listed(StrikeKind::Coverage)
            || has_ink()
    }
}

/// Looks for a contour whose points are not all in line. Picture fonts give their glyphs an
/// outline of two points, only to state a box.
#[derive(Default)]
struct InkFinder {
    start: [f32; 2],
    /// The latest point, from `start`.
    last: [f32; 2],
    is_found: bool,
}

impl PathSink for InkFinder {
    fn move_to(&mut self, x: f32, y: f32) {
        (self.start, self.last) = ([x, y], [0.0; 2]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let next = [x - self.start[0], y - self.start[1]];
        self.is_found |= self.last[0] * next[1] != self.last[1] * next[0];
        self.last = next;
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        self.line_to(control_x, control_y);
        self.line_to(x, y);
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        self.line_to(x0, y0);
        self.quad_to(x1, y1, x, y);
    }

    fn close(&mut self) {}
}
