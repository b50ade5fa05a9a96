//! Instructions whose effect shows on the stack.

use super::{Rig, assemble};
use crate::hint::{Dialect, Interpreter, math::ONE};

#[test]
fn pushes_extend_bytes_with_zeros_and_words_with_their_sign() {
    let rig = Rig::classic();
    rig.leaves("PUSHB+1 $01 $FF NPUSHB $01 $80", &[1, 255, 128]);
    rig.leaves(
        "PUSHW+1 $FF $FE $01 $00 NPUSHW $01 $80 $00",
        &[-2, 256, -32768],
    );
    assert_eq!(assemble("4 3 INSTCTRL"), [0xB1, 4, 3, 0x8E]);
}

#[test]
fn the_stack_is_rearranged() {
    let rig = Rig::classic();
    rig.leaves("1 2 DUP", &[1, 2, 2]);
    rig.leaves("1 2 POP", &[1]);
    rig.leaves("1 2 3 SANGW AA", &[1]);
    rig.leaves("1 2 CLEAR", &[]);
    rig.leaves("1 2 SWAP", &[2, 1]);
    rig.leaves("7 7 DEPTH", &[7, 7, 2]);
    rig.leaves("1 2 3 ROLL", &[2, 3, 1]);
    rig.leaves("5 6 7 3 CINDEX", &[5, 6, 7, 5]);
    rig.leaves("4 5 6 7 3 MINDEX", &[4, 6, 7, 5]);
}

#[test]
fn missing_arguments_are_all_zero_and_bad_indices_do_nothing() {
    let rig = Rig::classic();
    rig.leaves("9 ADD", &[0]);
    rig.leaves("8 9 ROLL", &[0, 0, 0]);
    rig.leaves("5 2 CINDEX 0 CINDEX", &[5, 0, 0]);
    rig.leaves("5 6 3 MINDEX -1 MINDEX", &[5, 6]);
    rig.leaves(
        "99 7 WS 99 RS -1 RS 99 7 WCVTP 99 RCVT 99 GC 0 99 MD",
        &[0; 5],
    );
}

#[test]
fn comparisons_are_signed_and_logic_gives_one_or_zero() {
    let rig = Rig::classic();
    for (name, results) in [
        ("LT", [1, 0, 0]),
        ("LTEQ", [1, 1, 0]),
        ("GT", [0, 0, 1]),
        ("GTEQ", [0, 1, 1]),
        ("EQ", [0, 1, 0]),
        ("NEQ", [1, 0, 1]),
    ] {
        rig.leaves(&format!("-1 2 {name} 2 2 {name} 2 -1 {name}"), &results);
    }
    rig.leaves(
        "4 2 AND 4 0 AND 0 2 OR 0 0 OR 5 NOT 0 NOT",
        &[1, 0, 1, 0, 0, 1],
    );
    rig.leaves(
        "40 ODD 100 ODD 40 EVEN 100 EVEN ROFF 127 ODD",
        &[1, 0, 0, 1, 1],
    );
}

#[test]
fn arithmetic_is_in_sixty_fourths() {
    let rig = Rig::classic();
    rig.leaves(
        "5 7 ADD 5 7 SUB -5 ABS 5 NEG 3 -4 MAX 3 -4 MIN",
        &[12, -2, 5, -5, 3, -4],
    );
    rig.leaves("96 96 MUL 1 32 MUL -1 32 MUL 1 31 MUL", &[144, 1, -1, 0]);
    rig.leaves("128 192 DIV -128 192 DIV", &[42, -42]);
    rig.leaves(
        "127 FLOOR -1 FLOOR 65 CEILING -63 CEILING",
        &[64, -64, 128, 0],
    );
    rig.leaves("16384 16384 MUL DUP MUL", &[1 << 38]);
}

#[test]
fn each_round_state_rounds_the_magnitude() {
    for (state, results) in [
        ("RTG", [0, 64, 64, 128, -64]),
        ("RTHG", [32, 32, 96, 96, -32]),
        ("RTDG", [0, 32, 96, 96, -32]),
        ("RDTG", [0, 0, 64, 64, 0]),
        ("RUTG", [0, 64, 128, 128, -64]),
        ("ROFF", [0, 32, 90, 100, -32]),
        // Period 128, phase 32, threshold 64.
        ("152 SROUND", [32, 32, 32, 160, -32]),
        // Period 45, phase 0, threshold 22.
        ("72 S45ROUND", [0, 45, 90, 90, -45]),
    ] {
        Rig::classic().leaves(
            &format!("{state} 0 ROUND 32 ROUND 90 ROUND 100 ROUND -32 ROUND"),
            &results,
        );
    }
}

#[test]
fn engine_compensation_widens_black_and_narrows_white() {
    let rig = Rig::classic().with(|settings| settings.compensation = 20);
    rig.leaves(
        "80 NROUND 80 NROUND+1 80 NROUND+2 -80 NROUND+1 10 NROUND+2",
        &[80, 100, 60, -100, 0],
    );
    rig.leaves("80 ROUND 80 ROUND+1 110 ROUND+2", &[64, 128, 64]);
    rig.moves("1 MDRP+1", &[(1, [120, 0])]);
}

#[test]
fn storage_and_control_values_are_read_and_written() {
    let rig = Rig::classic().with(|settings| settings.scale = [ONE / 2; 2]);
    rig.leaves("3 -7 WS 3 RS 2 RCVT", &[-7, 65]);
    rig.leaves("1 33 WCVTP 1 RCVT 1 33 WCVTF 1 RCVT", &[33, 17]);
}

#[test]
fn deltac_changes_a_control_value_at_one_size() {
    let rig = Rig::classic();
    // 16 is 7 above the base. The amounts 8 and 7 are one step up and one down.
    rig.leaves(
        "120 1 119 2 104 3 3 DELTAC1 1 RCVT 2 RCVT 3 RCVT",
        &[98, 122, 300],
    );
    rig.leaves("0 SDB 15 1 1 DELTAC2 1 RCVT", &[154]);
    rig.clone()
        .with(|settings| settings.ppem = [41; 2])
        .leaves("6 SDS 0 1 1 DELTAC3 1 RCVT", &[82]);
}

#[test]
fn vectors_are_set_and_read() {
    let rig = Rig::classic();
    rig.leaves("GPV SVTCA GPV GFV", &[16384, 0, 0, 16384, 0, 16384]);
    rig.leaves("SPVTCA GPV GFV SFVTPV GFV", &[0, 16384, 16384, 0, 0, 16384]);
    rig.leaves("SFVTCA GPV GFV", &[16384, 0, 0, 16384]);
    rig.leaves(
        "1 1 SPVFS GPV 100 -37 SFVFS GFV 0 0 SFVFS GFV",
        &[11585, 11585, 15366, -5685, 15366, -5685],
    );
    rig.leaves(
        "2 1 SPVTL GPV 2 1 SPVTL+1 GPV 2 2 SPVTL+1 GPV",
        &[0, 16384, -16384, 0, 16384, 0],
    );
    rig.leaves("0 1 SFVTL GFV 0 1 SFVTL+1 GFV", &[-16384, 0, 0, -16384]);
}

#[test]
fn the_dual_vector_follows_the_original_outline() {
    // Point 1 goes up to (100, 100), so its line from point 0 turns from flat to diagonal.
    let source = "SVTCA 1 100 SHPIX 1 0 SDPVTL GPV 2 GC+1 2 GC";
    Rig::classic().leaves(source, &[11585, 11585, 100, 212]);
}

#[test]
fn coordinates_and_distances_are_current_or_original() {
    Rig::classic().leaves(
        "1 28 SHPIX 1 GC 1 GC+1 1 0 MD 1 0 MD+1 0 1 MD",
        &[128, 100, 128, 100, -128],
    );
}

#[test]
fn sizes_are_measured() {
    Rig::classic().leaves("MPPEM MPS", &[16, 16]);
    Rig::new(Dialect::ClearType).leaves("MPPEM MPS", &[16, 16]);
    Rig::new(Dialect::Vertical).leaves("MPPEM MPS", &[16, 1024]);
}

#[test]
fn pixels_that_are_not_square_scale_along_the_projection_vector() {
    let rig = Rig::classic()
        .with(|settings| (settings.ppem, settings.scale) = ([32, 16], [2 * ONE, ONE]));
    rig.leaves(
        "MPPEM 1 RCVT 2 0 MD SVTCA MPPEM 1 RCVT 2 0 MD",
        &[32, 180, 200, 16, 90, 200],
    );
    rig.leaves("SVTCA 1 50 WCVTP SVTCA+1 1 RCVT", &[100]);
    rig.leaves("1 1 SPVFS MPPEM", &[25]);
}

#[test]
fn getinfo_describes_the_rasterizer() {
    let vertical = Rig::new(Dialect::Vertical);
    Rig::classic().leaves("-1 GETINFO 2 GETINFO", &[0x23, 0]);
    Rig::classic()
        .with(|s| s.is_bi_level = false)
        .leaves("-1 GETINFO", &[0x1023]);
    Rig::classic()
        .with(|s| s.is_rotated = true)
        .leaves("6 GETINFO", &[0x100]);
    Rig::classic()
        .with(|s| s.is_stretched = true)
        .leaves("6 GETINFO", &[0x200]);
    vertical.leaves("-1 GETINFO", &[0xE2028]);
    vertical
        .clone()
        .with(|s| s.is_bi_level = true)
        .leaves("-1 GETINFO", &[0x28]);
    vertical
        .clone()
        .with(|s| s.stripe_axis = Some(0))
        .leaves("-1 GETINFO", &[0x62028]);
    vertical
        .with(|s| s.stripe_axis = Some(1))
        .leaves("-1 GETINFO", &[0x6A028]);
}

#[test]
fn variable_fonts_read_their_coordinates_and_others_their_own_definition() {
    let rig = Rig::classic().fpgm("145 IDEF 0 0 ENDF");
    rig.leaves("GETVARIATION 8 GETINFO", &[0, 0, 0]);
    rig.with(|s| s.coordinates = vec![-8192, 16384])
        .leaves("GETVARIATION GETDATA 8 GETINFO", &[-8192, 16384, 17, 0x400]);
}

#[test]
fn no_glyph_sees_what_another_wrote() {
    let rig = Rig::classic().prep("5 11 WS 0 SZPS 1 1 MIAP");
    let (size, mut interpreter) = (rig.size().unwrap(), Interpreter::default());
    let read_then_write = "5 RS 2 RCVT 0 SZPS 1 GC 5 1 WS 2 1 WCVTF 1 3 MIAP";
    for _ in 0..2 {
        assert_eq!(
            rig.run_on(&size, &mut interpreter, read_then_write).stack,
            [11, 130, 90]
        );
    }
}
