//! One face of a font file, at one point of its design space.

use std::{
    any::Any,
    fmt,
    fs::File,
    hash::{Hash, Hasher},
    ops::Range,
    path::Path,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
};

use read_fonts::{
    model::{self, TableFunction},
    types::Tag,
};

use super::source::{Source, Storage, io_error};
use crate::{Error, Result};

/// The index of a glyph in its font. Glyph 0 stands for missing characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlyphId(pub u32);

/// A face of a font file. Clones are cheap, share everything and compare equal.
#[derive(Clone)]
pub struct Font {
    face: Arc<Face>,
    model: model::Font,
}

/// What all the variations of a face share.
struct Face {
    id: u64,
    source: Arc<Source>,
    attachments: Mutex<Vec<Arc<dyn Any + Send + Sync>>>,
}

impl Font {
    /// Opens the first face of a font in memory.
    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self> {
        Self::from_bytes_at(bytes, 0)
    }

    /// Opens a face of a collection in memory.
    pub fn from_bytes_at(
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
        face: u32,
    ) -> Result<Self> {
        Self::new(Storage::Memory(Arc::new(bytes)), face)
    }

    /// Opens the first face of a file. The file stays open, and tables are read when needed.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_at(path, 0)
    }

    /// Opens a face of a collection file.
    pub fn open_at(path: impl AsRef<Path>, face: u32) -> Result<Self> {
        let open = || {
            let file = File::open(&path).map_err(io_error)?;
            let len = file.metadata().map_err(io_error)?.len() as usize;
            let file = Mutex::new(file);
            Self::new(Storage::File { file, len }, face)
        };
        open().map_err(|error| error.within(path.as_ref().display()))
    }

    /// DejaVu Sans, which is compiled in.
    #[cfg(feature = "embedded-font")]
    pub fn embedded() -> Self {
        static FONT: std::sync::OnceLock<Font> = std::sync::OnceLock::new();
        let open = || Self::from_bytes(dejavu::sans::regular()).expect("DejaVu Sans is a font");
        FONT.get_or_init(open).clone()
    }

    fn new(storage: Storage, face: u32) -> Result<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let source = Arc::new(Source::new(storage, face)?);
        let tables = source.clone();
        let tables = TableFunction::new(Arc::new(move |tag| tables.blob(tag)));
        let model = model::Font::new(tables, 0)
            .filter(|model| model.units_per_em() > 0 && model.num_glyphs() > 0)
            .ok_or_else(|| Error::invalid_font("the head or maxp table is missing or damaged"))?;
        let face = Arc::new(Face {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            source,
            attachments: Mutex::default(),
        });
        Ok(Self { face, model })
    }

    /// The number of glyphs; ids run from 0 to one less.
    pub fn glyph_count(&self) -> u32 {
        self.model.num_glyphs()
    }

    /// The size of the em square in font units.
    pub fn units_per_em(&self) -> u16 {
        self.model.units_per_em()
    }

    /// The glyph for a character, if the font has one.
    pub fn glyph(&self, character: char) -> Option<GlyphId> {
        let glyph = self.model.charmap().map_unicode(character)?;
        Some(GlyphId(glyph.to_u32()))
    }

    /// The font as read-fonts, harfrust and skrifa see it, variations included.
    pub(crate) fn model(&self) -> &model::Font {
        &self.model
    }

    pub(crate) fn table(&self, tag: &[u8; 4]) -> Option<&[u8]> {
        self.face.source.table(Tag::new(tag))
    }

    /// A table's length, without reading the table.
    pub(crate) fn table_len(&self, tag: &[u8; 4]) -> Option<usize> {
        self.face.source.table_len(Tag::new(tag))
    }

    /// A part of a table, so that the first glyphs of a large file do not wait for all of it.
    pub(crate) fn table_part<'a>(
        &'a self,
        tag: &[u8; 4],
        part: Range<usize>,
        buffer: &'a mut Vec<u8>,
    ) -> Option<&'a [u8]> {
        self.face.source.table_part(Tag::new(tag), part, buffer)
    }

    /// The face's one value of type `T`, which lets later stages keep what they derive from it.
    pub(crate) fn attachment<T: Any + Send + Sync>(&self, build: impl FnOnce() -> T) -> Arc<T> {
        let lock = || {
            self.face
                .attachments
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let found = lock().iter().find(|any| any.is::<T>()).cloned();
        if let Some(found) = found.and_then(|any| any.downcast().ok()) {
            return found;
        }
        // Built outside the lock, since building may ask for other attachments.
        let built = Arc::new(build());
        lock().push(built.clone());
        built
    }
}

impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        self.face.id == other.face.id
            && self.model.normalized_coords() == other.model.normalized_coords()
    }
}

impl Eq for Font {}

impl Hash for Font {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.face.id.hash(state);
        self.model.normalized_coords().hash(state);
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font")
            .field("id", &self.face.id)
            .finish_non_exhaustive()
    }
}
