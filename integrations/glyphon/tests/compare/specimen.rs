//! glyphon's text and gridfit's on one sRGB target, for the README's picture. `docs/pictures.sh` says
//! what the variables hold.

use std::{env, fs};

use gridfit::{Color, Font, Fonts, Item, Layout, Rect, Text, wgpu30};

use crate::{
    gpu::{GPU, Target, wgpu},
    picture::SIZE,
};

const TARGET: Target = Target {
    format: wgpu::TextureFormat::Rgba8UnormSrgb,
    ..Target::PLAIN
};
const LEFT: f32 = 4.0;
const LINE_HEIGHT: f32 = 16.0;

struct Line {
    text: String,
    size: f32,
    top: f32,
    gray: u8,
}

fn lines() -> Vec<Line> {
    let mut lines = Vec::new();
    for (top, gray) in [(0.0, 0), (50.0, 255)] {
        for (row, line) in env::var("SPECIMEN").unwrap().lines().enumerate() {
            let (size, text) = line.split_once(' ').unwrap();
            lines.push(Line {
                text: text.into(),
                size: size.parse().unwrap(),
                top: top + LINE_HEIGHT * row as f32,
                gray,
            });
        }
    }
    lines
}

fn batch<'a>(items: impl IntoIterator<Item = Item<'a>>) -> wgpu30::Batch {
    let viewport = wgpu30::Viewport::new(TARGET.format, SIZE[0] as u32, SIZE[1] as u32);
    let mut renderer = wgpu30::Renderer::new(&GPU.0, &GPU.1);
    renderer.prepare(viewport, items).unwrap()
}

fn save(name: &str, text: impl FnOnce(&mut wgpu::RenderPass)) {
    let paper = Rect::new(0.0, 0.0, SIZE[0] as f32, 50.0);
    let paper = Layout::from_rects([paper], Color::WHITE, 1.0).unwrap();
    let paper = batch([Item::new(&paper)]);
    let picture = TARGET.draw(|pass| {
        paper.draw(pass);
        text(pass);
    });
    assert!(picture.inked() > 50 * SIZE[0], "there is no light text");
    let folder = env::var("SPECIMEN_FOLDER").unwrap();
    fs::write(format!("{folder}/{name}.rgba"), picture.0.as_flattened()).unwrap();
}

#[test]
#[ignore = "docs/pictures.sh runs it"]
fn gridfit_draws_the_specimen() {
    let mut fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap());
    let layouts = Vec::from_iter(lines().into_iter().map(|line| {
        let text = Text::new(line.text)
            .with_size(line.size)
            .with_line_height(LINE_HEIGHT / line.size)
            .with_color(Color::rgb(line.gray, line.gray, line.gray));
        (fonts.layout(&text).unwrap(), line.top)
    }));
    let items = layouts.iter();
    let text = batch(items.map(|(layout, top)| Item::new(layout).at(LEFT, *top)));
    save("gridfit", |pass| text.draw(pass));
}

#[test]
#[ignore = "docs/pictures.sh runs it"]
fn glyphon_draws_the_specimen() {
    use glyphon::*;
    let (device, queue) = &*GPU;
    let mut database = fontdb::Database::new();
    database.load_font_data(dejavu::sans::regular().to_vec());
    let mut fonts = FontSystem::new_with_locale_and_db("en-US".into(), database);
    let sans = Attrs::new().family(Family::Name("DejaVu Sans"));
    let buffers = Vec::from_iter(lines().into_iter().map(|line| {
        let mut buffer = Buffer::new(&mut fonts, Metrics::new(line.size, LINE_HEIGHT));
        buffer.set_text(&line.text, &sans, Shaping::Advanced, None);
        buffer.shape_until_scroll(&mut fonts, false);
        (buffer, line)
    }));
    let areas = buffers.iter().map(|(buffer, line)| TextArea {
        buffer,
        left: LEFT,
        top: line.top,
        scale: 1.0,
        bounds: TextBounds::default(),
        default_color: Color::rgb(line.gray, line.gray, line.gray),
        custom_glyphs: &[],
    });

    let (cache, mut swash) = (Cache::new(device), SwashCache::new());
    let mut atlas = TextAtlas::new(device, queue, &cache, TARGET.format);
    let mut viewport = Viewport::new(device, &cache);
    let [width, height] = SIZE.map(|side| side as u32);
    viewport.update(queue, Resolution { width, height });
    let mut renderer = TextRenderer::new(&mut atlas, device, Default::default(), None);
    let (fonts, swash) = (&mut fonts, &mut swash);
    let prepared = renderer.prepare(device, queue, fonts, &mut atlas, &viewport, areas, swash);
    prepared.unwrap();
    save("glyphon", |pass| {
        renderer.render(&atlas, &viewport, pass).unwrap()
    });
}
