//! Translated functions against the same bytes interpreted plainly.

use super::Rig;
use crate::{
    hint::{
        Dialect, HintFault, Interpreter,
        opcode::{EIF, ENDF, IF, ROUND},
        translation::{PHRASES, Word},
    },
    random::Random,
};

const HELPER: &str = "1 FDEF DUP ADD ENDF";

fn spell(words: &[Word], random: &mut Random) -> String {
    let constants = [0; 3].map(|_| random.below(6) + 1);
    let spelled = words.iter().map(|word| match word {
        Word::Instruction(ENDF) => String::new(),
        Word::Instruction(opcode) => format!("${opcode:02X} "),
        Word::Family(first) => format!(
            "${:02X} ",
            first + random.below(if *first == ROUND { 4 } else { 32 }) as u8
        ),
        Word::Literal(value) => format!("{value} "),
        Word::Constant(slot) => format!("{} ", constants[*slot]),
    });
    let count = |opcode| {
        words
            .iter()
            .filter(|&&word| word == Word::Instruction(opcode))
            .count()
    };
    spelled.collect::<String>()
        + if count(IF) > count(EIF) {
            "70 ELSE 80 EIF "
        } else {
            ""
        }
}

fn assert_same(dialect: Dialect, body: &str, arguments: &str) {
    let rig = Rig::new(dialect)
        .fpgm(&format!("0 FDEF {body} ENDF {HELPER}"))
        .prep("1 2 2 3 3 -70 4 5000 WS WS WS WS");
    let source =
        format!("0 1 CALL POP {arguments} 0 CALL 1 RS 2 RS 3 RS 1 RCVT 2 RCVT GPV 4 MDRP+4 5 SHP");
    let [plain, translated] = [false, true].map(|translate| {
        let size = rig.size().unwrap();
        if translate {
            size.library
                .translation
                .make(&size.library.functions, &size.library.code);
        }
        rig.run_on(&size, &mut Interpreter::default(), &source)
    });
    assert_eq!(plain, translated, "{body} on {arguments}");
}

fn arguments(count: usize, random: &mut Random) -> String {
    let values = [0, 1, 1, 2, 3, 4, 5, 6, 16, 64, -1, -70, 1000];
    (0..count)
        .map(|_| format!("{} ", values[random.below(values.len())]))
        .collect()
}

#[test]
fn each_phrase_does_what_its_words_do_on_stacks_of_every_depth() {
    let mut random = Random(1);
    for (_, words) in PHRASES {
        for round in 0..42 {
            let body = spell(words, &mut random);
            assert_same(Dialect::Classic, &body, &arguments(round % 6, &mut random));
        }
    }
}

#[test]
fn a_full_stack_stops_each_phrase_at_the_same_word() {
    let mut random = Random(3);
    for (_, words) in PHRASES {
        // The rig's stack holds 160 values, and the call needs one of them.
        for depth in 155..160 {
            for repeats in [1, 2] {
                let body = format!("{repeats} SLOOP DUP {}", spell(words, &mut random));
                assert_same(Dialect::Classic, &body, &arguments(depth, &mut random));
            }
        }
    }
}

#[test]
fn random_functions_translate_faithfully() {
    let mut random = Random(2);
    let others = [
        "1 2 3 4 5 6 ",
        "3 JMPR ",
        "4 SWAP JROT ",
        "5 SWAP JROF ",
        "MDRP+4 ",
        "IUP ",
        "1 IF EIF ",
        "DEPTH ",
    ];
    for round in 0..1500 {
        let mut phrase = || match random.below(4) {
            0 => others[random.below(others.len())].to_owned(),
            _ => spell(PHRASES[random.below(PHRASES.len())].1, &mut random),
        };
        let body: String = (0..8).map(|_| phrase()).collect();
        let dialect = [Dialect::Classic, Dialect::Vertical, Dialect::ClearType][round % 3];
        // The helper's number keeps a computed call from recursing.
        assert_same(
            dialect,
            &body.replace("$2B ", "POP 1 CALL "),
            &arguments(10, &mut random),
        );
    }
}

#[test]
fn a_budget_runs_out_at_the_same_place_either_way() {
    let padding = "0 IF ".to_owned() + &"DUP ".repeat(3000) + "EIF ";
    let body =
        format!("{padding} 1 1 RS 1 ADD WS 1 2 SHPIX DUP IF 1 SUB DUP 0 CALL DUP 0 CALL EIF POP");
    assert_same(Dialect::Classic, &body, "20");
    let run = Rig::classic()
        .fpgm(&format!("0 FDEF {body} ENDF"))
        .run("20 0 CALL");
    assert_eq!(run.error.unwrap().fault, HintFault::OutOfBudget);
}
