//! `gridfit dump`: outlines, advances and images as JSON lines, or a hash of them.

mod digest;
mod json;

use std::{
    io::{self, BufWriter},
    ops::RangeInclusive,
    path::PathBuf,
};

use gridfit::{Font, GlyphId, GlyphImage, Outline, Rasterizer, ScaledFont, Style};

use crate::{
    Outcome,
    args::{FaceArgs, GlyphArgs},
    device::{Gpu, quieten_wayland},
    input::open_face,
    numbers::size,
};
use digest::Digest;
use json::Json;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Coverage {
    /// The scan converters
    Cpu,
    /// The compute shader
    Gpu,
}

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A font file or a family name
    font: PathBuf,
    /// Sizes in pixels per em, as in 9,12.5
    #[arg(long, required = true, value_delimiter = ',', value_parser = size)]
    sizes: Vec<f32>,
    /// Glyph ids, as in 3,7,20-40 [default: every glyph]
    #[arg(long, value_delimiter = ',', value_parser = id_range, conflicts_with = "text")]
    glyphs: Vec<RangeInclusive<u32>>,
    /// The glyphs of these characters
    #[arg(long)]
    text: Option<String>,
    /// Add each glyph's image
    #[arg(long)]
    bitmap: bool,
    /// Let embedded bitmaps replace outlines
    #[arg(long)]
    strikes: bool,
    /// Where images come from
    #[arg(long, value_enum, default_value_t = Coverage::Cpu)]
    coverage: Coverage,
    /// Print only a hash of all of it
    #[arg(long)]
    digest: bool,
    #[command(flatten)]
    face: FaceArgs,
    #[command(flatten)]
    look: GlyphArgs,
}

fn id_range(text: &str) -> Result<RangeInclusive<u32>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("write a glyph id or a rising range of them, as in 7 or 20-40".to_owned()),
    }
}

impl Args {
    fn glyph_ranges(&self, font: &Font) -> Result<Vec<RangeInclusive<u32>>, String> {
        let count = font.glyph_count();
        if let Some(range) = self.glyphs.iter().find(|range| *range.end() >= count) {
            return Err(format!(
                "there is no glyph {}: the font has {count}",
                range.end()
            ));
        }
        let id = |character| font.glyph(character).unwrap_or_default().0;
        Ok(match &self.text {
            Some(text) => text.chars().map(id).map(|id| id..=id).collect(),
            None if self.glyphs.is_empty() => vec![0..=count - 1],
            None => self.glyphs.clone(),
        })
    }
}

/// Where records go. Each is a `begin`, perhaps an `image`, and an `end`.
trait Sink {
    fn begin(&mut self, glyph: GlyphId, size: f32, advance: f32, outline: &Outline);
    fn image(&mut self, image: &GlyphImage);
    fn end(&mut self) -> io::Result<()>;
    fn finish(&mut self) -> io::Result<()>;
}

pub fn run(args: Args) -> Outcome {
    if args.coverage == Coverage::Gpu {
        quieten_wayland();
    }
    match args.digest {
        true => dump(&args, Digest::default()),
        false => dump(&args, Json::new(BufWriter::new(io::stdout().lock()))),
    }
}

/// A damaged glyph is reported at the end, so that it does not hide the others.
fn dump(args: &Args, mut sink: impl Sink) -> Outcome {
    let font = open_face(&args.font, &args.face, &Style::new())?;
    let glyphs = args.glyph_ranges(&font)?;
    let options = args
        .look
        .options()
        .with_strikes(args.strikes)
        .with_color_glyphs(false);
    let mut rasterizer = Rasterizer::new();
    let mut renderer = match args.coverage {
        Coverage::Cpu => None,
        Coverage::Gpu => Some(Gpu::new()?.renderer()),
    };
    let (mut first_failure, mut failures) = (None, 0);
    for &size in &args.sizes {
        let scaled = ScaledFont::new(&font, size, options)?;
        if let Some(error) = scaled.hint_error() {
            crate::warn(&format!("size {size} is unhinted: {error}"));
        }
        for glyph in glyphs.iter().cloned().flatten().map(GlyphId) {
            let mut record = || -> gridfit::Result<()> {
                let is_picture = scaled.is_picture(glyph);
                if is_picture {
                    sink.begin(
                        glyph,
                        size,
                        rasterizer.advance(&scaled, glyph)?,
                        &Outline::default(),
                    );
                } else {
                    let outline = rasterizer.outline(&scaled, glyph)?;
                    sink.begin(glyph, size, outline.advance(), outline);
                }
                match renderer.as_mut().filter(|_| !is_picture) {
                    _ if !args.bitmap => {}
                    Some(renderer) => sink.image(&renderer.coverage(&scaled, glyph)?),
                    None => sink.image(rasterizer.image(&scaled, glyph)?),
                }
                Ok(())
            };
            match record() {
                Ok(()) => sink.end()?,
                Err(error) => {
                    first_failure.get_or_insert(format!("size {size}: {error}"));
                    failures += 1;
                }
            }
        }
    }
    sink.finish()?;
    match (first_failure, failures) {
        (None, _) => Ok(()),
        (Some(failure), 1) => Err(failure.into()),
        (Some(failure), _) => Err(format!("{failure} (and {} more)", failures - 1).into()),
    }
}
