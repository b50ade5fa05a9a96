//! `Text` and `Text2d`.

use bevy::{
    prelude::*,
    sprite::Text2dShadow,
    text::{FontAtlasSet, FontVariationTag, FontVariations, TextBackgroundColor, TextLayoutInfo},
};

use crate::harness::*;

/// Spawns the same text as a node, or in 2D about the middle, which is often half a pixel off the grid.
fn spawn(engine: &mut Engine, is_node: bool, text: &str, more: impl Bundle) -> Entity {
    match is_node {
        true => engine.spawn((Text::new(text), node_at(10.0, 10.0), more)),
        false => engine.spawn((Text2d::new(text), Transform::from_xyz(0.3, 0.4, 0.0), more)),
    }
}

#[test]
fn stock_text_has_gridfits_ink_light_on_dark_and_dark_on_light() {
    with_engine(|engine| {
        engine.camera_2d();
        let colors = [
            ([255; 3], [0; 3]),
            ([0; 3], [255; 3]),
            ([255, 200, 60], [30, 30, 50]),
            ([20, 40, 140], [240, 230, 210]),
            ([230; 3], [43, 44, 47]),
            ([60; 3], [250; 3]),
            ([255, 0, 0], [0; 3]),
            ([150; 3], [43, 44, 47]),
            ([200, 0, 0], [255; 3]),
            ([128; 3], [255; 3]),
        ];
        for (index, ([r, g, b], paper)) in colors.into_iter().enumerate() {
            engine
                .app
                .insert_resource(ClearColor(Color::srgb_u8(paper[0], paper[1], paper[2])));
            for (is_node, size) in [(index % 4 < 2, 9.0), (index % 4 >= 2, 13.0)] {
                let font = engine.sans(size);
                let text = spawn(
                    engine,
                    is_node,
                    PANGRAM,
                    (font, TextColor(Color::srgb_u8(r, g, b))),
                );
                let layout = lay_out(white(PANGRAM, size).with_color(gridfit::Color::rgb(r, g, b)));
                let paper = gridfit::Color::rgb(paper[0], paper[1], paper[2]);
                engine
                    .shoot()
                    .assert_ink(&Picture::of(paper, [Item::new(&layout)]), 0.05);
                engine.entity(text).despawn();
            }
        }
    });
}

#[test]
fn text_has_its_ink_on_the_panel_that_it_lies_in() {
    with_engine(|engine| {
        engine.camera_2d();
        let whole = Node {
            width: percent(100),
            height: percent(100),
            ..default()
        };
        let panel = engine.spawn((whole, BackgroundColor(Color::srgb_u8(40, 70, 130))));
        let (row, font) = (
            engine.spawn((Node::default(), ChildOf(panel))),
            engine.sans(11.0),
        );
        engine.spawn((Text::new(PANGRAM), font, ChildOf(row)));
        let layout = lay_out(white(PANGRAM, 11.0));
        let expected = Picture::of(gridfit::Color::rgb(40, 70, 130), [Item::new(&layout)]);
        engine.shoot().assert_ink(&expected, 0.05);
    });
}

#[test]
fn stock_text_is_hinted_and_spaced_as_gridfits_at_each_scale_factor() {
    with_engine(|engine| {
        for (is_node, scale) in [(true, 1.0), (false, 1.0), (true, 1.5), (false, 2.0)] {
            engine.target.scale_factor = scale;
            engine.camera_2d();
            let font = engine.sans(12.0);
            spawn(engine, is_node, "Illicit little Hamburg", font);
            let layout = lay_out(white("Illicit little Hamburg", 12.0).with_scale_factor(scale));
            let (frame, expected) = (
                engine.shoot(),
                Picture::on_black([Item::new(&layout).at(4.0, 4.0)]),
            );
            frame.assert_like(&expected.aligned_with(&frame));
            engine.clear();
        }
    });
}

#[test]
fn an_entity_opts_out_and_in_again_and_its_glyphs_stay_where_bevy_has_them() {
    with_engine(|engine| {
        engine.camera_2d();
        for is_node in [true, false] {
            let font = engine.sans(13.0);
            let text = spawn(engine, is_node, PANGRAM, font);
            let ours = engine.shoot();
            engine.set(text, StockGlyphs);
            let stock = engine.next_frame();
            assert!(
                stock.ink() > 1.1 * ours.ink(),
                "Bevy's light text is bolder"
            );
            let shift = stock.bounds().center().as_ivec2() - ours.bounds().center().as_ivec2();
            assert!(shift.abs().max_element() <= 1, "{shift}");
            engine.entity(text).remove::<StockGlyphs>();
            assert!(engine.next_frame() == ours);

            engine.app.world_mut().run_schedule(First);
            assert_eq!(
                engine.get::<TextLayoutInfo>(text).glyphs.len(),
                PANGRAM.len()
            );
            engine.entity(text).despawn();
        }
    });
}

#[test]
fn spans_have_their_own_sizes_colours_backgrounds_and_strokes() {
    with_engine(|engine| {
        engine.camera_2d();
        for is_node in [true, false] {
            let (small, large) = (engine.sans(20.0), engine.sans(60.0));
            let text = spawn(
                engine,
                is_node,
                "HH",
                (small.clone(), TextBackgroundColor(BLUE)),
            );
            let span = engine.spawn((TextSpan::new("HH"), large, TextColor(RED), ChildOf(text)));
            let strokes = (
                Underline,
                UnderlineColor(GREEN),
                Strikethrough,
                StrikethroughColor(GREEN),
            );
            engine.spawn((TextSpan::new("HHHH"), small, strokes, ChildOf(text)));
            let ours = engine.shoot();
            engine.set(text, StockGlyphs);
            let stock = engine.shoot();
            for color in [[255, 0, 0], [0, 0, 255]] {
                let ratio = ours.count(color) as f32 / stock.count(color) as f32;
                assert!((0.85..1.2).contains(&ratio), "{color:?}: {ratio}");
            }
            // Two strokes of one pixel, over four letters of 15.
            assert!((116..=124).contains(&ours.count([0, 255, 0])));

            engine.entity(text).remove::<StockGlyphs>();
            engine.run(1);
            engine.set(span, TextColor(Color::srgb(1.0, 1.0, 0.0)));
            let changed = engine.next_frame();
            assert_eq!(changed.count([255, 0, 0]), 0);
            assert!(changed.count([255, 255, 0]) > 800);
            engine.entity(text).despawn();
        }
    });
}

#[test]
fn shadows_and_outlines_lie_under_the_glyphs() {
    with_engine(|engine| {
        engine.camera_2d();
        let layout = lay_out(white("Shade", 40.0));
        let item = Item::new(&layout)
            .at(10.0, 10.0)
            .with_outline(1.0, gridfit::Color::rgb(0, 0, 255));
        let expected =
            Picture::on_black([item.with_shadow([3.0, 5.0], 0.0, gridfit::Color::rgb(255, 0, 0))]);
        for is_node in [true, false] {
            let font = engine.sans(40.0);
            let text = spawn(
                engine,
                is_node,
                "Shade",
                (font, TextOutline::new(1.0, BLUE)),
            );
            match is_node {
                true => engine.set(
                    text,
                    TextShadow {
                        offset: vec2(3.0, 5.0),
                        color: RED,
                    },
                ),
                false => engine.set(
                    text,
                    Text2dShadow {
                        offset: vec2(3.0, -5.0),
                        color: RED,
                    },
                ),
            }
            let frame = engine.shoot();
            frame.assert_ink(&expected, 0.05);
            for color in [[255, 0, 0], [255; 3]] {
                let (ours, theirs) = (frame.count(color), expected.count(color));
                assert!(
                    ours > 200 && ours.abs_diff(theirs) < theirs / 10,
                    "{ours} {theirs}"
                );
            }
            engine.entity(text).despawn();
        }
    });
}

#[test]
fn variable_fonts_follow_their_weight_and_their_variations() {
    with_engine(|engine| {
        engine.camera_2d();
        let (bytes, mut inks) = (font_test_data::VAZIRMATN_VAR, Vec::new());
        let font = engine.font(bytes, 60.0);
        let text = spawn(engine, true, "A", font.clone());
        let light = TextFont {
            font_variations: FontVariations::builder()
                .set(FontVariationTag::WEIGHT, 200.0)
                .build(),
            ..font.clone()
        };
        for (font, weight) in [
            (light, 200.0),
            (font.clone(), 400.0),
            (font.with_font_weight(FontWeight(850)), 850.0),
        ] {
            engine.set(text, font);
            let face = gridfit::Font::from_bytes(bytes)
                .unwrap()
                .with_variations(&[("wght", weight)])
                .unwrap();
            let layout = lay_out(white("A", 60.0).with_font(&face));
            let frame = engine.shoot();
            frame.assert_like(
                &Picture::on_black([Item::new(&layout).at(5.0, 5.0)]).aligned_with(&frame),
            );
            inks.push(frame.ink());
        }
        assert!(
            1.2 * inks[0] < inks[1] && 1.2 * inks[1] < inks[2],
            "{inks:?}"
        );
    });
}

#[test]
fn emoji_keep_their_colours_in_coloured_text() {
    with_engine(|engine| {
        engine.camera_2d();
        let bytes = font_test_data::NOTO_HANDWRITING_SBIX;
        let layout =
            lay_out(white("✍", 48.0).with_font(&gridfit::Font::from_bytes(bytes).unwrap()));
        let expected = Picture::on_black([Item::new(&layout).at(20.0, 20.0)]);
        let yellow = |picture: &Picture| {
            picture
                .find(|[r, g, b]| r > 240 && g > 150 && b < 100)
                .len()
        };
        for is_node in [true, false] {
            let font = engine.font(bytes, 48.0);
            let text = spawn(engine, is_node, "✍", (font, TextColor(BLUE)));
            let (ours, theirs) = (yellow(&engine.shoot()), yellow(&expected));
            assert!(
                ours > 300 && ours.abs_diff(theirs) < theirs / 10,
                "{ours} {theirs}"
            );
            engine.entity(text).despawn();
        }
    });
}

#[test]
fn no_smoothing_gives_hinted_mono_glyphs_and_a_zoom_magnifies_their_pixels() {
    with_engine(|engine| {
        engine.camera_2d();
        let mono = gridfit::GlyphOptions::new().with_target(gridfit::Target::Mono);
        let layout = lay_out(white(PANGRAM, 11.0).with_options(mono));
        let expected = Picture::on_black([Item::new(&layout)]).count([255; 3]);
        let font = engine.sans(11.0).with_font_smoothing(FontSmoothing::None);
        for is_node in [true, false] {
            let text = spawn(engine, is_node, PANGRAM, font.clone());
            let frame = engine.shoot();
            assert_eq!(frame.find(|pixel| pixel != [0; 3] && pixel != [255; 3]), []);
            // Letters that touch may share a pixel.
            assert!(frame.count([255; 3]).abs_diff(expected) <= 4);
            engine.entity(text).despawn();
        }
        let text = spawn(engine, false, "Pixels", font);
        let small = engine.shoot().count([255; 3]);
        engine.set(text, Transform::from_scale(Vec3::splat(3.0)));
        assert_eq!(engine.shoot().count([255; 3]), 9 * small);
    });
}

#[test]
fn a_clip_cuts_stock_text_and_so_does_a_turned_one() {
    with_engine(|engine| {
        engine.camera_2d();
        let (width, height, overflow) = (px(60), px(60), Overflow::clip());
        let parent = engine.spawn(Node {
            width,
            height,
            overflow,
            ..node_at(100.0, 50.0)
        });
        let font = engine.sans(100.0);
        engine.spawn((
            Text::new("███"),
            font,
            node_at(-20.0, -20.0),
            ChildOf(parent),
        ));
        assert_eq!(engine.shoot().bounds(), URect::new(100, 50, 160, 110));
        engine.set(parent, UiTransform::from_rotation(Rot2::degrees(45.0)));
        let frame = engine.shoot();
        assert!(frame.bounds().width() > 80 && frame.count([255; 3]).abs_diff(3600) < 150);
    });
}

#[test]
fn memory_is_bounded_while_a_size_is_animated() {
    with_engine(|engine| {
        engine.camera_2d();
        let font = engine.sans(13.0);
        engine.spawn((Text::new("Still"), font, node_at(0.0, 170.0), StockGlyphs));
        let still = engine.shoot();
        let texts = [true, false].map(|is_node| spawn(engine, is_node, "Grow", ()));
        let (mut most_images, mut most_atlas) = (0, 0);
        for frame in 0..80 {
            for text in texts {
                engine.set(text, engine.sans(10.0 + 0.37 * frame as f32));
            }
            engine.run(1);
            let images = engine.app.world().resource::<Assets<Image>>();
            let bytes = images
                .iter()
                .filter_map(|(_, image)| image.data.as_ref().map(Vec::len));
            most_images = most_images.max(bytes.sum());
            most_atlas = most_atlas.max(engine.gridfit().stats().atlas_bytes);
        }
        // Bevy alone would have 160 atlases of 1 MiB.
        assert!(
            most_images < 24 << 20 && most_atlas <= 8 << 20,
            "{most_images} {most_atlas}"
        );
        assert!(engine.app.world().resource::<FontAtlasSet>().len() < 16);
        texts
            .into_iter()
            .for_each(|text| engine.entity(text).despawn());
        assert!(engine.shoot() == still);
    });
}

#[test]
fn a_change_of_string_shows_in_the_next_frame_and_wraps_as_bevy_has_it() {
    with_engine(|engine| {
        engine.camera_2d();
        let (font, narrow) = (
            engine.sans(16.0),
            Node {
                width: px(150),
                ..default()
            },
        );
        let text = engine.spawn((
            Text::new("Short"),
            font,
            TextLayout::justify(Justify::Right),
            narrow,
        ));
        engine.run(3);
        engine.set(text, Text(format!("{PANGRAM} مرحبا بالعالم")));
        let ours = engine.next_frame().bounds();
        engine.set(text, StockGlyphs);
        let stock = engine.next_frame().bounds();
        assert!(ours.height() > 60);
        assert_eq!(ours.inflate(1).union(stock), ours.inflate(1));
        assert_eq!(stock.inflate(1).union(ours), stock.inflate(1));
    });
}

#[test]
fn a_camera_that_blends_in_oklab_keeps_bevys_glyphs() {
    with_engine(|engine| {
        let camera = engine.camera_2d();
        engine.set(
            camera,
            (bevy::camera::Hdr, bevy::camera::CompositingSpace::Oklab),
        );
        engine.spawn((Text2d::new("█"), engine.sans(60.0), TextColor(RED)));
        assert!(engine.shoot().count([255, 0, 0]) > 2000);
    });
}

#[test]
fn a_reveal_leaves_it_whole_and_an_outline_fades_with_it() {
    with_engine(|engine| {
        engine.camera_2d();
        let more = (engine.sans(30.0), TextOutline::new(3.0, RED));
        let text = spawn(engine, true, "888", more);
        let whole = engine.shoot();
        assert!(whole.count([255, 0, 0]) > 100);
        engine.set(text, TextReveal::per_second(50.0));
        engine.shoot().assert_like(&whole);
        engine.set(text, TextColor(Color::WHITE.with_alpha(0.5)));
        // Half of red's light.
        let faded = engine.shoot();
        assert!(faded.find(|pixel| pixel[0] > 192).is_empty());
        assert!(faded.find(|[red, green, _]| red > 184 && green == 0).len() > 100);
        engine.set(text, TextColor(Color::WHITE.with_alpha(0.0)));
        assert!(engine.shoot().is_black());
    });
}
