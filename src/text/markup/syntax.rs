//! How tags, entities and placeholders are written.
//!
//! ```text
//! <name>   <name=value key=value key="a value">   <name/>   </name>
//! ```
//!
//! No tag holds a `<`, even in quotes, so looking for a tag's end never passes the next one's
//! start. That keeps time linear.

const ENTITIES: [(&str, char); 5] = [
    ("&lt;", '<'),
    ("&gt;", '>'),
    ("&amp;", '&'),
    ("&quot;", '"'),
    ("&apos;", '\''),
];

/// A tag as it is written, with entities and placeholders still in its values.
#[derive(Default)]
pub(super) struct Written<'a> {
    /// From `<` to `>`, or to where a tag that is not whole gives out.
    pub source: &'a str,
    pub name: &'a str,
    pub is_closing: bool,
    /// The value after the name has an empty key.
    pub arguments: Vec<(&'a str, &'a str)>,
    pub ending: Ending,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Ending {
    /// It starts like a tag, but does not go on as one.
    #[default]
    Broken,
    Plain,
    /// `/>`.
    Slash,
    /// `/>` right after an unquoted value, which may own the slash, as an address does.
    SlashInValue,
}

/// The tag at the start of the text, which is a `<`, unless that is only text.
pub(super) fn tag(text: &str) -> Option<Written<'_>> {
    let text = &text[..text[1..].find('<').map_or(text.len(), |at| at + 1)];
    let mut rest = &text[1..];
    let mut tag = Written {
        is_closing: skip(&mut rest, '/'),
        name: name(&mut rest)?,
        ..Written::default()
    };
    if let Some(ending) = arguments(&mut rest, &mut tag.arguments) {
        (tag.ending, tag.source) = (ending, &text[..text.len() - rest.len()]);
        return Some(tag);
    }
    tag.source = &text[..text.find('>').map_or(text.len(), |at| at + 1)];
    // `<size 24>` is a slip, but `a<b and c>d` is likelier to be meant.
    let is_slip = tag.name.len() > 1 && tag.source.ends_with('>');
    (is_slip || tag.is_closing || !tag.arguments.is_empty()).then_some(tag)
}

/// Reads up to and with the `>`.
fn arguments<'a>(rest: &mut &'a str, arguments: &mut Vec<(&'a str, &'a str)>) -> Option<Ending> {
    let mut key = "";
    loop {
        let mut ending = Ending::Plain;
        if skip(rest, '=') {
            let is_bare = !rest.starts_with(['"', '\'']);
            let value = value(rest);
            arguments.push((key, value.unwrap_or_default()));
            if value?.ends_with('/') && is_bare && rest.starts_with('>') {
                ending = Ending::SlashInValue;
            }
        } else if !key.is_empty() {
            return None;
        }
        let is_spaced = !take(rest, |c| c.is_ascii_whitespace()).is_empty();
        if skip(rest, '/') {
            return skip(rest, '>').then_some(Ending::Slash);
        }
        if skip(rest, '>') {
            return Some(ending);
        }
        key = name(rest).filter(|_| is_spaced)?;
    }
}

fn name<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let name = take(rest, |c| {
        c.is_ascii_alphanumeric() || matches!(c, '-' | '_')
    });
    (name.starts_with(|c: char| c.is_ascii_alphabetic())).then_some(name)
}

fn value<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let Some(quote) = ['"', '\''].into_iter().find(|&quote| skip(rest, quote)) else {
        return Some(take(rest, |c| c != '>' && !c.is_ascii_whitespace()));
    };
    let value = take(rest, |c| c != quote);
    skip(rest, quote).then_some(value)
}

fn skip(rest: &mut &str, character: char) -> bool {
    let after = rest.strip_prefix(character);
    after.inspect(|after| *rest = after).is_some()
}

fn take<'a>(rest: &mut &'a str, is_taken: impl Fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *rest) = rest.split_at(rest.find(|c| !is_taken(c)).unwrap_or(rest.len()));
    taken
}

/// The character that an entity at the start of the text stands for, and the entity's length.
pub(super) fn entity(text: &str) -> Option<(char, usize)> {
    let starts =
        |name: &str| (text.get(..name.len())).is_some_and(|s| s.eq_ignore_ascii_case(name));
    if let Some((name, character)) = ENTITIES.into_iter().find(|(name, _)| starts(name)) {
        return Some((character, name.len()));
    }
    let mut rest = text.strip_prefix("&#")?;
    let is_hex = skip(&mut rest, 'x') || skip(&mut rest, 'X');
    let radix = if is_hex { 16 } else { 10 };
    let code = u32::from_str_radix(take(&mut rest, |c| c.is_digit(radix)), radix).ok()?;
    let character = char::from_u32(code).filter(|_| skip(&mut rest, ';'))?;
    Some((character, text.len() - rest.len()))
}

/// The name in a placeholder at the start of the text.
pub(super) fn placeholder(text: &str) -> Option<&str> {
    let mut rest = text.strip_prefix('{')?;
    let name = take(&mut rest, |c| c.is_alphanumeric() || "_-.".contains(c));
    (!name.is_empty() && rest.starts_with('}')).then_some(name)
}

pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match (
            character,
            ENTITIES.iter().find(|known| known.1 == character),
        ) {
            (_, Some((entity, _))) => escaped.push_str(entity),
            // Doubled braces would stay double where there are no placeholders.
            ('{', _) => escaped.push_str("&#123;"),
            ('}', _) => escaped.push_str("&#125;"),
            _ => escaped.push(character),
        }
    }
    escaped
}
