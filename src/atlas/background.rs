//! Threads that make, between batches, what a time budget has put off.
//!
//! They know nothing of the atlas. A later batch asks for an image as usual, and takes it from here
//! if it is ready, so whatever nobody asks for again is simply dropped.

use std::{
    mem,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use rustc_hash::FxHashMap;

use super::{
    output::Output,
    recipe::{Maker, Shape},
    sprite::Key,
    worker::{ImageJob, Worker},
};
use crate::{error::Result, font::GlyphId};

/// The most bytes that wait to be collected, and again to be taken.
const MAX_BYTES: usize = 32 << 20;

/// A shape's maker and glyph, and what became of it. A picture has none.
pub(super) type MadeShape = ((u64, GlyphId), Option<Result<Shape>>);

#[derive(Default)]
struct Desk {
    /// Both are taken from the end, as the caller's thread goes on from the start.
    shapes: Vec<(Arc<Maker>, GlyphId)>,
    jobs: Vec<ImageJob>,
    made_shapes: Vec<MadeShape>,
    made_images: Vec<(Key, Output)>,
    bytes: usize,
    threads: usize,
}

#[derive(Default)]
pub(super) struct Background {
    desk: Arc<Mutex<Desk>>,
    ready: FxHashMap<Key, Output>,
    ready_bytes: usize,
}

impl Background {
    /// Replaces the work that waits. Threads last only as long as there is some.
    pub fn start(
        &mut self,
        mut shapes: Vec<(Arc<Maker>, GlyphId)>,
        mut jobs: Vec<ImageJob>,
        threads: usize,
        page_side: u32,
    ) {
        jobs.retain(|job| !self.ready.contains_key(&job.key()));
        let mut desk = lock(&self.desk);
        mem::swap(&mut desk.shapes, &mut shapes);
        mem::swap(&mut desk.jobs, &mut jobs);
        while desk.threads < threads.min(desk.shapes.len() + desk.jobs.len()) {
            let shared = self.desk.clone();
            let thread = std::thread::Builder::new().name("gridfit".into());
            if thread.spawn(move || work(&shared, page_side)).is_err() {
                break;
            }
            desk.threads += 1;
        }
    }

    /// Makes the finished images ready to be taken, and returns the finished shapes.
    pub fn collect(&mut self) -> Vec<MadeShape> {
        let mut desk = lock(&self.desk);
        let (shapes, images) = (
            mem::take(&mut desk.made_shapes),
            mem::take(&mut desk.made_images),
        );
        desk.bytes = 0;
        drop(desk);
        if self.ready_bytes > MAX_BYTES {
            (self.ready, self.ready_bytes) = Default::default();
        }
        for (key, output) in images {
            self.ready_bytes += output.bytes();
            self.ready.insert(key, output);
        }
        shapes
    }

    pub fn take(&mut self, job: &ImageJob) -> Option<Output> {
        let mut output = self.ready.remove(&job.key())?;
        self.ready_bytes -= output.bytes();
        output
            .made
            .iter_mut()
            .for_each(|made| made.sprite = job.sprite);
        // A dispatch that is full leaves its other tiles to the CPU.
        (job.is_computed() || output.bins.cells.is_empty()).then_some(output)
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let mut desk = lock(&self.desk);
        (desk.shapes, desk.jobs) = Default::default();
    }
}

fn work(shared: &Mutex<Desk>, page_side: u32) {
    let mut worker = Worker::default();
    let mut desk = lock(shared);
    while desk.bytes <= MAX_BYTES {
        if let Some((maker, glyph)) = desk.shapes.pop() {
            drop(desk);
            let shape = worker.shape(&maker, glyph);
            desk = lock(shared);
            desk.bytes += shape.iter().flatten().map(Shape::bytes).sum::<usize>();
            desk.made_shapes.push(((maker.id, glyph), shape));
        } else if let Some(job) = desk.jobs.pop() {
            drop(desk);
            worker.make(&job, page_side);
            let output = mem::take(&mut worker.output);
            desk = lock(shared);
            desk.bytes += output.bytes();
            desk.made_images.push((job.key(), output));
        } else {
            break;
        }
    }
    desk.threads -= 1;
}

/// Its lists stay sound whatever panicked while it was held.
fn lock(desk: &Mutex<Desk>) -> MutexGuard<'_, Desk> {
    desk.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atlas::recipe::{Makers, Recipe};

    #[test]
    fn threads_make_what_the_caller_would_have_and_then_end() {
        let maker = Makers::default().get(Recipe::sample(), 0);
        let job = |glyph, sprite| ImageJob {
            sprite,
            maker: maker.clone(),
            glyph: GlyphId(glyph),
            phase: [1, 0],
            tile: None,
        };
        let mut background = Background::default();
        let jobs = Vec::from_iter((36..90).map(|glyph| job(glyph, 0)));
        background.start(vec![(maker.clone(), GlyphId(36))], jobs, 2, 256);
        while lock(&background.desk).threads > 0 {
            std::thread::yield_now();
        }
        let [(key, Some(Ok(shape)))] = &background.collect()[..] else {
            panic!("one shape was asked for");
        };
        assert!(*key == (maker.id, GlyphId(36)) && shape.len() > 4);
        for job in (36..90).map(|glyph| job(glyph, glyph)) {
            let (mut own, theirs) = (Worker::default(), background.take(&job).unwrap());
            own.make(&job, 256);
            assert_eq!(
                (theirs.pixels, theirs.made[0].sprite),
                (own.output.pixels, job.sprite)
            );
            assert!(background.take(&job).is_none());
        }
        assert_eq!(background.ready_bytes, 0);
    }
}
