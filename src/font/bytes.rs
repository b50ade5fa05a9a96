//! Checked big-endian reads, for the tables that are parsed by hand.

/// Reads that give `None` past the end of the data.
pub(crate) trait Bytes {
    fn array_at<const N: usize>(&self, offset: usize) -> Option<[u8; N]>;

    fn u8_at(&self, offset: usize) -> Option<u8> {
        self.array_at(offset).map(u8::from_be_bytes)
    }

    fn i8_at(&self, offset: usize) -> Option<i8> {
        self.array_at(offset).map(i8::from_be_bytes)
    }

    #[inline]
    fn u16_at(&self, offset: usize) -> Option<u16> {
        self.array_at(offset).map(u16::from_be_bytes)
    }

    fn i16_at(&self, offset: usize) -> Option<i16> {
        self.array_at(offset).map(i16::from_be_bytes)
    }

    fn u32_at(&self, offset: usize) -> Option<u32> {
        self.array_at(offset).map(u32::from_be_bytes)
    }

    /// A 16-bit offset or count.
    fn size16_at(&self, offset: usize) -> Option<usize> {
        self.u16_at(offset).map(usize::from)
    }

    /// A 32-bit offset or count.
    fn size32_at(&self, offset: usize) -> Option<usize> {
        self.u32_at(offset).map(|size| size as usize)
    }

    /// Up to `count` records of `N` bytes: as many as the data holds.
    fn records<const N: usize>(&self, offset: usize, count: usize) -> &[[u8; N]];
}

impl Bytes for [u8] {
    #[inline]
    fn array_at<const N: usize>(&self, offset: usize) -> Option<[u8; N]> {
        self.get(offset..)?.first_chunk().copied()
    }

    fn records<const N: usize>(&self, offset: usize, count: usize) -> &[[u8; N]] {
        let (records, _) = self.get(offset..).unwrap_or_default().as_chunks();
        &records[..count.min(records.len())]
    }
}
