//! A tree of values, written as JSON or as text for a terminal. Fields keep their order, and text
//! from a font stays text in both forms.

use std::fmt::{self, Write};

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Missing,
    Flag(bool),
    /// A number, or anything else that is already written as JSON.
    Literal(String),
    Text(String),
    List(Vec<Value>),
    Record(Vec<(&'static str, Value)>),
}

/// A [`Value::Record`] with its fields in the order written.
macro_rules! record {
    ($($key:ident: $value:expr),* $(,)?) => {
        Value::Record(vec![$((stringify!($key), Value::from($value))),*])
    };
}
pub(crate) use record;

macro_rules! from_numbers {
    ($($number:ty),*) => {$(
        impl From<$number> for Value {
            fn from(number: $number) -> Self {
                Self::Literal((number + 0 as $number).to_string()) // the sum turns -0 into 0
            }
        }
    )*};
}
from_numbers!(u8, i8, u16, u32, i32, usize, f32);

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// Whether a character could move a terminal's cursor, end a line or reorder the text around it.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with its unprintable characters escaped.
pub(crate) fn printable(text: &str) -> String {
    let escape = |character: char| match is_unprintable(character) {
        true => character.escape_default().to_string(),
        false => character.into(),
    };
    text.chars().map(escape).collect()
}

/// The longest text shown in a terminal, in characters. Some fonts hold their whole licence.
const MAX_SHOWN: usize = 200;

impl Value {
    /// The same JSON, held as one string, which takes a fraction of the memory.
    pub fn compact(self) -> Self {
        Self::Literal(self.to_json())
    }

    pub fn to_json(&self) -> String {
        let mut json = String::new();
        self.write_json(&mut json).expect("a String takes any text");
        json
    }

    fn write_json(&self, out: &mut String) -> fmt::Result {
        let separator = |index: usize| if index == 0 { "" } else { "," };
        match self {
            Self::Missing => out.write_str("null"),
            Self::Flag(flag) => write!(out, "{flag}"),
            Self::Literal(json) => out.write_str(json),
            Self::Text(text) => {
                out.push('"');
                for character in text.chars() {
                    match character {
                        '"' | '\\' => write!(out, "\\{character}")?,
                        _ if is_unprintable(character) => {
                            write!(out, "\\u{:04x}", character as u32)?
                        }
                        _ => out.push(character),
                    }
                }
                out.write_char('"')
            }
            Self::List(items) => {
                out.push('[');
                for (index, item) in items.iter().enumerate() {
                    out.push_str(separator(index));
                    item.write_json(out)?;
                }
                out.write_char(']')
            }
            Self::Record(fields) => {
                out.push('{');
                for (index, (key, value)) in fields.iter().enumerate() {
                    write!(out, "{}\"{key}\":", separator(index))?;
                    value.write_json(out)?;
                }
                out.write_char('}')
            }
        }
    }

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
    pub fn write_text(&self, out: &mut dyn Write, indent: usize) -> fmt::Result {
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
