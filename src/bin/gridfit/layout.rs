//! `gridfit layout`: where each glyph goes, as JSON lines.

use std::{
    collections::BTreeSet,
    io::{self, BufWriter, Write},
};

use gridfit::Layout;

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
    warn_of_missing_glyphs(&layout);
    let mut out = BufWriter::new(io::stdout().lock());
    for (index, line) in layout.lines().iter().enumerate() {
        for run in line.runs() {
            let font = json_string(run.font().family_name());
            let ruby = if run.is_ruby() { r#","ruby":true"# } else { "" };
            for glyph in run.glyphs() {
                // The sum turns -0 into 0.
                let [x, y, advance] = [glyph.x, glyph.y, glyph.advance].map(|pixels| pixels + 0.0);
                let (cluster, id) = (glyph.cluster, glyph.id.0);
                write!(
                    out,
                    r#"{{"line":{index},"cluster":{cluster},"font":{font},"glyph":{id},"#
                )?;
                writeln!(out, r#""x":{x},"y":{y},"advance":{advance}{ruby}}}"#)?;
            }
        }
    }
    Ok(out.flush()?)
}

/// Names the characters that no font has, or has only as artwork that cannot be drawn.
pub fn warn_of_missing_glyphs(layout: &Layout) {
    const SHOWN: usize = 8;
    let mut missing = BTreeSet::new();
    let runs = layout.lines().iter().flat_map(|line| line.runs());
    let mut ruby = runs
        .filter(|run| run.is_ruby())
        .flat_map(|run| run.glyphs());
    if let Some(glyph) = ruby.find(|glyph| glyph.id.0 == 0) {
        let at = glyph.cluster;
        crate::warn(&format!("warning: no font can draw the ruby at byte {at}"));
    }
    for line in layout.lines() {
        for run in line.runs().iter().filter(|run| !run.is_ruby()) {
            let clusters = run.glyphs().chunk_by(|a, b| a.cluster == b.cluster);
            for glyphs in clusters.filter(|glyphs| glyphs.iter().any(|glyph| glyph.id.0 == 0)) {
                // A hyphen or an ellipsis is past the line's end, and so has no text.
                let text = &layout.text()[glyphs[0].cluster..line.range().end];
                // Where a base was found, it is one of its marks that is missing.
                let lacks = |&character: &char| run.font().glyph(character).is_none();
                let lacking = text.chars().take(glyphs.len()).find(lacks);
                missing.extend(lacking.or(text.chars().next()));
            }
        }
    }
    let code = |&character: &char| format!("U+{:04X}", u32::from(character));
    let shown = Vec::from_iter(missing.iter().take(SHOWN).map(code)).join(", ");
    match missing.len() {
        0 => {}
        1..=SHOWN => crate::warn(&format!("warning: no font can draw {shown}")),
        count => {
            let more = count - SHOWN;
            crate::warn(&format!(
                "warning: no font can draw {shown} and {more} more"
            ));
        }
    }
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
