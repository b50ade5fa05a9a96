//! `gridfit atlas`: pages and their descriptions, for other engines.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use gridfit::{AtlasExport, BmFontFormat, GlyphId, Style, Text};

use crate::{
    args::GlyphArgs,
    input::{FontArgs, TextArgs},
};

/// Exports of fewer steps end before anyone could read about their progress.
const STEPS_WORTH_SHOWING: usize = 10_000;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    /// What most engines read
    Text,
    /// What Phaser reads
    Xml,
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    text: TextArgs,
    /// Pixels per em, as in 12,16
    #[arg(long, required = true, value_delimiter = ',', value_parser = crate::numbers::size)]
    sizes: Vec<f32>,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    fonts: FontArgs,
    #[command(flatten)]
    glyphs: GlyphArgs,
    /// The longest side of a page
    #[arg(long, value_name = "PX", default_value_t = 2048)]
    #[arg(value_parser = clap::value_parser!(u32).range(16..=8192))]
    page_size: u32,
    /// Empty pixels between glyphs
    #[arg(long, value_name = "PX", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=64))]
    padding: u32,
    /// Leave out the kerning pairs
    #[arg(long)]
    no_kerning: bool,
    /// The form of the .fnt files
    #[arg(long, value_name = "FORM", value_enum, default_value_t = Form::Text)]
    bmfont: Form,
}

pub fn run(args: Args) -> crate::Outcome {
    let (font, mut fonts) = args.fonts.open(&Style::new())?;
    // One font serves every size, so the layout below must not give it another optical size.
    let optical = font.axes().into_iter().find(|axis| axis.tag == "opsz");
    let font = font.with_variations(optical.map(|axis| ("opsz", axis.value)).as_slice())?;
    let mut export = AtlasExport::new(&font, &args.sizes)
        .with_options(args.glyphs.options())
        .with_page_size(args.page_size)
        .with_padding(args.padding)
        .with_kerning(!args.no_kerning)
        .with_bmfont(match args.bmfont {
            Form::Text => BmFontFormat::Text,
            Form::Xml => BmFontFormat::Xml,
        });
    if let Some(text) = args.text.read()? {
        export = export.with_text(&text);
        // A layout finds the fallback fonts, and the glyphs that only shaping leads to.
        let layout = fonts.layout(&Text::new(text).with_font(&font))?;
        for run in layout.lines().iter().flat_map(|line| line.runs()) {
            let glyphs = run.glyphs().iter().map(|glyph| glyph.id);
            export = export.with_glyphs(run.font(), glyphs.filter(|&id| id != GlyphId(0)));
        }
    }

    let mut progress = Progress::new();
    let files = export.build_with_progress(|done, total| progress.show(done, total));
    progress.finish();
    let files = files?;
    for warning in files.warnings() {
        crate::warn(&format!("warning: {warning}"));
    }
    files.write(&args.output)?;
    let mut out = io::stdout().lock();
    for (name, _) in files.iter() {
        let path = args.output.join(name);
        writeln!(out, "{}", crate::printable(&path.to_string_lossy()))?;
    }
    Ok(())
}

/// One line that counts up on a terminal, and a line for every tenth in a log.
struct Progress {
    is_terminal: bool,
    percent: usize,
}

impl Progress {
    fn new() -> Self {
        let is_terminal = io::stderr().is_terminal();
        Self {
            is_terminal,
            percent: 0,
        }
    }

    fn show(&mut self, done: usize, total: usize) {
        let (step, end) = if self.is_terminal {
            (1, '\r')
        } else {
            (10, '\n')
        };
        let percent = 100 * done / total;
        if total >= STEPS_WORTH_SHOWING && percent >= self.percent + step {
            self.percent = percent;
            // An export is worth finishing even if nobody can be told about it.
            let _ = write!(io::stderr(), "exporting: {percent}%{end}");
        }
    }

    fn finish(self) {
        if self.is_terminal && self.percent > 0 {
            let _ = writeln!(io::stderr());
        }
    }
}
