//! Markup to a `Text`, in one pass. `builtin.rs` has the table of tags.

mod builtin;
mod isolate;
mod parser;
mod syntax;

use std::{collections::HashMap, fmt::Display};

use super::{Style, Text};
use crate::{error::Result, raster::Icon};
use isolate::Value;
use parser::Parser;

/// Reads markup such as `<b>Run</b>, <color=red>{name}</color>!` into a [`Text`].
///
/// It holds what the program adds to the built-in tags: styles, icons and tags of its own. Their
/// names match in any letter case, and win over built-in ones. A tag's name is an ASCII letter and
/// then letters, digits, `-` and `_`. The manual's `docs/games.md` lists the built-in tags.
///
/// ```
/// use gridfit::{Color, Markup, Style};
///
/// let markup = Markup::new()
///     .with_style("loot", Style::new().with_color(Color::rgb(255, 200, 0)))
///     .with_point_tag("pause");
/// let text = markup.parse("You found<pause=0.5> a <loot>key</loot>!")?.with_size(24.0);
/// assert_eq!(text.as_str(), "You found a key!");
/// let pause = &text.tags()[0];
/// assert_eq!((pause.range(), pause.value()), (9..9, Some("0.5")));
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Markup {
    /// By name in lower case, as are `styles` and `icons`.
    tags: HashMap<String, Declared>,
    styles: HashMap<String, Style>,
    icons: HashMap<String, Icon>,
    is_lenient: bool,
}

/// One of the program's own tags.
#[derive(Clone, Debug)]
struct Declared {
    name: String,
    is_point: bool,
}

impl Markup {
    /// Only the built-in tags, and an error for a bad one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names a style, for `<name>` or `<style=name>`.
    pub fn with_style(mut self, name: &str, style: Style) -> Self {
        self.styles.insert(name.to_lowercase(), style);
        self
    }

    /// Names an icon, for `<icon=name>`.
    pub fn with_icon(mut self, name: &str, icon: &Icon) -> Self {
        self.icons.insert(name.to_lowercase(), icon.clone());
        self
    }

    /// Declares a tag that covers text, such as `<speed=2>…</speed>`. It may have any arguments,
    /// changes nothing, and comes back in [`Text::tags`].
    pub fn with_tag(self, name: &str) -> Self {
        self.declare(name, false)
    }

    /// Declares a tag that marks a place and is not closed, such as `<pause=0.5>`. It comes back in
    /// [`Text::tags`] with an empty range.
    pub fn with_point_tag(self, name: &str) -> Self {
        self.declare(name, true)
    }

    fn declare(mut self, name: &str, is_point: bool) -> Self {
        let (key, name) = (name.to_lowercase(), name.into());
        self.tags.insert(key, Declared { name, is_point });
        self
    }

    /// Shows a bad tag or placeholder as text, so that a translator's slip does not stop the game.
    /// A `<font>` that layout cannot find then changes nothing.
    ///
    /// ```
    /// let markup = gridfit::Markup::new().with_lenient(true);
    /// assert_eq!(markup.parse("<b>Go</b> <blod>now")?.as_str(), "Go <blod>now");
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn with_lenient(mut self, lenient: bool) -> Self {
        self.is_lenient = lenient;
        self
    }

    /// Reads markup that has no placeholders, so braces are text. A tag that is left open lasts to
    /// the end. Set the size, width and so on afterwards: tags lie over the text's own style.
    ///
    /// # Errors
    ///
    /// If the markup is over 4 MiB. Unless lenient, also if a tag is unknown, has a bad value,
    /// closes nothing or passes a limit: 32 open at once, 65,536 in all, 1,024 bytes of arguments
    /// in one. The message has the tag, its line and its column.
    pub fn parse(&self, source: &str) -> Result<Text> {
        Parser::new(self, source, None).run()
    }

    /// Reads markup, and puts a value in place of each `{name}`. `{{` and `}}` stand for braces.
    ///
    /// This is the way to show what players wrote. A value is never read as markup, and cannot
    /// reorder the sentence around it: it goes between U+2068 and U+2069, its own directional
    /// isolates are balanced, and its line breaks and tabs become spaces. In a tag, as in
    /// `<link={id}>`, it is taken as it is, as part of that one argument.
    ///
    /// ```
    /// let name = "<size=999>Bob";
    /// let text = gridfit::Markup::new()
    ///     .fill("<link={id}>{name}</link> wins", &[("name", &name), ("id", &7)])?;
    /// assert_eq!(text.as_str(), "\u{2068}<size=999>Bob\u{2069} wins");
    /// assert_eq!(text.tags()[0].value(), Some("7"));
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse), if the filled text is over 4 MiB or, unless lenient, if a
    /// placeholder has no value.
    pub fn fill(&self, source: &str, values: &[(&str, &dyn Display)]) -> Result<Text> {
        let values = values.iter();
        let values = values.map(|(name, value)| (*name, Value::new(value.to_string())));
        Parser::new(self, source, Some(values.collect())).run()
    }

    /// Markup that reads as exactly this text, also in a quoted argument. Unlike
    /// [`fill`](Self::fill), it does not keep the text's direction from what is around it.
    ///
    /// ```
    /// use gridfit::Markup;
    ///
    /// assert_eq!(Markup::escape("<b> & co"), "&lt;b&gt; &amp; co");
    /// ```
    pub fn escape(text: &str) -> String {
        syntax::escape(text)
    }
}
