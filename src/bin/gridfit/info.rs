//! `gridfit info`: what a font says about itself.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use gridfit::Style;

use crate::{args::FaceArgs, input};

#[derive(clap::Args)]
pub struct Args {
    /// A path or a family name
    font: PathBuf,
    #[command(flatten)]
    face: FaceArgs,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> crate::Outcome {
    let report = input::open_face(&args.font, &args.face, &Style::new())?.report();
    let mut out = io::stdout().lock();
    match args.json {
        true => writeln!(out, "{}", report.to_json())?,
        false => write!(out, "{report}")?,
    }
    for warning in report.warnings() {
        crate::warn(&format!("warning: {warning}"));
    }
    Ok(())
}
