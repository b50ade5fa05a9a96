//! An atlas export as one ZIP file.

use std::io::{Cursor, Write};

use gridfit::{AtlasExport, BmFontFormat};
use wasm_bindgen::prelude::*;
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::{Result, library::Library, look::Look, page::Page};

#[wasm_bindgen(getter_with_clone)]
pub struct Archive {
    pub zip: Vec<u8>,
    pub files: usize,
    pub warnings: Vec<String>,
}

#[wasm_bindgen]
impl Library {
    /// Exports the chosen font: all of it, or what a page of plain text needs, with its fallbacks.
    pub fn export(
        &self,
        page: &Page,
        is_whole_font: bool,
        sizes: &[f32],
        look: &Look,
        is_xml: bool,
    ) -> Result<Archive> {
        let format = if is_xml {
            BmFontFormat::Xml
        } else {
            BmFontFormat::Text
        };
        let mut export = AtlasExport::new(&self.chosen, sizes)
            .with_options(look.options)
            .with_bmfont(format);
        if !is_whole_font {
            export = export.with_text(page.layout.text());
            // Shaping leads to glyphs that no character maps to, such as ligatures.
            for run in page.layout.lines().iter().flat_map(|line| line.runs()) {
                export = export.with_glyphs(run.font(), run.glyphs().iter().map(|glyph| glyph.id));
            }
        }
        let files = export.build()?;
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in files.iter() {
            zip.start_file(name, SimpleFileOptions::default())?;
            zip.write_all(bytes)?;
        }
        Ok(Archive {
            zip: zip.finish()?.into_inner(),
            files: files.iter().len(),
            warnings: files.warnings().to_vec(),
        })
    }
}
