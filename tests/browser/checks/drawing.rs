//! Each way of drawing flat text, held against the compositor.

use gridfit::{
    Color, EditCommand, Editor, EditorOptions, Font, Fonts, GlyphOptions, Grapheme, Hinting, Icon,
    Item, Layout, Motion, Movement, Rasterizer, Rect, RenderOptions, ScaledFont, Style, Target,
    TextPath,
    path::{Path, Winding, math::point},
    wgpu,
};

use crate::{
    gpu::{Gpu, viewport},
    picture::{Picture, SIZE},
    samples::*,
    support::{Data, color},
};

const RED: Color = Color::rgb(255, 0, 0);
const HINTINGS: [Hinting; 5] = [
    Hinting::Auto,
    Hinting::None,
    Hinting::Vertical,
    Hinting::Full,
    Hinting::ClearType,
];

fn pangram(hinting: Hinting, target: Target, color: Color) -> Layout {
    let options = GlyphOptions::new()
        .with_hinting(hinting)
        .with_target(target);
    lay_out(
        white_text(PANGRAM, 13.0)
            .with_options(options)
            .with_color(color),
    )
}

pub async fn fitted_text_in_every_mode(gpu: &Gpu) {
    let mut renderer = gpu.renderer(RenderOptions::new());
    let gray = HINTINGS.map(|hinting| pangram(hinting, Target::Gray, Color::WHITE));
    let dense = lay_out(white_text(PANGRAM, 13.0).with_scale_factor(2.0));
    let mut items = column(&gray);
    items.push(Item::new(&dense).at(4.0, 50.0));
    gpu.check("gray", &mut renderer, &items).await;

    let mono = HINTINGS.map(|hinting| pangram(hinting, Target::Mono, Color::WHITE));
    let mut items = column(&mono);
    items.push(Item::new(&mono[0]).at(8.0, 100.0).with_magnification(4));
    let picture = gpu.check("mono", &mut renderer, &items).await;
    assert_eq!(
        picture.count(Color::WHITE) + picture.count(Color::BLACK),
        picture.0.len()
    );

    let dark = [pangram(Hinting::Auto, Target::Gray, Color::rgb(0, 60, 120))];
    gpu.check_on("dark on light", &mut renderer, Color::WHITE, &column(&dark))
        .await;
}

pub async fn lcd_text(gpu: &Gpu) {
    let layouts = [
        (Target::Lcd, Color::BLACK),
        (Target::LcdBgr, Color::rgba(250, 30, 30, 180)),
        (Target::LcdVertical, Color::rgb(0, 90, 200)),
        (Target::LcdVerticalBgr, Color::BLACK),
    ]
    .map(|(target, color)| pangram(Hinting::Auto, target, color));
    let mut items = column(&layouts);
    items.extend(
        layouts
            .iter()
            .map(|layout| Item::new(layout).at(8.0, 100.0)),
    );
    let check = async |gpu: &Gpu, draws: usize| {
        let mut renderer = gpu.renderer(RenderOptions::new());
        let name = format!("LCD in {draws} draws");
        let picture = gpu
            .check_on(&name, &mut renderer, Color::WHITE, &items)
            .await;
        assert!(
            picture.0[..16 * SIZE[0] as usize]
                .iter()
                .any(|[r, _, b, _]| r.abs_diff(*b) > 60)
        );
        assert_eq!(renderer.prepare(viewport(), &items).unwrap().draws(), draws);
    };
    check(gpu, 3).await;
    let dual = wgpu::Features::DUAL_SOURCE_BLENDING;
    // Chromium's software GPU lacks it, so this half needs a real one.
    if gpu.adapter.features().contains(dual) {
        check(&Gpu::with_features(gpu.on_webgl, dual).await, 1).await;
    }
}

pub async fn colour_glyphs_and_icons(gpu: &Gpu) {
    let sbix = |picture| color::sbix([picture, Data::new(), Data::new(), Data::new()]).open();
    let jpeg = Data::new()
        .i16s([0, 0])
        .bytes("jpg ")
        .bytes(color::brown_jpeg(8));
    let layers = [
        [color::SQUARE, color::TEAL],
        [color::LEFT_HALF, color::FOREGROUND],
    ];
    let fonts = [
        (
            "COLR 0",
            color::layered(&layers).open(),
            Color::rgb(51, 153, 204),
        ),
        (
            "COLR 1",
            color::painted(color::clipped(
                color::SQUARE,
                color::solid(color::BLUE, 1.0),
            )),
            Color::rgb(0, 0, 255),
        ),
        ("PNG", sbix(color::sbix_picture()), RED),
        ("JPEG", sbix(jpeg), Color::rgb(154, 40, 0)),
        (
            "SVG",
            color::svg("<circle id='glyph1' cx='50' cy='-50' r='45' fill='#0c0'/>").open(),
            Color::rgb(0, 204, 0),
        ),
    ];
    let mut renderer = gpu.renderer(RenderOptions::new());
    for (name, font, color) in fonts {
        let layout = Fonts::from(font).layout(&white_text("a", 40.0)).unwrap();
        let item = Item::new(&layout);
        let items = [
            item.at(10.0, 10.0),
            item.at(90.0, 10.0).with_rotation(0.5),
            item.at(150.0, 0.0).with_zoom(3.5),
        ];
        let picture = gpu.check(name, &mut renderer, &items).await;
        let is_near = |pixel: &&[u8; 4]| {
            pixel
                .iter()
                .zip(<[u8; 4]>::from(color))
                .all(|(a, b)| a.abs_diff(b) <= 2)
        };
        assert!(picture.0.iter().filter(is_near).count() > 1000, "{name}");
    }
    let ring = Icon::from_path(circle(12.0, 12.0, 10.0), 24.0, 24.0).unwrap();
    let icons = [
        rich(30.0),
        Layout::from_icon(&ring, 60.0, RED, 1.0).unwrap(),
    ];
    gpu.check("icons", &mut renderer, &column(&icons)).await;
}

pub async fn effects_and_fades(gpu: &Gpu) {
    let mut renderer = gpu.renderer(RenderOptions::new());
    let layouts = [
        "<gradient=#fe9,#c60,90>Gradient</gradient> <glow=6,gold>glow",
        "<outline=4,blue><outline=2,red>Outlines</outline></outline> <shadow=3,3,12,cyan>blur",
        "<color=transparent><outline=1.5,lime>Hollow</outline></color> <color=#fff8><u>veiled",
    ]
    .map(|source| marked(source, 36.0));
    gpu.check("effects of spans", &mut renderer, &column(&layouts))
        .await;
    let layout = rich(28.0);
    let item = Item::new(&layout).with_outline(2.0, RED).with_shadow(
        [2.0, 3.0],
        2.0,
        Color::rgb(0, 160, 90),
    );
    let items = [
        item.at(8.0, 20.0),
        item.at(8.0, 90.0)
            .with_tint(Color::rgba(255, 200, 255, 120)),
    ];
    gpu.check("effects of items, and a fade", &mut renderer, &items)
        .await;
}

pub async fn smooth_and_turned_text(gpu: &Gpu) {
    let (mut renderer, layout) = (gpu.renderer(RenderOptions::new()), rich(18.0));
    for (name, is_smooth) in [("turned", false), ("smooth", true)] {
        let item = Item::new(&layout).with_smooth(is_smooth);
        let items = [
            item.at(40.3, 4.6),
            item.with_zoom(1.37).with_rotation(0.3).at(50.0, 30.0),
            item.with_zoom(0.6)
                .with_rotation(std::f32::consts::FRAC_PI_2)
                .at(24.0, 10.0),
            item.with_transform([-1.0, 0.0, 0.4, 1.0, 300.0, 160.0])
                .with_outline(1.0, RED),
        ];
        gpu.check(name, &mut renderer, &items).await;
    }
}

pub async fn large_glyphs_by_compute_and_without(gpu: &Gpu) {
    let layout = white("&", 16.0);
    let (font, glyph) = (Font::embedded(), layout.lines()[0].runs()[0].glyphs()[0]);
    let unhinted = ScaledFont::new(&font, 16.0, GlyphOptions::new().with_hinting(Hinting::None));
    let corner = Rasterizer::new()
        .outline(&unhinted.unwrap(), glyph.id)
        .unwrap()
        .points()[0];
    for compute in [true, false] {
        let mut renderer = gpu.renderer(RenderOptions::new().with_compute(compute));
        assert_eq!(renderer.uses_compute(), compute && !gpu.on_webgl);
        for size in [150.0, 1500.0, 20_000.0] {
            let zoom = size / 16.0;
            let [x, y] = [glyph.x + corner.x, glyph.y - corner.y].map(|at| at * zoom);
            let item = Item::new(&layout).with_zoom(zoom).at(190.0 - x, 90.0 - y);
            let name = format!("{size} px, compute {}", renderer.uses_compute());
            gpu.check(&name, &mut renderer, &[item]).await;
        }
        let turned = Item::new(&layout)
            .with_zoom(12.0)
            .with_rotation(0.6)
            .at(200.0, -50.0);
        gpu.check(
            "large, turned and outlined",
            &mut renderer,
            &[turned.with_outline(0.3, RED)],
        )
        .await;
        assert_eq!(renderer.stats().computed > 0, renderer.uses_compute());
    }
}

pub async fn clips(gpu: &Gpu) {
    let (mut renderer, page) = (gpu.renderer(RenderOptions::new()), page(20));
    let items = [
        Item::new(&page).with_clip(Rect::new(10.0, 7.0, 150.0, 100.0)),
        Item::new(&page)
            .with_smooth(true)
            .with_rotation(0.2)
            .with_clip(Rect::new(200.0, 90.0, 120.0, f32::INFINITY)),
    ];
    let picture = gpu.check("clips", &mut renderer, &items).await;
    assert!((0..SIZE[1]).all(|y| (160..200).all(|x| picture.at(x, y) == [0, 0, 0, 255])));
}

fn circle(x: f32, y: f32, radius: f32) -> Path {
    let mut path = Path::builder();
    path.add_circle(point(x, y), radius, Winding::Positive);
    path.build()
}

pub async fn letters_that_move(gpu: &Gpu) {
    let mut renderer = gpu.renderer(RenderOptions::new());
    let tagged = marked(
        "<wave>Wave مرحبا</wave> <shake>shake</shake> <pulse>pulse</pulse> <rainbow>rainbow",
        18.0,
    );
    let (plain, ring) = (
        rich(18.0),
        TextPath::new(&circle(310.0, 120.0, 45.0)).unwrap(),
    );
    let mut frames: Vec<Picture> = Vec::new();
    for time in [0.2, 0.7] {
        let tumble = |grapheme: &Grapheme| {
            Motion::new()
                .with_rotation(time * grapheme.index as f32 / 20.0)
                .with_opacity(0.8)
        };
        let items = [
            Item::new(&tagged).at(4.0, 10.0).with_time(time),
            Item::new(&plain).at(4.0, 60.0).with_reveal(17.5 * time),
            Item::new(&plain).at(4.0, 110.0).with_animation(&tumble),
            Item::new(&plain).with_path(&ring, 100.0 * time),
        ];
        frames.push(
            gpu.check(&format!("letters at {time} s"), &mut renderer, &items)
                .await,
        );
    }
    assert!(frames[0].0 != frames[1].0);
}

pub async fn an_editor(gpu: &Gpu) {
    let mut fonts = Fonts::new();
    let options = EditorOptions::new()
        .with_box(200.0, 100.0)
        .with_style(Style::new().with_size(20.0));
    let mut editor = Editor::new("", options);
    for command in [
        EditCommand::Insert(PANGRAM.into()),
        EditCommand::Select(Movement::WordLeft),
    ] {
        editor.apply(&mut fonts, command).unwrap();
    }
    let view = editor.view(&mut fonts).unwrap();
    let items = Vec::from_iter(view.items(8.0, 8.0).chain(view.caret_item(8.0, 8.0)));
    let mut renderer = gpu.renderer(RenderOptions::new());
    gpu.check_on("editor", &mut renderer, Color::WHITE, &items)
        .await;
}
