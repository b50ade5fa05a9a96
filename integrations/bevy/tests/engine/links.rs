//! Links, through Bevy's own picking.

use std::sync::mpsc;

use bevy::{
    camera::NormalizedRenderTarget,
    picking::pointer::{Location, PointerAction, PointerId, PointerInput},
    prelude::*,
};

use crate::harness::*;

const MARKUP: &str = "<link=buy><color=red>█</color></link> <color=blue>█</color> <link=sell><color=lime>█</color></link>";
const POINTER: PointerId = PointerId::Touch(7);

struct Hand {
    events: mpsc::Receiver<String>,
}

impl Hand {
    fn new(engine: &mut Engine, listener: Entity) -> Self {
        // Bevy casts no rays without one, whatever the target.
        engine.spawn((bevy::window::PrimaryWindow, Window::default()));
        engine.spawn(POINTER);
        let (over, events) = mpsc::channel();
        let (out, click) = (over.clone(), over.clone());
        (engine.entity(listener))
            .observe(move |event: On<LinkOver>| _ = over.send(format!("over {}", event.link)))
            .observe(move |event: On<LinkOut>| _ = out.send(format!("out {}", event.link)))
            .observe(move |event: On<LinkClick>| _ = click.send(format!("click {}", event.link)));
        Self { events }
    }

    /// Presses at one physical pixel and releases at another, and returns the events.
    fn drag(&self, engine: &mut Engine, from: Vec2, to: Vec2) -> Vec<String> {
        let (button, moved) = (
            PointerButton::Primary,
            PointerAction::Move { delta: Vec2::ONE },
        );
        let steps = [
            (from, moved),
            (from, PointerAction::Press(button)),
            (to, moved),
            (to, PointerAction::Release(button)),
        ];
        for (pixel, action) in steps {
            let location = Location {
                target: NormalizedRenderTarget::Image(engine.target.clone()),
                position: pixel / engine.target.scale_factor,
            };
            engine
                .app
                .world_mut()
                .write_message(PointerInput::new(POINTER, location, action));
            engine.run(2);
        }
        self.events.try_iter().collect()
    }
}

/// The middles of the two links, and of the text between them.
fn places(frame: &Picture) -> [Vec2; 3] {
    [[255, 0, 0], [0, 255, 0], [0, 0, 255]].map(|color| {
        let pixels = frame.find(|pixel| pixel == color);
        pixels.iter().sum::<UVec2>().as_vec2() / pixels.len() as f32
    })
}

fn check(engine: &mut Engine, text: Entity, listener: Entity) {
    engine.set(text, (engine.sans(30.0), LinkHoverColor(Color::WHITE)));
    let hand = Hand::new(engine, listener);
    let [buy, sell, between] = places(&engine.shoot());
    assert_eq!(hand.drag(engine, buy, buy), ["over buy", "click buy"]);
    let frame = engine.next_frame();
    assert_eq!(
        [buy, sell].map(|at| frame.at(at.x as u32, at.y as u32)),
        [[255; 3], [0, 255, 0]]
    );
    assert_eq!(hand.drag(engine, buy, sell), ["out buy", "over sell"]);
    assert_eq!(hand.drag(engine, between, between), ["out sell"]);
    assert_eq!(engine.next_frame().count([255; 3]), 0);

    engine.set(
        text,
        TextReveal {
            shown: 2.0,
            per_second: 0.0,
        },
    );
    assert_eq!(hand.drag(engine, sell, sell), [""; 0]);
    // A node that lies over the text takes the pointer.
    engine.spawn((
        Node {
            width: percent(100),
            height: percent(100),
            ..default()
        },
        GlobalZIndex(1),
    ));
    engine.run(1);
    assert_eq!(hand.drag(engine, buy, buy), [""; 0]);
}

#[test]
fn links_in_a_node_raise_events_that_reach_its_parent() {
    with_engine(|engine| {
        engine.target.scale_factor = 1.5;
        engine.camera_2d();
        let parent = engine.spawn(node_at(20.0, 30.0));
        let padded = Node {
            padding: UiRect::all(px(25)),
            ..default()
        };
        let text = engine.spawn((RichText::new(MARKUP), padded, ChildOf(parent)));
        check(engine, text, parent);
    });
}

#[test]
fn links_in_2d_raise_events() {
    with_engine(|engine| {
        engine.target.scale_factor = 2.0;
        engine.camera_2d();
        let turned = Transform::from_xyz(20.0, 5.0, 3.0).with_rotation(Quat::from_rotation_z(0.5));
        let text = engine.spawn((RichText2d::new(MARKUP), turned));
        check(engine, text, text);
    });
}

#[test]
fn links_in_3d_raise_events() {
    with_engine(|engine| {
        for facing in [Facing::Flat, Facing::Billboard] {
            let camera = engine.camera_3d();
            engine.set(camera, IsDefaultUiCamera);
            let turned =
                Transform::from_xyz(0.2, 0.1, 2.0).with_rotation(Quat::from_rotation_y(0.8));
            let text = engine.spawn((RichText3d::new(MARKUP), turned, facing));
            check(engine, text, text);
            engine.clear();
        }
    });
}

#[test]
fn only_pickable_text_is_hit_beside_its_links() {
    with_engine(|engine| {
        engine.camera_2d();
        let text = engine.spawn((
            RichText2d::new(MARKUP),
            engine.sans(30.0),
            Transform::from_xyz(0.0, 0.0, 5.0),
        ));
        let (sender, hits) = mpsc::channel();
        engine
            .entity(text)
            .observe(move |click: On<PointerClick>| _ = sender.send(click.hit.position));
        let (hand, [.., between]) = (Hand::new(engine, text), places(&engine.shoot()));
        hand.drag(engine, between, between);
        assert_eq!(hits.try_iter().count(), 0);
        engine.set(text, Pickable::default());
        hand.drag(engine, between, between);
        let expected = vec3(between.x - 160.0, 100.0 - between.y, 5.0);
        assert!(
            hits.try_recv()
                .unwrap()
                .unwrap()
                .abs_diff_eq(expected, 0.01)
        );
    });
}
