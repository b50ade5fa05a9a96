//! Square pages, and the packing of rectangles into them.

use etagere::{AllocId, AllocatorOptions, AtlasAllocator, size2};

/// The two sets of pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Plane {
    /// One byte a texel: coverage.
    Gray,
    /// Four bytes a texel: pictures, and LCD coverage.
    Color,
}

impl Plane {
    pub const BOTH: [Self; 2] = [Self::Gray, Self::Color];

    pub fn bytes_per_texel(self) -> usize {
        match self {
            Self::Gray => 1,
            Self::Color => 4,
        }
    }
}

/// A rectangle of a page that belongs to one image.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub plane: Plane,
    pub page: u16,
    pub texel: [u16; 2],
    /// The image's width, with padding.
    #[cfg_attr(
        not(feature = "_wgpu"),
        expect(dead_code, reason = "only uploads are joined by it")
    )]
    pub width: u16,
    id: AllocId,
}

pub(crate) struct Pages {
    /// The texels along each side of a page.
    pub side: u32,
    /// For each plane, a count of its changes of size. Each calls for a new texture, since batches
    /// may still need what the old one held.
    pub resizes: [u64; 2],
    planes: [Vec<AtlasAllocator>; 2],
    /// For each plane, the page that had room last time.
    current: [usize; 2],
}

impl Pages {
    pub(crate) fn new(budget: usize, max_side: u32) -> Self {
        // Thirty-two pages to the budget: small steps of growth, and few enough for any device.
        let side = 1 << (budget / 32).isqrt().clamp(256, 2048).ilog2();
        Self {
            side: max_side.min(side),
            resizes: [0; 2],
            planes: Default::default(),
            current: [0; 2],
        }
    }

    pub fn count(&self, plane: Plane) -> usize {
        self.planes[plane as usize].len()
    }

    pub fn page_bytes(&self, plane: Plane) -> usize {
        (self.side * self.side) as usize * plane.bytes_per_texel()
    }

    pub(crate) fn bytes(&self) -> usize {
        Plane::BOTH
            .into_iter()
            .map(|plane| self.count(plane) * self.page_bytes(plane))
            .sum()
    }

    /// Adds empty pages, or forgets the last ones along with all that is on them.
    pub(crate) fn resize(&mut self, plane: Plane, count: usize) {
        // The compute shader writes four texels at a time.
        let options = AllocatorOptions {
            alignment: size2(4, 1),
            ..AllocatorOptions::default()
        };
        let size = size2(self.side as i32, self.side as i32);
        self.planes[plane as usize]
            .resize_with(count, || AtlasAllocator::with_options(size, &options));
        self.current[plane as usize] = 0;
        self.resizes[plane as usize] += 1;
    }

    pub(crate) fn allocate(&mut self, plane: Plane, [width, height]: [i32; 2]) -> Option<Spot> {
        let (pages, current) = (
            &mut self.planes[plane as usize],
            &mut self.current[plane as usize],
        );
        (*current..pages.len()).chain(0..*current).find_map(|page| {
            let allocation = pages[page].allocate(size2(width, height))?;
            let (corner, width) = (
                allocation.rectangle.min,
                allocation.rectangle.width() as u16,
            );
            *current = page;
            let texel = [corner.x as u16, corner.y as u16];
            Some(Spot {
                plane,
                page: page as u16,
                texel,
                width,
                id: allocation.id,
            })
        })
    }

    pub(crate) fn free(&mut self, spot: Spot) {
        self.planes[spot.plane as usize][usize::from(spot.page)].deallocate(spot.id);
    }

    /// The pages that are enough for what the plane holds, if it were packed again where need be.
    pub(crate) fn needed(&self, plane: Plane) -> usize {
        let pages = &self.planes[plane as usize];
        let in_use = pages
            .iter()
            .rposition(|page| !page.is_empty())
            .map_or(0, |last| last + 1);
        let texels: usize = pages
            .iter()
            .map(|page| page.allocated_space() as usize)
            .sum();
        in_use.min((2 * texels).div_ceil((self.side * self.side) as usize))
    }
}
