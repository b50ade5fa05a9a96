//! Keeping a value's direction from the sentence around it.

use unicode_bidi::{BidiClass, bidi_class};

const FIRST_STRONG_ISOLATE: char = '\u{2068}';
const POP_ISOLATE: char = '\u{2069}';
const WORD_JOINER: char = '\u{2060}';

/// What a placeholder becomes.
pub(super) struct Value {
    pub in_tag: String,
    pub in_text: String,
    /// For the start of a word. There the isolate's opening counts as a letter, and a line could
    /// end between it and an ideograph, with the space before it still on the line.
    pub after_space: String,
}

impl Value {
    pub fn new(in_tag: String) -> Self {
        let in_text = isolated(&in_tag);
        let mut after_space = in_text.clone();
        if in_tag.starts_with(|c: char| !c.is_ascii()) {
            after_space.insert(FIRST_STRONG_ISOLATE.len_utf8(), WORD_JOINER);
        }
        Self {
            in_tag,
            in_text,
            after_space,
        }
    }
}

/// The text inside an isolate that nothing in it can end early or leave open. Embeddings and
/// overrides need no care, as the end of an isolate ends them.
fn isolated(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let mut result = String::from(FIRST_STRONG_ISOLATE);
    let mut depth = 0;
    for character in text.replace("\r\n", " ").chars() {
        match bidi_class(character) {
            // A tab takes the paragraph's direction even in an isolate, and the rest end a line.
            BidiClass::B | BidiClass::S => result.push(' '),
            BidiClass::WS if matches!(character, '\u{c}' | '\u{2028}') => result.push(' '),
            BidiClass::PDI if depth == 0 => {}
            class => {
                match class {
                    BidiClass::LRI | BidiClass::RLI | BidiClass::FSI => depth += 1,
                    BidiClass::PDI => depth -= 1,
                    _ => {}
                }
                result.push(character);
            }
        }
    }
    result.extend(std::iter::repeat_n(POP_ISOLATE, depth + 1));
    result
}
