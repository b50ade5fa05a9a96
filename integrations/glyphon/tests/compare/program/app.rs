//! What every scene needs.

use std::sync::Arc;

use super::glyphon::*;
use crate::{
    gpu::{GPU, Target, wgpu::DepthStencilState, wgpu::MultisampleState},
    picture::{Picture, SIZE},
};

pub const WHITE: Color = Color::rgb(255, 255, 255);
pub const ORANGE: Color = Color::rgb(240, 140, 30);
pub const BLUE: Color = Color::rgb(60, 120, 220);
pub const PROSE: &str =
    "Sphinx of black quartz, judge my vow! שלום مرحبا a\u{301}\u{323}x\u{30a}\u{301}";

pub struct App {
    pub target: Target,
    pub fonts: FontSystem,
    pub swash: SwashCache,
    pub cache: Cache,
    pub atlas: TextAtlas,
    pub viewport: Viewport,
}

impl App {
    pub fn new() -> Self {
        Self::on(Target::PLAIN, ColorMode::Web)
    }

    pub fn on(target: Target, mode: ColorMode) -> Self {
        let (device, queue) = &*GPU;
        let cache = Cache::new(device);
        let mut app = Self {
            target,
            fonts: font_system(&[
                dejavu::sans::regular(),
                dejavu::sans::bold(),
                font_test_data::CANTARELL_VF_TRIMMED,
                font_test_data::NOTO_HANDWRITING_SBIX,
                font_test_data::COLRV0V1,
            ]),
            swash: SwashCache::new(),
            atlas: TextAtlas::with_color_mode(device, queue, &cache, target.format, mode),
            viewport: Viewport::new(device, &cache),
            cache,
        };
        app.resize(SIZE[0] as u32, SIZE[1] as u32);
        app
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        self.viewport.update(&GPU.1, Resolution { width, height });
    }

    pub fn renderer(&mut self, depth_stencil: Option<DepthStencilState>) -> TextRenderer {
        let multisample = MultisampleState {
            count: self.target.samples,
            ..Default::default()
        };
        TextRenderer::new(&mut self.atlas, &GPU.0, multisample, depth_stencil)
    }

    pub fn rich(&mut self, size: f32, spans: &[(&str, Attrs)]) -> Buffer {
        let mut buffer = Buffer::new(&mut self.fonts, Metrics::relative(size, 1.3));
        buffer.set_rich_text(spans.iter().cloned(), &sans(), Shaping::Advanced, None);
        buffer.shape_until_scroll(&mut self.fonts, false);
        buffer
    }

    pub fn plain(&mut self, size: f32, text: &str) -> Buffer {
        self.rich(size, &[(text, sans())])
    }

    pub fn try_prepare<'a>(
        &mut self,
        renderer: &mut TextRenderer,
        areas: impl IntoIterator<Item = TextArea<'a>>,
    ) -> Result<(), PrepareError> {
        let Self {
            fonts,
            atlas,
            viewport,
            swash,
            ..
        } = self;
        renderer.prepare(&GPU.0, &GPU.1, fonts, atlas, viewport, areas, swash)
    }

    pub fn prepare<'a>(
        &mut self,
        renderer: &mut TextRenderer,
        areas: impl IntoIterator<Item = TextArea<'a>>,
    ) {
        self.try_prepare(renderer, areas).unwrap();
    }

    pub fn render(&mut self, renderers: &[&TextRenderer]) -> Picture {
        let picture = self.target.draw(|pass| {
            for renderer in renderers {
                renderer.render(&self.atlas, &self.viewport, pass).unwrap();
            }
        });
        self.atlas.trim();
        picture
    }

    pub fn show<'a>(&mut self, areas: impl IntoIterator<Item = TextArea<'a>>) -> Picture {
        let mut renderer = self.renderer(None);
        self.prepare(&mut renderer, areas);
        self.render(&[&renderer])
    }
}

pub fn font_system(files: &[&'static [u8]]) -> FontSystem {
    let mut database = fontdb::Database::new();
    for &file in files {
        database.load_font_source(fontdb::Source::Binary(Arc::new(file)));
    }
    FontSystem::new_with_locale_and_db("en-US".into(), database)
}

pub fn family(name: &str) -> Attrs<'_> {
    Attrs::new().family(Family::Name(name))
}

pub fn sans() -> Attrs<'static> {
    family("DejaVu Sans")
}

pub fn area(buffer: &Buffer, left: f32, top: f32) -> TextArea<'_> {
    TextArea {
        buffer,
        left,
        top,
        scale: 1.0,
        bounds: TextBounds::default(),
        default_color: WHITE,
        custom_glyphs: &[],
    }
}

pub fn colored(buffer: &Buffer, left: f32, top: f32, default_color: Color) -> TextArea<'_> {
    TextArea {
        default_color,
        ..area(buffer, left, top)
    }
}
