//! A dialogue box that types itself out, with pauses, a shaking word, button icons and choices to
//! click: `cargo run --release --example dialogue [FONT...]`
//!
//! Space or a click skips ahead, and Tab switches among English, Arabic and Japanese. Japanese
//! needs an installed font, or one on the command line.

mod common;
#[path = "dialogue/lines.rs"]
mod lines;

use std::time::Instant;

use common::{Demo, Frame, Gpu, Result};
use gridfit::{
    Color, Font, Fonts, Gradient, Icon, Item, Layout, Markup, Rect, Renderer, Style, Tag,
    path::{Path, Winding, math::point},
};
use lines::LANGUAGES;
use winit::{
    event::WindowEvent,
    keyboard::{Key, NamedKey},
};

const GRAPHEMES_PER_SECOND: f32 = 28.0;
const MARGIN: f32 = 24.0;
const PANEL_HEIGHT: f32 = 280.0;
const GOLD: Color = Color::rgb(0xff, 0xc8, 0x3c);
/// A name that a player typed. It is filled in, so it can never be a tag.
const PLAYER: &str = "<Ada>";

/// How many graphemes are shown after so many seconds. Each `<pause=SECONDS>` holds the typing up.
fn typed(layout: &Layout, mut seconds: f32) -> f32 {
    for pause in layout.tags().iter().filter(|tag| tag.name() == "pause") {
        let reached = layout.graphemes_before(pause.range().start) as f32 / GRAPHEMES_PER_SECOND;
        let length = pause.value().and_then(|value| value.parse().ok());
        seconds -= (seconds - reached).clamp(0.0, length.unwrap_or(0.3));
    }
    seconds * GRAPHEMES_PER_SECOND
}

/// A ring, as on a game pad. Being a path, it takes the colour of its text.
fn button() -> gridfit::Result<Icon> {
    let mut path = Path::builder();
    for (radius, winding) in [
        (8.0, Winding::Positive),
        (6.0, Winding::Negative),
        (3.5, Winding::Positive),
    ] {
        path.add_circle(point(8.0, 8.0), radius, winding);
    }
    Icon::from_path(path.build(), 16.0, 16.0)
}

fn markup() -> gridfit::Result<Markup> {
    let sunset = Gradient::new(GOLD, Color::rgb(0xff, 0x70, 0x50));
    let speaker = Style::new().with_size(30.0).with_gradient(sunset);
    Ok(Markup::new()
        .with_style("speaker", speaker.with_outline(2.0, Color::BLACK))
        .with_style(
            "loot",
            Style::new()
                .with_color(GOLD)
                .with_glow(8.0, Color::rgba(255, 160, 0, 150)),
        )
        .with_style(
            "choice",
            Style::new().with_color(Color::rgb(0x90, 0xc8, 0xff)),
        )
        .with_icon("button", &button()?)
        .with_point_tag("pause"))
}

/// All that the text of the box depends on. It is laid out again only when this changes.
#[derive(Clone, PartialEq)]
struct Showing {
    language: usize,
    line: String,
    panel: Rect,
    scale_factor: f32,
}

struct Laid {
    showing: Showing,
    panel: Layout,
    help: Layout,
    text: Layout,
    /// The text with the link under the pointer picked out.
    hovered: Option<(Tag, Layout)>,
}

struct Dialogue {
    fonts: Fonts,
    markup: Markup,
    renderer: Renderer,
    language: usize,
    line: String,
    began: Instant,
    is_skipped: bool,
    laid: Option<Laid>,
}

impl Dialogue {
    fn begin(&mut self, line: String) {
        (self.line, self.began, self.is_skipped) = (line, Instant::now(), false);
    }

    fn lay_out(&mut self, showing: Showing) -> gridfit::Result<Laid> {
        let (language, panel) = (&LANGUAGES[showing.language], showing.panel);
        let mut lay_out = |source: &str, size: f32| {
            let text = self.markup.fill(source, &[("player", &PLAYER)])?;
            let style = Style::new().with_size(size).with_color(Color::WHITE);
            self.fonts.layout(
                &text
                    .with_style(style.with_language(language.tag))
                    .with_line_height(1.5)
                    .with_width((panel.width - 2.0 * MARGIN).max(1.0))
                    .with_scale_factor(showing.scale_factor),
            )
        };
        Ok(Laid {
            text: lay_out(language.line(&showing.line), 22.0)?,
            help: lay_out(language.help, 16.0)?,
            panel: Layout::from_rects([panel], Color::rgba(8, 10, 24, 220), showing.scale_factor)?,
            hovered: None,
            showing,
        })
    }
}

impl Demo for Dialogue {
    const TITLE: &str = "gridfit dialogue";
    const SIZE: [u32; 2] = [800, 400];
    const ANIMATED: bool = true;

    fn new(gpu: &Gpu) -> Result<Self> {
        let given = std::env::args_os().skip(1).map(Font::open);
        let fonts = [Ok(Font::embedded())].into_iter().chain(given);
        Ok(Self {
            fonts: fonts
                .collect::<gridfit::Result<Fonts>>()?
                .with_system_fonts(true),
            markup: markup()?,
            renderer: Renderer::new(&gpu.device, &gpu.queue),
            language: 0,
            line: "start".into(),
            began: Instant::now(),
            is_skipped: false,
            laid: None,
        })
    }

    fn event(&mut self, event: &WindowEvent, _: &Gpu) {
        match event {
            WindowEvent::MouseInput { state, .. } if state.is_pressed() => {
                let hovered = self.laid.as_ref().and_then(|laid| laid.hovered.as_ref());
                match hovered.and_then(|(link, _)| link.value()) {
                    Some(line) => self.begin(line.into()),
                    None => self.is_skipped = true,
                }
            }
            WindowEvent::KeyboardInput {
                event,
                is_synthetic: false,
                ..
            } if event.state.is_pressed() => match event.logical_key {
                Key::Named(NamedKey::Space) => self.is_skipped = true,
                Key::Named(NamedKey::Tab) => {
                    self.language = (self.language + 1) % LANGUAGES.len();
                    self.begin(self.line.clone());
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn draw(&mut self, gpu: &Gpu, frame: &mut Frame) -> Result<()> {
        let [width, height] = gpu.size();
        let panel = Rect::new(
            MARGIN,
            height - MARGIN - PANEL_HEIGHT,
            (width - 2.0 * MARGIN).max(0.0),
            PANEL_HEIGHT,
        );
        let showing = Showing {
            language: self.language,
            line: self.line.clone(),
            panel,
            scale_factor: gpu.scale_factor(),
        };
        let laid = match self.laid.take().filter(|laid| laid.showing == showing) {
            Some(laid) => laid,
            None => self.lay_out(showing)?,
        };
        let laid = self.laid.insert(laid);

        let seconds = self.began.elapsed().as_secs_f32();
        let shown = if self.is_skipped {
            f32::INFINITY
        } else {
            typed(&laid.text, seconds)
        };
        let [x, y] = [panel.x + MARGIN, panel.y + MARGIN / 2.0];
        let link = laid.text.link_at(gpu.cursor[0] - x, gpu.cursor[1] - y);
        let link = link.filter(|link| laid.text.graphemes_before(link.range().end) as f32 <= shown);
        if link != laid.hovered.as_ref().map(|(link, _)| link) {
            let hover = Style::new().with_color(Color::WHITE).with_underline(true);
            let restyle = |link: &Tag| {
                laid.text
                    .restyled(link.range(), &hover)
                    .map(|text| (link.clone(), text))
            };
            laid.hovered = link.map(restyle).transpose()?;
        }

        let text = laid.hovered.as_ref().map_or(&laid.text, |(_, text)| text);
        let items = [
            Item::new(&laid.help).at(x, MARGIN),
            Item::new(&laid.panel),
            Item::new(text)
                .at(x, y)
                .with_reveal(shown)
                .with_time(seconds),
        ];
        let batch = self.renderer.prepare(frame.viewport, items)?;
        batch.draw(&mut frame.pass(Color::rgb(0x2c, 0x48, 0x58)));
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    common::run::<Dialogue>()
}
