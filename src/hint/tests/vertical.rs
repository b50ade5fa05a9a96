//! Version 40's rules for old fonts.

use super::Rig;
use crate::hint::{Dialect, ON_CURVE, zone::TOUCHED};

fn rig() -> Rig {
    Rig::new(Dialect::Vertical)
}

#[test]
fn moves_in_x_only_touch() {
    let source = "1 MDAP+1 2 3 MIRP 3 MDRP+4 4 IP 5 ALIGNRP";
    rig().moves(source, &[]);
    assert!(
        rig().run(source).points[1..6]
            .iter()
            .all(|point| point.flags == ON_CURVE | TOUCHED[0])
    );
    rig().moves("1 1 SFVFS 1 MDAP+1", &[(1, [100, 28])]);
}

#[test]
fn nothing_moves_after_both_interpolations() {
    rig().moves("SVTCA IUP 2 MDAP+1", &[(2, [100, 192])]);
    rig().moves("SVTCA IUP IUP+1 2 MDAP+1", &[]);
    assert_eq!(
        rig().run("IUP IUP+1 1 FLIPPT 0 3 FLIPRGOFF").points[1].flags,
        ON_CURVE
    );
}

#[test]
fn deltas_need_a_point_touched_in_y_or_a_composite() {
    let deltas = "SVTCA 2 MDAP 120 2 120 3 2 DELTAP1 2 4 2 SLOOP 5 SHPIX";
    rig().moves(deltas, &[(2, [100, 213])]);
    rig()
        .composite()
        .moves(deltas, &[(2, [100, 213]), (3, [40, 218]), (4, [300, 55])]);
}

#[test]
fn a_native_font_or_glyph_moves_in_x() {
    rig()
        .prep("4 3 INSTCTRL")
        .moves("1 MDAP+1", &[(1, [128, 0])]);
    rig().moves(
        "4 3 INSTCTRL 1 MDAP+1 0 3 INSTCTRL 2 MDAP+1",
        &[(1, [128, 0])],
    );
    rig()
        .prep("4 3 INSTCTRL 2 2 INSTCTRL")
        .moves("1 MDAP+1", &[]);
}
