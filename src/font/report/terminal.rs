//! A tree of values as labelled lines and tables, with text from a font escaped and cut short.

use std::fmt::{self, Write};

use super::value::{Value, printable};

/// The longest text shown in a terminal, in characters. Some fonts hold their whole licence.
const MAX_SHOWN: usize = 200;

impl Value {
    fn is_empty(&self) -> bool {
        matches!(self, Self::Missing) || matches!(self, Self::List(items) if items.is_empty())
    }

    /// The value on one line.
    fn inline(&self) -> String {
        let join = |parts: Vec<String>| parts.join(", ");
        match self {
            Self::Missing => "-".into(),
            Self::Flag(flag) => if *flag { "yes" } else { "no" }.into(),
            Self::Literal(json) => json.clone(),
            Self::Text(text) => match text.char_indices().nth(MAX_SHOWN) {
                Some((end, _)) => printable(&text[..end]) + "…",
                None => printable(text),
            },
            Self::List(items) => join(items.iter().map(Self::inline).collect()),
            Self::Record(fields) => {
                let field =
                    |(key, value): &(&str, Self)| format!("{} {}", label(key), value.inline());
                join(fields.iter().map(field).collect())
            }
        }
    }

    /// The rows of a list of records, with their keys as the first.
    fn as_table(&self) -> Option<Vec<Vec<String>>> {
        let Self::List(items) = self else {
            return None;
        };
        let mut rows = Vec::new();
        for item in items {
            let Self::Record(fields) = item else {
                return None;
            };
            if rows.is_empty() {
                rows.push(fields.iter().map(|(key, _)| label(key)).collect());
            }
            rows.push(fields.iter().map(|(_, value)| value.inline()).collect());
        }
        Some(rows)
    }

    /// Writes a record with a line for each field, or a list of records as a table.
    pub(super) fn write_text(&self, out: &mut dyn Write, indent: usize) -> fmt::Result {
        const VALUE_COLUMN: usize = 24;
        let Self::Record(fields) = self else {
            return write_table(out, &self.as_table().unwrap_or_default(), indent);
        };
        for (key, value) in fields.iter().filter(|(_, value)| !value.is_empty()) {
            let is_section = indent == 0 && matches!(value, Self::Record(_) | Self::List(_));
            if is_section || value.as_table().is_some() {
                let gap = if is_section { "\n" } else { "" };
                writeln!(out, "{gap}{:indent$}{}", "", label(key))?;
                value.write_text(out, indent + 2)?;
            } else {
                let room = VALUE_COLUMN - indent;
                write!(out, "{:indent$}{:room$}", "", label(key))?;
                write_wrapped(out, &value.inline(), VALUE_COLUMN)?;
            }
        }
        Ok(())
    }
}

fn label(key: &str) -> String {
    key.replace('_', " ")
}

/// Breaks lines after commas. The cursor is at `indent` already.
fn write_wrapped(out: &mut dyn Write, text: &str, indent: usize) -> fmt::Result {
    const WIDTH: usize = 100;
    let mut line = String::new();
    for part in text.split_inclusive(", ") {
        if !line.is_empty() && indent + line.len() + part.len() > WIDTH {
            write!(out, "{}\n{:indent$}", line.trim_end(), "")?;
            line.clear();
        }
        line += part;
    }
    writeln!(out, "{line}")
}

fn write_table(out: &mut dyn Write, rows: &[Vec<String>], indent: usize) -> fmt::Result {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len))
        .filter_map(width)
        .collect();
    for row in rows {
        let cells = row.iter().zip(&widths);
        let line: String = cells
            .map(|(cell, width)| format!("{cell:width$}  "))
            .collect();
        writeln!(out, "{:indent$}{}", "", line.trim_end())?;
    }
    Ok(())
}
