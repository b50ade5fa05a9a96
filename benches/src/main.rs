//! Benchmarks beside FreeType, swash, vello_cpu, fontdue, cosmic-text, Parley and glyphon.
//!
//! `cargo run --release` runs the suites that draw frames, on any system. `./run` also fetches the
//! fonts and the FreeType that the others need.

mod chart;
mod corpus;
mod drop_in;
mod editor;
mod frames;
mod freetype;
mod glyphs;
mod labels;
mod layout;
mod measure;
mod page;
mod report;
mod terminal;
mod vello;

use std::process::{Command, ExitCode};

/// Each with whether it needs the corpus.
const SUITES: &[(&str, fn(), bool)] = &[
    ("page", page::run, false),
    ("labels", labels::run, false),
    ("terminal", terminal::run, false),
    ("drop-in", drop_in::run, false),
    ("glyphs", glyphs::run, true),
    ("layout", layout::run, true),
    ("editor", editor::run, true),
];

fn main() -> ExitCode {
    let asked = Vec::from_iter(std::env::args().skip(1));
    let possible = SUITES.iter().filter(|suite| !suite.2 || corpus::exists());
    let names = Vec::from_iter(possible.clone().map(|suite| suite.0));
    if let Some(unknown) = asked.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("cannot run {unknown:?}: choose from {}", names.join(", "));
        if !corpus::exists() {
            eprintln!("benches/run has more, as it fetches fonts and FreeType");
        }
        return ExitCode::from(2);
    }
    let mut chosen = possible.filter(|suite| asked.is_empty() || asked.contains(&suite.0.into()));
    if report::is_collected() {
        chosen.for_each(|(_, run, _)| run());
        return ExitCode::SUCCESS;
    }
    // A process for each: the heap that one suite leaves changes the software GPU's speed in the next.
    let results = report::Results::new();
    let program = std::env::current_exe().expect("the program's own path");
    let all_ran = chosen.all(|(name, ..)| {
        let status = results.collect_from(Command::new(&program).arg(name));
        status.success()
    });
    results.draw_chart();
    ExitCode::from(u8::from(!all_ran))
}
