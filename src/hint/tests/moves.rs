//! Instructions that move points.

use super::Rig;
use crate::hint::{ON_CURVE, zone::TOUCHED};

fn flags(source: &str) -> Vec<u32> {
    Rig::classic()
        .run(source)
        .points
        .iter()
        .map(|point| point.flags)
        .take(4)
        .collect()
}

#[test]
fn mdap_rounds_or_only_touches_and_utp_undoes_the_touch() {
    Rig::classic().moves("1 MDAP+1 2 MDAP", &[(1, [128, 0])]);
    let (x, y) = (ON_CURVE | TOUCHED[0], ON_CURVE | TOUCHED[1]);
    assert_eq!(
        flags("1 MDAP 2 MDAP SVTCA 2 MDAP 3 MDAP"),
        [ON_CURVE, x, x | y, y]
    );
    assert_eq!(
        flags("2 MDAP SVTCA 2 MDAP 2 UTP"),
        [ON_CURVE, ON_CURVE, x, ON_CURVE]
    );
}

#[test]
fn miap_goes_to_a_control_value_unless_it_is_past_the_cut_in() {
    let rig = Rig::classic();
    rig.moves("1 3 MIAP", &[(1, [300, 0])]);
    rig.moves("1 1 MIAP+1", &[(1, [64, 0])]);
    rig.moves("10 SCVTCI 1 1 MIAP+1", &[(1, [64, 0])]);
    rig.moves("9 SCVTCI 1 1 MIAP+1", &[(1, [128, 0])]);
}

#[test]
fn mdrp_keeps_the_designed_distance_from_rp0() {
    let rig = Rig::classic();
    rig.moves("0 10 SHPIX 1 MDRP", &[(0, [10, 0]), (1, [110, 0])]);
    rig.moves("4 SRP0 5 MDRP+4", &[(5, [428, 50])]);
    rig.moves("3 MDRP+8", &[(3, [64, 210])]);
    rig.moves("1 SRP0 80 SMD 3 MDRP+8", &[(3, [20, 210])]);
    rig.moves("1 MDRP+20 2 MDRP", &[(1, [128, 0]), (2, [128, 200])]);
    rig.moves("90 SSW 11 SSWCI 1 MDRP 3 MDRP", &[(1, [90, 0])]);
    rig.moves("90 SSW 10 SSWCI 1 MDRP", &[]);
}

#[test]
fn mirp_takes_its_distance_from_a_control_value() {
    let rig = Rig::classic();
    rig.moves("1 3 MIRP", &[(1, [300, 0])]);
    rig.moves("1 1 MIRP+4", &[(1, [64, 0])]);
    rig.moves("1 3 MIRP+4", &[(1, [128, 0])]);
    rig.moves("1 -1 MIRP", &[(1, [0, 0])]);
    rig.moves("1 0 MIRP+8", &[(1, [64, 0])]);
    rig.moves(
        "FLIPOFF 1 4 MIRP FLIPON 2 4 MIRP",
        &[(1, [-90, 0]), (2, [90, 200])],
    );
    rig.moves("95 SSW 6 SSWCI 1 1 MIRP", &[(1, [95, 0])]);
    rig.moves("1 1 MIRP+16 4 2 MIRP", &[(1, [90, 0]), (4, [220, 50])]);
}

#[test]
fn msirp_and_scfs_take_values_from_the_stack() {
    let rig = Rig::classic();
    rig.moves(
        "1 70 MSIRP 2 5 MSIRP+1 3 5 MSIRP",
        &[(1, [70, 0]), (2, [5, 200]), (3, [10, 210])],
    );
    rig.moves("SVTCA 2 256 SCFS", &[(2, [100, 256])]);
}

#[test]
fn points_move_along_the_freedom_vector_until_their_projection_is_right() {
    let rig = Rig::classic();
    rig.moves("1 1 SFVFS 1 MDAP+1", &[(1, [128, 28])]);
    rig.moves("SFVTCA 1 MDAP+1", &[]);
}

#[test]
fn shifts_copy_a_reference_points_move() {
    let (rig, first) = (Rig::classic(), (1, [110, 0]));
    rig.moves(
        "1 10 SHPIX 1 SRP2 4 5 2 SLOOP SHP 6 SHP+1",
        &[first, (4, [310, 50]), (5, [410, 50])],
    );
    rig.moves(
        "1 10 SHPIX 1 SRP1 1 SHC+1",
        &[first, (4, [310, 50]), (5, [410, 50]), (6, [360, 150])],
    );
    rig.moves(
        "1 10 SHPIX 1 SRP2 0 SHC",
        &[(0, [10, 0]), first, (2, [110, 200]), (3, [50, 210])],
    );
    let shifted = rig.run("1 10 SHPIX 1 SRP2 1 SHZ").points;
    let moves: Vec<_> = shifted
        .iter()
        .map(|point| point.current[0] - point.original[0])
        .collect();
    assert_eq!(moves, [10, 10, 10, 10, 10, 10, 10, 0, 0, 0, 0]);
    assert_eq!(shifted[2].flags, ON_CURVE);
    rig.moves(
        "3 4 SFVFS 0 1 2 SLOOP 50 SHPIX",
        &[(0, [30, 40]), (1, [130, 40])],
    );
}

#[test]
fn a_loop_with_too_few_points_takes_none() {
    Rig::classic().leaves("1 2 3 SLOOP ALIGNRP ALIGNRP", &[1]);
}

#[test]
fn points_are_aligned_and_lines_intersected() {
    let rig = Rig::classic();
    rig.moves(
        "3 SRP0 1 2 2 SLOOP ALIGNRP",
        &[(1, [40, 0]), (2, [40, 200])],
    );
    rig.moves("3 1 ALIGNPTS", &[(1, [70, 0]), (3, [70, 210])]);
    rig.moves("6 1 2 4 5 ISECT", &[(6, [100, 50])]);
    rig.moves("6 0 1 4 5 ISECT", &[(6, [200, 25])]);
}

#[test]
fn ip_keeps_a_point_in_proportion() {
    Rig::classic().moves(
        "1 50 SHPIX 1 SRP2 3 4 2 SLOOP IP",
        &[(1, [150, 0]), (3, [60, 210]), (4, [450, 50])],
    );
}

#[test]
fn iup_interpolates_between_touched_points_and_shifts_beyond_them() {
    let rig = Rig::classic();
    rig.moves(
        "0 MDAP 1 50 SHPIX IUP+1",
        &[(1, [150, 0]), (2, [150, 200]), (3, [60, 210])],
    );
    rig.moves(
        "SVTCA 5 7 SHPIX IUP",
        &[(4, [300, 57]), (5, [400, 57]), (6, [350, 157])],
    );
    rig.moves("SVTCA 5 7 SHPIX IUP+1", &[(5, [400, 57])]);
}

#[test]
fn deltap_moves_a_point_at_one_size() {
    let rig = Rig::classic();
    rig.moves(
        "127 1 112 2 111 3 3 DELTAP1",
        &[(1, [164, 0]), (2, [36, 200])],
    );
    rig.moves("0 SDB 1 SDS 8 1 1 DELTAP2 8 2 1 DELTAP3", &[(1, [132, 0])]);
    rig.with(|settings| settings.ppem = [42; 2])
        .moves("24 1 9 DELTAP3", &[(1, [108, 0])]);
}

#[test]
fn flips_take_points_on_and_off_the_curve() {
    assert_eq!(flags("1 3 2 SLOOP FLIPPT 3 FLIPPT"), [1, 0, 1, 1]);
    assert_eq!(flags("0 3 FLIPRGOFF 1 2 FLIPRGON"), [0, 1, 1, 0]);
}

#[test]
fn twilight_points_are_created_by_placing_them() {
    let rig = Rig::classic();
    rig.leaves("0 SZP0 1 1 MIAP+1 0 SZP2 1 GC+1 1 GC", &[90, 64]);
    rig.leaves("1 SRP0 0 SZP1 2 1 MIRP 0 SZP2 2 GC+1 2 GC", &[190, 190]);
    rig.leaves("1 SRP0 0 SZP1 2 30 MSIRP 0 SZP2 2 GC+1", &[130]);
    rig.leaves(
        "0 SZPS 3 77 SCFS 3 GC+1 1 SZPS 3 GC 7 SZPS 3 GC",
        &[77, 40, 40],
    );
    rig.moves("0 SZP0 1 3 MIAP 2 ALIGNRP", &[(2, [300, 200])]);
}

#[test]
fn points_that_do_not_exist_are_skipped() {
    Rig::classic().moves(
        "99 MDAP+1 99 1 MIAP 1 MDRP+4 9 SHC 99 5 SHPIX 0 SRP0 2 99 MIRP",
        &[],
    );
}

#[test]
fn shp_without_its_reference_point_leaves_the_loop_set() {
    let source = "99 SRP2 2 SLOOP 1 2 SHP 4 5 64 SHPIX";
    Rig::classic().moves(source, &[(4, [364, 50]), (5, [464, 50])]);
}
