//! The kerning between an export's characters.
//!
//! Shaping every pair of a large font would take minutes. So `GPOS` and `kern` only say which pairs
//! might be kerned, and the shaper says by how much, as it does in a layout.

use std::collections::{BTreeMap, BTreeSet};

use harfrust::{Buffer, Direction, Feature, Script, ShapeOptions, ShapePlan, ShaperFont, Tag};
use icu_properties::{CodePointMapData, props};
use read_fonts::{
    TableProvider,
    tables::{
        gpos::{PairPos, PairPosFormat1, PairPosFormat2, PositionSubtables, ValueRecord},
        kern::SubtableKind,
    },
    types::GlyphId,
};

use super::contents::{Contents, quoted};
use crate::{
    error::{Error, Result},
    font::Font,
};

/// The most steps of the search in one font's tables.
const MAX_STEPS: usize = 1 << 28;
/// What shaping a pair counts as, which allows about four million of them.
const SHAPING_STEPS: usize = 64;

pub(super) struct Pair {
    /// Indices into [`Contents::glyphs`], as the glyphs stand on the page.
    pub left: usize,
    pub right: usize,
    /// What to add to the left glyph's advance, in font units.
    pub units: i32,
}

/// The pairs, sorted. `step` is called once for each glyph.
pub(super) fn pairs(contents: &Contents, step: &mut dyn FnMut()) -> Result<Vec<Pair>> {
    let mut pairs = Vec::new();
    let mut start = 0;
    for glyphs in contents.glyphs.chunk_by(|a, b| a.font == b.font) {
        let font = &contents.fonts[glyphs[0].font];
        let letters = (start..).zip(glyphs).filter_map(|(index, glyph)| {
            let character = *glyph.characters.first()?;
            Some((GlyphId::new(glyph.id.0), Letter { index, character }))
        });
        let letters: BTreeMap<_, _> = letters.collect();
        (letters.len()..glyphs.len()).for_each(|_| step());
        pairs.extend(font_pairs(font, &letters, step).ok_or_else(|| {
            Error::limit(format!(
                "{} has too many kerning pairs: export fewer characters, or no kerning",
                quoted(font)
            ))
        })?);
        start += glyphs.len();
    }
    Ok(pairs)
}

#[derive(Clone, Copy)]
struct Letter {
    index: usize,
    character: char,
}

type Letters = BTreeMap<GlyphId, Letter>;

struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

/// `None` if the work passes the limit.
fn font_pairs(font: &Font, letters: &Letters, step: &mut dyn FnMut()) -> Option<Vec<Pair>> {
    let budget = &mut Budget(MAX_STEPS);
    let tables = tables(font, letters, budget)?;
    let mut shaper = PairShaper::new(font);
    let mut found = BTreeMap::new();
    let mut partners = Vec::new();
    for (&first, &letter) in letters {
        partners.clear();
        for table in &tables {
            let before = partners.len();
            let steps = table.add_partners(first, letters, &mut partners);
            budget.spend(1 + steps + 4 * (partners.len() - before))?;
        }
        partners.sort_unstable();
        partners.dedup();
        for (&second, &other) in partners.iter().filter_map(|id| letters.get_key_value(id)) {
            if !share_a_script(letter.character, other.character) {
                continue;
            }
            budget.spend(SHAPING_STEPS)?;
            let (one, other) = ((first, letter), (second, other));
            let is_backward = shaper.measure([one, other], &mut found);
            // `GPOS` lists pairs in reading order, but `kern` from left to right.
            if is_backward {
                shaper.measure([other, one], &mut found);
            }
        }
        step();
    }
    let pair = |((left, right), units)| Pair { left, right, units };
    Some(found.into_iter().map(pair).collect())
}

/// A layout shapes each script on its own, so it does not kern from one to another.
fn share_a_script(one: char, other: char) -> bool {
    let script = |character| match CodePointMapData::<props::Script>::new().get(character) {
        props::Script::Common | props::Script::Inherited | props::Script::Unknown => None,
        props::Script::Hiragana | props::Script::Katakana => Some(props::Script::Han),
        script => Some(script),
    };
    (script(one).zip(script(other))).is_none_or(|(one, other)| one == other)
}

enum Table<'a> {
    Listed(PairPosFormat1<'a>),
    /// With the export's glyphs, by their class as the second of a pair.
    Classes(PairPosFormat2<'a>, BTreeMap<u16, Vec<GlyphId>>),
    Kern(SubtableKind<'a>),
}

fn tables<'a>(font: &'a Font, letters: &Letters, budget: &mut Budget) -> Option<Vec<Table<'a>>> {
    let mut tables = Vec::new();
    for subtable in gpos_subtables(font, budget)? {
        tables.push(match subtable {
            PairPos::Format1(table) => Table::Listed(table),
            PairPos::Format2(table) => {
                budget.spend(8 * letters.len())?;
                let mut classes = BTreeMap::<_, Vec<_>>::new();
                if let Ok(definition) = table.class_def2() {
                    for &glyph in letters.keys() {
                        classes
                            .entry(definition.get(glyph) as u16)
                            .or_default()
                            .push(glyph);
                    }
                }
                Table::Classes(table, classes)
            }
            _ => continue,
        });
    }
    if let Ok(kern) = font.model().tables().kern() {
        for subtable in kern.subtables().map_while(Result::ok) {
            budget.spend(SHAPING_STEPS)?;
            tables.extend(subtable.kind().ok().map(Table::Kern));
        }
    }
    Some(tables)
}

/// The pair adjustments of every script's `kern` and `dist` features.
fn gpos_subtables<'a>(font: &'a Font, budget: &mut Budget) -> Option<Vec<PairPos<'a>>> {
    let gpos = font.model().tables().gpos();
    let Ok((features, lookups)) =
        gpos.and_then(|gpos| Ok((gpos.feature_list()?, gpos.lookup_list()?)))
    else {
        return Some(Vec::new());
    };
    let mut indices = BTreeSet::new();
    for record in features.feature_records() {
        if [b"kern", b"dist"]
            .map(Tag::new)
            .contains(&record.feature_tag())
            && let Ok(feature) = record.feature(features.offset_data())
        {
            budget.spend(8 * feature.lookup_list_indices().len())?;
            indices.extend(
                feature
                    .lookup_list_indices()
                    .iter()
                    .map(|index| index.get()),
            );
        }
    }
    let mut subtables = Vec::new();
    for index in indices {
        let lookup = lookups.lookups().get(index.into());
        if let Ok(PositionSubtables::Pair(pairs)) = lookup.and_then(|lookup| lookup.subtables()) {
            budget.spend(1024 * pairs.len())?;
            subtables.extend(pairs.iter().flatten());
        }
    }
    Some(subtables)
}

impl Table<'_> {
    /// Adds the glyphs that may be kerned after `first`, and says how many records that took.
    fn add_partners(
        &self,
        first: GlyphId,
        letters: &Letters,
        partners: &mut Vec<GlyphId>,
    ) -> usize {
        let mut add = || -> Option<usize> {
            match self {
                Self::Listed(table) => {
                    let index = table.coverage().ok()?.get(first)?;
                    let set = table.pair_sets().get(index as usize).ok()?;
                    let records = set.pair_value_records().iter().flatten();
                    partners.extend(records.map(|record| GlyphId::from(record.second_glyph())));
                    Some(set.pair_value_count().into())
                }
                Self::Classes(table, classes) => {
                    table.coverage().ok()?.get(first)?;
                    let row = table.class_def1().ok()?.get(first) as u16;
                    let values = table.class_value_records();
                    let is_set = |value: &ValueRecord<'_>| {
                        value
                            .bytes()
                            .is_some_and(|bytes| bytes.iter().any(|&byte| byte != 0))
                    };
                    for (&column, glyphs) in classes {
                        if values
                            .get(row, column)
                            .is_some_and(|pair| pair.iter().any(is_set))
                        {
                            partners.extend(glyphs);
                        }
                    }
                    Some(classes.len())
                }
                Self::Kern(SubtableKind::Format0(table)) => {
                    let pairs = table.pairs();
                    let start = pairs.partition_point(|pair| GlyphId::from(pair.left()) < first);
                    let own = pairs[start..]
                        .iter()
                        .take_while(|pair| GlyphId::from(pair.left()) == first);
                    partners.extend(own.map(|pair| GlyphId::from(pair.right())));
                    Some(0)
                }
                Self::Kern(table) => {
                    let kerning = |second| match table {
                        SubtableKind::Format2(table) => table.kerning(first, second),
                        SubtableKind::Format3(table) => table.kerning(first, second),
                        _ => None,
                    };
                    let seconds = letters.keys().copied();
                    partners.extend(seconds.filter(|&second| kerning(second).unwrap_or(0) != 0));
                    Some(letters.len())
                }
            }
        };
        add().unwrap_or(0)
    }
}

struct PairShaper<'a> {
    font: &'a Font,
    shaper: ShaperFont<'a, 'a>,
    buffer: Buffer,
    /// Turns off what would replace the glyphs: an engine that reads pairs draws them as they are.
    features: [Feature; 6],
    plans: Vec<(Option<Script>, ShapePlan)>,
}

impl<'a> PairShaper<'a> {
    fn new(font: &'a Font) -> Self {
        let substitutions = [b"calt", b"ccmp", b"clig", b"liga", b"locl", b"rlig"];
        Self {
            font,
            shaper: ShaperFont::new(font.model()),
            buffer: Buffer::new(),
            features: substitutions.map(|tag| Feature::new(Tag::new(tag), 0, ..)),
            plans: Vec::new(),
        }
    }

    /// Records the kerning of two letters in reading order, and says if they read right to left.
    fn measure(
        &mut self,
        mut pair: [(GlyphId, Letter); 2],
        found: &mut BTreeMap<(usize, usize), i32>,
    ) -> bool {
        let buffer = &mut self.buffer;
        buffer.reset();
        buffer.push_codepoints(&pair.map(|(_, letter)| letter.character.into()));
        buffer.guess_segment_properties();
        // As in a layout, text with no script of its own is Latin.
        let (script, direction) = (buffer.script().or(Some(Script::LATIN)), buffer.direction());
        buffer.set_script(script);
        let known = self.plans.iter().position(|(known, _)| *known == script);
        let plan = known.unwrap_or_else(|| {
            let plan = ShapePlan::new(self.font.model(), direction, script, None, &self.features);
            self.plans.push((script, plan));
            self.plans.len() - 1
        });
        let options = ShapeOptions::new().plan(Some(&self.plans[plan].1));
        let is_shaped =
            harfrust::shape(&self.shaper, buffer, options.features(&self.features)).is_ok();
        let is_backward = direction == Direction::RightToLeft;
        if is_backward {
            pair.reverse();
        }
        let ids = buffer.glyph_infos().iter().map(|glyph| glyph.glyph_id);
        if is_shaped
            && ids.eq(pair.map(|(id, _)| id.to_u32()))
            && let [left, right] = buffer.glyph_positions()
            // A mark's offset attaches it, and is not kerning.
            && left.x_advance != 0
            && right.x_advance != 0
        {
            let distance = [left.x_advance, right.x_offset]
                .map(i64::from)
                .iter()
                .sum::<i64>();
            let plain = i64::from(self.shaper.glyph_h_advance(pair[0].0));
            let units = (distance - i64::from(left.x_offset) - plain) as i32;
            if units != 0 {
                found.insert((pair[0].1.index, pair[1].1.index), units);
            }
        }
        is_backward
    }
}
