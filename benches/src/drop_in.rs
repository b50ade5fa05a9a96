//! One program on gridfit-glyphon and on glyphon, with the same buffers and the same device.

use glyphon::{Buffer, Color, FontSystem, SwashCache};

use crate::{
    frames::{ROUNDS, SCREEN, Table, TheirScreen, Times},
    labels::{Buffers, names, numbers, places, with_layout},
    page::{Page, pages},
};

/// A buffer and its place.
type Placed<'a> = (&'a Buffer, [f32; 2]);

trait Program {
    /// Starts again with a new atlas, which keeps nothing but the pipelines.
    fn forget(&mut self);

    fn frame(&mut self, fonts: &mut FontSystem, text: &mut dyn Iterator<Item = Placed>) -> Times;

    fn page(&mut self, page: &mut Page, place: [f32; 2]) -> Times {
        self.frame(
            &mut page.font_system,
            &mut [(&page.buffer, place)].into_iter(),
        )
    }

    fn labels(&mut self, labels: &mut Buffers, places: &[[f32; 2]]) -> Times {
        self.frame(
            &mut labels.fonts,
            &mut labels.buffers.iter().zip(places.iter().copied()),
        )
    }
}

macro_rules! program {
    ($name:ident, $api:ident) => {
        struct $name<'a> {
            screen: &'a TheirScreen,
            cache: $api::Cache,
            viewport: $api::Viewport,
            state: ($api::TextAtlas, $api::TextRenderer, SwashCache),
        }

        impl<'a> $name<'a> {
            fn new(screen: &'a TheirScreen) -> Self {
                let cache = $api::Cache::new(&screen.device);
                let (mut viewport, [width, height]) =
                    ($api::Viewport::new(&screen.device, &cache), SCREEN);
                viewport.update(&screen.queue, $api::Resolution { width, height });
                Self {
                    state: Self::cold(screen, &cache),
                    screen,
                    cache,
                    viewport,
                }
            }

            fn cold(
                screen: &TheirScreen,
                cache: &$api::Cache,
            ) -> ($api::TextAtlas, $api::TextRenderer, SwashCache) {
                let mut atlas =
                    $api::TextAtlas::new(&screen.device, &screen.queue, cache, TheirScreen::FORMAT);
                let renderer =
                    $api::TextRenderer::new(&mut atlas, &screen.device, Default::default(), None);
                (atlas, renderer, SwashCache::new())
            }
        }

        impl Program for $name<'_> {
            fn forget(&mut self) {
                self.state = Self::cold(self.screen, &self.cache);
            }

            fn frame(
                &mut self,
                fonts: &mut FontSystem,
                text: &mut dyn Iterator<Item = Placed>,
            ) -> Times {
                let ((atlas, renderer, swash), TheirScreen { device, queue, .. }) =
                    (&mut self.state, self.screen);
                let areas = text.map(|(buffer, [left, top])| $api::TextArea {
                    buffer,
                    left,
                    top,
                    scale: 1.0,
                    bounds: Default::default(),
                    default_color: Color::rgb(255, 255, 255),
                    custom_glyphs: &[],
                });
                let times = self.screen.frame(|pass| {
                    renderer
                        .prepare(device, queue, fonts, atlas, &self.viewport, areas, swash)
                        .ok()?;
                    renderer.render(atlas, &self.viewport, pass).ok()?;
                    atlas.trim();
                    Some(())
                });
                times.expect("room")
            }
        }
    };
}

program!(OnOurs, gridfit_glyphon);
program!(OnTheirs, glyphon);

pub fn run() {
    let screen = TheirScreen::new();
    let (mut ours, mut theirs) = (OnOurs::new(&screen), OnTheirs::new(&screen));
    let ((mut prose, mut ideographs), mut labels) = (pages(), Buffers::new());
    let table = Table::new("gridfit-glyphon", &screen);
    let mut race = |work: &str, rounds, frame: &mut dyn FnMut(&mut dyn Program, usize) -> Times| {
        ours.forget();
        theirs.forget();
        table.compare(work, rounds, |round| {
            (frame(&mut ours, round), Some(frame(&mut theirs, round)))
        })
    };

    race(
        "A page of 20,000 glyphs, moving",
        ROUNDS,
        &mut |program, round| program.page(&mut prose, [0.0, round as f32 - 20.0]),
    );
    labels.set(&names());
    race("2,000 name tags, moving", ROUNDS, &mut |program, round| {
        program.labels(&mut labels, &places(round))
    })
    .add_to_chart();
    race(
        "2,000 new numbers, with layout",
        2 * ROUNDS,
        &mut |program, round| {
            let (places, numbers) = (places(round), numbers(round));
            with_layout(
                &mut labels,
                |labels| labels.set(&numbers),
                |labels| program.labels(labels, &places),
            )
        },
    )
    .add_to_chart();
    race(
        "The same without cosmic-text's layout",
        ROUNDS,
        &mut |program, round| {
            labels.set(&numbers(round));
            program.labels(&mut labels, &places(round))
        },
    );
    for (work, page) in [
        ("Cold page of 20,000 glyphs", Some(&mut prose)),
        (
            "Cold page of 3,000 distinct ideographs",
            ideographs.as_mut(),
        ),
    ] {
        let Some(page) = page else { continue };
        race(work, ROUNDS / 2, &mut |program, _| {
            program.forget();
            program.page(page, [0.0; 2])
        });
    }
}
