//! Makes an export's files, stage by stage.

use super::{AtlasExport, AtlasFiles, bmfont, contents::Contents, json, kerning, sheet::Sheet};
use crate::{
    error::{Error, Result},
    raster::ScaledFont,
};

const PAGE_SIDES: std::ops::RangeInclusive<u32> = 16..=8192;
const MAX_PADDING: u32 = 64;
const MAX_SIZES: usize = 256;

impl AtlasExport {
    /// Makes the files, in memory.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, there is nothing to draw, a glyph is larger than a page, or
    /// the atlas would pass a limit. Missing and damaged glyphs are only
    /// [warnings](AtlasFiles::warnings).
    pub fn build(&self) -> Result<AtlasFiles> {
        self.build_with_progress(|_, _| {})
    }

    /// Like [`build`](Self::build), telling `progress` how many steps are done and how many there
    /// are in all.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build).
    pub fn build_with_progress(
        &self,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<AtlasFiles> {
        let sizes = self.checked_sizes()?;
        let mut files = AtlasFiles::new();
        let contents = Contents::gather(self, &mut files.warnings)?;
        // Each glyph is kerned once, and drawn and put on a page at each size.
        let total = contents.glyphs.len() * (usize::from(self.kerning) + 2 * sizes.len());
        let mut done = 0;
        let step = &mut || {
            done += 1;
            progress(done, total);
        };
        let pairs = match self.kerning {
            true => kerning::pairs(&contents, step)?,
            false => Vec::new(),
        };
        let mut sheets = Vec::new();
        for size in sizes {
            let sheet = Sheet::draw(self, &contents, size, &mut files, step)?;
            let descriptor = bmfont::descriptor(self, &contents, &sheet, &pairs);
            files.add(sheet.descriptor_name(), descriptor.into_bytes())?;
            sheets.push(sheet);
        }
        let index = json::index(self, &contents, &sheets, &pairs);
        files.add("atlas.json".into(), index.into_bytes())?;
        Ok(files)
    }

    /// The sizes in rising order, once each, if all settings are in range.
    fn checked_sizes(&self) -> Result<Vec<f32>> {
        let mut sizes = self.sizes.clone();
        sizes.sort_by(f32::total_cmp);
        sizes.dedup();
        let (page_size, padding) = (self.page_size, self.padding);
        let problem = if !(1..=MAX_SIZES).contains(&sizes.len()) {
            format!(
                "an atlas needs from 1 to {MAX_SIZES} sizes, not {}",
                sizes.len()
            )
        } else if !PAGE_SIDES.contains(&page_size) {
            let (least, most) = PAGE_SIDES.into_inner();
            format!("the page size must be from {least} to {most} pixels, not {page_size}")
        } else if padding > MAX_PADDING || 2 * padding >= page_size {
            format!("a padding of {padding} is over {MAX_PADDING} pixels, or fills the page")
        } else {
            let check = |&size| ScaledFont::new(&self.fonts[0].0, size, self.options);
            return sizes
                .iter()
                .try_for_each(|size| check(size).map(drop))
                .map(|()| sizes);
        };
        Err(Error::invalid_argument(problem))
    }
}
