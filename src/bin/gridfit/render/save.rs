//! Writes a file so that a failure leaves the earlier one whole.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

/// A new file, a device, or a file beside which no other can be made, is written in place.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let earlier = fs::canonicalize(path).ok().filter(|real| real.is_file());
    let Some(earlier) = earlier else {
        return fs::write(path, bytes);
    };
    // Opening it refuses a file that is protected from writing, which a rename would not.
    let permissions = File::options()
        .write(true)
        .open(&earlier)?
        .metadata()?
        .permissions();
    let draft = earlier.with_file_name(format!(".gridfit-{}.png", std::process::id()));
    let Ok(mut file) = File::create_new(&draft) else {
        return fs::write(path, bytes);
    };
    let written = file
        .write_all(bytes)
        .and_then(|()| file.set_permissions(permissions))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, earlier));
    written.inspect_err(|_| _ = fs::remove_file(&draft))
}
