//! Finds a layout's graphemes, and groups its glyphs into letters by them.

use std::ops::Range;

use icu_properties::{
    CodePointMapData, CodePointSetData,
    props::{Alphabetic, DefaultIgnorableCodePoint, JoiningType, Script},
};
use icu_segmenter::GraphemeClusterSegmenter;

use super::{
    layout::Layout,
    letters::{Letter, Letters},
    line::{Flow, Line},
    rect::Rect,
    run::Glyph,
};

impl Letters {
    fn new(layout: &Layout) -> Self {
        let mut letters = Self {
            graphemes: graphemes(layout),
            ..Self::default()
        };
        let mut parts = Vec::new();
        for line in layout.lines() {
            let first = letters.list.len();
            letters.line_starts.push(first);
            parts.clear();
            clusters(layout, line, &mut parts);
            parts.sort_by_key(|part| part.0);
            for &(cluster, bounds, join_height) in &parts {
                let grapheme = letters
                    .graphemes
                    .partition_point(|&start| start <= cluster)
                    .saturating_sub(1);
                match letters.list[first..].last_mut() {
                    Some(last) if last.grapheme == grapheme => {
                        last.bounds = last.bounds.span(bounds)
                    }
                    last => {
                        let before = last.map(|last| {
                            last.text.end = cluster;
                            last.text.clone()
                        });
                        letters.list.push(Letter {
                            text: cluster..line.range.end.max(cluster),
                            grapheme,
                            bounds,
                            join_height,
                            baseline: line.baseline(),
                            is_joined: before
                                .is_some_and(|before| is_joined(layout.text(), before)),
                        });
                    }
                }
            }
        }
        letters.line_starts.push(letters.list.len());
        letters
    }
}

impl Layout {
    /// The number of graphemes: what readers take for characters. It is the count at which
    /// [`Item::with_reveal`](crate::Item::with_reveal) shows all.
    ///
    /// Spaces and line breaks count; invisible controls, such as those around a filled
    /// placeholder, do not. In a layout of runs, each distinct `cluster` is one.
    pub fn grapheme_count(&self) -> usize {
        self.letters().graphemes.len()
    }

    /// How many graphemes start before a byte of the text. That is when a reveal gets to a
    /// [`Tag`](crate::Tag) that starts there.
    pub fn graphemes_before(&self, offset: usize) -> usize {
        self.letters()
            .graphemes
            .partition_point(|&start| start < offset)
    }

    pub(crate) fn letters(&self) -> &Letters {
        self.0.letters.get_or_init(|| Box::new(Letters::new(self)))
    }

    /// Whether it is set in whole pixels, as pixel fonts and mono text are.
    pub(crate) fn keeps_to_pixels(&self) -> bool {
        let has_no_icons = |line: &&Line| line.icons.is_empty() && !line.runs.is_empty();
        self.lines()
            .iter()
            .find(has_no_icons)
            .is_some_and(|line| line.snaps)
    }

    /// Where a rectangle lies along the lines.
    pub(crate) fn along(&self, rect: Rect) -> Range<f32> {
        self.0.flow.along(rect)
    }

    #[inline]
    pub(crate) fn is_vertical(&self) -> bool {
        self.0.flow == Flow::Columns
    }
}

fn graphemes(layout: &Layout) -> Vec<usize> {
    let text = layout.text();
    if text.is_empty() {
        let runs = layout.lines().iter().flat_map(Line::runs);
        let mut starts =
            Vec::from_iter(runs.flat_map(|run| run.glyphs()).map(|glyph| glyph.cluster));
        starts.sort_unstable();
        starts.dedup();
        return starts;
    }
    let ignorable = CodePointSetData::new::<DefaultIgnorableCodePoint>();
    let ends = Vec::from_iter(GraphemeClusterSegmenter::new().segment_str(text));
    let is_seen = |pair: &&[usize]| {
        !text[pair[0]..pair[1]]
            .chars()
            .all(|c| ignorable.contains(c))
    };
    ends.windows(2)
        .filter(is_seen)
        .map(|pair| pair[0])
        .collect()
}

/// Adds the start, the box and the height of the joins of each cluster of a line.
fn clusters(layout: &Layout, line: &Line, parts: &mut Vec<(usize, Rect, f32)>) {
    let flow = layout.0.flow;
    let across = flow.across(line.bounds);
    if line.segments.is_empty() {
        // Glyphs that were placed elsewhere may have no advances.
        for run in &line.runs {
            parts.extend(run.glyphs().iter().map(|glyph| {
                let advance = if glyph.advance > 0.0 {
                    glyph.advance
                } else {
                    run.size() / 2.0
                };
                (
                    glyph.cluster,
                    flow.rect(glyph.x..glyph.x + advance, across.clone()),
                    0.0,
                )
            }));
        }
    }
    for segment in line
        .segments
        .iter()
        .filter(|segment| !segment.text.is_empty())
    {
        let Some(run) = segment.run else {
            parts.push((
                segment.text.start,
                flow.rect(segment.along.clone(), across.clone()),
                0.0,
            ));
            continue;
        };
        let mut along = segment.along.start;
        let run = &line.runs[run as usize];
        for glyphs in run.glyphs().chunk_by(|a, b| a.cluster == b.cluster) {
            let start = along;
            along += glyphs.iter().map(|glyph| glyph.advance).sum::<f32>();
            parts.push((
                glyphs[0].cluster,
                flow.rect(start.min(along)..start.max(along), across.clone()),
                join_height(layout, line, run.size(), glyphs),
            ));
        }
    }
}

/// Whether the letter after `before` joins it: cursively, or by a line that both hang from.
fn is_joined(text: &str, before: Range<usize>) -> bool {
    use JoiningType as J;
    let (Some(own), Some(next)) = (text.get(before.clone()), text.get(before.end..)) else {
        return false;
    };
    let joining = |c| CodePointMapData::<JoiningType>::new().get(c);
    let last = own
        .chars()
        .map(joining)
        .rfind(|kind| *kind != J::Transparent);
    let (Some(first), Some(next)) = (own.chars().next(), next.chars().next()) else {
        return false;
    };
    matches!(last, Some(J::DualJoining | J::LeftJoining | J::JoinCausing))
        && matches!(
            joining(next),
            J::DualJoining | J::RightJoining | J::JoinCausing
        )
        || hangs(first) && hangs(next)
}

/// Whether it is a letter of a script whose words hang from one line.
fn hangs(c: char) -> bool {
    let script = CodePointMapData::<Script>::new().get(c);
    matches!(
        script,
        Script::Devanagari | Script::Bengali | Script::Gurmukhi | Script::Ogham
    ) && CodePointSetData::new::<Alphabetic>().contains(c)
}

/// Cursive letters meet at the baseline, unless the font stacks them, as Nastaliq does.
fn join_height(layout: &Layout, line: &Line, size: f32, glyphs: &[Glyph]) -> f32 {
    const HEADLINE_EM: f32 = 0.65;
    const STROKE_EM: f32 = 0.2;
    let first = layout
        .text()
        .get(glyphs[0].cluster..)
        .and_then(|rest| rest.chars().next());
    let advancing = glyphs.iter().filter(|glyph| glyph.advance > 0.0);
    match advancing.fold(0.0_f32, |most, glyph| most.max(line.baseline() - glyph.y)) {
        _ if first.is_some_and(hangs) => HEADLINE_EM * size,
        raised if raised > 0.0 && !layout.is_vertical() => raised + STROKE_EM * size,
        _ => 0.0,
    }
}
