//! Each rule of the ClearType paper, beside what happens without it.

use super::Rig;
use crate::hint::Dialect;

fn guarded() -> Rig {
    Rig::new(Dialect::ClearType).with(|settings| settings.stripe_axis = Some(0))
}

fn native() -> Rig {
    guarded().prep("4 3 INSTCTRL")
}

#[test]
fn rounding_across_the_stripes_is_to_sixteenths() {
    for rig in [guarded(), native()] {
        rig.leaves(
            "101 ROUND RUTG 101 ROUND RTHG 101 ROUND RTG SVTCA 101 ROUND",
            &[100, 104, 102, 128],
        );
        rig.moves("1 1 MIAP 1 MDAP+1", &[(1, [92, 0])]);
    }
    let turned = guarded().with(|settings| settings.stripe_axis = Some(1));
    turned.leaves("101 ROUND SVTCA 101 ROUND", &[128, 100]);
}

#[test]
fn the_cut_in_is_a_sixteenth_across_the_stripes() {
    native().moves("159 SCVTCI 1 1 MIRP+4", &[]);
    native().moves("160 SCVTCI 1 1 MIRP+4", &[(1, [92, 0])]);
    native().moves("159 SCVTCI SVTCA 2 3 MIRP+4", &[(2, [100, 320])]);
}

#[test]
fn the_minimum_distance_is_half_across_the_stripes() {
    native().moves(
        "1 0 MIRP+8 SVTCA 2 0 MIRP+8",
        &[(1, [32, 0]), (2, [100, 64])],
    );
}

#[test]
fn prep_rounds_to_whole_pixels() {
    guarded().prep("0 101 ROUND WS").leaves("0 RS", &[128]);
}

#[test]
fn deltap_is_kept_only_along_the_stripes_on_touched_points_before_iup() {
    let across = "1 MDAP SVTCA 1 MDAP SVTCA+1 120 1 1 DELTAP1";
    guarded().moves(across, &[]);
    native().moves(across, &[(1, [108, 0])]);
    guarded().moves("SVTCA 2 MDAP 120 2 120 3 2 DELTAP1", &[(2, [100, 208])]);
    guarded().moves("SVTCA 2 MDAP IUP 120 2 1 DELTAP1", &[]);
    let turned = guarded().with(|settings| settings.stripe_axis = Some(1));
    turned.moves(across, &[(1, [108, 0])]);
}

#[test]
fn shpix_counts_as_a_delta() {
    let source = "1 MDAP 1 5 SHPIX SVTCA 2 MDAP 2 3 2 SLOOP 5 SHPIX";
    guarded().moves(source, &[(2, [100, 205])]);
    native().moves(source, &[(1, [105, 0]), (2, [100, 205]), (3, [40, 215])]);
}

#[test]
fn deltac_is_kept() {
    guarded().leaves("120 1 1 DELTAC1 1 RCVT", &[98]);
}

#[test]
fn composites_keep_deltas_on_untouched_points_along_the_stripes() {
    guarded().composite().moves(
        "120 1 1 DELTAP1 SVTCA IUP 120 2 1 DELTAP1 3 5 SHPIX",
        &[(2, [100, 208]), (3, [40, 215])],
    );
}

#[test]
fn inline_delta_functions_are_dropped_after_iup() {
    let (single, range) = (
        "MPPEM EQ IF SHPIX ELSE POP POP EIF",
        "MPPEM GTEQ SWAP MPPEM LTEQ AND IF SHPIX ELSE POP POP EIF",
    );
    let rig = guarded().fpgm(&format!(
        "0 FDEF {single} ENDF 1 FDEF {range} ENDF 2 FDEF 0 POP {single} ENDF"
    ));
    for call in ["16 0 CALL", "9 20 1 CALL"] {
        rig.moves(&format!("SVTCA 2 MDAP 2 5 {call}"), &[(2, [100, 205])]);
        rig.moves(&format!("SVTCA 2 MDAP IUP 2 5 {call}"), &[]);
    }
    rig.moves("SVTCA 2 MDAP IUP 2 5 16 2 CALL", &[(2, [100, 205])]);
}

#[test]
fn diag_end_ctrl_keeps_its_deltas_across_the_stripes() {
    let rig =
        guarded().fpgm("0 FDEF SVTCA+1 DUP 3 CINDEX POP POP SHPIX ENDF 1 FDEF SVTCA+1 SHPIX ENDF");
    rig.moves("1 5 0 CALL 2 5 1 CALL 3 5 SHPIX", &[(1, [105, 0])]);
}

#[test]
fn rdtg_after_spvtl_rounds_to_whole_pixels() {
    guarded().leaves(
        "1 0 SPVTL RDTG 101 ROUND RTG 101 ROUND 1 0 SDPVTL RDTG 101 ROUND",
        &[64, 100, 100],
    );
    native().leaves("1 0 SPVTL RDTG 101 ROUND", &[100]);
}

#[test]
fn unrounded_mirp_obeys_the_cut_in() {
    guarded().moves("1 1 MIRP", &[]);
    guarded().moves("160 SCVTCI 1 1 MIRP", &[(1, [90, 0])]);
    native().moves("1 1 MIRP", &[(1, [90, 0])]);
}

#[test]
fn msirp_obeys_the_cut_in_for_strokes_but_not_for_accents() {
    guarded().moves("1 64 MSIRP 2 103 MSIRP", &[(2, [103, 200])]);
    guarded().moves("1 SRP0 2 64 MSIRP", &[(2, [164, 200])]);
    native().moves("1 64 MSIRP", &[(1, [64, 0])]);
}

#[test]
fn stroke_and_spacing_functions_find_their_switches_off() {
    for (start, numbers, other) in [
        ("22 RS IF", &[64, 65, 66][..], 63),
        ("SVTCA+1 24 RS IF", &[0, 1, 2, 4, 7, 8], 3),
        ("SVTCA+1 RTG 24 RS IF", &[0, 8], 9),
    ] {
        let check = |rig: Rig, number: i32, is_on| {
            let rig = rig.fpgm(&format!("{number} FDEF {start} 1 ELSE 0 EIF ENDF"));
            rig.leaves(
                &format!("22 1 WS 24 1 WS {number} CALL 22 RS 24 RS"),
                &[is_on, 1, 1],
            );
        };
        numbers
            .iter()
            .for_each(|&number| check(guarded(), number, 0));
        check(guarded(), other, 1);
        check(native(), numbers[0], 1);
    }
}

#[test]
fn function_58_keeps_the_fonts_own_cut_in() {
    let body = "FDEF DUP DUP 1 ADD GC 64 SWAP WS POP 1 MIRP+4 ENDF";
    let rig = guarded().fpgm(&format!("58 {body} 57 {body}"));
    rig.moves("1 58 CALL 2 57 CALL", &[(1, [92, 0])]);
}

#[test]
fn vacuform_round_is_switched_off_after_both_interpolations() {
    let fpgm = "0 FDEF RCVT SWAP GC ADD DUP 38 POP POP POP 1 0 MD ENDF";
    let probe = "0 0 0 CALL 8 RS 1 0 MD";
    let (early, late) = (
        format!("8 1 WS 1 64 SCFS {probe}"),
        format!("8 1 WS 0 MDAP 1 64 SCFS IUP IUP+1 {probe}"),
    );
    guarded().fpgm(fpgm).leaves(&early, &[64, 1, 64]);
    guarded().fpgm(fpgm).leaves(&late, &[65, 0, 64]);
    native().fpgm(fpgm).leaves(&late, &[64, 1, 64]);
    guarded().leaves("8 1 WS IUP IUP+1 8 RS", &[1]);
}

#[test]
fn a_glyph_can_go_native_and_back() {
    guarded().moves(
        "4 3 INSTCTRL 1 5 SHPIX 0 3 INSTCTRL 2 5 SHPIX",
        &[(1, [105, 0])],
    );
    guarded()
        .prep("4 3 INSTCTRL 2 2 INSTCTRL")
        .moves("1 5 SHPIX", &[]);
}

#[test]
fn getinfo_has_a_bit_for_each_setting() {
    let base = 0x282A; // version 42, vertical phantom points, ClearType
    guarded().leaves("-1 GETINFO", &[base]);
    type Change = fn(&mut super::Settings);
    let changes: [(Change, u32); 6] = [
        (|s| s.has_compatible_widths = true, 14),
        (|s| s.stripe_axis = Some(1), 15),
        (|s| s.is_bgr = true, 16),
        (|s| s.has_subpixel_positions = true, 17),
        (|s| s.is_symmetric = true, 18),
        (|s| s.stripe_axis = None, 19),
    ];
    for (change, bit) in changes {
        guarded().with(change).leaves(
            &format!("-1 GETINFO {} GETINFO", 1 << (bit - 7)),
            &[base | 1 << bit, 1 << bit],
        );
    }
}
