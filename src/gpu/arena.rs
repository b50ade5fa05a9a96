//! Buffer memory for quads and uniforms.
//!
//! All that a batch adds is leased and written as one range, and then split so that each mesh
//! can give its own share back when it goes.

use std::{
    ops::Range,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use super::pipelines::Uniforms;
use crate::error::{Error, Result};

const MIN_BLOCK_BYTES: u64 = 256 << 10;
/// The frames that an empty block is kept.
const IDLE_FRAMES: u32 = 64;

/// The unleased ranges of a block, in order and never adjacent.
#[derive(Default)]
struct FreeList(Mutex<Vec<Range<u64>>>);

impl FreeList {
    fn lock(&self) -> MutexGuard<'_, Vec<Range<u64>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self, len: u64, alignment: u64) -> Option<Range<u64>> {
        let mut free = self.lock();
        let index = free
            .iter()
            .position(|gap| gap.start.next_multiple_of(alignment) + len <= gap.end)?;
        let (gap, start) = (
            free[index].clone(),
            free[index].start.next_multiple_of(alignment),
        );
        let left_over = [gap.start..start, start + len..gap.end];
        free.splice(
            index..=index,
            left_over.into_iter().filter(|gap| !gap.is_empty()),
        );
        Some(start..start + len)
    }

    fn give(&self, mut range: Range<u64>) {
        if range.is_empty() {
            return;
        }
        let mut free = self.lock();
        let first = free.partition_point(|gap| gap.end < range.start);
        let touching = first..free.partition_point(|gap| gap.start <= range.end);
        for gap in &free[touching.clone()] {
            range = range.start.min(gap.start)..range.end.max(gap.end);
        }
        free.splice(touching, [range]);
    }
}

/// A range of a block. It holds no wgpu object, so the queue can keep it without making a cycle.
pub(super) struct Lease {
    free: Arc<FreeList>,
    pub block: usize,
    pub range: Range<u64>,
}

impl Lease {
    /// Splits off the first `len` bytes.
    pub fn take(&mut self, len: u64) -> Self {
        let range = self.range.start..self.range.start + len;
        self.range.start = range.end;
        Self {
            free: self.free.clone(),
            block: self.block,
            range,
        }
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.free.give(self.range.clone());
    }
}

pub(super) struct Block {
    pub buffer: wgpu::Buffer,
    /// Binds the uniforms at any dynamic offset.
    pub uniforms: wgpu::BindGroup,
    free: Arc<FreeList>,
    idle_frames: u32,
}

pub(super) struct Arena {
    blocks: Vec<Option<Block>>,
    /// Where leases start, and the room that each item's uniforms take.
    pub alignment: u64,
    max_bytes: u64,
}

impl Arena {
    pub fn new(limits: &wgpu::Limits) -> Self {
        let alignment = u64::from(limits.min_uniform_buffer_offset_alignment).max(256);
        // Dynamic offsets have 32 bits.
        Self {
            blocks: Vec::new(),
            alignment,
            max_bytes: limits.max_buffer_size.min(1 << 31),
        }
    }

    pub fn block(&self, lease: &Lease) -> &Block {
        self.blocks[lease.block]
            .as_ref()
            .expect("a block outlives its leases")
    }

    pub fn lease(
        &mut self,
        len: u64,
        device: &wgpu::Device,
        layout: &wgpu::BindGroupLayout,
    ) -> Result<Lease> {
        for (index, block) in self.blocks.iter_mut().enumerate() {
            if let Some(block) = block
                && let Some(range) = block.free.take(len, self.alignment)
            {
                block.idle_frames = 0;
                return Ok(Lease {
                    free: block.free.clone(),
                    block: index,
                    range,
                });
            }
        }
        if len > self.max_bytes {
            return Err(Error::limit(format!(
                "the batch needs a buffer of {len} bytes, more than the device allows"
            )));
        }
        let size = len
            .next_power_of_two()
            .max(MIN_BLOCK_BYTES)
            .min(self.max_bytes);
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("gridfit quads and uniforms"),
            size,
            usage: wgpu::BufferUsages::VERTEX
                | wgpu::BufferUsages::UNIFORM
                | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let binding = wgpu::BufferBinding {
            buffer: &buffer,
            offset: 0,
            size: wgpu::BufferSize::new(size_of::<Uniforms>() as u64),
        };
        let uniforms = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("gridfit uniforms"),
            layout,
            entries: &[wgpu::BindGroupEntry {
                binding: 0,
                resource: wgpu::BindingResource::Buffer(binding),
            }],
        });
        let free = Arc::new(FreeList::default());
        free.give(len..size);
        let index = self
            .blocks
            .iter()
            .position(Option::is_none)
            .unwrap_or_else(|| {
                self.blocks.push(None);
                self.blocks.len() - 1
            });
        self.blocks[index] = Some(Block {
            buffer,
            uniforms,
            free: free.clone(),
            idle_frames: 0,
        });
        Ok(Lease {
            free,
            block: index,
            range: 0..len,
        })
    }

    pub fn end_frame(&mut self) {
        self.drop_idle(IDLE_FRAMES);
    }

    /// Drops the blocks that have had no lease for more than so many frames.
    pub fn drop_idle(&mut self, frames: u32) {
        for slot in &mut self.blocks {
            slot.take_if(|block| {
                block.idle_frames += u32::from(Arc::strong_count(&block.free) == 1);
                block.idle_frames > frames
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_aligned_and_join_up_again_in_any_order() {
        let list = FreeList::default();
        list.give(0..1024);
        let taken = [10, 300, 256].map(|len| list.take(len, 256).unwrap());
        assert_eq!(taken, [0..10, 256..556, 768..1024]);
        assert_eq!(list.take(8, 256), None);
        for index in [1, 2, 0] {
            list.give(taken[index].clone());
        }
        assert_eq!(list.take(1024, 256), Some(0..1024));
    }
}
