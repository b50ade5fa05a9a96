//! `RichText2d`, and what all rich text can do.

use std::sync::mpsc;

use bevy::{
    camera::{CompositingSpace, Hdr, RenderTarget, Viewport, visibility::RenderLayers},
    core_pipeline::tonemapping::Tonemapping,
    prelude::*,
    text::TextBounds,
};

use crate::harness::*;

#[test]
fn text_is_the_same_with_hdr_msaa_and_either_blending() {
    with_engine(|engine| {
        let layout = lay_out(white(PANGRAM, 13.0));
        let expected = Picture::on_black([10.0, 50.0].map(|y| Item::new(&layout).at(10.0, y)));
        let camera = engine.camera_2d();
        engine.spawn((
            RichText2d::new(PANGRAM),
            engine.sans(13.0),
            corner_at(10.0, 10.0, 0.0),
        ));
        engine.spawn((
            RichText::new(PANGRAM),
            engine.sans(13.0),
            node_at(10.0, 50.0),
        ));
        engine.shoot().assert_like(&expected);
        engine.set(camera, Msaa::Sample4);
        engine.shoot().assert_like(&expected);
        engine.set(camera, (Hdr, Tonemapping::None));
        engine.shoot().assert_like(&expected);
        engine.set(camera, CompositingSpace::Srgb);
        engine.shoot().assert_like(&expected);
        engine.entity(camera).remove::<Hdr>();
        engine.shoot().assert_like(&expected);
    });
}

#[test]
fn a_colour_can_be_brighter_than_white() {
    with_engine(|engine| {
        let camera = engine.camera_2d();
        engine.set(camera, Hdr);
        let (font, bright) = (
            engine.sans(60.0),
            TextColor(Color::linear_rgb(6.0, 2.0, 0.0)),
        );
        engine.spawn((
            RichText2d::new("█"),
            font.clone(),
            bright,
            corner_at(0.0, 0.0, 0.0),
        ));
        engine.spawn((
            Text2d::new("█"),
            font.clone(),
            bright,
            corner_at(100.0, 5.0, 0.0),
        ));
        engine.spawn((Text2d::new("█"), font, corner_at(200.0, 5.0, 0.0)));
        // A veil lets a tenth of the light through.
        let veil = Sprite::from_color(Color::BLACK.with_alpha(0.9), SIZE.as_vec2());
        engine.spawn((veil, Transform::from_xyz(0.0, 0.0, 1.0)));
        let frame = engine.shoot();
        for (x, light) in [
            (20, [0.6, 0.2, 0.0]),
            (120, [0.6, 0.2, 0.0]),
            (220, [0.1; 3]),
        ] {
            let expected = Srgba::from(LinearRgba::from_f32_array_no_alpha(light)).to_u8_array();
            let pixel = frame.at(x, 30);
            assert!(
                (0..3).all(|part| pixel[part].abs_diff(expected[part]) <= 2),
                "{pixel:?} at {x}"
            );
        }
    });
}

#[test]
fn text_is_sorted_with_sprites_and_opaque_meshes() {
    with_engine(|engine| {
        engine.camera_2d();
        let font = engine.sans(100.0);
        for step in 0..3 {
            let (x, z) = (60.0 * step as f32, 2.0 * step as f32);
            engine.spawn((RichText2d::new("█"), font.clone(), corner_at(x, 0.0, z)));
            let sprite = Sprite::from_color(RED, vec2(50.0, 50.0));
            engine.spawn((sprite, corner_at(x + 30.0, 20.0, z + 1.0)));
        }
        let mesh = engine
            .app
            .world_mut()
            .add_asset(Mesh::from(Rectangle::new(320.0, 10.0)));
        let material = engine.app.world_mut().add_asset(ColorMaterial::from(BLUE));
        engine.spawn((
            Mesh2d(mesh),
            MeshMaterial2d::<ColorMaterial>(material),
            Transform::from_xyz(0.0, 10.0, 2.0),
        ));
        engine.run_until(|engine| engine.next_frame().at(300, 90) == [0, 0, 255]);
        let frame = engine.shoot();
        let row = [10, 45, 70, 105, 130, 165].map(|x| frame.at(x, 40));
        assert_eq!(row, *[[255; 3], [255, 0, 0]].repeat(3));
        assert_eq!(
            [10, 90, 150].map(|x| frame.at(x, 90)),
            [[0, 0, 255], [255; 3], [255; 3]]
        );
    });
}

#[test]
fn at_one_z_the_later_text_is_on_top() {
    with_engine(|engine| {
        engine.camera_2d();
        let mut texts = [(); 2].map(|()| engine.spawn((Text2d::new("█"), engine.sans(60.0))));
        texts.sort_by_key(|text| text.index_u32());
        engine.set(texts[1], TextColor(RED));
        assert_eq!(engine.shoot().at(160, 100), [255, 0, 0]);
    });
}

#[test]
fn text_is_sharp_at_any_zoom_and_follows_its_transform() {
    with_engine(|engine| {
        let camera = engine.camera_2d();
        let text = engine.spawn((
            RichText2d::new("g"),
            engine.sans(10.0),
            bevy::sprite::Anchor::TOP_LEFT,
        ));
        let layout = lay_out(white("g", 10.0));
        for (zoom, angle) in [(1.7, 0.0), (12.0, 0.6), (400.0, 0.0)] {
            let projection = OrthographicProjection {
                scale: 1.0 / zoom,
                ..OrthographicProjection::default_2d()
            };
            engine.set(
                camera,
                (
                    Projection::Orthographic(projection),
                    Transform::from_xyz(1.4, -5.0, 0.0),
                ),
            );
            engine.set(text, Transform::from_rotation(Quat::from_rotation_z(angle)));
            let item = Item::new(&layout)
                .with_smooth(true)
                .with_zoom(zoom)
                .with_rotation(-angle);
            let expected = Picture::on_black([item.at(160.0 - 1.4 * zoom, 100.0 - 5.0 * zoom)]);
            engine.shoot().assert_like(&expected);
        }
    });
}

#[test]
fn motion_chooses_between_whole_pixels_and_exact_places() {
    with_engine(|engine| {
        engine.camera_2d();
        let layout = lay_out(white("Glide", 14.0));
        let item = Item::new(&layout).at(10.3, 10.3);
        let text = engine.spawn((
            RichText2d::new("Glide"),
            engine.sans(14.0),
            corner_at(10.3, 10.3, 0.0),
        ));
        engine.shoot().assert_like(&Picture::on_black([item]));
        engine.set(text, TextSnap::Never);
        engine
            .shoot()
            .assert_like(&Picture::on_black([item.with_smooth(true)]));
        engine.set(
            text,
            (
                TextSnap::Always,
                engine.get::<Transform>(text).with_scale(Vec3::splat(1.5)),
            ),
        );
        engine
            .shoot()
            .assert_like(&Picture::on_black([item.with_zoom(1.5)]));
    });
}

#[test]
fn bounds_wrap_anchor_and_fit_the_text() {
    with_engine(|engine| {
        engine.camera_2d();
        let text = engine.spawn((
            RichText2d::new(PANGRAM),
            engine.sans(30.0),
            TextBounds::new_horizontal(200.0),
        ));
        let layout = lay_out(white(PANGRAM, 30.0).with_width(200.0));
        let item = Item::new(&layout).at(60.0, 100.0 - layout.height() / 2.0);
        engine.shoot().assert_like(&Picture::on_black([item]));
        engine.set(text, (TextBounds::new(100.0, 50.0), TextFit::default()));
        let bounds = engine.next_frame().bounds();
        assert_eq!(bounds.intersect(URect::new(109, 75, 210, 125)), bounds);
        assert!(bounds.width() > 80 && bounds.height() > 30);
    });
}

#[test]
fn each_camera_draws_its_own_layers_in_its_own_viewport() {
    with_engine(|engine| {
        let half = |x, order| Camera {
            viewport: Some(Viewport {
                physical_position: uvec2(x, 0),
                physical_size: uvec2(160, 200),
                ..default()
            }),
            order,
            ..default()
        };
        let left = engine.camera_2d();
        engine.set(left, half(0, 0));
        let target = RenderTarget::Image(engine.target.clone());
        let right = engine.spawn((
            Camera2d,
            half(160, 1),
            target,
            Msaa::Off,
            RenderLayers::layer(1),
        ));
        let font = engine.sans(14.0);
        let at = |y| corner_at(90.0, y, 0.0);
        engine.spawn((RichText2d::new("Left"), font.clone(), at(10.0)));
        engine.spawn((
            RichText2d::new("Right"),
            font.clone(),
            at(30.0),
            RenderLayers::layer(1),
        ));
        engine.spawn((
            RichText2d::new("Both"),
            font.clone(),
            at(50.0),
            RenderLayers::from_layers(&[0, 1]),
        ));
        engine.spawn((
            RichText2d::new("Neither"),
            font.clone(),
            at(70.0),
            RenderLayers::layer(2),
        ));
        engine.spawn((
            RichText::new("Node"),
            font.clone(),
            node_at(10.0, 90.0),
            UiTargetCamera(right),
        ));
        let hidden = engine.spawn((Transform::default(), Visibility::Hidden));
        engine.spawn((RichText2d::new("Hidden"), font, ChildOf(hidden)));
        let places = [
            ("Left", 10, 10),
            ("Right", 170, 30),
            ("Both", 10, 50),
            ("Both", 170, 50),
            ("Node", 170, 90),
        ];
        let layouts = places.map(|(text, x, y)| (lay_out(white(text, 14.0)), x as f32, y as f32));
        let items = layouts
            .iter()
            .map(|(layout, x, y)| Item::new(layout).at(*x, *y));
        engine.shoot().assert_like(&Picture::on_black(items));
    });
}

#[test]
fn a_reveal_follows_time_and_tells_once_of_its_end() {
    with_engine(|engine| {
        engine.camera_2d();
        engine.run(3);
        let (markup, (sender, ends)) = ("Hello مرحبا", mpsc::channel());
        let text = engine.spawn((
            RichText2d::new(markup),
            engine.sans(20.0),
            corner_at(10.0, 10.0, 0.0),
        ));
        engine
            .entity(text)
            .observe(move |_: On<RevealFinished>| sender.send(()).unwrap());
        engine.set(text, TextReveal::per_second(0.8 / FRAME.as_secs_f32()));
        engine.run(9);
        let layout = lay_out(white(markup, 20.0));
        let item = Item::new(&layout).at(10.0, 10.0);
        assert_eq!(ends.try_iter().count(), 0);
        engine
            .next_frame()
            .assert_like(&Picture::on_black([item.with_reveal(8.0)]));
        engine.run(4);
        engine.next_frame().assert_like(&Picture::on_black([item]));
        assert_eq!(ends.try_iter().count(), 1);

        engine.set(text, TextReveal::default());
        assert!(
            engine.next_frame().is_black() && !engine.get::<RichTextLayout>(text).is_revealed()
        );
        engine.set(
            text,
            TextReveal {
                shown: f32::INFINITY,
                per_second: 1.0,
            },
        );
        engine.next_frame().assert_like(&Picture::on_black([item]));
        assert_eq!(ends.try_iter().count(), 1);
    });
}

#[test]
fn tags_and_functions_animate_with_time() {
    with_engine(|engine| {
        engine.camera_2d();
        let markup = "<wave amp=9 freq=0.3>Waving</wave>";
        let text = engine.spawn((
            RichText2d::new(markup),
            engine.sans(20.0),
            corner_at(10.0, 30.0, 0.0),
        ));
        engine.run(3);
        let now = (engine.app.world().resource::<Time>().elapsed() + FRAME).as_secs_f32();
        engine.set(
            text,
            TextAnimation::new(|_, seconds| {
                gridfit::Motion::new().with_offset(200.0 * seconds, 0.0)
            }),
        );
        let layout = lay_out(white(markup, 20.0));
        let item = Item::new(&layout).at(30.0, 30.0).with_time(now);
        engine.next_frame().assert_like(&Picture::on_black([item]));
    });
}

#[test]
fn outlined_text_fades_as_one_picture() {
    with_engine(|engine| {
        engine.camera_2d();
        let look = (TextOutline::new(3.0, RED), TextColor(BLUE.with_alpha(0.5)));
        engine.spawn((RichText2d::new("Fade"), engine.sans(70.0), look));
        let frame = engine.shoot();
        // Half the light, and no red through the blue.
        assert!(frame.count([188, 0, 0]) > 1500 && frame.count([0, 0, 188]) > 1500);
    });
}

#[test]
fn a_new_page_is_typed_from_its_start_and_a_longer_one_goes_on() {
    with_engine(|engine| {
        engine.camera_2d();
        let reveal = TextReveal::per_second(1.0 / FRAME.as_secs_f32());
        let text = engine.spawn((RichText2d::new("One"), engine.sans(20.0), reveal));
        engine.run_until(|engine| engine.get::<RichTextLayout>(text).is_revealed());
        for (markup, shown) in [("One more", 4.0), ("Second page", 1.0)] {
            engine.set(text, RichText2d::new(markup));
            engine.run(1);
            assert!((engine.get::<TextReveal>(text).shown - shown).abs() < 1e-3);
        }
        let skipped = TextReveal {
            shown: f32::INFINITY,
            ..reveal
        };
        engine.set(text, (RichText2d::new("Third"), skipped));
        engine.run(1);
        assert!(engine.get::<RichTextLayout>(text).is_revealed());
    });
}
