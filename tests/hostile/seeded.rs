//! The fuzz targets, on the same input each time. Their checks are in `fuzz/src`.

use crate::{
    cap::capped,
    fuzz::{bytecode, font, layout, markup, outline, samples},
    support::Random,
};

/// Runs a target on random bytes, and gives the sum of what it got done.
fn run(exercise: fn(&[u8]) -> usize, rounds: usize) -> usize {
    let mut random = Random(1);
    let mut input = || Vec::from_iter((0..random.below(1000)).map(|_| random.below(256) as u8));
    (0..rounds).map(|_| exercise(&input())).sum()
}

#[test]
fn damaged_fonts_answer_or_refuse() {
    capped(|| {
        let (mut random, mut inked) = (Random(1), 0);
        for sample in samples::fonts() {
            for _ in 0..50 {
                let mut file = sample.clone();
                for _ in 0..=random.below(8) {
                    let at = random.below(file.len());
                    file[at] = [0, 1, 0x7f, 0x80, 0xff, random.below(256) as u8][random.below(6)];
                }
                inked += font::exercise(&file);
            }
            font::exercise(&sample[..random.below(sample.len())]);
        }
        assert!(inked > 10_000, "only {inked} glyphs had ink");
    });
}

#[test]
fn random_programs_give_the_same_outline_each_time() {
    capped(|| {
        let finished = run(bytecode::exercise, 2000);
        assert!(finished > 1000, "only {finished} programs finished");
    });
}

#[test]
fn random_outlines_are_drawn_or_refused() {
    capped(|| {
        let inked = run(outline::exercise, 2000);
        assert!(inked > 1000, "only {inked} shapes had ink");
    });
}

#[test]
fn random_text_answers_every_query() {
    capped(|| {
        let lines = run(layout::exercise, 1000);
        assert!(lines > 1000, "only {lines} lines were laid out");
    });
}

#[test]
fn random_markup_is_read_and_values_stay_text() {
    capped(|| {
        let tags = run(markup::exercise, 1000);
        assert!(tags > 500, "only {tags} tags came back");
    });
}
