//! A font's bytes: in memory, or in a file that is read a piece at a time.

use std::{
    fs::File,
    io::{self, Read},
    ops::Range,
    sync::Arc,
};

use crate::error::{Error, ErrorKind, Result};

/// The bytes read when a file is opened. They hold the directory, and often the headers too.
const PREFIX_LEN: usize = 1024;
/// The most bytes taken from a pipe or device, which may never end.
const MAX_STREAM_LEN: u64 = 256 << 20;

pub(super) enum Storage {
    Memory(Arc<dyn AsRef<[u8]> + Send + Sync>),
    File {
        file: SharedFile,
        len: usize,
        prefix: Vec<u8>,
    },
}

impl Storage {
    pub fn from_file(file: File) -> Result<Self> {
        let metadata = file.metadata().map_err(io_error)?;
        if !metadata.is_file() {
            let mut bytes = Vec::new();
            (file.take(MAX_STREAM_LEN).read_to_end(&mut bytes)).map_err(io_error)?;
            return Ok(Self::Memory(Arc::new(bytes)));
        }
        let (file, len) = (SharedFile::new(file), metadata.len() as usize);
        let mut prefix = vec![0; len.min(PREFIX_LEN)];
        file.read_at(0, &mut prefix).map_err(io_error)?;
        Ok(Self::File { file, len, prefix })
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Memory(bytes) => (**bytes).as_ref().len(),
            Self::File { len, .. } => *len,
        }
    }

    /// The bytes in `range`, if they need no reading.
    #[inline]
    pub fn resident(&self, range: Range<usize>) -> Option<&[u8]> {
        match self {
            Self::Memory(bytes) => (**bytes).as_ref().get(range),
            Self::File { prefix, .. } => prefix.get(range),
        }
    }

    /// The bytes in `range`, borrowed if they are in memory and otherwise read into `buffer`.
    pub fn read<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<u8>) -> Result<&'a [u8]> {
        match (self.resident(range.clone()), self) {
            (Some(bytes), _) => Ok(bytes),
            (None, Self::File { file, len, .. }) if range.end <= *len => {
                buffer.resize(range.len(), 0);
                file.read_at(range.start, buffer).map_err(io_error)?;
                Ok(buffer)
            }
            _ => Err(truncated()),
        }
    }
}

/// A file that several threads read.
#[cfg(unix)]
pub(super) struct SharedFile(File);
#[cfg(not(unix))]
pub(super) struct SharedFile(std::sync::Mutex<File>);

#[cfg(unix)]
impl SharedFile {
    fn new(file: File) -> Self {
        Self(file)
    }

    fn read_at(&self, offset: usize, buffer: &mut [u8]) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(&self.0, buffer, offset as u64)
    }
}

#[cfg(not(unix))]
impl SharedFile {
    fn new(file: File) -> Self {
        Self(file.into())
    }

    fn read_at(&self, offset: usize, buffer: &mut [u8]) -> io::Result<()> {
        let mut file = (self.0.lock()).unwrap_or_else(std::sync::PoisonError::into_inner);
        io::Seek::seek(&mut *file, io::SeekFrom::Start(offset as u64))?;
        file.read_exact(buffer)
    }
}

pub(super) fn io_error(error: io::Error) -> Error {
    Error::new(ErrorKind::Io, error.to_string())
}

pub(super) fn truncated() -> Error {
    Error::invalid_font("the font is truncated")
}
