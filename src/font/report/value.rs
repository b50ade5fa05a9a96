//! A tree of values, written as JSON. Fields keep their order, and text from a font stays text.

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
}
