//! The names of a font and of its glyphs.

use read_fonts::{
    TableProvider,
    tables::{
        name::{Name, NameRecord, language_id_to_bcp47},
        post::DEFAULT_GLYPH_NAMES,
    },
};

use super::{
    Bytes, Font, GlyphId,
    encoding::{Charset, Decoder, MAC, WINDOWS},
};

/// The most bytes of names that are decoded. Records can share their text, so a small table could
/// otherwise stand for gigabytes.
const MAX_NAME_BYTES: usize = 4 << 20;

/// One string of a font's `name` table. The text is the font maker's, and may hold any character.
///
/// ```
/// use gridfit::FontName;
///
/// # let font = gridfit::Font::from_bytes(dejavu::sans::bold())?;
/// assert_eq!(font.name(FontName::POSTSCRIPT).as_deref(), Some("DejaVuSans-Bold"));
/// assert!(font.names().iter().any(|name| name.id == FontName::STYLE && name.text == "Bold"));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FontName {
    /// What the string is: one of the constants, or another OpenType name ID.
    pub id: u16,
    /// The platform that it was written for: 0 Unicode, 1 Macintosh, 2 ISO or 3 Windows.
    pub platform: u16,
    /// A BCP 47 tag such as `en-US`, if the language is stated.
    pub language: Option<String>,
    /// The string.
    pub text: String,
}

impl FontName {
    /// The copyright notice.
    pub const COPYRIGHT: u16 = 0;
    /// The family, as programs that know only regular, bold and italic see it.
    pub const FAMILY: u16 = 1;
    /// The style within [`FAMILY`](Self::FAMILY).
    pub const STYLE: u16 = 2;
    /// Family and style together.
    pub const FULL: u16 = 4;
    /// The version.
    pub const VERSION: u16 = 5;
    /// The name in PostScript and PDF.
    pub const POSTSCRIPT: u16 = 6;
    /// The terms of the licence.
    pub const LICENSE: u16 = 13;
    /// The family, with any number of styles.
    pub const TYPOGRAPHIC_FAMILY: u16 = 16;
    /// The style within [`TYPOGRAPHIC_FAMILY`](Self::TYPOGRAPHIC_FAMILY).
    pub const TYPOGRAPHIC_STYLE: u16 = 17;
}

impl Font {
    /// The family, in English if the font has that; empty if it names none.
    pub fn family_name(&self) -> &str {
        let ids = [FontName::TYPOGRAPHIC_FAMILY, FontName::FAMILY];
        self.face().family.get_or_init(|| self.first_name(ids))
    }

    /// The style within the family, such as "Bold Italic"; empty if the font names none.
    /// Variations do not change it.
    pub fn style_name(&self) -> &str {
        let ids = [FontName::TYPOGRAPHIC_STYLE, FontName::STYLE];
        self.face().style.get_or_init(|| self.first_name(ids))
    }

    /// Every name that the family goes by, in every language.
    pub(crate) fn family_names(&self) -> impl Iterator<Item = String> {
        const WWS_FAMILY: u16 = 21;
        let ids = [FontName::TYPOGRAPHIC_FAMILY, FontName::FAMILY, WWS_FAMILY];
        let names = self.decoded_names(|id| ids.contains(&id));
        names.into_iter().map(|name| name.text)
    }

    fn first_name(&self, ids: [u16; 2]) -> String {
        let name = ids.into_iter().find_map(|id| self.name(id));
        name.unwrap_or_default()
    }

    /// The string with an ID such as [`FontName::FULL`], in English if the font has that.
    pub fn name(&self, id: u16) -> Option<String> {
        best_name(&self.decoded_names(|other| other == id), id)
    }

    /// Every string, in every language and for every platform.
    pub fn names(&self) -> Vec<FontName> {
        self.decoded_names(|_| true)
    }

    fn decoded_names(&self, wanted: impl Fn(u16) -> bool) -> Vec<FontName> {
        let Ok(table) = self.model().tables().name() else {
            return Vec::new();
        };
        let mut bytes = 0;
        let records = table.name_record().iter();
        records
            .filter(|record| wanted(record.name_id().to_u16()))
            .take_while(|record| {
                bytes += usize::from(record.length());
                bytes <= MAX_NAME_BYTES
            })
            .filter_map(|record| decode(&table, record, self.face().decoder))
            .collect()
    }

    /// A glyph's PostScript name, from `post` or `CFF `.
    pub fn glyph_name(&self, glyph: GlyphId) -> Option<String> {
        const OFFSETS_FROM_STANDARD_ORDER: u32 = 0x0002_5000;
        if let Some(post) = self.table(b"post")
            && post.u32_at(0) == Some(OFFSETS_FROM_STANDARD_ORDER)
        {
            let index = glyph.0 as usize;
            let offset = post.records::<1>(34, post.size16_at(32)?).get(index)?;
            let standard = index.checked_add_signed(offset.i8_at(0)?.into())?;
            return DEFAULT_GLYPH_NAMES.get(standard).map(|&name| name.into());
        }
        let name = self.model().glyph_name(glyph.0.into())?;
        (!name.is_synthesized()).then(|| name.as_str().into())
    }
}

/// The English string with an ID if there is one, and otherwise the first.
pub(super) fn best_name(names: &[FontName], id: u16) -> Option<String> {
    let candidates = names.iter().filter(|name| name.id == id);
    let best = candidates.min_by_key(|name| {
        let language = match name.language.as_deref() {
            Some("en-US") => 0,
            Some(tag) if tag.split('-').next() == Some("en") => 1,
            None => 2,
            Some(_) => 3,
        };
        (language, name.platform == MAC)
    });
    best.map(|name| name.text.clone())
}

fn decode(table: &Name<'_>, record: &NameRecord, decoder: Decoder) -> Option<FontName> {
    let platform = record.platform_id();
    let storage = table.string_data().as_bytes();
    let bytes = storage.get(record.string_offset().to_u32() as usize..)?;
    let bytes = bytes.get(..record.length().into())?;
    let text = match Charset::new(platform, record.encoding_id()) {
        // Windows keeps legacy codes in 16-bit units too, and some such fonts really hold UTF-16.
        legacy if platform == WINDOWS && legacy != Charset::Utf16 => {
            let packed: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
            let text = decoder(legacy, &packed);
            // Without its tables, nothing tells a name in such a set from one in UTF-16.
            let is_known = decoder(legacy, b"A").is_some();
            text.or_else(|| decoder(Charset::Utf16, bytes).filter(|_| is_known))
        }
        charset => decoder(charset, bytes),
    };
    Some(FontName {
        id: record.name_id().to_u16(),
        platform,
        language: language(table, record),
        text: text.filter(|text| !text.is_empty())?,
    })
}

fn language(table: &Name<'_>, record: &NameRecord) -> Option<String> {
    const MAX_TAG_LEN: usize = 64;
    let Some(index) = record.language_id().checked_sub(0x8000) else {
        return language_id_to_bcp47(record.platform_id(), record.language_id()).map(Into::into);
    };
    let tag = table.lang_tag_record()?.get(usize::from(index))?;
    let tag = tag.lang_tag(table.string_data()).ok()?;
    Some(tag.chars().take(MAX_TAG_LEN).collect())
}
