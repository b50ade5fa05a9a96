//! The text, from an argument, a file or standard input.

use std::{
    error::Error,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use super::encoding;

/// The longest text that layout takes, in its widest encoding.
const MAX_FILE_BYTES: u64 = 16 << 20;

#[derive(clap::Args)]
pub struct TextArgs {
    /// The text
    text: Option<String>,
    /// Read the text from a file in UTF-8 or UTF-16, or from standard input with -
    #[arg(long, value_name = "FILE", conflicts_with = "text")]
    text_file: Option<PathBuf>,
    /// The encoding of a file that has no byte-order mark, such as windows-1252 or shift_jis
    #[arg(long, value_name = "NAME", requires = "text_file", value_parser = encoding::parse)]
    encoding: Option<&'static encoding_rs::Encoding>,
}

impl TextArgs {
    /// The text, if any was given. A file's last line ending does not start another line.
    pub fn read(&self) -> Result<Option<String>, Box<dyn Error>> {
        let Some(path) = &self.text_file else {
            return Ok(self.text.clone());
        };
        let text = read_file(path).map_err(|error| error.to_string());
        let text = text.and_then(|bytes| encoding::decode(&bytes, self.encoding));
        let text = text.map_err(|cause| format!("{}: {cause}", path.display()))?;
        let text = text.strip_suffix('\n').unwrap_or(&text);
        Ok(Some(text.strip_suffix('\r').unwrap_or(text).into()))
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    if source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(io::Error::other(format!(
            "it is over {MAX_FILE_BYTES} bytes: split it"
        )));
    }
    Ok(bytes)
}
