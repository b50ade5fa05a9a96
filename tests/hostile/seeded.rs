//! The fuzz targets, on the same input each time. Their checks are in `fuzz/src`.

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
