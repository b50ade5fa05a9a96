//! An SVG document, indexed so that one glyph can be cut out of it.
//!
//! One document may hold thousands of glyphs in 14 MB. It is scanned once, and resvg only ever
//! sees a glyph's own elements, those that they refer to, and the style sheets.

use std::{collections::BTreeSet, fmt::Write, io::Read, ops::Range};

use flate2::read::GzDecoder;
use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};
use rustc_hash::FxHashMap;

use super::errors::{damaged, over_limit};
use crate::{error::Result, font::GlyphId};

pub(super) const MAX_DOCUMENT_BYTES: usize = 64 << 20;
const MAX_ELEMENTS: usize = 1 << 20;
const MAX_ATTRIBUTES: usize = 128;
pub(super) const MAX_DEPTH: usize = 64;
/// The most text that one glyph may need.
const MAX_GLYPH_BYTES: usize = 8 << 20;

/// What OpenType forbids in a glyph, and two elements whose cost cannot be foreseen.
const LEFT_OUT: [&[u8]; 9] = [
    b"text",
    b"font",
    b"foreignObject",
    b"switch",
    b"script",
    b"a",
    b"view",
    b"marker",
    b"feImage",
];

struct Element {
    /// The text between `<` and `>` or `/>`.
    tag: Range<usize>,
    name_len: usize,
    parent: usize,
    /// The index after that of its last descendant.
    end: usize,
}

pub(super) struct Document {
    text: String,
    /// In the order of their start tags, so the root is first.
    elements: Vec<Element>,
    ids: FxHashMap<Box<[u8]>, usize>,
    /// Each `style` element, and where its contents are.
    sheets: FxHashMap<usize, Range<usize>>,
}

impl Document {
    /// `data` is UTF-8, which may be packed with gzip.
    pub fn new(data: &[u8]) -> Result<Self> {
        let mut bytes = Vec::new();
        let room = MAX_DOCUMENT_BYTES as u64 + 1;
        let read = match data {
            [0x1f, 0x8b, ..] => GzDecoder::new(data).take(room).read_to_end(&mut bytes),
            _ => data.take(room).read_to_end(&mut bytes),
        };
        if read.map_err(damaged)? > MAX_DOCUMENT_BYTES {
            return Err(over_limit("a document of over 64 MiB"));
        }
        let mut text = String::from_utf8(bytes).map_err(damaged)?;
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        let mut document = Self {
            text: String::new(),
            elements: Vec::new(),
            ids: FxHashMap::default(),
            sheets: FxHashMap::default(),
        };
        document.index(&text)?;
        document.text = text;
        Ok(document)
    }

    fn index(&mut self, text: &str) -> Result<()> {
        let (mut reader, mut open) = (Reader::from_str(text), Vec::new());
        loop {
            let start = reader.buffer_position() as usize + 1;
            let (tag, has_contents) = match reader.read_event().map_err(damaged)? {
                Event::Start(tag) => (tag, true),
                Event::Empty(tag) => (tag, false),
                Event::End(_) => {
                    let closed: usize = open.pop().unwrap_or_default();
                    let end = self.elements.len();
                    match self.elements.get_mut(closed) {
                        Some(element) if closed > 0 => element.end = end,
                        _ => break,
                    }
                    continue;
                }
                Event::Eof => return Err(damaged("it ends early")),
                _ => continue,
            };
            let name = tag.local_name().into_inner();
            if self.elements.is_empty() && name != b"svg" {
                return Err(damaged("its root is not an svg element"));
            }
            let is_left_out = LEFT_OUT.contains(&name);
            let index = self.elements.len();
            if !is_left_out {
                self.add(&tag, start, open.last().copied().unwrap_or(0))?;
            }
            if has_contents && (is_left_out || name == b"style") {
                let contents = reader.read_to_end(tag.name()).map_err(damaged)?;
                if !is_left_out {
                    let contents = contents.start as usize..contents.end as usize;
                    self.sheets.insert(index, contents);
                }
            } else if has_contents {
                open.push(index);
            }
            if open.len() > MAX_DEPTH {
                return Err(over_limit(format_args!("over {MAX_DEPTH} levels")));
            } else if open.is_empty() {
                break;
            }
        }
        let end = self.elements.len();
        let root = self.elements.first_mut();
        root.ok_or_else(|| damaged("it has no root"))?.end = end;
        Ok(())
    }

    fn add(&mut self, tag: &BytesStart, start: usize, parent: usize) -> Result<()> {
        let index = self.elements.len();
        for (count, attribute) in tag.attributes().with_checks(false).enumerate() {
            let attribute = attribute.map_err(damaged)?;
            if count == MAX_ATTRIBUTES {
                return Err(over_limit(format_args!(
                    "an element with over {MAX_ATTRIBUTES} attributes"
                )));
            } else if attribute.key.into_inner() == b"id" {
                self.ids.entry(attribute.value.into()).or_insert(index);
            }
        }
        if index == MAX_ELEMENTS {
            return Err(over_limit(format_args!("over {MAX_ELEMENTS} elements")));
        }
        self.elements.push(Element {
            tag: start..start + tag.len(),
            name_len: tag.name().into_inner().len(),
            parent,
            end: index + 1,
        });
        Ok(())
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        self.text.len() + size_of::<Element>() * (self.elements.len() + self.ids.len())
    }

    fn find(&self, glyph: GlyphId) -> Option<usize> {
        let id = format!("glyph{}", glyph.0);
        self.ids.get(id.as_bytes()).copied()
    }

    pub fn has(&self, glyph: GlyphId) -> bool {
        self.find(glyph).is_some()
    }

    fn tag(&self, index: usize) -> &str {
        (self.text.get(self.elements[index].tag.clone())).unwrap_or_default()
    }

    fn name(&self, index: usize) -> &str {
        (self.tag(index).get(..self.elements[index].name_len)).unwrap_or_default()
    }

    fn sheet(&self, index: usize) -> &str {
        let contents = self.sheets.get(&index).cloned();
        (contents.and_then(|contents| self.text.get(contents))).unwrap_or_default()
    }

    /// A document of its own that draws the glyph in a viewport of `em` units, if there is one.
    pub fn cut_out(&self, glyph: GlyphId, em: u16) -> Result<Option<String>> {
        let Some(element) = self.find(glyph) else {
            return Ok(None);
        };
        let mut text = self.root_tag(em);
        // OpenType has a glyph drawn as if by `use`, so it takes nothing from its ancestors.
        let prefix = self.name(0).trim_end_matches("svg");
        if element > 0 {
            let _ = write!(text, "<{prefix}defs>");
        }
        let mut open = Vec::new();
        let needed = self.needed(element)?.into_iter().skip(1);
        for next in needed.map(Some).chain([None]) {
            let parent = next.map(|index| self.elements[index].parent);
            while let Some(index) = open.pop_if(|last| Some(*last) != parent) {
                let _ = write!(text, "</{}>", self.name(index));
            }
            if let Some(index) = next {
                let _ = write!(text, "<{}>{}", self.tag(index), self.sheet(index));
                open.push(index);
            }
        }
        if element > 0 {
            let _ = write!(
                text,
                "</{prefix}defs><{prefix}use href='#glyph{}'/>",
                glyph.0
            );
        }
        Ok(Some(text + "</" + self.name(0) + ">"))
    }

    /// The root's start tag, with the em as its size. A size of its own becomes a view box.
    fn root_tag(&self, em: u16) -> String {
        let root = BytesStart::from_content(self.tag(0), self.name(0).len());
        let mut text = format!("<{} width='{em}' height='{em}'", self.name(0));
        let (mut size, mut has_view_box) = ([None; 2], false);
        for attribute in root.attributes().flatten() {
            let key = String::from_utf8_lossy(attribute.key.into_inner());
            let value = String::from_utf8_lossy(&attribute.value);
            has_view_box |= key == "viewBox";
            match ["width", "height"].iter().position(|side| key == *side) {
                Some(side) => size[side] = value.trim_end_matches("px").parse::<f32>().ok(),
                None => text += &format!(" {key}='{}'", value.replace('\'', "&apos;")),
            }
        }
        if let ([Some(width), Some(height)], false) = (size, has_view_box) {
            text += &format!(" viewBox='0 0 {width} {height}'");
        }
        text + ">"
    }

    /// An element with its contents, all that those refer to, and the ancestors of each.
    fn needed(&self, element: usize) -> Result<BTreeSet<usize>> {
        let (mut needed, mut whole, mut bytes) = (BTreeSet::new(), BTreeSet::new(), 0);
        let mut queue = Vec::from_iter(self.sheets.keys().copied().chain([element]));
        while let Some(first) = queue.pop() {
            if !whole.insert(first) {
                continue;
            }
            let parent = |&index: &usize| (index > 0).then(|| self.elements[index].parent);
            for index in std::iter::successors(parent(&first), parent)
                .chain(first..self.elements[first].end)
                .filter(|&index| needed.insert(index))
            {
                for text in [self.tag(index), self.sheet(index)] {
                    bytes += text.len();
                    queue.extend(references(text).filter_map(|id| self.ids.get(id.as_bytes())));
                }
                if bytes > MAX_GLYPH_BYTES {
                    return Err(over_limit("over 8 MiB of text"));
                }
            }
        }
        Ok(needed)
    }
}

/// The ids that a tag, a value or a style sheet may refer to: whatever follows a `#`.
pub(super) fn references(text: &str) -> impl Iterator<Item = &str> {
    let ends_id = |c: char| c.is_ascii_whitespace() || "\"')&".contains(c);
    (text.split('#').skip(1)).filter_map(move |rest| rest.split(ends_id).next())
}
