//! A text file's bytes as a string. Only Unicode is recognised: code pages cannot be told apart.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Reads an `--encoding` value.
pub fn parse(label: &str) -> Result<&'static Encoding, String> {
    let found = |label: String| Encoding::for_label_no_replacement(label.as_bytes());
    // Python and iconv spell some names with other punctuation than the web does.
    let spellings = [
        label.to_owned(),
        label.replace(['-', '_'], ""),
        label.replace('_', "-"),
    ];
    let examples = "utf-8, utf-16le, windows-1252, shift_jis, gbk or euc-kr";
    spellings
        .into_iter()
        .find_map(found)
        .ok_or(format!("name an encoding such as {examples}"))
}

/// Decodes by the byte-order mark, or else as stated, or else as UTF-8 or evident UTF-16.
pub fn decode(bytes: &[u8], stated: Option<&'static Encoding>) -> Result<String, String> {
    const ADVICE: &str = "name its encoding with --encoding, such as windows-1252 or shift_jis";
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => return decode_utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return decode_utf32(rest, u32::from_be_bytes),
        _ => {}
    }
    let (known, bytes) = match Encoding::for_bom(bytes) {
        Some((marked, len)) => (Some(marked), &bytes[len..]),
        None => (stated.or_else(|| unmarked_utf16(bytes)), bytes),
    };
    if let Some(encoding) = known {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        let advice = if known == stated {
            "check --encoding"
        } else {
            ADVICE
        };
        return Ok(text
            .ok_or(format!("it is not valid {}: {advice}", encoding.name()))?
            .into_owned());
    }
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    let has_iso_2022_escape = bytes.windows(3).any(|escape| escape == b"\x1b$B");
    match std::str::from_utf8(bytes) {
        Ok(text) if 2 * zeros <= bytes.len() && !has_iso_2022_escape => Ok(text.into()),
        Ok(_) => Err(format!("it is not {} or UTF-16: {ADVICE}", UTF_8.name())),
        Err(error) => {
            let (before, byte) = (&bytes[..error.valid_up_to()], bytes[error.valid_up_to()]);
            let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
            Err(format!(
                "it is not UTF-8 or UTF-16 (byte {byte:#04x} on line {line}): {ADVICE}"
            ))
        }
    }
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, String> {
    let character = |bytes: &[u8]| char::from_u32(unit(bytes.try_into().ok()?));
    let text: Option<String> = bytes.chunks(4).map(character).collect();
    text.ok_or("it is marked as UTF-32 but is not: save it as UTF-8".into())
}

/// In UTF-16 of any alphabet, the high byte of most units is a control character in UTF-8.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let is_control = |byte: u8| byte < 0x20 && !b"\t\n\r".contains(&byte);
    let units = || bytes.chunks_exact(2);
    let fits = |high: usize| {
        let likely = units().filter(|unit| is_control(unit[high])).count();
        let zeros = |side: usize| units().filter(|unit| unit[side] == 0).count();
        2 * likely > units().len() && zeros(high) > 4 * zeros(1 - high)
    };
    let is_whole = bytes.len().is_multiple_of(2);
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, high)| is_whole && fits(high))
        .map(|found| found.0)
}
