//! Making only as many images as a batch has time for, and what may stand in for the rest.

use std::{mem, sync::Arc, time::Duration};

use lyon::geom::Transform;
use rustc_hash::FxHashMap;

use super::{MAX_CURVES, Store};
use crate::{
    atlas::{
        background::Background,
        recipe::Maker,
        sprite::{Key, Sprite},
        worker::ImageJob,
    },
    font::GlyphId,
};

/// Roughly what packing and uploading will take, for each image and for each of its bytes.
const LATER_NANOSECONDS: [usize; 2] = [700, 1];
/// The frames for which work that was put off is expected to be asked for again.
const PATIENCE: u8 = 3;
/// Unfinished text needs all its shapes again in every frame, so more are kept meanwhile.
const MAX_UNFINISHED_CURVES: usize = 32 * MAX_CURVES;

/// The time that one batch may spend on new images.
#[derive(Clone, Copy)]
pub(crate) struct TimeBudget {
    pub time: Duration,
    /// The time since any one moment.
    pub clock: fn() -> Duration,
}

/// The newest image that holds all of a glyph.
pub(super) struct StandIn {
    key: Key,
    phase: [u8; 2],
    texels_per_em: [f64; 2],
}

#[derive(Default)]
pub(super) struct Pace {
    budget: Option<TimeBudget>,
    /// When the batch began, by the budget's clock.
    began: Duration,
    spent: Duration,
    has_made_shape: bool,
    /// What this batch has put off.
    shapes: FxHashMap<(u64, GlyphId), Arc<Maker>>,
    pub jobs: Vec<ImageJob>,
    /// Counts the frames down from the last unfinished batch.
    patience: u8,
    background: Background,
    /// By the makers' kinship.
    stand_ins: FxHashMap<(u64, GlyphId), StandIn>,
}

impl Pace {
    pub fn has_budget(&self) -> bool {
        self.budget.is_some()
    }

    pub fn is_unfinished(&self) -> bool {
        self.patience > 0
    }

    /// Counts the making of a shape against the budget.
    pub fn time_shape<T>(&mut self, make: impl FnOnce() -> T) -> T {
        let Some(TimeBudget { clock, .. }) = self.budget else {
            return make();
        };
        let (start, made) = (clock(), make());
        (self.spent, self.has_made_shape) = (self.spent + clock().saturating_sub(start), true);
        made
    }

    pub fn end_frame(&mut self) {
        if self.patience == 1 {
            self.background = Background::default();
        }
        self.patience = self.patience.saturating_sub(1);
    }

    pub fn give_up(&mut self) {
        (self.patience, self.background) = Default::default();
    }

    pub fn remember(&mut self, job: &ImageJob) {
        let is_whole = job.tile.as_ref().is_none_or(|tile| tile.is_whole);
        // LCD images cannot be filtered.
        if is_whole && !job.maker.recipe.options.target().is_lcd() {
            let stand_in = StandIn {
                key: job.key(),
                phase: job.phase,
                texels_per_em: job.maker.recipe.texels_per_em(),
            };
            self.stand_ins
                .insert((job.maker.kinship, job.glyph), stand_in);
        }
    }
}

impl Store {
    /// Sets the time of the batch that has just begun.
    pub(super) fn set_pace(&mut self, budget: Option<TimeBudget>) {
        let pace = &mut self.pace;
        // Past this, text is finished at once, so that its shapes can go.
        pace.budget = budget.filter(|_| self.curve_count <= MAX_UNFINISHED_CURVES);
        (pace.spent, pace.has_made_shape) = Default::default();
        pace.began = budget.map_or(Duration::ZERO, |budget| (budget.clock)());
        if pace.stand_ins.len() > 2 * self.index.len() {
            pace.stand_ins
                .retain(|_, stand_in| self.index.contains_key(&stand_in.key));
        }
        if pace.has_budget() {
            self.collect_background();
        }
    }

    fn collect_background(&mut self) {
        for (key, shape) in self.pace.background.collect() {
            if !self.shapes.contains_key(&key) {
                self.keep_shape(key, shape);
            }
        }
    }

    /// Whether [`Self::shape`] may be called. Shapes get half the time, and their tiles the rest.
    #[inline]
    pub fn has_time_for_shape(&mut self, maker: &Arc<Maker>, glyph: GlyphId) -> bool {
        let pace = &mut self.pace;
        let is_late = |budget: TimeBudget| pace.has_made_shape && pace.spent >= budget.time / 2;
        if !pace.budget.is_some_and(is_late) || self.shapes.contains_key(&(maker.id, glyph)) {
            return true;
        }
        pace.shapes
            .entry((maker.id, glyph))
            .or_insert_with(|| maker.clone());
        false
    }

    /// Does the jobs in order until the time is up, but at least one. Returns how many that was.
    pub(super) fn run_in_time(&mut self, jobs: &[ImageJob]) -> usize {
        let (pace, worker) = (&mut self.pace, &mut self.worker);
        let Some(TimeBudget { time, clock }) = pace.budget else {
            return 0;
        };
        let (start, before, mut done) = (clock(), pace.spent, 0);
        // The glyphs have been placed once, and will be again. Images keep half of what is left, so
        // that a large scene is still finished soon.
        let placing = start.saturating_sub(pace.began + before);
        let time = time - (2 * placing).min(time.saturating_sub(before) / 2);
        while done < jobs.len() && (done == 0 || pace.spent < time) {
            match pace.background.take(&jobs[done]) {
                Some(mut output) => worker.output.append(&mut output),
                None => worker.make(&jobs[done], self.pages.side),
            }
            done += 1;
            let later = LATER_NANOSECONDS[0] * done + LATER_NANOSECONDS[1] * worker.output.bytes();
            pace.spent =
                before + clock().saturating_sub(start) + Duration::from_nanos(later as u64);
        }
        done
    }

    /// Forgets the sprites that there was no time for, and has other threads make them if it can.
    pub fn put_off_the_rest(&mut self) {
        if self.pace.jobs.is_empty() && self.pace.shapes.is_empty() {
            return;
        }
        let (jobs, shapes) = (
            mem::take(&mut self.pace.jobs),
            mem::take(&mut self.pace.shapes),
        );
        jobs.iter().for_each(|job| self.remove(job.sprite));
        self.pace.patience = PATIENCE;
        if !self.helpers.is_empty() {
            self.collect_background();
            let shapes = shapes
                .into_iter()
                .filter(|(key, _)| !self.shapes.contains_key(key));
            let shapes = shapes.map(|((_, glyph), maker)| (maker, glyph)).collect();
            (self.pace.background).start(shapes, jobs, self.helpers.len(), self.pages.side);
        }
    }

    /// A sprite of the glyph at another size, and what takes its texels to the maker's.
    pub fn stand_in(&self, maker: &Maker, glyph: GlyphId) -> Option<(u32, Transform<f64>)> {
        let stand_in = self.pace.stand_ins.get(&(maker.kinship, glyph))?;
        let sprite = *self.index.get(&stand_in.key)?;
        let ([x, y], [own_x, own_y]) = (maker.recipe.texels_per_em(), stand_in.texels_per_em);
        let [left, up] = stand_in.phase.map(|quarters| -f64::from(quarters) / 4.0);
        let transform = Transform::translation(left, up).then_scale(x / own_x, y / own_y);
        let Sprite {
            is_pending, parts, ..
        } = &self.sprites[sprite as usize];
        (!is_pending && parts.len() == 1).then_some((sprite, transform))
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::atlas::{options::RenderOptions, recipe::Recipe, store::Limits};

    thread_local!(static NOW: Cell<Duration> = const { Cell::new(Duration::ZERO) });

    /// The images that a batch makes in 10 seconds, if each takes one and placing takes so many.
    fn images_after(placing: u64) -> u64 {
        let mut store = Store::new(&RenderOptions::new(), Limits::IN_MEMORY);
        store.begin_batch(Some(TimeBudget {
            time: Duration::from_secs(10),
            clock: || NOW.replace(NOW.get() + Duration::from_secs(1)),
        }));
        let maker = store.makers.get(Recipe::sample(), store.now);
        (36..90).for_each(|glyph| _ = store.whole(&maker, GlyphId(glyph), [0; 2]));
        NOW.set(store.pace.began + Duration::from_secs(placing));
        assert!(store.draw_missing(|_| {}));
        store.counts.rasterized
    }

    #[test]
    fn placing_counts_twice_but_takes_at_most_half_of_the_budget() {
        assert_eq!([0, 1, 2, 60].map(images_after), [10, 8, 6, 5]);
    }
}
