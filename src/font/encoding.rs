//! The character sets that `cmap` and `name` used before Unicode.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, X_MAC_CYRILLIC};
use read_fonts::tables::name::MacRomanMapping;

pub(super) const UNICODE: u16 = 0;
pub(super) const MAC: u16 = 1;
pub(super) const ISO: u16 = 2;
pub(super) const WINDOWS: u16 = 3;

/// [`Charset::decode`] or [`Charset::decode_without_tables`]. The linker drops the large tables of
/// the first from a program that never names it.
pub(super) type Decoder = fn(Charset, &[u8]) -> Option<String>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Charset {
    Utf16,
    Latin1,
    /// A set of which only the ASCII half is known.
    Ascii,
    MacRoman,
    Johab,
    Other(&'static Encoding),
}

impl Charset {
    pub fn new(platform: u16, encoding: u16) -> Self {
        match (platform, encoding) {
            (UNICODE, _) | (ISO, 1) | (WINDOWS, 0 | 1 | 10) => Self::Utf16,
            (ISO, 2) => Self::Latin1,
            (MAC, 0) => Self::MacRoman,
            (MAC, 7) => Self::Other(X_MAC_CYRILLIC),
            (MAC, 1) | (WINDOWS, 2) => Self::Other(SHIFT_JIS),
            (MAC, 25) | (WINDOWS, 3) => Self::Other(GBK),
            (MAC, 2) | (WINDOWS, 4) => Self::Other(BIG5),
            (MAC, 3) | (WINDOWS, 5) => Self::Other(EUC_KR),
            (WINDOWS, 6) => Self::Johab,
            _ => Self::Ascii,
        }
    }

    pub fn needs_tables(self) -> bool {
        matches!(self, Self::Johab | Self::Other(_))
    }

    /// As [`decode`](Self::decode), but it gives nothing for a set that needs tables.
    pub fn decode_without_tables(self, bytes: &[u8]) -> Option<String> {
        match self {
            Self::Utf16 => {
                let units = bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes);
                char::decode_utf16(units).map(Result::ok).collect()
            }
            Self::Latin1 => Some(bytes.iter().copied().map(char::from).collect()),
            Self::Ascii => bytes
                .is_ascii()
                .then(|| bytes.iter().copied().map(char::from).collect()),
            Self::MacRoman => Some(
                bytes
                    .iter()
                    .map(|&byte| MacRomanMapping.decode(byte))
                    .collect(),
            ),
            Self::Johab | Self::Other(_) => None,
        }
    }

    /// The text, unless the bytes are not valid in this set.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        match self {
            Self::Johab => {
                let mut bytes = bytes.iter().copied();
                let next = || match bytes.next()? {
                    ascii @ ..0x80 => Some(Some(char::from(ascii))),
                    lead => Some(bytes.next().and_then(|trail| johab(lead, trail))),
                };
                std::iter::from_fn(next).collect()
            }
            Self::Other(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .map(Into::into),
            _ => self.decode_without_tables(bytes),
        }
    }

    /// The character for a code of one or two bytes.
    pub fn character(self, code: u16, decode: Decoder) -> Option<char> {
        let bytes = code.to_be_bytes();
        let is_one_byte = code < 0x100 && self != Self::Utf16;
        let text = decode(self, &bytes[usize::from(is_one_byte)..])?;
        text.parse().ok()
    }
}

fn johab(lead: u8, trail: u8) -> Option<char> {
    // Symbols and hanja are those of Wansung, with two of its 94-character rows to a lead byte.
    let first_row = match lead {
        0x84..=0xd3 => return johab_hangul(u16::from_be_bytes([lead, trail])),
        0xd9..=0xde => 0xa1 + 2 * (lead - 0xd9),
        0xe0..=0xf9 => 0xca + 2 * (lead - 0xe0),
        _ => return None,
    };
    let cell = match trail {
        0x31..=0x7e => trail - 0x31,
        0x91..=0xfe => trail - 0x43,
        _ => return None,
    };
    let wansung = u16::from_be_bytes([first_row + cell / 94, 0xa1 + cell % 94]);
    Charset::Other(EUC_KR).character(wansung, Charset::decode)
}

/// Three fields of five bits hold a syllable's letters; each has a value for "none".
fn johab_hangul(code: u16) -> Option<char> {
    const INITIALS: &str = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ";
    const FINALS: &str = "ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ";
    let field = |shift: u16| u32::from(code >> shift & 31);
    let initial = match field(10) {
        1 => None,
        value @ 2..=20 => Some(value - 2),
        _ => return None,
    };
    let vowel = match field(5) {
        2 => None,
        value @ (3..=7 | 10..=15 | 18..=23 | 26..=29) => Some(value - 3 - 2 * (value / 8)),
        _ => return None,
    };
    let last = match field(0) {
        value @ 1..=17 => value - 1,
        value @ 19..=29 => value - 2,
        _ => return None,
    };
    match (initial, vowel, last) {
        (Some(initial), Some(vowel), _) => {
            char::from_u32(u32::from('가') + (initial * 21 + vowel) * 28 + last)
        }
        (Some(initial), None, 0) => INITIALS.chars().nth(initial as usize),
        (None, Some(vowel), 0) => char::from_u32(u32::from('ㅏ') + vowel),
        (None, None, 1..) => FINALS.chars().nth(last as usize - 1),
        _ => None,
    }
}
