//! `RichText3d`.

use bevy::{camera::Hdr, prelude::*};

use crate::harness::*;

/// An unlit rectangle.
fn board(engine: &mut Engine, size: Vec2, color: Color) -> impl Bundle + use<> {
    let world = engine.app.world_mut();
    let material = StandardMaterial {
        unlit: true,
        ..color.into()
    };
    let material = MeshMaterial3d::<StandardMaterial>(world.add_asset(material));
    (
        Mesh3d(world.add_asset(Rectangle::from_size(size))),
        material,
    )
}

#[test]
fn text_is_hidden_by_meshes_shows_on_its_own_wall_and_is_sorted_with_glass() {
    with_engine(|engine| {
        let camera = engine.camera_3d();
        let wall = board(engine, vec2(9.0, 9.0), BLUE);
        let turned = Transform::from_rotation(Quat::from_rotation_y(0.5));
        engine.spawn((wall, RichText3d::new("███"), engine.sans(100.0), turned));
        let post = board(engine, vec2(0.1, 9.0), RED);
        engine.spawn((post, Transform::from_xyz(0.0, 0.0, 1.0)));
        let glass = board(engine, vec2(9.0, 0.1), Color::BLACK.with_alpha(0.5));
        engine.spawn((glass, Transform::from_xyz(0.0, 0.2, 1.5)));
        let behind = (
            Facing::Billboard,
            TextColor(GREEN),
            Transform::from_xyz(0.0, 0.0, -3.0),
        );
        engine.spawn((RichText3d::new("███"), engine.sans(200.0), behind));
        engine.run_until(|engine| engine.next_frame().at(185, 68)[0].abs_diff(188) <= 1);
        for has_hdr_and_msaa in [false, true] {
            if has_hdr_and_msaa {
                engine.set(camera, (Hdr, Msaa::Sample4));
            }
            let frame = engine.shoot();
            assert_eq!(
                [5, 160, 315].map(|x| frame.at(x, 110)),
                [[0, 0, 255], [255, 0, 0], [0, 0, 255]]
            );
            assert!((85..130).all(|y| (175..192).all(|x| frame.at(x, y) == [255; 3])));
            assert!(frame.at(185, 68)[0].abs_diff(188) <= 1);
            assert_eq!(frame.count([0, 255, 0]), 0);
        }
    });
}

#[test]
fn flat_text_turns_away_and_billboards_do_not() {
    with_engine(|engine| {
        let camera = engine.camera_3d();
        let text = engine.spawn((RichText3d::new("Name tag"), engine.sans(30.0)));
        let layout = lay_out(white("Name tag", 30.0));
        let centered = |zoom: f32| {
            let corner = (SIZE.as_vec2() - zoom * vec2(layout.width(), layout.height())) / 2.0;
            Item::new(&layout).at(corner.x, corner.y)
        };
        let frame = engine.shoot();
        frame.assert_ink(&Picture::on_black([centered(1.0).with_smooth(true)]), 0.05);
        let width = frame.bounds().width();

        let aside = Quat::from_rotation_y(60_f32.to_radians()) * Vec3::Z * 8.0;
        engine.set(
            camera,
            Transform::from_translation(aside).looking_at(Vec3::ZERO, Vec3::Y),
        );
        assert!(engine.shoot().bounds().width().abs_diff(width / 4) <= 2);
        engine.set(text, Facing::Billboard);
        engine.shoot().assert_like(&Picture::on_black([centered(0.5)
            .with_zoom(0.5)
            .with_smooth(true)]));
        engine.set(text, Facing::Screen);
        engine
            .shoot()
            .assert_like(&Picture::on_black([centered(1.0)]));

        engine.set(
            camera,
            Transform::from_translation(aside).looking_to(aside, Vec3::Y),
        );
        assert!(engine.shoot().is_black());
    });
}

#[test]
fn nearer_labels_lie_over_farther_ones() {
    with_engine(|engine| {
        engine.camera_3d();
        for (z, color) in [(0.0, BLUE), (1.0, RED), (-1.0, GREEN)] {
            let place = (Facing::Screen, Transform::from_xyz(0.0, 0.0, z));
            engine.spawn((
                RichText3d::new("█"),
                engine.sans(40.0),
                TextColor(color),
                place,
            ));
        }
        assert_eq!(engine.shoot().at(160, 100), [255, 0, 0]);
    });
}
