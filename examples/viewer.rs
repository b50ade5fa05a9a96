//! A font at many sizes in every mode, with a magnifier and the live atlas:
//! `cargo run --release --example viewer [FONT...]`
//!
//! The keys are in the window. Point at a glyph to magnify it, and scroll with the wheel.

mod common;
#[path = "viewer/magnifier.rs"]
mod magnifier;

use common::{Demo, Frame, Gpu, Result};
use gridfit::{
    Color, Font, Fonts, GlyphOptions, Hinting, Item, Layout, Rect, RenderOptions, Renderer,
    ScaledFont, Style, Target, Text, Widths,
};
use magnifier::{Magnifier, Screen};
use winit::event::{MouseScrollDelta, WindowEvent};

const SIZES: [u8; 21] = [
    8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 20, 22, 24, 28, 32, 40, 48, 64, 96, 144,
];
const SAMPLE: &str = "Sphinx of black quartz, judge my vow. Hamburgefonstiv 0123456789";
const HINTINGS: [Hinting; 5] = [
    Hinting::Auto,
    Hinting::None,
    Hinting::Vertical,
    Hinting::Full,
    Hinting::ClearType,
];
const TARGETS: [Target; 6] = [
    Target::Gray,
    Target::Mono,
    Target::Lcd,
    Target::LcdBgr,
    Target::LcdVertical,
    Target::LcdVerticalBgr,
];
const WIDTHS: [Widths; 3] = [Widths::Subpixel, Widths::Natural, Widths::Compatible];
const MARGIN: f32 = 16.0;
const ACCENT: Color = Color::rgb(0x30, 0x80, 0xe0);
const MUTED: Color = Color::rgb(0x80, 0x80, 0x80);
const NIGHT: Color = Color::rgb(0x1c, 0x1f, 0x26);

/// What the keys have chosen.
#[derive(Clone, Copy, Default, PartialEq)]
struct Choices {
    font: usize,
    hinting: usize,
    target: usize,
    widths: usize,
    plain_coverage: bool,
    dark: bool,
}

impl Choices {
    fn options(self) -> GlyphOptions {
        let options = GlyphOptions::new().with_hinting(HINTINGS[self.hinting]);
        options
            .with_target(TARGETS[self.target])
            .with_widths(WIDTHS[self.widths])
    }

    /// The colours of the text and of the window.
    fn colors(self) -> [Color; 2] {
        if self.dark {
            [Color::WHITE, NIGHT]
        } else {
            [Color::BLACK, Color::WHITE]
        }
    }
}

/// A value that is made again only when its key changes, so that its text stays retained.
struct Kept<Key, Value>(Option<(Key, Value)>);

impl<Key: PartialEq, Value> Kept<Key, Value> {
    fn get(&mut self, key: Key, make: impl FnOnce() -> Result<Value>) -> Result<&Value> {
        let kept = match self.0.take() {
            Some(kept) if kept.0 == key => kept,
            _ => (key, make()?),
        };
        Ok(&self.0.insert(kept).1)
    }
}

type Captioned = (Magnifier, Layout);

struct Viewer {
    faces: Vec<Font>,
    fonts: Fonts,
    renderer: Renderer,
    choices: Choices,
    page: usize,
    scroll: f32,
    /// The byte of the waterfall that is magnified.
    picked: Option<usize>,
    header: Kept<(Choices, [f32; 2]), Layout>,
    waterfall: Kept<(Choices, f32), Layout>,
    magnifier: Kept<(Choices, usize, [f32; 2]), Option<Captioned>>,
}

fn label(string: impl Into<String>, scale_factor: f32) -> Text {
    Text::new(string)
        .with_size(13.0)
        .with_color(MUTED)
        .with_scale_factor(scale_factor)
}

fn header(font: &Font, choices: Choices, scale_factor: f32) -> Result<Text> {
    let options = choices.options();
    let mut hinting = format!("{:?}", options.hinting());
    if options.hinting() == Hinting::Auto {
        hinting += &format!(
            " ({:?} at 16)",
            ScaledFont::new(font, 16.0 * scale_factor, options)?.hinting()
        );
    }
    let switch = |on| if on { "on" } else { "off" }.to_owned();
    let mut text = label("", scale_factor).with_line_height(1.6);
    for (name, value) in [
        (
            "Font",
            format!("{} {}", font.family_name(), font.style_name()),
        ),
        ("Hinting", hinting),
        ("Target", format!("{:?}", options.target())),
        ("Widths", format!("{:?}", options.widths())),
        ("Gamma", switch(!choices.plain_coverage)),
        ("Dark", switch(choices.dark)),
    ] {
        let (key, rest) = name.split_at(1);
        text.push(key, Style::new().with_color(ACCENT).with_underline(true));
        text.push(&format!("{rest}\u{a0}"), Style::new());
        text.push(
            &format!("{}     ", value.replace(' ', "\u{a0}")),
            Style::new().with_color(choices.colors()[0]),
        );
    }
    Ok(text)
}

fn waterfall(font: &Font, choices: Choices, scale_factor: f32) -> Text {
    let mut text = label("", scale_factor)
        .with_size(10.0)
        .with_tab_stops(&[28.0]);
    let sample = Style::new()
        .with_font(font)
        .with_options(choices.options())
        .with_color(choices.colors()[0]);
    for size in SIZES {
        text.push(&format!("{size}\t"), Style::new());
        text.push(
            &format!("{SAMPLE}\n"),
            sample.clone().with_size(size.into()),
        );
    }
    text
}

/// The magnifier and its caption for the glyph at a byte of the waterfall.
fn magnify(
    fonts: &mut Fonts,
    waterfall: &Layout,
    (byte, side): (usize, f32),
    screen: Screen,
) -> Result<Option<Captioned>> {
    let runs = waterfall.lines().iter().flat_map(|line| line.runs());
    let glyphs = runs.flat_map(|run| run.glyphs().iter().map(move |glyph| (run, glyph)));
    let Some((run, glyph)) = glyphs.take_while(|(_, glyph)| glyph.cluster <= byte).last() else {
        return Ok(None);
    };
    let caption = format!(
        "Glyph {} at {} px; unhinted in blue",
        glyph.id.0,
        run.size()
    );
    let caption = fonts.layout(&label(caption, waterfall.scale_factor()))?;
    Ok(Some((
        Magnifier::new(run, glyph.id, side, screen)?,
        caption,
    )))
}

impl Demo for Viewer {
    const TITLE: &str = "gridfit viewer";
    const SIZE: [u32; 2] = [1100, 760];

    fn new(gpu: &Gpu) -> Result<Self> {
        let built_in = [
            dejavu::serif::regular(),
            dejavu::sans_mono::regular(),
            dejavu::serif::italic(),
        ];
        let given = std::env::args_os().skip(1).map(Font::open);
        let faces = given
            .chain([Ok(Font::embedded())])
            .chain(built_in.map(Font::from_bytes));
        Ok(Self {
            faces: faces.collect::<gridfit::Result<_>>()?,
            fonts: Fonts::new(),
            renderer: Renderer::new(&gpu.device, &gpu.queue),
            choices: Choices::default(),
            page: 0,
            scroll: 0.0,
            picked: None,
            header: Kept(None),
            waterfall: Kept(None),
            magnifier: Kept(None),
        })
    }

    fn event(&mut self, event: &WindowEvent, gpu: &Gpu) {
        match event {
            WindowEvent::MouseWheel {
                delta: MouseScrollDelta::LineDelta(_, lines),
                ..
            } => self.scroll -= 40.0 * lines,
            WindowEvent::MouseWheel {
                delta: MouseScrollDelta::PixelDelta(pixels),
                ..
            } => {
                self.scroll -= pixels.y as f32 / gpu.scale_factor();
            }
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                let key = event.logical_key.to_text().unwrap_or_default();
                let is_shifted = key.chars().all(char::is_uppercase);
                let step = |at: &mut usize, count: usize| {
                    *at = (*at + if is_shifted { count - 1 } else { 1 }) % count
                };
                let choices = &mut self.choices;
                match key.to_lowercase().as_str() {
                    "f" => step(&mut choices.font, self.faces.len()),
                    "h" => step(&mut choices.hinting, HINTINGS.len()),
                    "t" => step(&mut choices.target, TARGETS.len()),
                    "w" => step(&mut choices.widths, WIDTHS.len()),
                    "p" => step(&mut self.page, self.renderer.stats().pages.max(1)),
                    "d" => choices.dark ^= true,
                    "g" => {
                        choices.plain_coverage ^= true;
                        let options = RenderOptions::new().with_correction(!choices.plain_coverage);
                        self.renderer = Renderer::with_options(&gpu.device, &gpu.queue, options);
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn draw(&mut self, gpu: &Gpu, frame: &mut Frame) -> Result<()> {
        const CAPTION: f32 = 24.0;
        let ([width, height], scale) = (gpu.size(), gpu.scale_factor());
        let (choices, fonts) = (self.choices, &mut self.fonts);
        let font = &self.faces[choices.font];
        let snap = |logical: f32| (logical * scale).round() / scale;

        let room = (width - 2.0 * MARGIN).max(1.0);
        let make = || Ok(fonts.layout(&header(font, choices, scale)?.with_width(room))?);
        let header = self.header.get((choices, [room, scale]), make)?;
        let top = snap(header.height() + 1.5 * MARGIN);
        let side = snap(
            ((height - top - MARGIN) / 2.0 - CAPTION)
                .min(width / 3.0)
                .max(16.0),
        );
        let lens = Rect::new(snap(width - MARGIN - side), top, side, side);
        let atlas = Rect {
            y: snap(lens.bottom() + CAPTION + MARGIN / 2.0),
            ..lens
        };
        let column = Rect::new(MARGIN, top, lens.x - 2.0 * MARGIN, height - top);

        let make = || Ok(fonts.layout(&waterfall(font, choices, scale))?);
        let waterfall = self.waterfall.get((choices, scale), make)?;
        self.scroll = self.scroll.min(waterfall.height() - column.height).max(0.0);
        let ([x, y], scrolled) = (gpu.cursor, top - self.scroll);
        if column.contains(x, y) {
            let cursor = waterfall.hit(x - column.x, y - scrolled);
            let byte = cursor.offset.saturating_sub(cursor.trailing.into());
            if waterfall
                .text()
                .as_bytes()
                .get(byte)
                .is_some_and(u8::is_ascii_graphic)
            {
                self.picked = Some(byte);
            }
        }
        let first_shown = || {
            waterfall
                .text()
                .find("13\t")
                .map(|line| line + 3 + SAMPLE.find('a').unwrap_or(0))
        };
        let screen = Screen {
            scale_factor: scale,
            background: choices.colors()[1],
            options: self.renderer.options(),
        };
        let picked = self.picked.or_else(first_shown).unwrap_or(0);
        let magnifier = self.magnifier.get((choices, picked, [side, scale]), || {
            magnify(fonts, waterfall, (picked, side), screen)
        })?;

        let panel = Layout::from_rects([atlas], Color::BLACK, scale)?;
        let mut items = vec![
            Item::new(header).at(MARGIN, MARGIN / 2.0),
            Item::new(waterfall)
                .at(column.x, scrolled)
                .with_clip(column),
            Item::new(&panel),
        ];
        if let Some((magnifier, caption)) = magnifier {
            items.extend(magnifier.items(lens));
            items.push(Item::new(caption).at(lens.x, lens.bottom() + 4.0));
        }
        let text = self.renderer.prepare(frame.viewport, items)?;

        let stats = self.renderer.stats();
        self.page %= stats.pages.max(1);
        let (page, kib) = (self.page + 1, stats.atlas_bytes >> 10);
        let caption = label(
            format!(
                "Page {page} of {}: {} images in {kib} KiB",
                stats.pages, stats.images
            ),
            scale,
        );
        let caption = fonts.layout(
            &caption.with_span(0..1, Style::new().with_color(ACCENT).with_underline(true)),
        )?;
        let caption = self.renderer.prepare(
            frame.viewport,
            [Item::new(&caption).at(atlas.x, atlas.bottom() + 4.0)],
        )?;
        let page = self
            .renderer
            .prepare_page(frame.viewport, self.page, atlas)?;

        let mut pass = frame.pass(choices.colors()[1]);
        for batch in [&text, &page, &caption] {
            batch.draw(&mut pass);
        }
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    common::run::<Viewer>()
}
