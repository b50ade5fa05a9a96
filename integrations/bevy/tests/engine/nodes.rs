//! `RichText` in Bevy's UI.

use bevy::{prelude::*, text::LineHeight};

use crate::harness::*;

#[test]
fn a_node_is_measured_wrapped_and_drawn_as_gridfit_does_it() {
    with_engine(|engine| {
        let markup =
            "The <u>quick</u> <size=20>brown</size> fox, مرحبا بالعالم, jumps over the lazy dog";
        for scale in [1.0, 1.5] {
            engine.target.scale_factor = scale;
            engine.camera_2d();
            let (width, flex_direction) = (px(160), FlexDirection::Column);
            let column = engine.spawn(Node {
                width,
                flex_direction,
                ..node_at(10.0, 10.0)
            });
            let padded = Node {
                padding: UiRect::all(px(4)),
                ..default()
            };
            let text = engine.spawn((
                RichText::new(markup),
                engine.sans(14.0),
                padded,
                ChildOf(column),
            ));
            let layout = lay_out(
                white(markup, 14.0)
                    .with_width(152.0)
                    .with_scale_factor(scale),
            );
            assert!(layout.lines().len() > 2);
            engine
                .shoot()
                .assert_like(&Picture::on_black([Item::new(&layout).at(14.0, 14.0)]));
            let size = scale * vec2(160.0, layout.height() + 8.0);
            assert_eq!(engine.get::<ComputedNode>(text).size(), size.round());
            engine.clear();
        }
    });
}

#[test]
fn a_node_that_takes_its_texts_width_never_wraps_it() {
    with_engine(|engine| {
        engine.target.scale_factor = 1.25;
        engine.camera_2d();
        let texts = Vec::from_iter((0..24).map(|index| {
            let padding = UiRect::horizontal(px(0.37 * index as f32));
            let node = Node {
                padding,
                ..node_at(0.3 * index as f32, 0.0)
            };
            engine.spawn((
                RichText::new("Two words"),
                engine.sans(9.0 + 0.3 * index as f32),
                node,
            ))
        }));
        engine.run(3);
        for text in texts {
            let layout = engine.get::<RichTextLayout>(text).get().unwrap();
            let room = engine.get::<ComputedNode>(text).content_box().width();
            assert_eq!(layout.lines().len(), 1);
            assert!((room - 1.25 * layout.width()).abs() < 3.0);
        }
    });
}

#[test]
fn bevys_text_components_set_the_style() {
    with_engine(|engine| {
        engine.camera_2d();
        let text = engine.spawn((
            RichText::new("One\nand {name}"),
            TextValues::new("name", "<b>two"),
            engine.sans(18.0).with_font_weight(FontWeight::BOLD),
            (
                TextLayout::justify(Justify::Right),
                LineHeight::Px(36.0),
                bevy::text::LetterSpacing::Px(2.0),
            ),
            Node {
                width: px(300),
                ..default()
            },
        ));
        let style = gridfit::Style::new()
            .with_weight(700.0)
            .with_letter_spacing(2.0);
        let expected = white("One\nand &lt;b>two", 18.0).with_span(0..14, style);
        let expected = expected.with_width(300.0).with_align(gridfit::Align::Right);
        let layout = lay_out(expected.clone().with_line_height(2.0));
        engine
            .shoot()
            .assert_like(&Picture::on_black([Item::new(&layout)]));

        engine.entity(text).remove::<LineHeight>();
        engine
            .next_frame()
            .assert_like(&Picture::on_black([Item::new(&lay_out(expected))]));
        engine.set(text, TextSetup::new(|text| text.with_max_lines(1)));
        engine.run(1);
        assert!(
            engine
                .get::<RichTextLayout>(text)
                .get()
                .unwrap()
                .is_truncated()
        );
    });
}

#[test]
fn nodes_are_stacked_clipped_scrolled_and_hidden_with_the_others() {
    with_engine(|engine| {
        engine.camera_2d();
        let square = |x, y, side: f32| Node {
            width: px(side),
            height: px(side),
            ..node_at(x, y)
        };
        let panel = Node {
            overflow: Overflow::scroll(),
            ..square(20.0, 20.0, 100.0)
        };
        let panel = engine.spawn((panel, BackgroundColor(BLUE)));
        let text = engine.spawn((
            RichText::new("██"),
            engine.sans(150.0),
            node_at(30.0, 30.0),
            ChildOf(panel),
        ));
        let cover = engine.spawn((
            square(60.0, 60.0, 20.0),
            BackgroundColor(RED),
            ChildOf(panel),
        ));
        engine.spawn((
            RichText::new("<color=lime>█"),
            engine.sans(8.0),
            ChildOf(cover),
        ));
        let frame = engine.shoot();
        assert_eq!(frame.bounds(), URect::new(20, 20, 120, 120));
        let column = [30, 70, 84, 95, 110].map(|y| frame.at(82, y));
        assert_eq!(
            column,
            [[0, 0, 255], [255; 3], [0, 255, 0], [255, 0, 0], [255; 3]]
        );

        engine.set(text, ZIndex(1));
        engine.set(panel, ScrollPosition(vec2(40.0, 40.0)));
        assert_eq!(engine.next_frame().count([255; 3]), 100 * 100);
        engine.set(panel, Visibility::Hidden);
        assert!(engine.next_frame().is_black());
        engine.set(
            panel,
            (
                Visibility::Visible,
                Node {
                    display: Display::None,
                    ..default()
                },
            ),
        );
        assert!(engine.next_frame().is_black());
    });
}

#[test]
fn text_shrinks_to_fit_its_node() {
    with_engine(|engine| {
        engine.camera_2d();
        let node = Node {
            width: px(120),
            height: px(40),
            ..node_at(10.0, 10.0)
        };
        engine.spawn((
            RichText::new("Neues Spiel beginnen"),
            engine.sans(40.0),
            TextFit::default(),
            node,
        ));
        let fit =
            gridfit::Fit::new(120.0, 40.0).with_vertical_align(gridfit::VerticalAlign::Middle);
        let mut fonts = gridfit::Fonts::from(gridfit::Font::embedded());
        let fitted = fonts
            .fit(&white("Neues Spiel beginnen", 40.0), fit)
            .unwrap();
        assert!(fitted.size < 20.0);
        engine.shoot().assert_like(&Picture::on_black([
            Item::new(&fitted.layout).at(10.0, 10.0)
        ]));
    });
}

#[test]
fn a_scaled_and_turned_node_stays_sharp() {
    with_engine(|engine| {
        engine.camera_2d();
        let transform = UiTransform {
            scale: Vec2::splat(8.0),
            rotation: Rot2::degrees(90.0),
            ..default()
        };
        engine.spawn((
            RichText::new("HI"),
            engine.sans(16.0),
            node_at(150.0, 90.0),
            transform,
        ));
        let frame = engine.shoot();
        assert!(
            frame.bounds().width().abs_diff(94) <= 2,
            "a capital's height"
        );
        assert!(frame.count([255; 3]) as f32 > 0.85 * frame.ink());
    });
}

#[test]
fn nodes_follow_the_ui_scale_on_a_3d_camera() {
    with_engine(|engine| {
        let camera = engine.camera_3d();
        engine.set(camera, (IsDefaultUiCamera, Msaa::Sample4));
        engine.spawn((
            RichText::new("Scaled"),
            engine.sans(12.0),
            node_at(10.0, 10.0),
        ));
        engine.run(2);
        engine.app.insert_resource(UiScale(2.0));
        let frame = engine.shoot();
        engine.app.insert_resource(UiScale(1.0));
        let layout = lay_out(white("Scaled", 12.0).with_scale_factor(2.0));
        frame.assert_like(&Picture::on_black([Item::new(&layout).at(10.0, 10.0)]));
    });
}

#[test]
fn text_that_may_not_wrap_overflows_or_shrinks_on_one_line() {
    with_engine(|engine| {
        engine.camera_2d();
        let node = Node {
            width: px(100),
            height: px(100),
            ..default()
        };
        let text = engine.spawn((
            RichText::new("One two three"),
            engine.sans(30.0),
            TextLayout::no_wrap(),
            node,
        ));
        let bounds = engine.shoot().bounds();
        assert!(bounds.max.x > 200 && bounds.height() < 30);
        engine.set(text, TextFit::default());
        let bounds = engine.next_frame().bounds();
        assert!((85..=100).contains(&bounds.max.x) && bounds.height() < 15);
    });
}
