//! Refuses a glyph whose references would multiply it past a limit, before resvg follows them.

use resvg::usvg::roxmltree::{Document, Node, NodeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    arcs,
    document::{MAX_DEPTH, references},
    errors::over_limit,
};
use crate::error::Result;

/// The most bytes of a glyph with every reference written out.
const MAX_BYTES: f64 = (32 << 20) as f64;
/// What an element counts as, beside its attributes.
const ELEMENT_BYTES: usize = 256;

/// An element with all that it holds and refers to.
#[derive(Clone, Copy)]
struct Expanded {
    bytes: f64,
    /// The elements that inherit its paint, with itself.
    heirs: f64,
    levels: usize,
}

struct Expansion<'a, 'text> {
    ids: FxHashMap<&'a str, Node<'a, 'text>>,
    known: FxHashMap<NodeId, Expanded>,
    /// Every rule is tried on every element.
    sheet_bytes: usize,
    viewport: f64,
}

pub(super) fn check(document: &Document) -> Result<()> {
    let mut ids = FxHashMap::default();
    let mut sheets = String::new();
    for node in document.descendants() {
        if let Some(id) = node.attribute("id") {
            ids.entry(id).or_insert(node);
        } else if node.is_text() {
            sheets += node.text().unwrap_or_default();
        }
    }
    let mut expansion = Expansion {
        ids,
        known: FxHashMap::default(),
        sheet_bytes: sheets.len() / 16,
        viewport: arcs::largest_viewport(document),
    };
    let mut bytes = expansion.of(document.root_element(), 0)?.bytes;
    // A sheet can apply these to any element, and so each to the contents of every other.
    let mut levels = 0;
    for id in FxHashSet::from_iter(references(&sheets)) {
        if let Some(&node) = expansion.ids.get(id)
            && ["mask", "clipPath", "pattern"].contains(&node.tag_name().name())
        {
            let expanded = expansion.of(node, 0)?;
            bytes *= (expanded.heirs - 1.0).max(1.0);
            levels += 1;
        }
    }
    match bytes <= MAX_BYTES && levels <= MAX_DEPTH {
        true => Ok(()),
        false => Err(over_limit(
            "over 32 MiB of text with its references and arcs written out",
        )),
    }
}

impl<'a, 'text> Expansion<'a, 'text> {
    fn of(&mut self, node: Node<'a, 'text>, depth: usize) -> Result<Expanded> {
        let known = self.known.get(&node.id()).copied();
        if depth + known.map_or(0, |known| known.levels) > MAX_DEPTH {
            return Err(over_limit(format_args!(
                "over {MAX_DEPTH} levels, or contains itself"
            )));
        } else if let Some(known) = known {
            return Ok(known);
        }
        let values = node.attributes().map(|attribute| attribute.value().len());
        let mut total = Expanded {
            bytes: (ELEMENT_BYTES + self.sheet_bytes + values.sum::<usize>()) as f64
                + arcs::cost(node, self.viewport),
            heirs: 1.0,
            levels: 0,
        };
        let (mut parts, mut paints) = (Vec::from_iter(node.children()), Vec::new());
        for attribute in node.attributes() {
            let value = attribute.value();
            if attribute.name() == "href" {
                parts.extend(
                    value
                        .trim()
                        .strip_prefix('#')
                        .and_then(|id| self.ids.get(id)),
                );
            } else if value.contains("url(") {
                paints.extend(references(value).filter_map(|id| self.ids.get(id).copied()));
            }
        }
        for part in parts.into_iter().filter(Node::is_element) {
            let part = self.of(part, depth + 1)?;
            total.bytes += part.bytes;
            total.heirs += part.heirs;
            total.levels = total.levels.max(part.levels + 1);
        }
        for paint in paints {
            let is_inherited = paint.tag_name().name() == "pattern";
            let paint = self.of(paint, depth + 1)?;
            total.bytes += paint.bytes * if is_inherited { total.heirs } else { 1.0 };
            total.levels = total.levels.max(paint.levels + 1);
        }
        self.known.insert(node.id(), total);
        Ok(total)
    }
}
