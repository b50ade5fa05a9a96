//! Branches, functions, and the state that passes from `prep` to glyphs.

use super::Rig;

#[test]
fn branches_nest_and_skip_over_pushed_data() {
    let rig = Rig::classic();
    rig.leaves("1 IF 5 ELSE 6 EIF 0 IF 7 ELSE 8 EIF", &[5, 8]);
    // 89 and 27 are the opcodes of EIF and ELSE.
    rig.leaves("0 IF 89 27 1 IF 2 ELSE 3 EIF ELSE 4 EIF", &[4]);
}

#[test]
fn jumps_count_from_the_instruction() {
    let rig = Rig::classic();
    rig.leaves("7 2 JMPR NEG", &[7]);
    rig.leaves("7 2 1 JROT NEG 7 2 0 JROT NEG", &[7, -7]);
    rig.leaves("7 2 1 JROF NEG 7 2 0 JROF NEG", &[-7, 7]);
    rig.leaves("3 DUP 1 SUB DUP -10 SWAP JROT", &[3, 2, 1, 0]);
}

#[test]
fn functions_and_instructions_are_defined_and_called() {
    let rig = Rig::classic().fpgm("1 0 FDEF 2 ADD ENDF FDEF 0 CALL NEG ENDF 160 IDEF 42 ENDF");
    rig.leaves(
        "5 0 CALL 5 1 CALL 5 3 0 LOOPCALL 5 -1 0 LOOPCALL $A0",
        &[7, -7, 11, 5, 42],
    );
    rig.prep("0 FDEF 3 ADD ENDF").leaves("5 1 CALL", &[-8]);
}

#[test]
fn glyphs_inherit_limits_from_prep_but_not_vectors_or_rounding() {
    let rig = Rig::classic().prep("80 SMD SVTCA RUTG 3 SRP0");
    rig.moves("3 MDRP+8", &[(3, [80, 210])]);
    rig.leaves("GPV 10 ROUND", &[16384, 0, 0]);
}

#[test]
fn instctrl_switches_hinting_off_or_restores_the_defaults() {
    let fits = |prep| Rig::classic().prep(prep).size().unwrap().fits_glyphs();
    assert!(!fits("1 1 INSTCTRL"));
    assert!(fits("1 1 INSTCTRL 0 1 INSTCTRL") && fits("2 1 INSTCTRL"));
    Rig::classic()
        .prep("80 SMD 2 2 INSTCTRL")
        .moves("3 MDRP+8", &[(3, [64, 210])]);
}

#[test]
fn scanctrl_obeys_every_flag() {
    let is_on = |rig: &Rig, flags: i16| rig.run(&format!("{flags} SCANCTRL")).scan_state.0;
    let (off, on) = (Rig::classic(), Rig::classic().prep("511 SCANCTRL"));
    let rotated = |rig: &Rig| rig.clone().with(|settings| settings.is_rotated = true);
    let stretched = |rig: &Rig| rig.clone().with(|settings| settings.is_stretched = true);
    assert!(is_on(&off, 0x00FF) && !is_on(&on, 0x0700));
    assert!(is_on(&off, 0x0110) && !is_on(&off, 0x010F) && is_on(&on, 0x010F));
    assert!(is_on(&rotated(&off), 0x0201) && !is_on(&stretched(&off), 0x0201));
    assert!(is_on(&stretched(&off), 0x0401) && !is_on(&rotated(&off), 0x0401));
    assert!(is_on(&on, 0x0810) && !is_on(&on, 0x080F));
    assert!(is_on(&rotated(&on), 0x1001) && !is_on(&on, 0x1001));
    assert!(is_on(&stretched(&on), 0x2001) && !is_on(&on, 0x2001));
    assert!(is_on(&rotated(&off), 0x0A10) && !is_on(&rotated(&off), 0x0A0F));
}

#[test]
fn scantype_is_inherited_and_overridden() {
    let rig = Rig::classic().prep("511 SCANCTRL 4 SCANTYPE");
    assert_eq!(rig.run("-1 SCANTYPE").scan_state, (true, 4));
    assert_eq!(rig.run("1 SCANTYPE").scan_state, (true, 1));
}
