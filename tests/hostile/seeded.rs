//! The fuzz targets, on the same input each time. Their checks are in `fuzz/src`.

use gridfit::{Canvas, Color, Compositor, Font, Fonts, Item, Markup, RenderOptions};

use crate::{cap::capped, fuzz::TARGETS, support::Random};

/// Runs a target on its seeds and on damaged copies of them, and holds the sum of what it got done
/// above `least`.
fn run(name: &str, copies: usize, least: usize) {
    capped(|| {
        let target = TARGETS.iter().find(|target| target.name == name).unwrap();
        let (mut random, mut done, words) = (Random(1), 0, target.words.concat());
        for seed in (target.seeds)() {
            done += (target.exercise)(&seed);
            for _ in 0..copies {
                done += (target.exercise)(&damaged(seed.clone(), &words, &mut random));
            }
        }
        assert!(done > least, "only {done} got done");
    });
}

fn damaged(mut input: Vec<u8>, words: &[&str], random: &mut Random) -> Vec<u8> {
    for _ in 0..=random.below(8) {
        let at = random.below(input.len() + 1);
        let byte = [0, 1, 0x7f, 0x80, 0xff, random.below(256) as u8][random.below(6)];
        match random.below(64) {
            0 => input.truncate(at),
            1 if !words.is_empty() => {
                input.splice(at..at, words[random.below(words.len())].bytes());
            }
            _ if at < input.len() => input[at] = byte,
            _ => input.push(byte),
        }
    }
    input
}

#[test]
fn damaged_fonts_answer_or_refuse() {
    run("font", 30, 9000);
}

#[test]
fn random_programs_give_the_same_outline_each_time() {
    run("bytecode", 8, 1000);
}

#[test]
fn random_outlines_are_drawn_or_refused() {
    run("outline", 10, 1000);
}

#[test]
#[cfg(feature = "svg")]
fn random_svg_glyphs_are_drawn_or_refused() {
    run("svg", 3, 200);
}

#[test]
fn random_text_answers_every_query() {
    run("layout", 5, 1000);
}

#[test]
fn random_markup_is_read_and_values_stay_text() {
    run("markup", 15, 500);
}

#[test]
fn random_commands_can_be_undone_and_show_what_a_fresh_editor_does() {
    run("editor", 3, 1000);
}

#[test]
fn every_frame_of_a_random_sequence_is_a_fresh_readers() {
    run("frames", 1, 200);
}

/// Opaque letters that overlap round differently in a stack, which a translucent one calls for.
#[test]
fn a_translucent_letter_out_of_view_changes_no_pixel() {
    let mut fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular()).unwrap());
    let options = RenderOptions::new().with_hinting_limit(11.0);
    for (gap, away) in [("          ", [-70.0, 2.0]), ("\n\n\n", [2.0, -66.0])] {
        let markup = format!("<color=#ff08>g</color>{gap}<spacing=-9>WSAOXQ");
        let text = Markup::new().parse(&markup).unwrap().with_size(20.0);
        let layout = fonts.layout(&text.with_color(Color::WHITE)).unwrap();
        let draw = |compositor: &mut Compositor, [x, y]: [f32; 2]| {
            let mut canvas = Canvas::new(200, 120, Color::rgb(40, 40, 40)).unwrap();
            let item = Item::new(&layout).at(x, y);
            compositor.draw(&mut canvas, [item]).unwrap();
            canvas.pixels().to_vec()
        };
        let mut used = Compositor::with_options(options);
        draw(&mut used, [10.0; 2]);
        let fresh = draw(&mut Compositor::with_options(options), away);
        assert!(fresh.chunks(4).any(|pixel| pixel[0] == 255));
        assert!(draw(&mut used, away) == fresh, "{gap:?}");
    }
}
