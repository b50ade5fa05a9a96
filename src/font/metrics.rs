//! Measurements of a font as a whole, in font units, with `MVAR` applied.

use read_fonts::{
    model::metrics::{self, LineBox},
    types::F48Dot16,
};

use super::{Font, pclt::Pclt};

/// The room that a line takes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LineSpacing {
    /// From the baseline up; in a column, from its middle to the right.
    pub ascent: f32,
    /// From the baseline down; in a column, from its middle to the left. Not negative.
    pub descent: f32,
    /// The extra space between lines. Not negative.
    pub gap: f32,
}

impl LineSpacing {
    /// From one baseline to the next.
    pub fn height(&self) -> f32 {
        self.ascent + self.descent + self.gap
    }
}

/// An underline or strikeout.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DecorationMetrics {
    /// From the baseline up to the top of the stroke.
    pub position: f32,
    /// The stroke's thickness.
    pub thickness: f32,
}

/// A subscript or superscript.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ScriptMetrics {
    /// The size of its em.
    pub size: f32,
    /// How far it moves to the right.
    pub x_offset: f32,
    /// How far its baseline moves up: negative for a subscript.
    pub y_offset: f32,
}

/// A font's measurements, in font units. Where it states none, these are common proportions.
///
/// ```
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// let pixels_per_unit = 16.0 / f32::from(font.units_per_em());
/// assert_eq!(font.metrics().line.height() * pixels_per_unit, 18.625);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FontMetrics {
    /// The spacing to use: the typographic one if the font asks for that, and otherwise the first
    /// that it has of `hhea`, typographic and Windows.
    pub line: LineSpacing,
    /// The spacing in `hhea`, which macOS uses.
    pub hhea_line: Option<LineSpacing>,
    /// The typographic spacing in `OS/2`.
    pub typographic_line: Option<LineSpacing>,
    /// The spacing that Windows uses: the clipping extents in `OS/2`, and what they leave over of
    /// `hhea`'s height as the gap.
    pub windows_line: Option<LineSpacing>,
    /// The spacing of vertical columns, from `vhea`.
    pub vertical: LineSpacing,
    /// The underline.
    pub underline: DecorationMetrics,
    /// The strikeout.
    pub strikeout: DecorationMetrics,
    /// Subscripts.
    pub subscript: ScriptMetrics,
    /// Superscripts.
    pub superscript: ScriptMetrics,
}

fn units(value: F48Dot16) -> f32 {
    value.to_f64() as f32
}

fn spacing(ascent: f32, descent: f32, gap: f32) -> Option<LineSpacing> {
    (ascent + descent > 0.0).then_some(LineSpacing {
        ascent,
        descent: descent.max(0.0),
        gap: gap.max(0.0),
    })
}

fn stated_spacing(line: Option<LineBox>) -> Option<LineSpacing> {
    let line = line?;
    let descent = units(line.descender).abs();
    spacing(units(line.ascender), descent, units(line.line_gap))
}

impl Font {
    /// Line spacing, decorations, subscripts and superscripts.
    pub fn metrics(&self) -> FontMetrics {
        let (global, style) = (self.model().metrics(), self.model().style_metrics());
        let em = f32::from(self.units_per_em());
        let split_em = |above: f32| LineSpacing {
            ascent: em * above,
            descent: em - em * above,
            gap: 0.0,
        };

        let hhea_line = stated_spacing(global.hhea_line);
        let typographic_line = stated_spacing(global.typo_line);
        let windows_line = global.win_line.and_then(|line| {
            // Some fonts store the unsigned descent as a negative number.
            let descent = match -units(line.descender) {
                wrapped @ 32768.0.. => 65536.0 - wrapped,
                descent => descent,
            };
            let ascent = units(line.ascender);
            let gap = hhea_line.map_or(0.0, |hhea| hhea.height() - ascent - descent);
            spacing(ascent, descent, gap)
        });
        let line = (typographic_line.filter(|_| global.use_typo_metrics))
            .or(hhea_line)
            .or(typographic_line)
            .or(windows_line)
            .or_else(|| spacing(units(global.bounds.y_max), -units(global.bounds.y_min), 0.0))
            .unwrap_or(split_em(0.8));

        let decoration = |stated: Option<metrics::Decoration>, position, thickness| {
            let stated_or = |value: Option<F48Dot16>, default| match value.map(units) {
                None | Some(0.0) => default,
                Some(value) => value,
            };
            DecorationMetrics {
                position: stated_or(stated.map(|line| line.position), position),
                thickness: stated_or(stated.map(|line| line.thickness), thickness).abs(),
            }
        };
        let underline = decoration(style.underline, -em / 10.0, em / 20.0);
        let strikeout_top = em / 4.0 + underline.thickness / 2.0;

        // Fonts disagree on the sign of a subscript's offset, so only its size is taken.
        let script = |stated: Option<metrics::ScriptMetrics>, usual_offset: f32| match stated {
            Some(script) if units(script.y_size) > 0.0 => ScriptMetrics {
                size: units(script.y_size),
                x_offset: units(script.x_offset),
                y_offset: units(script.y_offset).copysign(usual_offset),
            },
            _ => ScriptMetrics {
                size: em * 0.65,
                x_offset: 0.0,
                y_offset: usual_offset,
            },
        };

        FontMetrics {
            line,
            hhea_line,
            typographic_line,
            windows_line,
            vertical: stated_spacing(global.vhea_line).unwrap_or(split_em(0.5)),
            underline,
            strikeout: decoration(style.strike_through, strikeout_top, underline.thickness),
            subscript: script(style.subscript, -em * 0.15),
            superscript: script(style.superscript, em * 0.35),
        }
    }

    /// The height of lowercase letters in font units: from `OS/2`, `PCLT` or the letter x.
    pub fn x_height(&self) -> Option<f32> {
        self.letter_height(self.model().metrics().x_height, |pclt| pclt.x_height, 'x')
    }

    /// The height of capitals in font units: from `OS/2`, `PCLT` or the letter H.
    pub fn cap_height(&self) -> Option<f32> {
        let stated = self.model().metrics().cap_height;
        self.letter_height(stated, |pclt| pclt.cap_height, 'H')
    }

    fn letter_height(
        &self,
        in_os2: Option<F48Dot16>,
        in_pclt: fn(Pclt) -> u16,
        letter: char,
    ) -> Option<f32> {
        let is_stated = |height: &f32| *height > 0.0;
        let measured = || {
            let glyph = self.glyph(letter)?.0.into();
            Some(self.model().glyph_metrics().extents(glyph)?.y_bearing)
        };
        (in_os2.map(units).filter(is_stated))
            .or_else(|| self.pclt().map(in_pclt).map(f32::from).filter(is_stated))
            .or_else(|| measured().filter(is_stated))
    }
}
