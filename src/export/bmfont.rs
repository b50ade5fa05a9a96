//! AngelCode BMFont's text and XML forms, which know only characters and whole pixels.

use std::fmt::{Display, Write};

use super::{AtlasExport, BmFontFormat, contents::Contents, kerning::Pair, sheet::Sheet};
use crate::{
    font::{Slant, is_unprintable},
    raster::{PixelFormat, Target},
};

/// The most kerning lines. Many characters may share a glyph, and so multiply its pairs.
const MAX_KERNINGS: usize = 1 << 22;
const MAX_FACE_LEN: usize = 128;
const XML_START: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<font>\n";

pub(super) fn descriptor(
    export: &AtlasExport,
    contents: &Contents,
    sheet: &Sheet,
    pairs: &[Pair],
) -> String {
    let mut writer = Writer::new(export.bmfont);
    info(&mut writer, export, contents, sheet);
    common(&mut writer, sheet);
    writer.begin_list("pages", None);
    for (id, file) in sheet.page_names.iter().enumerate() {
        writer.record("page", &[("id", &id), ("file", &writer.string(file))]);
    }
    writer.end_list("pages");

    let mut characters = Vec::new();
    for (entry, glyph) in contents.glyphs.iter().zip(&sheet.glyphs) {
        characters.extend(
            entry
                .characters
                .iter()
                .map(|&character| (u32::from(character), glyph)),
        );
    }
    characters.sort_by_key(|&(id, _)| id);
    writer.begin_list("chars", Some(characters.len()));
    for (id, glyph) in characters {
        writer.record(
            "char",
            &[
                ("id", &id),
                ("x", &glyph.spot.x),
                ("y", &glyph.spot.y),
                ("width", &glyph.width),
                ("height", &glyph.height),
                ("xoffset", &glyph.left),
                ("yoffset", &(sheet.baseline.round() as i32 - glyph.top)),
                ("xadvance", &(glyph.advance.round() as i32)),
                ("page", &glyph.spot.page),
                ("chnl", &15),
            ],
        );
    }
    writer.end_list("chars");

    let kernings = pairs.iter().filter_map(|pair| {
        let (left, right) = (&contents.glyphs[pair.left], &contents.glyphs[pair.right]);
        let em = sheet.size * export.options.pixel_aspect();
        let pixels = pair.units as f32 * em / f32::from(contents.fonts[left.font].units_per_em());
        let amount = Some(pixels.round() as i32).filter(|&amount| amount != 0)?;
        Some(left.characters.iter().flat_map(move |&first| {
            let seconds = right.characters.iter();
            seconds.map(move |&second| (u32::from(first), u32::from(second), amount))
        }))
    });
    let mut kernings = Vec::from_iter(kernings.flatten().take(MAX_KERNINGS));
    kernings.sort_unstable();
    writer.begin_list("kernings", Some(kernings.len()));
    for (first, second, amount) in kernings {
        writer.record(
            "kerning",
            &[("first", &first), ("second", &second), ("amount", &amount)],
        );
    }
    writer.end_list("kernings");
    writer.finish()
}

fn info(writer: &mut Writer, export: &AtlasExport, contents: &Contents, sheet: &Sheet) {
    let (font, options) = (&contents.fonts[0], export.options);
    let face = String::from_iter(font.family_name().chars().take(MAX_FACE_LEN));
    let is_bold = font.weight() >= 600.0 || options.synthetic_bold();
    let is_italic = font.slant() != Slant::Upright || options.synthetic_oblique();
    writer.record(
        "info",
        &[
            ("face", &writer.string(&face)),
            // BMFont itself marks an em's size by a minus sign, which engines take for a scale.
            ("size", &sheet.size.round().max(1.0)),
            ("bold", &u8::from(is_bold)),
            ("italic", &u8::from(is_italic)),
            ("charset", &writer.string("")),
            ("unicode", &1),
            ("stretchH", &100),
            ("smooth", &u8::from(options.target() != Target::Mono)),
            ("aa", &1),
            ("padding", &"0,0,0,0"),
            ("spacing", &format!("{0},{0}", export.padding)),
            ("outline", &0),
        ],
    );
}

fn common(writer: &mut Writer, sheet: &Sheet) {
    const HOLDS_GLYPH: u8 = 0;
    const ALWAYS_ONE: u8 = 4;
    let is_white = sheet
        .glyphs
        .iter()
        .all(|glyph| glyph.format == PixelFormat::Gray);
    let color = if is_white { ALWAYS_ONE } else { HOLDS_GLYPH };
    writer.record(
        "common",
        &[
            ("lineHeight", &sheet.line_height.round()),
            ("base", &sheet.baseline.round()),
            ("scaleW", &sheet.page_size[0]),
            ("scaleH", &sheet.page_size[1]),
            ("pages", &sheet.page_names.len()),
            ("packed", &0),
            ("alphaChnl", &HOLDS_GLYPH),
            ("redChnl", &color),
            ("greenChnl", &color),
            ("blueChnl", &color),
        ],
    );
}

/// Writes records in either form.
struct Writer {
    is_xml: bool,
    text: String,
}

impl Writer {
    fn new(format: BmFontFormat) -> Self {
        let is_xml = format == BmFontFormat::Xml;
        let start = if is_xml { XML_START } else { "" };
        Self {
            is_xml,
            text: start.into(),
        }
    }

    /// Any text as the value of a field.
    fn string(&self, text: &str) -> String {
        let mut value = String::new();
        for character in text.chars() {
            match (character, self.is_xml) {
                ('"' | '&' | '<' | '>', true) => value += &format!("&#{};", u32::from(character)),
                // The text form has no escapes, and many readers split at every equals sign.
                ('"', false) => value.push('\''),
                ('=' | '\\', false) => value.push('-'),
                ('\u{fffe}' | '\u{ffff}', _) => value.push(' '),
                _ if is_unprintable(character) => value.push(' '),
                _ => value.push(character),
            }
        }
        if self.is_xml {
            value
        } else {
            format!("\"{value}\"")
        }
    }

    fn record(&mut self, name: &str, fields: &[(&str, &dyn Display)]) {
        let [start, quote, end] = if self.is_xml {
            ["<", "\"", "/>\n"]
        } else {
            ["", "", "\n"]
        };
        self.text.extend([start, name]);
        for (key, value) in fields {
            let _ = write!(self.text, " {key}={quote}{value}{quote}");
        }
        self.text += end;
    }

    fn begin_list(&mut self, name: &str, count: Option<usize>) {
        self.text += &match (self.is_xml, count) {
            (true, Some(count)) => format!("<{name} count=\"{count}\">\n"),
            (true, None) => format!("<{name}>\n"),
            (false, Some(count)) => format!("{name} count={count}\n"),
            (false, None) => return,
        };
    }

    fn end_list(&mut self, name: &str) {
        if self.is_xml {
            self.text.extend(["</", name, ">\n"]);
        }
    }

    fn finish(mut self) -> String {
        self.end_list("font");
        self.text
    }
}
