//! Keeping a value's direction from the sentence around it.

use unicode_bidi::{BidiClass, bidi_class};

const FIRST_STRONG_ISOLATE: char = '\u{2068}';
const POP_ISOLATE: char = '\u{2069}';

/// The text inside an isolate that nothing in it can end early or leave open. Embeddings and
/// overrides need no care, as the end of an isolate ends them.
pub(super) fn isolated(text: &str) -> String {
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
