//! An export's files, and writing them all or not at all.

use std::{
    fmt, fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use crate::error::{Error, ErrorKind, Result};

/// The most bytes in all the files of an export.
const MAX_BYTES: usize = 1 << 30;

/// A finished export, from [`AtlasExport::build`](crate::AtlasExport::build).
///
/// ```
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// let files = gridfit::AtlasExport::new(&font, &[16.0]).with_text("A字").build()?;
/// assert_eq!(files.warnings(), ["no font has U+5B57"]);
/// let (name, bytes) = files.iter().last().unwrap();
/// assert!(name == "atlas.json" && bytes.starts_with(b"{"));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone)]
pub struct AtlasFiles {
    files: Vec<(String, Vec<u8>)>,
    total_bytes: usize,
    pub(super) warnings: Vec<String>,
}

impl AtlasFiles {
    pub(super) fn new() -> Self {
        Self {
            files: Vec::new(),
            total_bytes: 0,
            warnings: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, name: String, bytes: Vec<u8>) -> Result<()> {
        self.total_bytes += bytes.len();
        self.files.push((name, bytes));
        match self.total_bytes {
            ..=MAX_BYTES => Ok(()),
            _ => Err(Error::limit(
                "the atlas takes over 1 GiB: export fewer sizes",
            )),
        }
    }

    /// Each file's name and contents: for each size its pages and `.fnt`, and last `atlas.json`.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &[u8])> {
        self.files
            .iter()
            .map(|(name, bytes)| (&name[..], &bytes[..]))
    }

    /// What the user should know: a licence that restricts embedding, characters that no font has,
    /// damaged glyphs. Each is one line that is safe to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the files into a folder, which is made if need be. Files of the same names are
    /// replaced, and all others are left alone.
    ///
    /// # Errors
    ///
    /// If a file cannot be written. The folder's earlier files are then as they were.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        fs::create_dir_all(folder).map_err(at(folder))?;
        let staging = Staging::new(folder).map_err(at(folder))?;
        for (name, bytes) in self.iter() {
            let target = folder.join(name);
            staging.prepare(name, bytes, &target).map_err(at(&target))?;
        }
        for (done, (name, _)) in self.iter().enumerate() {
            let target = folder.join(name);
            if let Err(error) = fs::rename(staging.new_file(name), &target) {
                for (name, _) in self.iter().take(done) {
                    staging.undo(name, &folder.join(name));
                }
                return Err(at(&target)(error));
            }
        }
        Ok(())
    }
}

impl fmt::Debug for AtlasFiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AtlasFiles")
            .field("files", &Vec::from_iter(self.iter().map(|(name, _)| name)))
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::new(ErrorKind::Io, format!("{}: {error}", path.display()))
}

/// A hidden folder beside the targets, with each new file and a link to, or a copy of, the one
/// it replaces.
struct Staging(PathBuf);

impl Staging {
    fn new(parent: &Path) -> io::Result<Self> {
        let mut number = 0;
        loop {
            let path = parent.join(format!(".gridfit-export-{number}"));
            match fs::create_dir(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
                made => return made.map(|()| Self(path)),
            }
        }
    }

    fn new_file(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    fn old_file(&self, name: &str) -> PathBuf {
        self.0.join(format!("{name}.old"))
    }

    fn prepare(&self, name: &str, bytes: &[u8], target: &Path) -> io::Result<()> {
        let mut file = fs::File::create(self.new_file(name))?;
        file.write_all(bytes)?;
        // A full disk may show only now.
        file.sync_all()?;
        let old = self.old_file(name);
        // Windows would not let us remove a link to a file that another program has locked.
        if target.is_file() && (cfg!(windows) || fs::hard_link(target, &old).is_err()) {
            fs::copy(target, old)?;
        }
        Ok(())
    }

    /// Does what it can; the failure that led here is the one to report.
    fn undo(&self, name: &str, target: &Path) {
        let old = self.old_file(name);
        let _ = match old.symlink_metadata() {
            Ok(_) => fs::rename(old, target),
            Err(_) => fs::remove_file(target),
        };
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
