//! One face of a font file, at one point of its design space.

use std::{
    any::Any,
    fmt,
    fs::File,
    hash::{Hash, Hasher},
    ops::Range,
    path::Path,
    sync::{
        Arc, Mutex, OnceLock, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
};

use read_fonts::{
    model::{self, TableFunction},
    types::Tag,
};

use super::{
    encoding::{Charset, Decoder},
    file::{FontFile, TableIndex},
    legacy_cmap, modernize,
    storage::{Storage, io_error},
};
use crate::error::{Error, ErrorKind, Result};

/// The index of a glyph in its font. Glyph 0 stands for missing characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlyphId(pub u32);

/// A face of a font file. Clones are cheap, share everything and compare equal.
/// A file that is opened twice gives two fonts, which share no cached glyphs.
///
/// TrueType and OpenType files and collections open, as do WOFF and WOFF2 with the `woff` feature.
///
/// ```
/// use gridfit::{Font, GlyphId};
///
/// let font = Font::from_bytes(dejavu::sans::bold())?;
/// assert_eq!((font.family_name(), font.weight()), ("DejaVu Sans", 700.0));
/// assert_eq!(font.glyph('A'), Some(GlyphId(36)));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone)]
pub struct Font {
    face: Arc<Face>,
    model: model::Font,
    /// The value on each axis, which is finite; `None` at the default instance.
    axis_values: Option<Arc<[f32]>>,
    /// Whether `opsz` has been given a value, if only its default, which layout must then keep.
    pub(super) has_optical_size: bool,
}

/// What all the variations of a face share.
pub(super) struct Face {
    id: u64,
    pub file: Arc<FontFile>,
    pub decoder: Decoder,
    pub family: OnceLock<String>,
    pub style: OnceLock<String>,
    /// Asked for each run that is drawn.
    has_color_glyphs: OnceLock<bool>,
    attachments: Mutex<Vec<Arc<dyn Any + Send + Sync>>>,
}

impl Font {
    /// Opens the first face of a font in memory.
    ///
    /// # Errors
    ///
    /// If the bytes are not a font, are in a format that this build does not read, are truncated,
    /// or have damaged headers. Damage elsewhere shows when the part is used.
    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self> {
        Self::from_bytes_at(bytes, 0)
    }

    /// Opens a face of a collection in memory, counting from 0.
    ///
    /// # Errors
    ///
    /// As for [`from_bytes`](Self::from_bytes), and if there is no such face.
    pub fn from_bytes_at(
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
        face: u32,
    ) -> Result<Self> {
        Self::new(Storage::Memory(Arc::new(bytes)), face, Charset::decode)
    }

    /// As [`from_bytes`](Self::from_bytes), for a program that must be small. If it opens fonts in
    /// no other way, it is built without the tables of Shift JIS, GBK, Big5, Wansung, Johab and Mac
    /// Cyrillic, which fonts used before Unicode. Names in those encodings are passed over.
    ///
    /// [`Fonts::lean`](crate::Fonts::lean) has an example.
    ///
    /// # Errors
    ///
    /// As for [`from_bytes`](Self::from_bytes), and if the font maps its characters only by such an
    /// encoding.
    pub fn from_bytes_lean(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self> {
        let font = Self::new(
            Storage::Memory(Arc::new(bytes)),
            0,
            Charset::decode_without_tables,
        )?;
        if font.table(b"cmap").is_some_and(legacy_cmap::needs_tables) {
            let message =
                "the font's encoding is older than Unicode: open it with Font::from_bytes";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(font)
    }

    /// Opens the first face of a file. The file stays open, and tables are read when needed.
    ///
    /// # Errors
    ///
    /// As for [`from_bytes`](Self::from_bytes), and if the file cannot be read. The message starts
    /// with the path.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_at(path, 0)
    }

    /// Opens a face of a collection file, counting from 0.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open), and if there is no such face.
    pub fn open_at(path: impl AsRef<Path>, face: u32) -> Result<Self> {
        let open = || {
            let file = File::open(&path).map_err(io_error)?;
            Self::new(Storage::from_file(file)?, face, Charset::decode)
        };
        open().map_err(|error| error.within(path.as_ref().display()))
    }

    /// DejaVu Sans, which is compiled in. It needs the `embedded-font` feature.
    #[cfg(feature = "embedded-font")]
    pub fn embedded() -> Self {
        static FONT: OnceLock<Font> = OnceLock::new();
        let open =
            || Self::from_bytes_lean(dejavu::sans::regular()).expect("DejaVu Sans is a font");
        FONT.get_or_init(open).clone()
    }

    fn new(storage: Storage, face: u32, decoder: Decoder) -> Result<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let file = Arc::new(FontFile::new(storage, face)?);
        let tables = file.clone();
        let tables =
            TableFunction::new(Arc::new(move |tag| modernize::table(&tables, tag, decoder)));
        let damaged =
            |table| Error::invalid_font(format!("the {table} table is missing or damaged"));
        let model = model::Font::new(tables, 0).ok_or_else(|| damaged("head"))?;
        match model.metrics().raw_units_per_em {
            0 => return Err(damaged("head")),
            16..=16384 => {}
            units => {
                let message = format!("the em has {units} units, and not from 16 to 16384");
                return Err(Error::invalid_font(message));
            }
        }
        if model.num_glyphs() == 0 {
            return Err(damaged("maxp"));
        }
        let face = Arc::new(Face {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            file,
            decoder,
            family: OnceLock::new(),
            style: OnceLock::new(),
            has_color_glyphs: OnceLock::new(),
            attachments: Mutex::default(),
        });
        Ok(Self {
            face,
            model,
            axis_values: None,
            has_optical_size: false,
        })
    }

    /// The same face at another point of its design space.
    pub(super) fn instance(&self, model: model::Font, axis_values: Option<Arc<[f32]>>) -> Self {
        Self {
            face: self.face.clone(),
            model,
            axis_values,
            has_optical_size: self.has_optical_size,
        }
    }

    pub(super) fn face(&self) -> &Face {
        &self.face
    }

    /// The value on each axis; none at the default instance.
    pub(crate) fn axis_values(&self) -> &[f32] {
        self.axis_values.as_deref().unwrap_or_default()
    }

    /// The number of faces in the file that this one came from: 1 unless it is a collection.
    pub fn faces_in_file(&self) -> u32 {
        self.face.file.faces
    }

    /// The number of glyphs; ids run from 0 to one less.
    pub fn glyph_count(&self) -> u32 {
        self.model.num_glyphs()
    }

    /// The size of the em square in font units.
    pub fn units_per_em(&self) -> u16 {
        self.model.units_per_em()
    }

    /// Whether the font has outlines, and not only bitmaps.
    pub fn has_outlines(&self) -> bool {
        self.has_any(&[b"glyf", b"CFF ", b"CFF2"])
    }

    /// Whether the font has `COLR`, `CBDT` or `sbix` glyphs, or with the `svg` feature `SVG ` ones.
    pub fn has_color_glyphs(&self) -> bool {
        *self.face.has_color_glyphs.get_or_init(|| {
            self.has_any(&[b"COLR", b"CBDT", b"sbix"])
                || (cfg!(feature = "svg") && self.has_any(&[b"SVG "]))
        })
    }

    /// Whether any of these tables is there, and not empty.
    pub(crate) fn has_any(&self, tags: &[&[u8; 4]]) -> bool {
        tags.iter().any(|tag| self.table_len(tag) > Some(0))
    }

    /// The font as read-fonts, harfrust and skrifa see it, variations included.
    pub(crate) fn model(&self) -> &model::Font {
        &self.model
    }

    pub(crate) fn table_index(&self, tag: &[u8; 4]) -> Option<TableIndex> {
        self.face.file.find(Tag::new(tag))
    }

    pub(crate) fn table(&self, tag: &[u8; 4]) -> Option<&[u8]> {
        self.table_at(self.table_index(tag)?)
    }

    pub(crate) fn table_at(&self, table: TableIndex) -> Option<&[u8]> {
        self.face.file.table(table)
    }

    /// A table's length, without reading the table.
    pub(crate) fn table_len(&self, tag: &[u8; 4]) -> Option<usize> {
        Some(self.face.file.table_len(self.table_index(tag)?))
    }

    /// A part of a table, so that the first glyphs of a large file do not wait for all of it.
    #[inline]
    pub(crate) fn table_part<'a>(
        &'a self,
        table: TableIndex,
        part: Range<usize>,
        buffer: &'a mut Vec<u8>,
    ) -> Option<&'a [u8]> {
        self.face.file.table_part(table, part, buffer)
    }

    pub(crate) fn instance_id(&self) -> InstanceId {
        InstanceId(self.face.id, self.axis_values.clone())
    }

    /// The face's one value of type `T`, which lets later stages keep what they derive from it.
    /// All its variations share that value, so it must not depend on which of them asks first.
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

/// Tells a font's outlines from any other's, without keeping its file.
#[derive(Debug)]
pub(crate) struct InstanceId(u64, Option<Arc<[f32]>>);

impl InstanceId {
    #[inline]
    pub fn is_of(&self, font: &Font) -> bool {
        self.0 == font.face.id && self.1 == font.axis_values
    }
}

impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        self.face.id == other.face.id
            && self.axis_values == other.axis_values
            && self.has_optical_size == other.has_optical_size
    }
}

impl Eq for Font {}

impl Hash for Font {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.face.id.hash(state);
        for value in self.axis_values() {
            (value + 0.0).to_bits().hash(state); // the sum turns -0 into 0
        }
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font")
            .field("family", &self.family_name())
            .field("style", &self.style_name())
            .field("axes", &self.axis_values())
            .finish_non_exhaustive()
    }
}
