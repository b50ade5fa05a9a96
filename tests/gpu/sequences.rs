//! The fuzzer's sequences of calls, on seeded input: every frame must be a fresh renderer's.
//! `GRIDFIT_SEQUENCES=100..2000` runs others, for as long as you like.

#[expect(dead_code, reason = "the other fuzz targets use the rest")]
#[path = "../../fuzz/src/choices.rs"]
mod choices;
#[path = "../../fuzz/src/collection.rs"]
mod collection;
#[path = "../../fuzz/src/frames.rs"]
mod frames;
#[path = "../../fuzz/src/scene.rs"]
mod scene;

use std::{env, time::Duration};

use gridfit::{Color, Item, Stats};

use self::{
    choices::Choices,
    frames::{Reader, Screen},
};
use crate::{
    harness::*,
    support::{self, Random},
};

struct OnDevice<'a> {
    device: &'a Device,
    renderer: Renderer,
}

fn viewport(screen: Screen) -> Viewport {
    let viewport = Viewport::new(PLAIN, screen.size[0], screen.size[1]);
    (screen.scale_factor).map_or(viewport, |factor| viewport.with_scale_factor(factor))
}

impl Reader for OnDevice<'_> {
    type Batch = Batch;

    fn fresh(&self) -> Self {
        let (device, renderer) = (self.device, self.device.renderer(self.renderer.options()));
        Self { device, renderer }
    }

    fn stats(&self) -> Stats {
        self.renderer.stats()
    }

    fn prepare(&mut self, screen: Screen, items: &[Item], _: bool) -> Batch {
        self.renderer.prepare(viewport(screen), items).unwrap()
    }

    fn draw(&mut self, screen: Screen, batch: &Batch) -> Vec<u8> {
        let target = self.device.target(screen.size[0], screen.size[1]);
        let picture = self.device.show(&target, Color::BLACK, &[batch]);
        picture.pixels.into_flattened()
    }

    fn trim(&mut self) {
        self.renderer.trim();
    }

    fn warm(&mut self, screen: Screen, items: &[Item]) {
        self.renderer.warm(viewport(screen), items).unwrap();
    }

    fn hurry(&mut self, screen: Screen, items: &[Item], times: usize) -> Option<Batch> {
        self.renderer.set_time_budget(Some(Duration::ZERO));
        let mut batches = (0..times).map(|_| self.prepare(screen, items, false));
        let last = batches.find(Batch::is_final);
        self.renderer.set_time_budget(None);
        assert!(last.is_some() || times < frames::PATIENCE, "it never ends");
        last
    }
}

#[test]
fn every_frame_of_a_random_sequence_is_a_fresh_renderers() {
    let seeds = env::var("GRIDFIT_SEQUENCES").unwrap_or("0..6".into());
    let (first, end) = seeds.split_once("..").expect("a range, such as 0..100");
    let (gpu, mut inked) = (gpu(), 0);
    let seeds = first.parse().unwrap()..end.parse().unwrap();
    for seed in seeds.clone() {
        println!("sequence {seed}, after {inked} frames with ink");
        let mut random = Random(seed);
        let bytes = [(); 400].map(|()| random.below(256) as u8);
        let choices = &mut Choices(&bytes);
        let (device, renderer) = (&*gpu, gpu.renderer(frames::options(choices)));
        inked += frames::run(OnDevice { device, renderer }, choices);
    }
    assert!(inked >= seeds.count(), "only {inked} frames had ink");
}
