//! The options that read the text as markup.

use std::{error::Error, fmt::Display, fs::File, io::BufReader};

use gridfit::{Icon, Markup, Text};

#[derive(clap::Args)]
#[command(next_help_heading = "Markup")]
pub struct MarkupArgs {
    /// Read the text as markup, as in '<b>Run</b>, <color=red>now</color>!'
    #[arg(long)]
    markup: bool,
    /// Show a bad tag as text
    #[arg(long, requires = "markup")]
    lenient: bool,
    /// Fill the placeholder {NAME} with text that is never read as markup; repeatable
    #[arg(long, value_name = "NAME=TEXT", requires = "markup", value_parser = named)]
    value: Vec<(String, String)>,
    /// Name a PNG file for <icon=NAME>; repeatable
    #[arg(long, value_name = "NAME=FILE", requires = "markup", value_parser = named)]
    icon: Vec<(String, String)>,
}

fn named(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("start with a name and =")?;
    Ok((name.into(), value.into()))
}

impl MarkupArgs {
    pub fn read(&self, source: String) -> Result<Text, Box<dyn Error>> {
        if !self.markup {
            return Ok(Text::new(source));
        }
        let mut markup = Markup::new().with_lenient(self.lenient);
        for (name, path) in &self.icon {
            let icon = open_icon(path).map_err(|error| format!("{path}: {error}"))?;
            markup = markup.with_icon(name, &icon);
        }
        let values = self.value.iter();
        let values = values.map(|(name, value)| (name.as_str(), value as &dyn Display));
        Ok(match self.value.is_empty() {
            true => markup.parse(&source)?,
            false => markup.fill(&source, &Vec::from_iter(values))?,
        })
    }
}

fn open_icon(path: &str) -> Result<Icon, Box<dyn Error>> {
    const MAX_SIDE: u32 = 8192;
    let mut decoder = png::Decoder::new(BufReader::new(File::open(path)?));
    decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
    let mut reader = decoder.read_info()?;
    let (width, height) = reader.info().size();
    let Some(len) = (reader.output_buffer_size()).filter(|_| width.max(height) <= MAX_SIDE) else {
        return Err(format!("an icon is at most {MAX_SIDE} pixels a side").into());
    };
    let mut pixels = vec![0; len];
    if reader.next_frame(&mut pixels)?.color_type == png::ColorType::GrayscaleAlpha {
        let pairs = pixels.as_chunks().0.iter();
        pixels = pairs
            .flat_map(|&[gray, alpha]| [gray, gray, gray, alpha])
            .collect();
    }
    Ok(Icon::from_rgba(&pixels, width, height)?)
}
