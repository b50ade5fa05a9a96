//! Rewrites the parts of `kern` that the shaper would misread.
//!
//! The shaper adds up all subtables, and takes format 2's rows as Apple stores them. Microsoft's
//! header also has subtables that override or limit the sum, and counts rows from the array.

use std::collections::BTreeMap;

use super::Bytes;

/// The most pairs that are looked at when subtables have to be merged.
const MAX_MERGED_PAIRS: usize = 1 << 20;

const HORIZONTAL: u16 = 1;
const MINIMUM: u16 = 2;
const CROSS_STREAM: u16 = 4;
const OVERRIDE: u16 = 8;

/// Left glyph, right glyph, value.
type Pair = (u16, u16, i16);

/// A `kern` table that the shaper reads rightly, if `table` is not one.
pub(super) fn for_shaper(table: &[u8]) -> Option<Vec<u8>> {
    let subtables = subtables(table)?;
    let is_additive = |subtable: &Subtable<'_>| subtable.coverage & (MINIMUM | OVERRIDE) == 0;
    if !subtables.iter().all(is_additive) {
        return Some(merged(&subtables));
    }
    let mut rewritten = None;
    for subtable in &subtables {
        let Some(classes) = subtable.classes().filter(|classes| classes.origin > 0) else {
            continue;
        };
        let table = rewritten.get_or_insert_with(|| table.to_vec());
        let rows = &mut table[subtable.offset + classes.left.offset..];
        for (row, (_, value)) in rows.as_chunks_mut().0.iter_mut().zip(classes.left.iter()) {
            *row = ((value + classes.origin) as u16).to_be_bytes();
        }
    }
    rewritten
}

struct Subtable<'a> {
    offset: usize,
    coverage: u16,
    data: &'a [u8],
}

fn subtables(table: &[u8]) -> Option<Vec<Subtable<'_>>> {
    if table.u16_at(0)? != 0 {
        return None;
    }
    let count = table.size16_at(2)?;
    let mut subtables = Vec::new();
    let mut offset = 4;
    for index in 0..count {
        // The length overflows in large subtables, so the last one runs to the table's end.
        let data = match table.get(offset..)? {
            rest if index + 1 == count => rest,
            rest => rest.get(..rest.size16_at(2)?)?,
        };
        let coverage = data.u16_at(4)?;
        subtables.push(Subtable {
            offset,
            coverage,
            data,
        });
        offset += data.len();
    }
    Some(subtables)
}

struct Classes<'a> {
    left: ClassTable<'a>,
    right: ClassTable<'a>,
    /// The offset in the subtable that the left values count from.
    origin: usize,
}

#[derive(Clone, Copy)]
struct ClassTable<'a> {
    /// Where the values are in the subtable.
    offset: usize,
    first_glyph: u16,
    values: &'a [[u8; 2]],
}

impl ClassTable<'_> {
    fn iter(self) -> impl Iterator<Item = (u16, usize)> {
        let values = self.values.iter().copied().map(u16::from_be_bytes);
        (self.first_glyph..=u16::MAX).zip(values.map(usize::from))
    }
}

impl<'a> Subtable<'a> {
    fn format(&self) -> u16 {
        self.coverage >> 8
    }

    fn classes(&self) -> Option<Classes<'a>> {
        if self.format() != 2 {
            return None;
        }
        let data = self.data;
        let class_table = |field| {
            let start = data.size16_at(field)?;
            Some(ClassTable {
                offset: start + 4,
                first_glyph: data.u16_at(start)?,
                values: data.records(start + 4, data.size16_at(start + 2)?),
            })
        };
        let (left, right) = (class_table(8)?, class_table(10)?);
        let (row_width, array) = (data.size16_at(6)?.max(1), data.size16_at(12)?);
        let counts_from_subtable = left
            .iter()
            .all(|(_, row)| row == 0 || row >= array && (row - array) % row_width == 0);
        let origin = if counts_from_subtable { 0 } else { array };
        Some(Classes {
            left,
            right,
            origin,
        })
    }

    fn pairs(&self) -> Box<dyn Iterator<Item = Option<Pair>> + 'a> {
        let data = self.data;
        if let Some(classes) = self.classes() {
            return Box::new(classes.left.iter().flat_map(move |(left, row)| {
                classes.right.iter().map(move |(right, column)| {
                    let value = data.i16_at(classes.origin + row + column)?;
                    (row != 0 && value != 0).then_some((left, right, value))
                })
            }));
        }
        let count = data.size16_at(6).filter(|_| self.format() == 0);
        let pairs = data.records::<6>(14, count.unwrap_or(0)).iter();
        Box::new(pairs.map(|pair| Some((pair.u16_at(0)?, pair.u16_at(2)?, pair.i16_at(4)?))))
    }
}

/// The subtables applied in order, as pair lists under Apple's header, whose lengths are 32-bit.
fn merged(subtables: &[Subtable<'_>]) -> Vec<u8> {
    let mut directions: BTreeMap<u16, BTreeMap<(u16, u16), i16>> = BTreeMap::new();
    let pairs = subtables
        .iter()
        .flat_map(|subtable| subtable.pairs().map(|pair| (subtable.coverage, pair)));
    for (coverage, pair) in pairs.take(MAX_MERGED_PAIRS) {
        let Some((left, right, value)) = pair else {
            continue;
        };
        let sums = directions.entry(coverage & (HORIZONTAL | CROSS_STREAM));
        let sum = sums.or_default().entry((left, right)).or_default();
        *sum = match coverage {
            _ if coverage & MINIMUM != 0 => value.max(*sum),
            _ if coverage & OVERRIDE != 0 => value,
            _ => sum.saturating_add(value),
        };
    }
    let mut words = vec![1, 0, 0, 0];
    for (direction, sums) in directions {
        let vertical = u16::from(direction & HORIZONTAL == 0) << 15;
        let cross_stream = u16::from(direction & CROSS_STREAM != 0) << 14;
        for pairs in Vec::from_iter(sums).chunks(u16::MAX.into()) {
            let length = 16 + 6 * pairs.len();
            words[3] += 1;
            words.extend([(length >> 16) as u16, length as u16]);
            words.extend([vertical | cross_stream, 0, pairs.len() as u16, 0, 0, 0]);
            for &((left, right), value) in pairs {
                words.extend([left, right, value as u16]);
            }
        }
    }
    words.into_iter().flat_map(u16::to_be_bytes).collect()
}
