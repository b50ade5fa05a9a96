//! Each way in which a program fails.

use super::Rig;
use crate::hint::{
    Capacities, Dialect, FontProgram, HintError, HintFault::*, HintProgram, SizeProgram,
    opcode::RTG,
};

#[test]
fn a_glyph_program_stops_at_its_fault() {
    let rig = Rig::classic().fpgm("0 FDEF 0 CALL ENDF 1 FDEF 9 JMPR ENDF 2 FDEF ENDF");
    for (source, fault) in [
        ("1 DUP DUP DUP -8 JMPR", StackOverflow),
        ("1 0 DIV", DivisionByZero),
        ("$28", UndefinedOpcode),
        ("7 CALL", UndefinedFunction),
        ("1 DEBUG", Debug),
        ("-1 SLOOP", InvalidArgument),
        ("7 SDS", InvalidArgument),
        ("ENDF", MisplacedDefinition),
        ("5 FDEF ENDF", MisplacedDefinition),
        ("0 IF", TruncatedCode),
        ("NPUSHW $FF", TruncatedCode),
        ("-99 JMPR", InvalidJump),
        ("0 JMPR", InvalidJump),
        ("1 CALL", InvalidJump),
        ("0 CALL", CallsTooDeep),
        ("-4 JMPR", OutOfBudget),
        ("30000 2 LOOPCALL", OutOfBudget),
    ] {
        assert_eq!(
            rig.run(source).error.map(|error| error.fault),
            Some(fault),
            "{source}"
        );
    }
}

#[test]
fn points_stay_where_a_failed_program_put_them() {
    let run = Rig::classic().run("1 MDAP+1 1 0 DIV 2 MDAP+1");
    assert_eq!(
        [run.points[1].current, run.points[2].current],
        [[128, 0], [100, 200]]
    );
    let error = run.error.unwrap();
    assert_eq!(
        error.to_string(),
        "division by zero in the glyph's program at offset 6 (opcode 0x62)"
    );
}

#[test]
fn a_fault_in_a_function_is_placed_in_the_program_that_defined_it() {
    let error = Rig::classic()
        .fpgm("0 FDEF DEBUG ENDF")
        .prep("0 CALL")
        .size()
        .unwrap_err();
    assert_eq!(
        error,
        HintError {
            fault: Debug,
            program: HintProgram::Font,
            offset: 3,
            opcode: Some(0x4F)
        }
    );
}

#[test]
fn definitions_are_checked() {
    let many: String = (0..65)
        .map(|number| format!("{number} FDEF ENDF "))
        .collect();
    for (fpgm, fault) in [
        ("0 FDEF 1 FDEF ENDF ENDF", MisplacedDefinition),
        ("0 FDEF DUP", TruncatedCode),
        ("-1 FDEF ENDF", TooManyDefinitions),
        (&many, TooManyDefinitions),
        (
            "160 161 162 IDEF ENDF IDEF ENDF IDEF ENDF",
            TooManyDefinitions,
        ),
    ] {
        assert_eq!(
            Rig::classic().fpgm(fpgm).size().unwrap_err().fault,
            fault,
            "{fpgm}"
        );
    }
}

#[test]
fn calls_that_double_at_each_level_run_out_of_budget() {
    let doubling: String = (0..30)
        .map(|n| format!("{n} FDEF {0} CALL {0} CALL ENDF ", n + 1))
        .collect();
    let run = Rig::classic()
        .fpgm(&format!("{doubling} 30 FDEF ENDF"))
        .run("0 CALL");
    assert_eq!(run.error.unwrap().fault, OutOfBudget);
}

#[test]
fn a_set_up_program_pays_for_its_whole_length() {
    let run = |len: usize| {
        let prep = vec![RTG; len];
        let font =
            FontProgram::new(&[], &prep, 0, Capacities::default(), Dialect::Classic).unwrap();
        SizeProgram::new(&font, Rig::classic().settings, Vec::new())
            .err()
            .map(|error| error.fault)
    };
    assert_eq!([run(4_000_000), run(4_000_001)], [None, Some(OutOfBudget)]);
}
