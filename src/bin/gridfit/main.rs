//! The `gridfit` command.

mod args;
mod atlas;
mod device;
mod dump;
mod info;
mod input;
mod layout;
mod numbers;
mod render;

use std::{
    error::Error,
    io::{self, Write},
    process::ExitCode,
};

use clap::{Parser, error::ErrorKind};

type Outcome = Result<(), Box<dyn Error>>;

/// Draws hinted, exact text, and shows what is inside fonts.
#[derive(Parser)]
#[command(name = "gridfit", version)]
enum Command {
    /// Draw text into a PNG; with no text, a specimen of the font
    Render(Box<render::Args>),
    /// Print where each glyph of some text goes, as JSON lines
    Layout(Box<layout::Args>),
    /// Print glyph outlines, advances and images as JSON lines
    Dump(dump::Args),
    /// Export PNG pages with atlas.json and BMFont files; with no text, of the whole font
    Atlas(atlas::Args),
    /// Describe a font: names, style, metrics, coverage, embedding rights, hinting and tables
    Info(info::Args),
}

fn main() -> ExitCode {
    let outcome = match Command::try_parse() {
        Ok(Command::Render(args)) => render::run(*args),
        Ok(Command::Layout(args)) => layout::run(*args),
        Ok(Command::Dump(args)) => dump::run(args),
        Ok(Command::Atlas(args)) => atlas::run(args),
        Ok(Command::Info(args)) => info::run(args),
        Err(error) => return report_usage(&error),
    };
    match outcome {
        Err(error) if !is_closed_pipe(&*error) => report(&error.to_string(), 1),
        _ => ExitCode::SUCCESS,
    }
}

fn is_closed_pipe(error: &(dyn Error + 'static)) -> bool {
    error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// Prints help whole, and a mistake as one line without clap's usage block.
fn report_usage(error: &clap::Error) -> ExitCode {
    if !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        _ = error.print();
        return ExitCode::from(error.exit_code() as u8);
    }
    let text = error.to_string();
    let is_cause =
        |line: &&str| !line.starts_with("Usage:") && !line.starts_with("For more information");
    let lines: Vec<_> = text
        .lines()
        .take_while(is_cause)
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    report(lines.join(" ").trim_start_matches("error: "), 2)
}

/// Whether a character could move a terminal's cursor, end a line or reorder the text around it.
fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Escapes such characters, so that names from fonts and users cannot steer the terminal.
fn printable(text: &str) -> String {
    let mut line = String::new();
    for character in text.chars() {
        match is_unprintable(character) {
            true => line.extend(character.escape_default()),
            false => line.push(character),
        }
    }
    line
}

/// Prints one line on standard error, which may be closed.
fn warn(message: &str) {
    _ = writeln!(io::stderr(), "gridfit: {}", printable(message));
}

fn report(message: &str, status: u8) -> ExitCode {
    warn(message);
    ExitCode::from(status)
}
