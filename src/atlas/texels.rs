//! The atlas's pages in memory, for readers that have no GPU to keep them on.

use super::{pages::Plane, store::Store};

#[derive(Default)]
pub(crate) struct Texels {
    /// The pages of each plane, one after another.
    planes: [Vec<u8>; 2],
    side: usize,
}

impl Texels {
    /// Follows the store's pages as they grow and shrink, and takes its uploads.
    pub fn update(&mut self, store: &Store) {
        for (plane, texels) in Plane::BOTH.into_iter().zip(&mut self.planes) {
            texels.resize(store.pages.count(plane) * store.pages.page_bytes(plane), 0);
            texels.shrink_to_fit();
        }
        self.side = store.pages.side as usize;
        for upload in &store.uploads {
            let (spot, bytes) = (upload.spot, upload.spot.plane.bytes_per_texel());
            let start = self.index(spot.page, spot.texel) * bytes;
            let rows = &mut self.planes[spot.plane as usize][start..];
            upload.write(store.output(), rows, self.side * bytes);
        }
    }

    /// The texels from one row to the next.
    pub fn side(&self) -> usize {
        self.side
    }

    pub fn index(&self, page: u16, [x, y]: [u16; 2]) -> usize {
        (usize::from(page) * self.side + usize::from(y)) * self.side + usize::from(x)
    }

    pub fn gray(&self, index: usize) -> u8 {
        self.planes[Plane::Gray as usize][index]
    }

    pub fn color(&self, index: usize) -> [u8; 4] {
        self.planes[Plane::Color as usize].as_chunks().0[index]
    }
}
