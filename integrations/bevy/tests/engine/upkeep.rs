//! Fonts that come and change, work that is saved, memory that is freed, and bad input.

use std::path::Path;

use bevy::{prelude::*, text::TextBounds};

use crate::harness::*;

fn one_of_each(engine: &mut Engine, markup: &str, font: &TextFont) -> [Entity; 3] {
    let (flat, scene) = (engine.camera_2d(), engine.camera_3d());
    engine.set(
        flat,
        Camera {
            order: 1,
            clear_color: ClearColorConfig::None,
            ..default()
        },
    );
    engine.set(scene, Camera::default());
    let label = (Facing::Screen, bevy::sprite::Anchor::TOP_LEFT);
    [
        engine.spawn((RichText::new(markup), font.clone(), node_at(10.0, 10.0))),
        engine.spawn((
            RichText2d::new(markup),
            font.clone(),
            corner_at(10.0, 50.0, 0.0),
        )),
        engine.spawn((RichText3d::new(markup), font.clone(), label)),
    ]
}

fn three_times(text: gridfit::Text) -> Picture {
    let layout = lay_out(text);
    Picture::on_black(
        [(10.0, 10.0), (10.0, 50.0), (160.0, 100.0)].map(|(x, y)| Item::new(&layout).at(x, y)),
    )
}

#[test]
fn markup_that_is_replaced_restyles_the_text() {
    with_engine(|engine| {
        let font = engine.sans(20.0);
        one_of_each(engine, "<b>Hey</b>", &font);
        let original = engine.gridfit().markup().clone();
        let underlined = gridfit::Style::new().with_underline(true);
        let set = |engine: &mut Engine, markup| {
            let mut gridfit = engine.app.world_mut().resource_mut::<Gridfit>();
            gridfit.set_markup(markup);
        };
        set(engine, original.clone().with_style("b", underlined));
        let picture = engine.shoot();
        set(engine, original);
        picture.assert_like(&three_times(white("<u>Hey</u>", 20.0)));
    });
}

#[test]
fn text_waits_for_its_font_and_follows_a_reload() {
    with_engine(|engine| {
        let server = engine.app.world().resource::<AssetServer>().clone();
        let font = TextFont::from(server.load::<Font>("font.ttf")).with_font_size(20.0);
        one_of_each(engine, "Reloaded", &font);
        assert!(engine.shoot().is_black());
        for bytes in [dejavu::serif::bold(), dejavu::sans_mono::regular()] {
            let layouts = engine.gridfit().layout_count();
            engine
                .files
                .insert_asset(Path::new("font.ttf"), bytes.to_vec());
            server.reload("font.ttf");
            engine.run_until(|engine| engine.gridfit().layout_count() > layouts);
            let face = gridfit::Font::from_bytes(bytes).unwrap();
            engine
                .shoot()
                .assert_like(&three_times(white("Reloaded", 20.0).with_font(&face)));
        }
    });
}

#[test]
fn other_font_assets_serve_as_families_bold_faces_and_fallbacks() {
    with_engine(|engine| {
        let files = [
            dejavu::serif::regular(),
            dejavu::serif::bold(),
            font_test_data::NOTO_HANDWRITING_SBIX,
        ];
        let _handles = files.map(|bytes| engine.font(bytes, 1.0));
        let markup = "A <b>bold</b> ✍\u{fe0f}";
        one_of_each(
            engine,
            markup,
            &TextFont::from("Missing, 'DejaVu Serif'").with_font_size(20.0),
        );
        let faces = files.map(|bytes| gridfit::Font::from_bytes(bytes).unwrap());
        let layout = gridfit::Fonts::from_iter(faces)
            .layout(&white(markup, 20.0))
            .unwrap();
        let runs = layout.lines()[0].runs();
        assert!(runs.last().unwrap().font().has_color_glyphs());
        let places = [(10.0, 10.0), (10.0, 50.0), (160.0, 100.0)];
        let expected = Picture::on_black(places.map(|(x, y)| Item::new(&layout).at(x, y)));
        let frame = engine.shoot();
        frame.assert_ink(&expected, 0.03);
        // The edges of a picture get no gamma curve.
        frame.assert_within(&expected, 75);
    });
}

#[test]
fn text_that_is_unchanged_moved_or_faded_is_not_laid_out_again() {
    with_engine(|engine| {
        let font = engine.sans(14.0);
        let [node, flat, scene] = one_of_each(engine, "<wave>Same</wave>", &font);
        let stock = engine.spawn((Text2d::new("Stock"), font.clone()));
        engine.spawn((Text::new("Stock"), font.clone()));
        engine.run(5);
        let layouts = engine.gridfit().layout_count();
        for frame in 0..5 {
            let moved = Transform::from_xyz(0.1 * frame as f32, 0.0, 0.0);
            let same = (
                font.clone(),
                TextColor(Color::WHITE.with_alpha(0.2 * frame as f32)),
            );
            engine.set(node, (RichText::new("<wave>Same</wave>"), same.clone()));
            engine.set(node, UiTransform::from_translation(Val2::px(frame, 0)));
            engine.set(
                flat,
                (RichText2d::new("<wave>Same</wave>"), same.clone(), moved),
            );
            engine.set(scene, (same, moved, TextOutline::default()));
            engine.set(stock, moved);
            engine.run(1);
        }
        assert_eq!(engine.gridfit().layout_count(), layouts);
        engine.set(flat, RichText2d::new("Other"));
        engine.run(2);
        assert_eq!(engine.gridfit().layout_count(), layouts + 1);
    });
}

#[test]
fn thousands_of_labels_move_with_no_new_work_and_despawning_frees_them() {
    with_engine(|engine| {
        engine.camera_2d();
        let place = |index: usize, frame: usize| {
            corner_at(
                (index % 50 * 6 + frame) as f32,
                (index / 50 * 4) as f32,
                0.0,
            )
        };
        let label = |index| format!("{index} سلام");
        let texts = Vec::from_iter((0..2000).map(|index| {
            engine.spawn((
                RichText2d::new(label(index)),
                engine.sans(5.0),
                place(index, 0),
            ))
        }));
        engine.run(5);
        let before = engine.gridfit().stats();
        for frame in 1..=3 {
            for (index, &text) in texts.iter().enumerate() {
                engine.set(text, place(index, frame));
            }
            engine.run(1);
        }
        assert_eq!(engine.next_frame().bounds().min.x, 3);
        let after = engine.gridfit().stats();
        assert_eq!(
            (after.rasterized, after.placed),
            (before.rasterized, before.placed)
        );
        assert!(after.retained_bytes > 2000 * 4 * 64);

        texts[1..]
            .iter()
            .for_each(|&text| engine.entity(text).despawn());
        engine.run_until(|engine| engine.gridfit().stats().retained_bytes < 4096);
        engine.entity(texts[0]).remove::<RichText2d>();
        assert!(engine.next_frame().is_black());
        engine.run_until(|engine| engine.gridfit().stats().images == 0);
        assert_eq!(engine.gridfit().stats().retained_bytes, 0);
    });
}

#[test]
fn bad_input_spoils_only_its_own_text() {
    with_engine(|engine| {
        engine.camera_2d();
        let damaged = engine.font(b"no font at all", 20.0);
        let tag = engine.spawn((
            RichText2d::new("<colr=red>"),
            damaged,
            corner_at(10.0, 10.0, 0.0),
        ));
        for size in [0.0, -3.0, f32::NAN, f32::INFINITY] {
            engine.spawn((RichText2d::new("Size"), engine.sans(size)));
            engine.spawn((RichText::new("Size"), engine.sans(size), TextFit::default()));
        }
        engine.spawn((RichText2d::new("Flat"), Transform::from_scale(Vec3::ZERO)));
        engine.spawn((
            RichText2d::new("Nowhere"),
            Transform::from_xyz(f32::NAN, 0.0, 0.0),
        ));
        engine.spawn((
            RichText2d::new(""),
            TextBounds::new(-1.0, f32::NAN),
            TextFit::default(),
        ));
        engine.spawn((RichText::new(""), TextReveal::per_second(f32::NAN)));
        let layout = lay_out(white("&lt;colr=red>", 20.0));
        engine
            .shoot()
            .assert_like(&Picture::on_black([Item::new(&layout).at(10.0, 10.0)]));
        engine.entity(tag).despawn();
    });
}
