//! What a font says about its looks, its coverage and its licence.

use read_fonts::{
    TableProvider,
    tables::{
        head::MacStyle,
        os2::{Os2, SelectionFlags},
    },
    types::Tag,
};

use super::{Bytes, Font};

/// Whether and how a font leans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Slant {
    /// Not at all.
    #[default]
    Upright,
    /// With letterforms of its own.
    Italic,
    /// With the upright letterforms.
    Oblique,
}

/// What a font's maker allows when it is embedded in a document, from least to most restrictive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum EmbeddingRights {
    /// Anything, including installing it.
    #[default]
    Installable,
    /// Viewing, printing and editing the document.
    Editable,
    /// Viewing and printing the document.
    PreviewAndPrint,
    /// Nothing, without the owner's permission.
    Restricted,
}

/// A font's `fsType` flags. They summarize its licence and do not replace it.
///
/// ```
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// assert!(font.embedding().rights < gridfit::EmbeddingRights::Restricted);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Embedding {
    /// What an embedded copy may be used for.
    pub rights: EmbeddingRights,
    /// Only the whole font may be embedded.
    pub no_subsetting: bool,
    /// Only the bitmaps that the font holds may be embedded.
    pub bitmaps_only: bool,
}

/// How a font's `OS/2` table files it, for choosing a substitute.
///
/// ```
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// const CYRILLIC: u128 = 1 << 9;
/// assert!(font.classification().is_some_and(|class| class.unicode_ranges & CYRILLIC != 0));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Classification {
    /// The ten PANOSE digits.
    pub panose: [u8; 10],
    /// The IBM family class and subclass.
    pub family_class: (u8, u8),
    /// The Unicode ranges that the font claims, with OpenType's bit numbers.
    pub unicode_ranges: u128,
    /// The code pages that the font claims, with OpenType's bit numbers; none in version 0.
    pub code_pages: u64,
    /// The maker's code of up to four characters.
    pub vendor: String,
}

impl Font {
    /// The weight, from 1 to 1000: 400 is regular and 700 bold. It follows the `wght` axis.
    pub fn weight(&self) -> f32 {
        if let Some(weight) = self.axis_value(b"wght") {
            return weight.clamp(1.0, 1000.0);
        }
        let (class, is_bold) = match self.os2() {
            Some(os2) => (
                os2.us_weight_class(),
                os2.fs_selection().contains(SelectionFlags::BOLD),
            ),
            None => (0, self.mac_style().contains(MacStyle::BOLD)),
        };
        let class = match class {
            0 => 400,
            1..=9 => class * 100, // an early draft's scale
            _ => class.min(1000),
        };
        f32::from(if is_bold && class <= 400 { 700 } else { class })
    }

    /// The width, in percent of normal. It follows the `wdth` axis.
    pub fn stretch(&self) -> f32 {
        const CLASSES: [f32; 9] = [50.0, 62.5, 75.0, 87.5, 100.0, 112.5, 125.0, 150.0, 200.0];
        if let Some(width) = self.axis_value(b"wdth") {
            return width;
        }
        match self.os2().map(|os2| os2.us_width_class()) {
            Some(class @ 1..=9) => CLASSES[usize::from(class) - 1],
            None if self.mac_style().contains(MacStyle::CONDENSED) => 75.0,
            None if self.mac_style().contains(MacStyle::EXTENDED) => 125.0,
            _ => 100.0,
        }
    }

    /// Whether the font leans. It follows the `ital` and `slnt` axes.
    pub fn slant(&self) -> Slant {
        let stated = match self.os2().map(|os2| os2.fs_selection()) {
            // An oblique face often sets the italic bit too, for older programs.
            Some(flags) if flags.contains(SelectionFlags::OBLIQUE) => Slant::Oblique,
            Some(flags) if flags.contains(SelectionFlags::ITALIC) => Slant::Italic,
            None if self.mac_style().contains(MacStyle::ITALIC) => Slant::Italic,
            _ => Slant::Upright,
        };
        match (self.axis_value(b"ital"), self.axis_value(b"slnt")) {
            (None, None) => stated,
            (Some(0.5..), _) => Slant::Italic,
            (None, _) if stated == Slant::Italic => Slant::Italic,
            (_, None | Some(0.0)) => Slant::Upright,
            _ => Slant::Oblique,
        }
    }

    /// The angle of upright strokes in degrees, negative when they lean to the right.
    pub fn italic_angle(&self) -> f32 {
        let stated = || Some(self.post_field(4)? as i32 as f32 / 65536.0);
        self.axis_value(b"slnt").or_else(stated).unwrap_or(0.0)
    }

    /// The lowest and the highest value of an axis, if the font has it.
    pub(crate) fn axis_range(&self, tag: &[u8; 4]) -> Option<[f32; 2]> {
        let axis = self.model().axes().get_by_tag(Tag::new(tag))?;
        Some([axis.min_value(), axis.max_value()])
    }

    /// The axes that have been given a value, and so are not layout's to choose.
    pub(crate) fn set_axes(&self) -> impl Iterator<Item = ([u8; 4], f32)> {
        self.model().axes().iter().filter_map(|axis| {
            let (tag, default) = (axis.tag().to_be_bytes(), axis.default_value());
            let value = self
                .axis_values()
                .get(axis.index() as usize)
                .map_or(default, |&set| set);
            (value != default || tag == *b"opsz" && self.has_optical_size).then_some((tag, value))
        })
    }

    /// Whether `post` or PANOSE says that all glyphs are equally wide.
    pub fn is_monospaced(&self) -> bool {
        const LATIN_TEXT: u8 = 2;
        const MONOSPACED: u8 = 9;
        let panose = self.os2().map_or(&[][..], |os2| os2.panose_10());
        self.is_fixed_pitch() || matches!(panose, [LATIN_TEXT, _, _, MONOSPACED, ..])
    }

    /// Whether `post` says that all glyphs are equally wide.
    pub(crate) fn is_fixed_pitch(&self) -> bool {
        self.post_field(12).is_some_and(|flag| flag != 0)
    }

    /// A field of `post`, without reading the glyph names behind it.
    fn post_field(&self, offset: usize) -> Option<u32> {
        self.table_part(
            self.table_index(b"post")?,
            offset..offset + 4,
            &mut Vec::new(),
        )?
        .u32_at(0)
    }

    /// What the maker allows when the font is embedded. A font with no `OS/2` table allows all.
    pub fn embedding(&self) -> Embedding {
        let Some(os2) = self.os2() else {
            return Embedding::default();
        };
        let has = |bit: u16| os2.fs_type() & 1 << bit != 0;
        // Of several rights the most generous holds.
        let rights = [
            (3, EmbeddingRights::Editable),
            (2, EmbeddingRights::PreviewAndPrint),
            (1, EmbeddingRights::Restricted),
        ];
        let rights = rights.into_iter().find(|&(bit, _)| has(bit));
        Embedding {
            rights: rights.map_or(EmbeddingRights::Installable, |(_, rights)| rights),
            no_subsetting: os2.version() >= 2 && has(8),
            bitmaps_only: os2.version() >= 2 && has(9),
        }
    }

    /// PANOSE, family class and claimed coverage, if the font has an `OS/2` table.
    pub fn classification(&self) -> Option<Classification> {
        let os2 = self.os2()?;
        let ranges = [
            os2.ul_unicode_range_4(),
            os2.ul_unicode_range_3(),
            os2.ul_unicode_range_2(),
            os2.ul_unicode_range_1(),
        ];
        let pages = [os2.ul_code_page_range_2(), os2.ul_code_page_range_1()];
        let join = |words: &[u32]| words.iter().fold(0, |all, &word| all << 32 | word as u128);
        let vendor = os2.ach_vend_id().to_be_bytes().map(char::from);
        Some(Classification {
            panose: os2.panose_10().array_at(0)?,
            family_class: os2.s_family_class().to_be_bytes().into(),
            unicode_ranges: join(&ranges),
            code_pages: join(&pages.map(Option::unwrap_or_default)) as u64,
            vendor: String::from_iter(vendor).trim_matches(['\0', ' ']).into(),
        })
    }

    pub(super) fn os2(&self) -> Option<Os2<'_>> {
        self.model().tables().os2().ok()
    }

    fn mac_style(&self) -> MacStyle {
        let head = self.model().tables().head();
        head.map_or(MacStyle::empty(), |head| head.mac_style())
    }
}
