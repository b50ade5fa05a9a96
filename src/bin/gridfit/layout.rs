//! `gridfit layout`: where each glyph goes, as JSON lines.

use std::io::{self, BufWriter, Write};

use crate::{Outcome, input::LayoutArgs};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").args(["text", "text_file"]).required(true))]
pub struct Args {
    #[command(flatten)]
    layout: LayoutArgs,
}

pub fn run(Args { layout: args }: Args) -> Outcome {
    let text = args.text()?.unwrap_or_default();
    let layout = args.lay_out(&mut args.fonts()?.1, text)?;
    let mut out = BufWriter::new(io::stdout().lock());
    for (index, line) in layout.lines().iter().enumerate() {
        for run in line.runs() {
            let font = json_string(run.font().family_name());
            for glyph in run.glyphs() {
                // The sum turns -0 into 0.
                let [x, y, advance] = [glyph.x, glyph.y, glyph.advance].map(|pixels| pixels + 0.0);
                let (cluster, id) = (glyph.cluster, glyph.id.0);
                write!(
                    out,
                    r#"{{"line":{index},"cluster":{cluster},"font":{font},"glyph":{id},"#
                )?;
                writeln!(out, r#""x":{x},"y":{y},"advance":{advance}}}"#)?;
            }
        }
    }
    Ok(out.flush()?)
}

/// JSON lets some characters through that a terminal would obey.
fn json_string(text: &str) -> String {
    let escape = |c: char| match crate::is_unprintable(c) {
        true => format!("\\u{:04x}", u32::from(c)),
        false => c.into(),
    };
    serde_json::Value::from(text)
        .to_string()
        .chars()
        .map(escape)
        .collect()
}
