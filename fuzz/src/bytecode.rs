//! Any instructions in `fpgm`, `prep` and the glyphs of an otherwise sound font.

use gridfit::{Font, GlyphId, Rasterizer, ScaledFont};

use super::{
    choices::{Choices, random_inputs},
    donors::DONORS,
    draw,
    support::{Component, Data, FontBuilder, Glyph, bytecode::*, off, on},
};

/// The functions that the input defines.
const FUNCTIONS: u8 = 4;
/// A glyph that calls one more, which is empty, often enough to have them all translated.
const BUSY_GLYPH: GlyphId = GlyphId(4);
const BUSY_CALLS: usize = 1600;
const EMPTY_FUNCTION: u8 = 255;
/// The choices before the program of a real glyph.
const HEADER: usize = 32;

/// Random programs, and real ones.
pub fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = random_inputs(200, 600);
    for (index, donor) in (0..).zip(&*DONORS) {
        for (glyph, (_, program)) in (0..).zip(&donor.glyphs) {
            let mut header = vec![3, index, glyph, 0, glyph, glyph % 3, glyph % 2];
            header.resize(1 + HEADER, 0);
            seeds.push([&header, *program].concat());
        }
    }
    seeds
}

/// Returns how many glyphs ran their programs to the end.
pub fn exercise(bytes: &[u8]) -> usize {
    let choices = &mut Choices(bytes);
    if !choices.one_in(4) {
        let mode = &mut Choices(choices.0.split_off(..12).unwrap_or_default());
        return run(&font(choices), 3, mode);
    }
    let header = &mut Choices(choices.0.split_off(..HEADER).unwrap_or_default());
    run(&real_font(header, choices.0), 1, header)
}

fn run(font: &FontBuilder, glyphs: u32, choices: &mut Choices) -> usize {
    let (size, options) = (choices.float(&[12.0, 9.0, 17.5, 40.0]), choices.options());
    let file = font.build();
    let [fresh, busy] = [file.clone(), file].map(|file| Font::from_bytes(file).unwrap());
    let scaled = |font| ScaledFont::new(font, size, options);
    let Ok(plain) = scaled(&fresh) else {
        return 0;
    };
    let (mut rasterizer, mut finished) = (Rasterizer::new(), 0);
    _ = rasterizer.outline(&scaled(&busy).unwrap(), BUSY_GLYPH);
    let translated = scaled(&busy).unwrap();
    assert_eq!(plain.hint_error(), translated.hint_error());
    for glyph in (1..=glyphs).map(GlyphId) {
        // Neither translation nor an earlier glyph may change what a glyph's program does.
        let first = Rasterizer::new().outline(&plain, glyph).ok().cloned();
        assert_eq!(first.as_ref(), rasterizer.outline(&translated, glyph).ok());
        let is_whole = first.is_some_and(|outline| outline.hint_error().is_none());
        finished += usize::from(is_whole && plain.hint_error().is_none());
    }
    if choices.one_in(4) {
        draw::glyph(&mut rasterizer, &translated, GlyphId(glyphs), [0.0; 2]);
    }
    finished
}

fn busy_glyph() -> Glyph {
    Glyph::rectangle(0, 0, 1, 1).program([PUSHB, EMPTY_FUNCTION, CALL].repeat(BUSY_CALLS))
}

/// A real glyph with any program, in its own font with a few bytes of `fpgm` and `prep` changed.
fn real_font(choices: &mut Choices, program: &[u8]) -> FontBuilder {
    let donor = &DONORS[choices.below(DONORS.len())];
    let (glyph, _) = choices.pick(&donor.glyphs);
    let mut programs = [b"fpgm", b"prep"].map(|tag| donor.table(tag).to_vec());
    for _ in 0..choices.below(4) {
        let code = &mut programs[choices.below(2)];
        let at = usize::from(choices.word() as u16) % code.len();
        code[at] = choices.byte();
    }
    let [font_program, size_program] = programs;
    FontBuilder::new(donor.units_per_em())
        .table(b"maxp", maxp(256, 256, 2048))
        .table(b"cvt ", donor.table(b"cvt "))
        .font_program([function(EMPTY_FUNCTION, &[]), font_program].concat())
        .size_program(size_program)
        .glyphs([glyph.program(program), Glyph::blank(), Glyph::blank()])
        .glyph(busy_glyph())
}

fn maxp(twilight: u16, storage: u16, stack: u16) -> Data {
    Data::new()
        .u32(0x0001_0000)
        .u16s([5, 64, 8, 64, 8, 2])
        .u16s([twilight, storage, 256, 4, stack, 4096, 4, 4])
}

fn font(choices: &mut Choices) -> FontBuilder {
    let units_per_em = choices.pick(&[1000, 2048, 1000, 16, 16384]);
    let [twilight, storage, stack] = [(); 3].map(|()| match choices.byte() {
        255 => u16::MAX,
        byte => [32, 32, 200, 0, 1][usize::from(byte) % 5],
    });
    let ring = Glyph::rectangle(100, 0, choices.coordinate(100), 700)
        .contour(&[on(200, 100), off(400, 100), off(400, 600), on(200, 600)])
        .contour(&[on(choices.coordinate(100), choices.coordinate(100))]);
    let scale = choices.pick(&[1.0, 0.5, -1.0, 0.0]);
    let parts = [
        Component::at(1, choices.coordinate(50), 30).flags(Component::ROUND_TO_GRID),
        Component::matching(1, 2, 0).transform(&[scale, 1.0]),
    ];
    let nested = Component::at(2, 0, 0).flags(Component::USE_MY_METRICS);
    FontBuilder::new(units_per_em)
        .table(b"maxp", maxp(twilight, storage, stack))
        .control_values(&choices.list(12, |choices| choices.coordinate(70)))
        .glyph(ring.program(block(choices, 24)))
        .font_program(font_program(choices))
        .size_program(block(choices, 8))
        .glyph(Glyph::composite(parts).program(block(choices, 8)))
        .glyph(Glyph::composite([nested]).program(block(choices, 4)))
        .glyph(busy_glyph())
}

fn font_program(choices: &mut Choices) -> Vec<u8> {
    let mut code = Vec::new();
    if choices.one_in(6) {
        code.extend(real_functions(choices));
    }
    let definitions = (0..FUNCTIONS).map(|number| [number, FDEF]);
    for [number, define] in definitions.chain([[0x28, IDEF]]) {
        code.extend([PUSHB, number, define]);
        code.extend(block(choices, 10));
        code.push(ENDF);
    }
    code.extend(function(EMPTY_FUNCTION, &[]));
    if choices.one_in(8) {
        code.extend(block(choices, 6));
    }
    code
}

/// They hold the runs of instructions that are translated as one.
fn real_functions(choices: &mut Choices) -> &'static [u8] {
    DONORS[choices.below(DONORS.len())].table(b"fpgm")
}

fn block(choices: &mut Choices, bound: usize) -> Vec<u8> {
    choices.list(bound, statement).concat()
}

/// Most statements bring operands that name points and values which exist.
fn statement(choices: &mut Choices) -> Vec<u8> {
    let operands = choices.list(6, operand).concat();
    let function = choices.byte() % FUNCTIONS;
    let action = match choices.below(16) {
        0..7 => vec![choices.byte() % 0x93],
        7 => vec![choices.byte() | 0xc0],
        8 | 9 => vec![PUSHB, function, CALL],
        10 => vec![PUSHB + 1, 60, function, LOOPCALL],
        11 => vec![PUSHB, choices.byte() % 128, CALL],
        12 => vec![IF, choices.byte(), ELSE, choices.byte(), EIF],
        13 => {
            let donor = real_functions(choices);
            let start = choices.word() as u16 as usize % donor.len();
            Vec::from_iter(donor[start..].iter().copied().take(choices.below(24)))
        }
        _ => choices.list(8, Choices::byte),
    };
    [operands, action].concat()
}

fn operand(choices: &mut Choices) -> Vec<u8> {
    let word = |value: i16| Data::new().u8(PUSHW).i16(value).0;
    match choices.byte() {
        byte @ ..200 => vec![PUSHB, byte % 14],
        200..220 => word(choices.word() >> 7),
        220..236 => word(choices.word()),
        236..246 => word(choices.pick(&[i16::MIN, i16::MAX, -1, 0x4000])),
        // Products reach the ends of 32 bits, which no push can.
        _ => {
            let factors = choices.list(6, |c| [word(c.pick(&[0x4000, 0x7fff, 128])), vec![MUL]]);
            [word(choices.word()), factors.concat().concat()].concat()
        }
    }
}
