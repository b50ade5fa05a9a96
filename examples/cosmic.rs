//! Draws a cosmic-text buffer as glyph runs, for programs that keep their layout code and want
//! gridfit's own interface: `cargo run --release --example cosmic`
//!
//! To keep glyphon's interface too, take the package in `integrations/glyphon`.

mod common;

use std::{
    collections::{HashMap, hash_map::Entry},
    sync::Arc,
};

use common::{Demo, Frame, Gpu, Result};
use cosmic_text::{
    Attrs, Buffer, CacheKeyFlags, Family, FontSystem, LayoutGlyph, Metrics, Shaping, Weight, fontdb,
};
use gridfit::{Color, Font, Glyph, GlyphId, GlyphOptions, GlyphRun, Item, Layout, Renderer};

const MARGIN: f32 = 24.0;

/// Turns cosmic-text's glyphs into gridfit's, opening each font once.
#[derive(Default)]
struct Bridge {
    fonts: HashMap<(fontdb::ID, Weight), Font>,
}

impl Bridge {
    fn layout(
        &mut self,
        system: &FontSystem,
        buffer: &Buffer,
        color: Color,
        scale_factor: f32,
    ) -> Result<Layout> {
        let look = |g: &LayoutGlyph| {
            (
                g.font_id,
                g.font_weight,
                g.font_size,
                g.color_opt,
                g.cache_key_flags,
            )
        };
        let mut runs = Vec::new();
        for line in buffer.layout_runs() {
            let baseline = (line.line_y * scale_factor).round() / scale_factor;
            for glyphs in line.glyphs.chunk_by(|a, b| look(a) == look(b)) {
                let (id, weight, size, own_color, flags) = look(&glyphs[0]);
                let place = |glyph: &LayoutGlyph| {
                    let (x, y) = (
                        glyph.x + glyph.x_offset * size,
                        glyph.y - glyph.y_offset * size,
                    );
                    Glyph::new(GlyphId(glyph.glyph_id.into()), x, baseline + y)
                };
                // cosmic-text's advances are unhinted, and the default mode keeps them so.
                let options = GlyphOptions::new()
                    .with_synthetic_oblique(flags.contains(CacheKeyFlags::FAKE_ITALIC));
                let color =
                    own_color.map_or(color, |own| Color::rgba(own.r(), own.g(), own.b(), own.a()));
                let run = GlyphRun::new(
                    self.font(system, id, weight)?,
                    size,
                    glyphs.iter().map(place).collect(),
                );
                runs.push(run.with_options(options).with_color(color));
            }
        }
        Ok(Layout::from_runs(runs, scale_factor)?)
    }

    fn font(&mut self, system: &FontSystem, id: fontdb::ID, weight: Weight) -> Result<&Font> {
        if let Entry::Vacant(entry) = self.fonts.entry((id, weight)) {
            let open = |bytes: &[u8], face| Font::from_bytes_at(bytes.to_vec(), face);
            let mut font = system
                .db()
                .with_face_data(id, open)
                .ok_or("the font has gone")??;
            if font.axes().iter().any(|axis| axis.tag == "wght") {
                font = font.with_variations(&[("wght", weight.0.into())])?;
            }
            entry.insert(font);
        }
        Ok(&self.fonts[&(id, weight)])
    }
}

struct Cosmic {
    system: FontSystem,
    buffer: Buffer,
    bridge: Bridge,
    renderer: Renderer,
    /// The layout, and the width that it was made for.
    shown: Option<(Layout, f32)>,
}

impl Demo for Cosmic {
    const TITLE: &str = "gridfit cosmic";
    const SIZE: [u32; 2] = [640, 280];

    fn new(gpu: &Gpu) -> Result<Self> {
        let mut database = fontdb::Database::new();
        for file in [
            dejavu::sans::regular(),
            dejavu::sans::bold(),
            dejavu::serif::italic(),
        ] {
            database.load_font_source(fontdb::Source::Binary(Arc::new(file)));
        }
        let mut system = FontSystem::new_with_locale_and_db("en-US".into(), database);

        let plain = || Attrs::new().family(Family::Name("DejaVu Sans"));
        let blue = cosmic_text::Color::rgb(0x5f, 0xaf, 0xff);
        let spans = [
            (
                "From glyphon\n",
                plain().metrics(Metrics::new(36.0, 56.0)).color(blue),
            ),
            ("cosmic-text has ", plain()),
            ("shaped", plain().weight(Weight::BOLD)),
            (", ordered (שלום, مرحبا) and ", plain()),
            (
                "wrapped",
                plain()
                    .family(Family::Name("DejaVu Serif"))
                    .style(cosmic_text::Style::Italic),
            ),
            (
                " this text. gridfit only hints and draws its glyphs, so an editor built on a Buffer can stay as it is.",
                plain(),
            ),
        ];
        let mut buffer = Buffer::new(&mut system, Metrics::new(18.0, 26.0));
        buffer.set_rich_text(spans, &plain(), Shaping::Advanced, None);
        let renderer = Renderer::new(&gpu.device, &gpu.queue);
        Ok(Self {
            system,
            buffer,
            bridge: Bridge::default(),
            renderer,
            shown: None,
        })
    }

    fn draw(&mut self, gpu: &Gpu, frame: &mut Frame) -> Result<()> {
        let (width, scale_factor) = ((gpu.size()[0] - 2.0 * MARGIN).max(1.0), gpu.scale_factor());
        let layout = match self.shown.take() {
            Some((layout, made_for))
                if (made_for, layout.scale_factor()) == (width, scale_factor) =>
            {
                layout
            }
            _ => {
                self.buffer.set_size(Some(width), None);
                self.buffer.shape_until_scroll(&mut self.system, false);
                self.bridge
                    .layout(&self.system, &self.buffer, Color::WHITE, scale_factor)?
            }
        };
        let batch = self
            .renderer
            .prepare(frame.viewport, [Item::new(&layout).at(MARGIN, MARGIN)])?;
        batch.draw(&mut frame.pass(Color::rgb(0x1c, 0x1f, 0x26)));
        self.shown = Some((layout, width));
        Ok(())
    }
}

fn main() -> std::process::ExitCode {
    common::run::<Cosmic>()
}
