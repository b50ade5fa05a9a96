//! A font file, with one face's table directory. Tables on disk are read when they are first needed.

use std::{
    ops::Range,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU32, Ordering},
    },
};

use read_fonts::{model::Blob, types::Tag};

use super::{
    Bytes,
    storage::{Storage, truncated},
    woff,
};
use crate::error::{Error, ErrorKind, Result};

/// A table is read in parts until that has cost as much as loading it would have: one read, and
/// one more for each so many bytes.
const BYTES_PER_READ: usize = 4096;

/// The tables that a face is of no use without, if it lists them.
const ESSENTIAL: [&[u8; 4]; 12] = [
    b"head", b"maxp", b"hhea", b"hmtx", b"cmap", b"loca", b"glyf", b"CFF ", b"CFF2", b"EBDT",
    b"CBDT", b"sbix",
];

/// A table's place in its face's directory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TableIndex(u16);

pub(super) struct Table {
    pub tag: Tag,
    pub checksum: u32,
    /// Its place in the file, which may pass the file's end.
    pub range: Range<usize>,
    loaded: OnceLock<Option<Vec<u8>>>,
    partial_reads: AtomicU32,
}

pub(super) struct FontFile {
    pub storage: Storage,
    pub tables: Vec<Table>,
    pub faces: u32,
    pub is_collection: bool,
    /// The web font format that the bytes were unpacked from.
    pub packing: Option<&'static str>,
}

/// A field of a header or record that has been read whole.
fn word(bytes: &[u8], at: usize) -> usize {
    bytes.size32_at(at).unwrap_or(0)
}

/// Says what a file is, if it is a font of some other kind.
fn not_a_font(header: &[u8]) -> Error {
    let kinds: [(&[u8], _); 5] = [
        (b"%!PS", "Type 1"),
        (b"\x80\x01", "Type 1"),
        (b"STARTFONT", "BDF"),
        (b"\x01fcp", "PCF"),
        (b"\x1f\x8b", "gzip"),
    ];
    let message = "not a TrueType or OpenType font";
    match kinds.iter().find(|kind| header.starts_with(kind.0)) {
        Some((_, kind)) => Error::new(
            ErrorKind::Unsupported,
            format!("{message}, but a {kind} file"),
        ),
        None => Error::invalid_font(message),
    }
}

impl FontFile {
    pub fn new(mut storage: Storage, face: u32) -> Result<Self> {
        let mut buffer = Vec::new();
        let packing = storage.resident(0..4).and_then(woff::format);
        if let Some(format) = packing {
            let font = woff::unpack(format, storage.read(0..storage.len(), &mut buffer)?)?;
            storage = Storage::Memory(Arc::new(font));
        }
        let header = storage.resident(0..12).ok_or_else(|| not_a_font(&[]))?;
        let is_collection = header.starts_with(b"ttcf");
        let faces = if is_collection { word(header, 8) } else { 1 } as u32;
        if !is_collection && !matches!(&header[..4], [0, 1 | 2, 0, 0] | b"true" | b"OTTO") {
            return Err(not_a_font(header));
        }
        if faces == 0 {
            return Err(Error::invalid_font("the collection has no faces"));
        }
        // Callers go through the faces, so the count must be one that the file can hold.
        if is_collection && faces as usize > (storage.len() - 12) / 4 {
            return Err(truncated());
        }
        if face >= faces {
            let message = format!("there is no face {face}: the file has {faces}");
            return Err(Error::invalid_argument(message));
        }
        let span = |start: usize, len| start..start.saturating_add(len);
        let mut count = word(header, 4) >> 16;
        let mut start = 0;
        if is_collection {
            let entry = 12 + 4 * face as usize;
            start = word(storage.read(span(entry, 4), &mut buffer)?, 0);
            count = word(storage.read(span(start, 12), &mut buffer)?, 4) >> 16;
        }
        let records = storage.read(span(start + 12, 16 * count), &mut buffer)?;
        let tables = records.chunks_exact(16).map(|record| Table {
            tag: Tag::from_u32(word(record, 0) as u32),
            checksum: word(record, 4) as u32,
            range: span(word(record, 8), word(record, 12)),
            loaded: OnceLock::new(),
            partial_reads: AtomicU32::new(0),
        });
        let mut tables: Vec<Table> = tables.collect();
        for table in &mut tables {
            // Some tools count the padding of the last table, and then do not write it.
            match table.range.end.saturating_sub(storage.len()) {
                0 => {}
                1..4 if table.range.start <= storage.len() => table.range.end = storage.len(),
                _ if ESSENTIAL.contains(&&table.tag.to_be_bytes()) => {
                    let message = format!("the font is truncated in its '{}' table", table.tag);
                    return Err(Error::invalid_font(message));
                }
                _ => {}
            }
        }
        Ok(Self {
            storage,
            tables,
            faces,
            is_collection,
            packing,
        })
    }

    /// The table with a tag, unless it is missing or passes the end of the file.
    pub fn find(&self, tag: Tag) -> Option<TableIndex> {
        let position = |tag| self.tables.iter().position(|table| table.tag == tag);
        // Apple's bitmap fonts call their header `bhed`.
        let other_name = || (tag == Tag::new(b"head")).then(|| position(Tag::new(b"bhed")))?;
        let index = position(tag).or_else(other_name)?;
        (self.tables[index].range.end <= self.storage.len()).then_some(TableIndex(index as u16))
    }

    fn entry(&self, index: TableIndex) -> &Table {
        &self.tables[usize::from(index.0)]
    }

    pub fn table_len(&self, index: TableIndex) -> usize {
        self.entry(index).range.len()
    }

    /// A whole table, if it needs no reading.
    #[inline]
    fn resident(&self, index: TableIndex) -> Option<&[u8]> {
        let table = self.entry(index);
        match table.loaded.get() {
            Some(loaded) => loaded.as_deref(),
            None => self.storage.resident(table.range.clone()),
        }
    }

    pub fn table(&self, index: TableIndex) -> Option<&[u8]> {
        let table = self.entry(index);
        let load = || {
            let mut bytes = Vec::new();
            self.storage.read(table.range.clone(), &mut bytes).ok()?;
            Some(bytes)
        };
        let resident = self.resident(index);
        resident.or_else(|| table.loaded.get_or_init(load).as_deref())
    }

    #[inline]
    pub fn table_part<'a>(
        &'a self,
        index: TableIndex,
        part: Range<usize>,
        buffer: &'a mut Vec<u8>,
    ) -> Option<&'a [u8]> {
        match self.resident(index) {
            Some(table) => table.get(part),
            None => self.read_part(index, part, buffer),
        }
    }

    #[cold]
    fn read_part<'a>(
        &'a self,
        index: TableIndex,
        part: Range<usize>,
        buffer: &'a mut Vec<u8>,
    ) -> Option<&'a [u8]> {
        let table = self.entry(index);
        if part.start > part.end || part.end > table.range.len() {
            return None;
        }
        let reads = table.partial_reads.fetch_add(1, Ordering::Relaxed) as usize;
        if reads > table.range.len() / BYTES_PER_READ {
            return self.table(index)?.get(part);
        }
        let start = table.range.start;
        let part = start + part.start..start + part.end;
        self.storage.read(part, buffer).ok()
    }

    /// A table as read-fonts wants it.
    pub fn blob(self: &Arc<Self>, index: TableIndex) -> Blob {
        Blob::Shared(Arc::new(SharedTable(self.clone(), index)))
    }
}

struct SharedTable(Arc<FontFile>, TableIndex);

impl AsRef<[u8]> for SharedTable {
    fn as_ref(&self) -> &[u8] {
        self.0.table(self.1).unwrap_or_default()
    }
}
