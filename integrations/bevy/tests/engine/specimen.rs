//! Bevy's own text, for the README's picture. `docs/pictures.sh` says what the variables hold.

use std::{env, fs};

use bevy::{prelude::*, text::LineHeight};

use crate::harness::*;

#[test]
#[ignore = "docs/pictures.sh runs it"]
fn bevy_draws_the_specimen() {
    with_engine(|engine| {
        engine.camera_2d();
        for (top, ink, paper) in [
            (0.0, Color::BLACK, Color::WHITE),
            (50.0, Color::WHITE, Color::BLACK),
        ] {
            let half = Node {
                width: percent(100),
                height: px(50),
                ..node_at(0.0, top)
            };
            let half = engine.spawn((half, BackgroundColor(paper)));
            for (row, line) in env::var("SPECIMEN").unwrap().lines().enumerate() {
                let (size, text) = line.split_once(' ').unwrap();
                engine.spawn((
                    (Text::new(text), StockGlyphs, TextColor(ink)),
                    (engine.sans(size.parse().unwrap()), LineHeight::Px(16.0)),
                    (node_at(4.0, 16.0 * row as f32), ChildOf(half)),
                ));
            }
        }
        let picture = engine.shoot();
        assert!(picture.bounds().max.y > 90, "the last line is missing");
        let folder = env::var("SPECIMEN_FOLDER").unwrap();
        fs::write(format!("{folder}/Bevy.rgba"), picture.0.as_flattened()).unwrap();
    });
}
