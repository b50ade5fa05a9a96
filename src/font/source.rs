//! A face's table directory, over bytes in memory or a file that is read as tables are needed.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    ops::Range,
    sync::{
        Arc, Mutex, OnceLock, PoisonError,
        atomic::{AtomicU32, Ordering},
    },
};

use read_fonts::{model::Blob, types::Tag};

use crate::{Error, ErrorKind, Result};

/// Reads of parts of one table after which it is cheaper to load all of it.
const PARTIAL_READS: u32 = 8;

pub(super) enum Storage {
    Memory(Arc<dyn AsRef<[u8]> + Send + Sync>),
    File { file: Mutex<File>, len: usize },
}

impl Storage {
    fn len(&self) -> usize {
        match self {
            Self::Memory(bytes) => (**bytes).as_ref().len(),
            Self::File { len, .. } => *len,
        }
    }

    /// The bytes in `range`, borrowed if they are in memory and otherwise read into `buffer`.
    fn read<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<u8>) -> Result<&'a [u8]> {
        if range.end > self.len() {
            return Err(Error::invalid_font("the font is truncated"));
        }
        match self {
            Self::Memory(bytes) => Ok(&(**bytes).as_ref()[range]),
            Self::File { file, .. } => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                buffer.resize(range.len(), 0);
                file.seek(SeekFrom::Start(range.start as u64))
                    .and_then(|_| file.read_exact(buffer))
                    .map_err(io_error)?;
                Ok(buffer)
            }
        }
    }
}

pub(super) fn io_error(error: io::Error) -> Error {
    Error::new(ErrorKind::Io, error.to_string())
}

struct Table {
    tag: Tag,
    range: Range<usize>,
    loaded: OnceLock<Option<Vec<u8>>>,
    partial_reads: AtomicU32,
}

pub(super) struct Source {
    storage: Storage,
    tables: Vec<Table>,
}

fn word(bytes: &[u8], at: usize) -> usize {
    u32::from_be_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]) as usize
}

impl Source {
    pub fn new(storage: Storage, face: u32) -> Result<Self> {
        let not_a_font = || Error::invalid_font("not a TrueType or OpenType font");
        let mut buffer = Vec::new();
        if storage.len() < 12 {
            return Err(not_a_font());
        }
        let header = storage.read(0..12, &mut buffer)?;
        let is_collection = header.starts_with(b"ttcf");
        let faces = if is_collection { word(header, 8) } else { 1 };
        if !is_collection && !matches!(&header[..4], [0, 1, 0, 0] | b"true" | b"OTTO") {
            return Err(not_a_font());
        }
        if face as usize >= faces {
            let message = format!("there is no face {face}: the file has {faces}");
            return Err(Error::invalid_argument(message));
        }
        let mut count = word(header, 4) >> 16;
        let mut start = 0;
        if is_collection {
            let entry = 12 + 4 * face as usize;
            start = word(storage.read(entry..entry + 4, &mut buffer)?, 0);
            count = word(storage.read(start..start + 12, &mut buffer)?, 4) >> 16;
        }
        let records = storage.read(start + 12..start + 12 + 16 * count, &mut buffer)?;
        let tables = records.chunks_exact(16).map(|record| Table {
            tag: Tag::from_u32(word(record, 0) as u32),
            range: word(record, 8)..word(record, 8).saturating_add(word(record, 12)),
            loaded: OnceLock::new(),
            partial_reads: AtomicU32::new(0),
        });
        let tables = tables.collect();
        Ok(Self { storage, tables })
    }

    fn find(&self, tag: Tag) -> Option<&Table> {
        self.tables.iter().find(|table| table.tag == tag)
    }

    pub fn table_len(&self, tag: Tag) -> Option<usize> {
        Some(self.find(tag)?.range.len())
    }

    pub fn table(&self, tag: Tag) -> Option<&[u8]> {
        self.whole(self.find(tag)?)
    }

    fn whole<'a>(&'a self, table: &'a Table) -> Option<&'a [u8]> {
        if let Storage::Memory(bytes) = &self.storage {
            return (**bytes).as_ref().get(table.range.clone());
        }
        let load = || {
            let mut bytes = Vec::new();
            self.storage.read(table.range.clone(), &mut bytes).ok()?;
            Some(bytes)
        };
        table.loaded.get_or_init(load).as_deref()
    }

    pub fn table_part<'a>(
        &'a self,
        tag: Tag,
        part: Range<usize>,
        buffer: &'a mut Vec<u8>,
    ) -> Option<&'a [u8]> {
        let table = self.find(tag)?;
        if matches!(self.storage, Storage::File { .. })
            && table.loaded.get().is_none()
            && part.start <= part.end
            && part.end <= table.range.len()
            && table.partial_reads.fetch_add(1, Ordering::Relaxed) < PARTIAL_READS
        {
            let start = table.range.start;
            return self
                .storage
                .read(start + part.start..start + part.end, buffer)
                .ok();
        }
        self.whole(table)?.get(part)
    }

    /// A table as read-fonts wants it.
    pub fn blob(self: &Arc<Self>, tag: Tag) -> Option<Blob> {
        self.table(tag)?;
        let index = self.tables.iter().position(|table| table.tag == tag)?;
        Some(Blob::Shared(Arc::new(SharedTable(self.clone(), index))))
    }
}

struct SharedTable(Arc<Source>, usize);

impl AsRef<[u8]> for SharedTable {
    fn as_ref(&self) -> &[u8] {
        self.0.whole(&self.0.tables[self.1]).unwrap_or_default()
    }
}
