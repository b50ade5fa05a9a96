//! Programs that would never end.

use gridfit::{
    Font, GlyphId, GlyphOptions, HintFault, HintProgram, Hinting, Rasterizer, ScaledFont,
};

use crate::{
    assert_over_limit,
    cap::capped,
    draw,
    support::{Component, Data, FontBuilder, Glyph, bytecode::*},
};

const ENDLESS: [u8; 4] = [PUSHW, 0xff, 0xfd, JMPR];
const CALL_FIRST: [u8; 3] = [PUSHB, 0, CALL];

fn square() -> Glyph {
    Glyph::rectangle(100, 0, 600, 500)
}

/// Checks in each mode that glyph 1 is stopped by `fault` in `program`, and is still drawn.
fn assert_stopped(font: &FontBuilder, fault: HintFault, program: HintProgram) {
    for hinting in [Hinting::Full, Hinting::Vertical, Hinting::ClearType] {
        let options = GlyphOptions::new().with_hinting(hinting);
        let font = ScaledFont::new(&font.open(), 16.0, options).unwrap();
        let mut rasterizer = Rasterizer::new();
        let outline = rasterizer.outline(&font, GlyphId(1)).unwrap();
        let error = font.hint_error().or(outline.hint_error()).unwrap();
        assert_eq!((error.fault, error.program), (fault, program));
        let image = rasterizer.image(&font, GlyphId(1)).unwrap();
        assert!(image.pixels().contains(&255));
    }
}

#[test]
fn an_endless_loop_is_stopped_in_each_program() {
    capped(|| {
        let plain = || FontBuilder::new(1000).glyph(square());
        let in_glyph = FontBuilder::new(1000).glyph(square().program(ENDLESS));
        for (font, program) in [
            (plain().font_program(ENDLESS), HintProgram::Font),
            (plain().size_program(ENDLESS), HintProgram::ControlValue),
            (in_glyph, HintProgram::Glyph),
        ] {
            assert_stopped(&font, HintFault::OutOfBudget, program);
        }
    });
}

#[test]
fn endless_recursion_is_stopped() {
    capped(|| {
        let font = FontBuilder::new(1000)
            .font_program(function(0, &CALL_FIRST))
            .glyph(square().program(CALL_FIRST));
        assert_stopped(&font, HintFault::CallsTooDeep, HintProgram::Font);
    });
}

/// Functions that run `leaf` 4³⁰ times, with no loop and no deep call.
fn call_tree(leaf: &[u8]) -> FontBuilder {
    let branches = (0..30).map(|level| function(level, &[PUSHB, level + 1, CALL].repeat(4)));
    let functions = branches.chain([function(30, leaf)]);
    FontBuilder::new(1000).font_program(Vec::from_iter(functions.flatten()))
}

#[test]
fn calls_that_multiply_are_stopped() {
    capped(|| {
        let font = call_tree(&[]).glyph(square().program(CALL_FIRST));
        assert_stopped(&font, HintFault::OutOfBudget, HintProgram::Font);
    });
}

#[test]
fn instructions_that_visit_every_point_count_for_more() {
    capped(|| {
        let crowded = square().polygon(&[(100, 0); 60_000]).program(CALL_FIRST);
        let font = call_tree(&[PUSHB, 1, SHZ]).glyph(crowded);
        assert_stopped(&font, HintFault::OutOfBudget, HintProgram::Font);
    });
}

/// The first fault among the components of glyph 1.
fn first_fault(font: &FontBuilder) -> HintFault {
    let full = GlyphOptions::new().with_hinting(Hinting::Full);
    let font = ScaledFont::new(&font.open(), 16.0, full).unwrap();
    let mut rasterizer = Rasterizer::new();
    let outline = rasterizer.outline(&font, GlyphId(1)).unwrap();
    outline.hint_error().unwrap().fault
}

#[test]
fn components_share_one_budget() {
    capped(|| {
        let parts = (0..4000).map(|_| Component::at(2, 0, 0));
        let font = call_tree(&[])
            .glyph(Glyph::composite(parts))
            .glyph(square().program(CALL_FIRST));
        assert_eq!(first_fault(&font), HintFault::OutOfBudget);
    });
}

#[test]
fn components_pay_for_code_past_the_end_of_a_function() {
    capped(|| {
        // The branch is never closed, so each call searches all that follows for an EIF.
        let fpgm = [function(0, &[PUSHB, 0, IF]), vec![SCANTYPE; 3_900_000]];
        let parts = (0..4000).map(|_| Component::at(2, 0, 0));
        let font = FontBuilder::new(1000)
            .font_program(fpgm.concat())
            .glyph(Glyph::composite(parts))
            .glyph(square().program(CALL_FIRST));
        assert_eq!(first_fault(&font), HintFault::TruncatedCode);
    });
}

#[test]
fn defining_functions_between_calls_does_not_translate_them_again_and_again() {
    capped(|| {
        let branches = [vec![ELSE; 4000], vec![EIF]].concat();
        let slow_to_translate = (2..18).flat_map(|number| function(number, &branches));
        let busy = function(1, &CALL_FIRST.repeat(40));
        let round = [function(0, &[]), [PUSHB, 1, CALL].repeat(40)].concat();
        let font = FontBuilder::new(1000)
            .font_program(Vec::from_iter(slow_to_translate.chain(busy)))
            .size_program(round.repeat(500))
            .glyph(square());
        let full = GlyphOptions::new().with_hinting(Hinting::Full);
        let font = ScaledFont::new(&font.open(), 16.0, full).unwrap();
        assert_eq!(font.hint_error(), None);
    });
}

/// Two lines of a charstring.
const THERE_AND_BACK: [u8; 5] = [140, 141, 138, 137, 5];

/// Gives a font CFF outlines, of which glyph 1 runs `leaf` 40 times for each of `levels`.
pub fn subroutine_tree(font: FontBuilder, levels: u8, leaf: &[u8]) -> Font {
    let index = |items: &[Vec<u8>]| {
        let ends = items.iter().scan(1, |end, item| {
            *end += item.len() as u16;
            Some(*end)
        });
        let header = Data::new().size16(items.len()).u8(2).u16(1);
        header.u16s(ends).bytes(items.concat())
    };
    let (zero, move_by, call_global, back, end) = (139, 21, 29, 11, 14);
    let call = |number: u8| [zero - 107 + number, call_global];
    let branches = (1..=levels).map(|next| [call(next).repeat(40), vec![back]].concat());
    let subroutines = index(&Vec::from_iter(branches.chain([[leaf, &[back]].concat()])));
    let glyph = [&[zero, zero, move_by][..], &call(0), &[end]].concat();
    let front = |glyphs_offset| {
        let top = Data::new().u8(28).size16(glyphs_offset).u8(17);
        (Data::new().u8s([1, 0, 4, 2]).bytes(index(&[b"T".into()])))
            .bytes(index(&[top.0]))
            .u16(0)
            .bytes(&subroutines)
    };
    let table = front(front(0).len()).bytes(index(&[vec![end], glyph]));
    let font = font.without(b"glyf").without(b"loca");
    font.table(b"CFF ", table).open()
}

#[test]
fn cff_subroutines_that_multiply_are_refused() {
    capped(|| {
        for leaf in [&[][..], &THERE_AND_BACK] {
            let font = subroutine_tree(FontBuilder::new(1000).glyph(Glyph::blank()), 9, leaf);
            for hinting in [Hinting::None, Hinting::Auto, Hinting::Full] {
                let options = GlyphOptions::new().with_hinting(hinting);
                assert_over_limit(draw(&font, 1, 16.0, options), "too many operations");
            }
        }
    });
}

#[test]
fn a_cff_glyph_with_too_many_points_is_refused() {
    capped(|| {
        let font = FontBuilder::new(1000).glyph(Glyph::blank());
        let font = subroutine_tree(font, 3, &THERE_AND_BACK);
        assert_over_limit(draw(&font, 1, 16.0, GlyphOptions::new()), "65536 points");
    });
}
