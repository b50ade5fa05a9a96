//! Any instructions in `fpgm`, `prep` and the glyphs of an otherwise sound font.

use gridfit::{GlyphId, HintFault, Rasterizer, ScaledFont};

use super::{
    choices::Choices,
    draw,
    support::{Component, Data, FontBuilder, Glyph, bytecode::*, off, on},
};

/// The functions that the input defines.
const FUNCTIONS: u8 = 4;
/// More calls than a function gets before it is translated.
const BUSY: u8 = 56;

/// Real functions hold the runs of instructions that are translated as one.
const DONORS: [&[u8]; 3] = [
    font_test_data::TTHINT_SUBSET,
    font_test_data::TINOS_SUBSET,
    font_test_data::COUSINE_HINT_SUBSET,
];

/// Returns how many glyphs ran their programs to the end.
pub fn exercise(bytes: &[u8]) -> usize {
    let choices = &mut Choices(bytes);
    let (size, options) = (choices.float(&[12.0, 9.0, 17.5, 40.0]), choices.options());
    let repeats = choices.pick(&[1, BUSY]);
    let Ok(font) = ScaledFont::new(&font(choices).open(), size, options) else {
        return 0;
    };
    let (mut rasterizer, mut finished) = (Rasterizer::new(), 0);
    for glyph in (1..=3).map(GlyphId) {
        let mut hint = || {
            let outline = rasterizer.outline(&font, glyph).ok()?;
            let fault = outline.hint_error().map(|error| error.fault);
            (fault != Some(HintFault::OutOfBudget)).then(|| (outline.points().to_vec(), fault))
        };
        let Some(first) = hint() else { continue };
        // Neither translation nor an earlier run may change what a glyph's program does.
        for again in (0..repeats).map_while(|_| hint()) {
            assert_eq!(first, again);
        }
        finished += usize::from(first.1.is_none() && font.hint_error().is_none());
        draw::glyph(&mut rasterizer, &font, glyph, [0.0; 2]);
    }
    finished
}

fn font(choices: &mut Choices) -> FontBuilder {
    let units_per_em = choices.pick(&[1000, 2048, 1000, 16, 16384]);
    let [twilight, storage, stack] = [(); 3].map(|()| match choices.byte() {
        255 => u16::MAX,
        byte => [32, 32, 200, 0, 1][usize::from(byte) % 5],
    });
    let maxp = Data::new()
        .u32(0x0001_0000)
        .u16s([4, 64, 8, 64, 8, 2])
        .u16s([twilight, storage, 256, 4, stack, 4096, 4, 4]);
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
        .table(b"maxp", maxp)
        .control_values(&choices.list(12, |choices| choices.coordinate(70)))
        .glyph(ring.program(block(choices, 24)))
        .font_program(font_program(choices))
        .size_program(block(choices, 8))
        .glyph(Glyph::composite(parts).program(block(choices, 8)))
        .glyph(Glyph::composite([nested]).program(block(choices, 4)))
}

fn font_program(choices: &mut Choices) -> Vec<u8> {
    let mut code = Vec::new();
    if choices.one_in(3) {
        code.extend(font_program_of(choices.pick(&DONORS)));
    }
    let definitions = (0..FUNCTIONS).map(|number| [number, FDEF]);
    for [number, define] in definitions.chain([[0x28, IDEF]]) {
        code.extend([PUSHB, number, define]);
        code.extend(block(choices, 10));
        code.push(ENDF);
    }
    if choices.one_in(8) {
        code.extend(block(choices, 6));
    }
    code
}

fn font_program_of(file: &[u8]) -> &[u8] {
    let mut records = file[12..].chunks(16);
    let record = records.find(|record| record.starts_with(b"fpgm")).unwrap();
    let field = |at: usize| u32::from_be_bytes(*record[at..].first_chunk().unwrap()) as usize;
    &file[field(8)..][..field(12)]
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
        10 => vec![PUSHB + 1, BUSY, function, LOOPCALL],
        11 => vec![PUSHB, choices.byte() % 128, CALL],
        12 => vec![IF, choices.byte(), ELSE, choices.byte(), EIF],
        13 => {
            let donor = font_program_of(choices.pick(&DONORS));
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
