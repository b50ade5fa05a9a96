//! The pass over the markup: what is open, what each tag adds to the text, and where a fault is.

use std::collections::HashMap;

use super::{
    Declared, Markup,
    builtin::{self, Meaning, needed},
    isolate::Value,
    syntax::{self, Ending, Written},
};
use crate::{
    error::{Error, Result},
    text::{
        Style, Tag, Text,
        content::{FontTag, Ruby},
        limits::{MAX_SPAN_DEPTH, MAX_TEXT_BYTES},
        style::Typeface,
    },
};

/// Half of what layout takes, which leaves room for the program's own spans.
const MAX_DEPTH: usize = MAX_SPAN_DEPTH / 2;
const MAX_TAGS: usize = 1 << 16;
/// The keys and values of one tag, once they are filled in.
const MAX_ARGUMENT_BYTES: usize = 1024;
/// How much of a tag a message quotes.
const QUOTED_CHARACTERS: usize = 60;

/// What a tag's name stands for.
#[derive(Clone, Copy)]
enum Definition<'a> {
    Own(&'a Declared),
    Style(&'a Style),
    Builtin(Meaning),
}

impl Definition<'_> {
    fn is_point(self) -> bool {
        match self {
            Self::Own(declared) => declared.is_point,
            Self::Style(_) => false,
            Self::Builtin(meaning) => matches!(meaning, Meaning::Icon | Meaning::LineBreak),
        }
    }
}

/// What an open tag has begun, by its index in the text.
#[derive(Clone, Copy)]
enum Begun {
    Span(usize),
    Tag(usize),
    Ruby(usize),
    /// It was shown as text, and so will its closing tag be, which then ends no outer one.
    Fault,
}

/// A byte of the markup, with its line and its column in characters. It only moves forward.
struct Place {
    byte: usize,
    line: usize,
    column: usize,
}

pub(super) struct Parser<'a> {
    markup: &'a Markup,
    source: &'a str,
    /// Without them, braces are text.
    values: Option<HashMap<&'a str, Value>>,
    text: Text,
    open: Vec<(&'a str, Begun)>,
    tag_count: usize,
    place: Place,
}

impl<'a> Parser<'a> {
    pub fn new(
        markup: &'a Markup,
        source: &'a str,
        values: Option<HashMap<&'a str, Value>>,
    ) -> Self {
        Self {
            markup,
            source,
            values,
            text: Text::default(),
            open: Vec::new(),
            tag_count: 0,
            place: Place {
                byte: 0,
                line: 1,
                column: 1,
            },
        }
    }

    pub fn run(mut self) -> Result<Text> {
        let mut at = 0;
        while at < self.source.len() {
            let (written, outcome) = self.step(at);
            at += match outcome {
                Ok(()) => written.len(),
                // What follows the bracket is then read as any other text.
                Err(_) if self.markup.is_lenient => {
                    self.text.string.push_str(&written[..1]);
                    1
                }
                Err(error) => return Err(error.within(self.subject(written, at))),
            };
            if self.source.len().max(self.text.string.len()) > MAX_TEXT_BYTES {
                return Err(Error::limit(format!(
                    "markup and its text hold at most {MAX_TEXT_BYTES} bytes: split it"
                )));
            }
        }
        while let Some((_, begun)) = self.open.pop() {
            self.end(begun);
        }
        Ok(self.text)
    }

    /// Reads one tag, entity, placeholder or stretch of text.
    fn step(&mut self, at: usize) -> (&'a str, Result<()>) {
        let rest = &self.source[at..];
        if rest.starts_with('<')
            && let Some(tag) = syntax::tag(rest)
        {
            match (self.define(tag.name), tag.ending) {
                // Such as `x<y=3`.
                (None, Ending::Broken) => {}
                (None, _) => return (tag.source, Err(fault("there is no such tag"))),
                (Some((name, definition)), _) => {
                    return (tag.source, self.tag(name, definition, tag, at));
                }
            }
        }
        let mut buffer = [0; 4];
        let form: fn(&Value) -> &String = match self.text.string.chars().next_back() {
            Some(last) if !last.is_whitespace() => |value| &value.in_text,
            _ => |value| &value.after_space,
        };
        let (len, piece) = piece(rest, self.values.as_ref(), form, &mut buffer);
        let outcome = piece.map(|piece| self.text.string.push_str(piece));
        (&rest[..len], outcome)
    }

    /// The one name that a tag's spellings share, and what it stands for.
    fn define(&self, name: &str) -> Option<(&'a str, Definition<'a>)> {
        let name = name.to_ascii_lowercase();
        if let Some(declared) = self.markup.tags.get(&name) {
            return Some((&declared.name, Definition::Own(declared)));
        }
        if let Some((name, style)) = self.markup.styles.get_key_value(&name) {
            return Some((name, Definition::Style(style)));
        }
        builtin::find(&name).map(|(name, meaning)| (name, Definition::Builtin(meaning)))
    }

    fn tag(&mut self, name: &'a str, what: Definition, mut tag: Written, at: usize) -> Result<()> {
        if tag.ending == Ending::Broken {
            return Err(fault(
                "write <name=value key=value> or </name>, with quotes around a value that has spaces",
            ));
        }
        if tag.is_closing {
            return self.close(name, &tag);
        }
        if what.is_point()
            && tag.ending == Ending::SlashInValue
            && let Some((_, value)) = tag.arguments.last_mut()
        {
            *value = &value[..value.len() - 1];
        }
        let stays_open = !what.is_point() && tag.ending != Ending::Slash;
        if stays_open && self.open.len() == MAX_DEPTH {
            return Err(Error::limit(format!(
                "at most {MAX_DEPTH} tags may be open at once"
            )));
        }
        let begun = self.begin(name, what, &tag, at);
        if stays_open {
            let entry = begun.clone().ok().flatten().unwrap_or(Begun::Fault);
            self.open.push((name, entry));
        }
        begun.map(|_| self.tag_count += 1)
    }

    /// Adds an opening tag to the text, as yet with an empty range.
    fn begin(
        &mut self,
        name: &str,
        definition: Definition,
        tag: &Written,
        at: usize,
    ) -> Result<Option<Begun>> {
        if self.tag_count == MAX_TAGS {
            return Err(Error::limit(format!(
                "one text holds at most {MAX_TAGS} tags"
            )));
        }
        let mut arguments = self.filled(&tag.arguments)?;
        let markup = self.markup;
        let style = match definition {
            Definition::Own(_) => return Ok(Some(self.begin_tag(name, arguments))),
            Definition::Builtin(Meaning::Link) => {
                let first = arguments.first().filter(|(key, _)| key.is_empty());
                needed(first.map_or("", |(_, target)| target))?;
                return Ok(Some(self.begin_tag(name, arguments)));
            }
            Definition::Builtin(Meaning::Effect(keys)) => {
                builtin::check_effect(keys, &mut arguments)?;
                let begun = self.begin_tag(name, arguments);
                self.text
                    .tags
                    .last_mut()
                    .into_iter()
                    .for_each(Tag::mark_as_effect);
                return Ok(Some(begun));
            }
            Definition::Builtin(Meaning::Ruby) => {
                return self.begin_ruby(only_value(&arguments)?).map(Some);
            }
            Definition::Builtin(Meaning::Icon) => {
                let icon = named(&markup.icons, "icon", only_value(&arguments)?)?;
                self.text.push_icon(icon, Style::new());
                return Ok(None);
            }
            Definition::Builtin(Meaning::LineBreak) | Definition::Style(_)
                if !arguments.is_empty() =>
            {
                return Err(fault("it takes no value"));
            }
            Definition::Builtin(Meaning::LineBreak) => {
                self.text.string.push('\n');
                return Ok(None);
            }
            Definition::Style(style) => style.clone(),
            Definition::Builtin(Meaning::NamedStyle) => {
                named(&markup.styles, "style", only_value(&arguments)?)?.clone()
            }
            Definition::Builtin(Meaning::Styles(styled)) => {
                let style = styled(Style::new(), only_value(&arguments)?)?;
                if let Some(Typeface::Family(_)) = style.typeface {
                    let subject = (!markup.is_lenient).then(|| self.subject(tag.source, at));
                    let span = self.text.spans.len();
                    self.text.font_tags.push(FontTag { span, subject });
                }
                style
            }
        };
        self.text.push("", style);
        Ok(Some(Begun::Span(self.text.spans.len() - 1)))
    }

    fn begin_tag(&mut self, name: &str, mut arguments: Vec<(String, String)>) -> Begun {
        let has_value = arguments.first().is_some_and(|(key, _)| key.is_empty());
        let value = has_value.then(|| arguments.remove(0).1);
        let (start, tags) = (self.text.string.len(), &mut self.text.tags);
        tags.push(Tag::new(start..start, name, value, arguments));
        Begun::Tag(tags.len() - 1)
    }

    fn begin_ruby(&mut self, reading: &str) -> Result<Begun> {
        if (self.open.iter()).any(|(_, begun)| matches!(begun, Begun::Ruby(_))) {
            return Err(fault("another <ruby> is still open"));
        }
        let (start, rubies) = (self.text.string.len(), &mut self.text.rubies);
        rubies.push(Ruby {
            base: start..start,
            reading: needed(reading)?.into(),
        });
        Ok(Begun::Ruby(rubies.len() - 1))
    }

    /// Ends the latest open tag of a name. Others that were opened since stay open.
    fn close(&mut self, name: &str, tag: &Written) -> Result<()> {
        if !tag.arguments.is_empty() || tag.ending != Ending::Plain {
            return Err(fault("a closing tag has only its name"));
        }
        let latest = self.open.iter().rposition(|(other, _)| *other == name);
        match latest.map(|index| self.open.remove(index).1) {
            None | Some(Begun::Fault) => Err(fault("no such tag is open")),
            Some(begun) => {
                self.end(begun);
                Ok(())
            }
        }
    }

    fn end(&mut self, begun: Begun) {
        let end = self.text.string.len();
        match begun {
            Begun::Span(index) => self.text.spans[index].0.end = end,
            Begun::Tag(index) => self.text.tags[index].range.end = end,
            Begun::Ruby(index) => self.text.rubies[index].base.end = end,
            Begun::Fault => {}
        }
    }

    /// Arguments with their entities and placeholders replaced. The tag has been taken apart
    /// already, so nothing in a value can end it or add an argument.
    fn filled(&self, arguments: &[(&str, &str)]) -> Result<Vec<(String, String)>> {
        let mut room = MAX_ARGUMENT_BYTES;
        let mut spend = |text: &str| {
            room = room.checked_sub(text.len()).ok_or_else(|| {
                Error::limit(format!("its arguments are over {MAX_ARGUMENT_BYTES} bytes"))
            })?;
            Ok::<(), Error>(())
        };
        let fill = |&(key, mut rest): &(&str, &str)| {
            spend(key)?;
            let (mut value, mut buffer) = (String::new(), [0; 4]);
            while !rest.is_empty() {
                let (len, piece) = piece(rest, self.values.as_ref(), |v| &v.in_tag, &mut buffer);
                let piece = piece?;
                spend(piece)?;
                value.push_str(piece);
                rest = &rest[len..];
            }
            Ok((key.into(), value))
        };
        arguments.iter().map(fill).collect()
    }

    /// What is written at a byte, and where, on one line.
    fn subject(&mut self, written: &str, at: usize) -> String {
        let Place { byte, line, column } = &mut self.place;
        for character in self.source[*byte..at].chars() {
            (*line, *column) = match character {
                '\n' => (*line + 1, 1),
                _ => (*line, *column + 1),
            };
        }
        *byte = at;
        let mut characters = written
            .chars()
            .map(|c| if c.is_control() { ' ' } else { c });
        let mut quoted: String = characters.by_ref().take(QUOTED_CHARACTERS).collect();
        quoted.extend(characters.next().map(|_| '…'));
        format!("{quoted} at line {line}, column {column} (byte {byte})")
    }
}

/// The length of the entity, placeholder or plain text that `rest` starts with, and what it
/// stands for.
fn piece<'a>(
    rest: &'a str,
    values: Option<&'a HashMap<&str, Value>>,
    form: fn(&Value) -> &String,
    buffer: &'a mut [u8; 4],
) -> (usize, Result<&'a str>) {
    if let Some((character, len)) = syntax::entity(rest) {
        return (len, Ok(character.encode_utf8(buffer)));
    }
    if let Some(values) = values {
        if rest.starts_with("{{") || rest.starts_with("}}") {
            return (2, Ok(&rest[..1]));
        }
        if let Some(name) = syntax::placeholder(rest) {
            let value = values.get(name).map(|value| form(value).as_str());
            let value = value.ok_or_else(|| fault("no value is given for the placeholder"));
            return (name.len() + 2, value);
        }
    }
    let next = rest.bytes().skip(1).position(|b| b"<&{}".contains(&b));
    let len = next.map_or(rest.len(), |at| at + 1);
    (len, Ok(&rest[..len]))
}

/// The value of a tag that takes nothing else, or an empty one.
fn only_value(arguments: &[(String, String)]) -> Result<&str> {
    match arguments.iter().find(|(key, _)| !key.is_empty()) {
        Some((key, _)) => Err(fault(&format!("it has no argument named {key}"))),
        None => arguments.first().map_or(Ok(""), |(_, value)| needed(value)),
    }
}

fn named<'a, T>(things: &'a HashMap<String, T>, kind: &str, name: &str) -> Result<&'a T> {
    let found = things.get(&needed(name)?.to_lowercase());
    found.ok_or_else(|| fault(&format!("there is no {kind} named {name:?}")))
}

fn fault(message: &str) -> Error {
    Error::invalid_argument(message)
}
