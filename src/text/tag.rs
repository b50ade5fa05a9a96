//! Ranges of a text that mean something to the program: links, effects and its own tags.

use std::{ops::Range, sync::Arc};

/// The name of the tags that are links.
pub(super) const LINK: &str = "link";

/// A link, an effect or one of the program's own tags, with the text that it covers.
///
/// ```
/// use gridfit::Text;
///
/// let text = Text::new("Visit the shop").with_link(10..14, "shop");
/// let tag = &text.tags()[0];
/// assert_eq!((tag.name(), tag.value(), tag.range()), ("link", Some("shop"), 10..14));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag {
    pub(super) range: Range<usize>,
    /// Shared, as every layout of a text has a copy of its tags.
    parts: Arc<Parts>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    name: String,
    /// Whether it is one of the built-in animations, and not a program's own tag of the same name.
    is_effect: bool,
    value: Option<String>,
    arguments: Vec<(String, String)>,
}

impl Tag {
    pub(super) fn new(
        range: Range<usize>,
        name: &str,
        value: Option<String>,
        arguments: Vec<(String, String)>,
    ) -> Self {
        let parts = Arc::new(Parts {
            name: name.into(),
            is_effect: false,
            value,
            arguments,
        });
        Self { range, parts }
    }

    pub(super) fn mark_as_effect(&mut self) {
        Arc::make_mut(&mut self.parts).is_effect = true;
    }

    /// The name, if it is a built-in animation.
    pub(crate) fn effect(&self) -> Option<&str> {
        self.parts.is_effect.then_some(self.name())
    }

    /// The name as the program declared it, or a built-in tag's in lower case.
    pub fn name(&self) -> &str {
        &self.parts.name
    }

    /// The bytes that it covers in [`Text::as_str`](super::Text::as_str). A point tag's range is
    /// empty, and starts where the tag stood.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// What follows the name: `shop` in `<link=shop>`.
    pub fn value(&self) -> Option<&str> {
        self.parts.value.as_deref()
    }

    /// An argument, by its name in any letter case: `0.5` for `volume` in `<sound=door volume=0.5>`.
    pub fn argument(&self, name: &str) -> Option<&str> {
        let mut arguments = self.parts.arguments.iter();
        let found = arguments.find(|(key, _)| key.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_str())
    }
}
