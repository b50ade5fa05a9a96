//! One installed face. Its file stays open only once it is chosen.

use std::{
    path::{Path, PathBuf},
    sync::OnceLock,
};

use read_fonts::{
    FontData, FontRead, TableProvider,
    tables::cmap::{Cmap14, CmapSubtable},
};

use crate::{
    font::Font,
    text::fonts::matching::{Traits, family_keys},
};

/// The most faces that are listed from one collection.
const MAX_FACES: u32 = 256;

pub(super) struct InstalledFace {
    pub path: PathBuf,
    pub index: u32,
    /// The keys of all its family names, that of `Font::family_name` first.
    pub names: Vec<String>,
    pub traits: Traits,
    pub has_color: bool,
    pub is_monospaced: bool,
    /// Those that its `OS/2` table claims.
    pub code_pages: u64,
    font: OnceLock<Font>,
    coverage: OnceLock<Coverage>,
    /// Without holes, once one of them has had the file opened in vain.
    exact_coverage: OnceLock<Coverage>,
}

impl InstalledFace {
    /// The faces of a file that open and have a name.
    pub fn all_in(path: &Path) -> Vec<Self> {
        let Ok(first) = Font::open(path) else {
            return Vec::new();
        };
        let others = 1..first.faces_in_file().min(MAX_FACES);
        let others = others.filter_map(|index| Some((index, Font::open_at(path, index).ok()?)));
        let describe = |(index, font): (u32, Font)| Self {
            path: path.into(),
            index,
            names: family_keys(&font),
            traits: Traits::of(&font),
            has_color: font.has_color_glyphs(),
            is_monospaced: font.is_monospaced(),
            code_pages: font.classification().map_or(0, |class| class.code_pages),
            font: OnceLock::new(),
            coverage: OnceLock::new(),
            exact_coverage: OnceLock::new(),
        };
        let faces = [(0, first)].into_iter().chain(others).map(describe);
        faces.filter(|face| !face.names.is_empty()).collect()
    }

    pub fn open(&self) -> Option<Font> {
        let kept = self.font.get().cloned();
        kept.or_else(|| Font::open_at(&self.path, self.index).ok())
    }

    /// The one `Font` for this face, so that every collection shares its cached glyphs.
    pub fn keep(&self, font: Font) -> Font {
        self.font.get_or_init(|| font).clone()
    }

    pub fn coverage(&self) -> &Coverage {
        let read = || self.open().map(|font| Coverage::of(&font, false));
        let rough = || self.coverage.get_or_init(|| read().unwrap_or_default());
        self.exact_coverage.get().unwrap_or_else(rough)
    }

    /// For a face that lacks a character that it seemed to have. A text of such characters would
    /// otherwise open its file for each.
    pub fn find_holes(&self, font: &Font) {
        self.exact_coverage.get_or_init(|| Coverage::of(font, true));
    }
}

/// What a face may have, so that most faces can be passed over with their files closed.
#[derive(Default)]
pub(super) struct Coverage {
    /// First and last codes, rising and apart.
    ranges: Vec<[u32; 2]>,
    /// A copy of the subtable of variation sequences, and whether the font has them in another way.
    sequences: Vec<u8>,
    has_other_sequences: bool,
}

impl Coverage {
    /// Unless it `is_exact`, this takes the character map's own ranges, holes and all: a look at
    /// each character is far slower.
    fn of(font: &Font, is_exact: bool) -> Self {
        let charmap = font.model().charmap();
        let is_plain = !charmap.unicode_is_symbol()
            && !charmap.unicode_is_mac_roman()
            && font.table_len(b"DMAP").is_none();
        let cmap = font.model().tables().cmap().ok().filter(|_| is_plain);
        let best = cmap.as_ref().and_then(|cmap| cmap.best_subtable());
        let mut ranges: Vec<[u32; 2]> = match best.filter(|_| !is_exact) {
            Some((.., CmapSubtable::Format4(table))) => {
                let ends = table.start_code().iter().zip(table.end_code());
                ends.map(|(first, last)| [first.get().into(), last.get().into()])
                    // Every such map ends with a range for U+FFFF that maps nothing.
                    .filter(|&range| range != [0xffff; 2])
                    .collect()
            }
            Some((.., CmapSubtable::Format12(table))) => (table.groups().iter())
                .map(|group| [group.start_char_code(), group.end_char_code()])
                .collect(),
            _ => (font.characters().into_iter())
                .map(|(character, _)| [character.into(); 2])
                .collect(),
        };
        ranges.retain(|[first, last]| first <= last);
        ranges.sort_unstable();
        ranges.dedup_by(|[first, last], [_, end]| {
            let touches = *first <= end.saturating_add(1);
            if touches {
                *end = (*end).max(*last);
            }
            touches
        });
        ranges.shrink_to_fit();
        let sequences = cmap.as_ref().and_then(|cmap| {
            let Ok(CmapSubtable::Format14(table)) = cmap.subtable(cmap.uvs_subtable()?.0) else {
                return None;
            };
            let bytes = table.offset_data().as_bytes();
            Some(bytes.get(..table.length() as usize)?.to_vec())
        });
        Self {
            ranges,
            has_other_sequences: sequences.is_none() && charmap.has_unicode_variants(),
            sequences: sequences.unwrap_or_default(),
        }
    }

    pub fn may_have_sequence(&self, [base, selector]: [char; 2]) -> bool {
        let table = Cmap14::read(FontData::new(&self.sequences));
        self.has_other_sequences
            || table.is_ok_and(|table| table.map_variant(base, selector).is_some())
    }

    pub fn may_have(&self, character: char) -> bool {
        let code = u32::from(character);
        let after = self.ranges.partition_point(|&[_, last]| last < code);
        (self.ranges.get(after)).is_some_and(|&[first, _]| first <= code)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variation_sequence_is_ruled_out_with_the_file_closed() {
        let coverage = Coverage::of(
            &Font::from_bytes(font_test_data::CMAP14_FONT1).unwrap(),
            false,
        );
        let sequences = [
            ['\u{4e08}', '\u{e0100}'],
            ['\u{4e08}', '\u{e0101}'],
            ['a', '\u{e0100}'],
        ];
        let answers = sequences.map(|sequence| coverage.may_have_sequence(sequence));
        assert_eq!(answers, [true, false, false]);
    }

    #[test]
    fn the_exact_coverage_has_no_holes() {
        // One segment from A to D, whose glyphs are 1, none, 2 and 3.
        let cmap: [u16; 26] = [
            0, 1, 3, 1, 0, 12, 4, 40, 0, 4, 4, 1, 0, 68, 0xffff, 0, 65, 0xffff, 0, 1, 4, 0, 1, 0,
            2, 3,
        ];
        let mut bytes = dejavu::sans::regular().to_vec();
        let file = read_fonts::FontRef::new(&bytes).unwrap();
        let mut records = file.table_directory().table_records().iter();
        let start = records
            .find(|record| record.tag() == "cmap")
            .unwrap()
            .offset() as usize;
        bytes[start..][..52].copy_from_slice(cmap.map(u16::to_be_bytes).as_flattened());
        let font = Font::from_bytes(bytes).unwrap();
        let has = |is_exact| ['A', 'B', 'C'].map(|c| Coverage::of(&font, is_exact).may_have(c));
        assert_eq!((has(false), has(true)), ([true; 3], [true, false, true]));
    }
}
