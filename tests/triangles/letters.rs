//! Gradients, reveal and animation.

use gridfit::{Color, Gradient, Item, Layout, Markup, RenderOptions, Style, Text};

use crate::engine::*;

fn marked_up(markup: &str) -> Layout {
    let text = Markup::new().parse(markup).unwrap();
    lay_out(text.with_size(28.0).with_color(Color::WHITE))
}

#[test]
fn gradients_match_the_compositor_also_in_a_fade() {
    for angle in [0.0, std::f32::consts::FRAC_PI_2] {
        let gradient =
            Gradient::new(Color::rgb(255, 230, 0), Color::rgb(200, 0, 90)).with_angle(angle);
        let style = Style::new().with_gradient(gradient).with_underline(true);
        let layout = lay_out(Text::new("Legendary").with_size(40.0).with_style(style));
        let item = Item::new(&layout).at(5.0, 3.0);
        let faded = item
            .with_outline(2.0, Color::BLACK)
            .with_tint(Color::rgba(255, 255, 200, 170));
        for mut engine in both_engines(RenderOptions::new()) {
            for item in [item, faded] {
                // A glyph has one weight, which is that of its middle colour.
                engine.check([230, 60], GRAY, &[item], 6);
                engine.check([230, 60], GRAY, &[item.with_smooth(true)], 16);
            }
        }
    }
}

/// Only the used engine has the letters that overlap, and so cuts the text into strips.
#[test]
fn a_translucent_gradient_hardly_depends_on_what_was_seen_before() {
    let layout = marked_up("<gradient=#fe9,#c608,30><spacing=-9>WSA</spacing>      O x<ruby=ab>Q");
    let options = RenderOptions::new().with_hinting_limit(11.0);
    let [seen, away] = [5.0, -70.0].map(|x| [Item::new(&layout).at(x, 3.0)]);
    let mut used = Engine::new(options);
    let _ = used.skip([260, 70], &seen);
    let fresh = Engine::new(options).draw_on([260, 70], GRAY, &away);
    fresh.assert_near(&composite(options, [260, 70], GRAY, &away), 6);
    used.draw_on([260, 70], GRAY, &away).assert_near(&fresh, 3);
}

#[test]
fn a_reveal_matches_the_compositor() {
    let layout = marked_up("Well <u>met</u>, مرحبا");
    let mut engine = Engine::new(RenderOptions::new());
    for step in 1..40_u8 {
        let item = Item::new(&layout)
            .at(5.0, 5.0)
            .with_reveal(0.4 * f32::from(step));
        engine.check([260, 50], GRAY, &[item], 3);
        engine.check([260, 50], GRAY, &[item.with_outline(3.0, Color::BLACK)], 3);
    }
}

#[test]
fn waving_letters_change_no_page_after_their_first_frame() {
    let layout = marked_up("<wave>Ghost</wave> <pulse>ship</pulse>");
    let item = Item::new(&layout)
        .at(9.0, 12.0)
        .with_outline(2.0, Color::BLACK);
    for is_smooth in [true, false] {
        let (mut engine, mut first) = (Engine::new(RenderOptions::new()), None);
        for frame in 0..20_u8 {
            let item = item
                .with_smooth(is_smooth)
                .with_time(0.07 * f32::from(frame));
            engine.check([200, 60], GRAY, &[item], 48);
            let changes = engine.device.changes;
            assert_eq!(
                changes,
                *first.get_or_insert(changes),
                "{is_smooth} {frame}"
            );
        }
    }
}

#[test]
fn ruby_matches_the_compositor_over_its_base() {
    let layout = marked_up("Ask <ruby=shi-VAWN><color=gold>Siobhán</color></ruby>");
    let item = Item::new(&layout).at(5.0, 3.0);
    let runs = layout.lines()[0].runs();
    let reading = runs.iter().find(|run| run.is_ruby()).unwrap().glyphs()[0].y;
    for mut engine in both_engines(RenderOptions::new()) {
        let picture = engine.check([200, 60], Color::BLACK, &[item], 3);
        let above = picture
            .greens()
            .filter(|&(_, y, _)| (y as f32) < 3.0 + reading);
        assert!(above.filter(|&(.., green)| green > 0.0).count() > 150);
        let outlined = item.with_outline(2.0, Color::BLACK);
        engine.check([200, 60], GRAY, &[outlined.with_reveal(7.5)], 3);
        engine.check([200, 60], GRAY, &[outlined.with_smooth(true)], 16);
    }
}
