//! Which rows are run, and the headline ratios that go from each suite's process to the chart.

use std::{
    env, fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, ExitStatus},
};

use crate::chart::{self, Bar};

const RESULTS: &str = "GRIDFIT_RESULTS";

/// `ONLY=text` runs just the rows whose name contains that text.
pub fn is_wanted(row: &str) -> bool {
    row.contains(&env::var("ONLY").unwrap_or_default())
}

/// Whether this process is one suite of a run.
pub fn is_collected() -> bool {
    env::var_os(RESULTS).is_some()
}

/// Adds a bar to the chart. `ratio` is how many times as fast as the peer gridfit is.
pub fn headline(group: &str, work: &str, ratio: f64) {
    let path = env::var_os(RESULTS).expect("a suite is started by main");
    let mut file = fs::File::options()
        .append(true)
        .open(path)
        .expect("the results open");
    writeln!(file, "{group}\t{work}\t{ratio}").expect("the results are written");
}

pub struct Results(PathBuf);

impl Results {
    pub fn new() -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
        let path = folder.join("results.tsv");
        (fs::create_dir_all(folder).and_then(|()| fs::write(&path, "")))
            .expect("a file of results");
        Self(path)
    }

    pub fn collect_from(&self, suite: &mut Command) -> ExitStatus {
        suite
            .env(RESULTS, &self.0)
            .status()
            .expect("a suite starts")
    }

    pub fn draw_chart(&self) {
        let table = fs::read_to_string(&self.0).expect("the results are read");
        let bars = Vec::from_iter(table.lines().filter_map(|line| {
            let mut fields = line.split('\t');
            Some(Bar {
                group: fields.next()?,
                work: fields.next()?,
                ratio: fields.next()?.parse().ok()?,
            })
        }));
        if !bars.is_empty() {
            let path = self.0.with_extension("svg");
            fs::write(&path, chart::svg(&bars)).expect("the chart is written");
            println!("\nThe chart is in {}", path.display());
        }
    }
}
