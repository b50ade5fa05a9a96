//! What the numbers in `OS/2` stand for.

/// The first Unicode block of each range bit, from bit 0.
const UNICODE_RANGES: &str = "\
    Basic Latin; Latin-1 Supplement; Latin Extended-A; Latin Extended-B; IPA Extensions; Spacing \
    Modifier Letters; Combining Diacritical Marks; Greek and Coptic; Coptic; Cyrillic; Armenian; \
    Hebrew; Vai; Arabic; NKo; Devanagari; Bengali; Gurmukhi; Gujarati; Oriya; Tamil; Telugu; \
    Kannada; Malayalam; Thai; Lao; Georgian; Balinese; Hangul Jamo; Latin Extended Additional; \
    Greek Extended; General Punctuation; Superscripts And Subscripts; Currency Symbols; \
    Combining Diacritical Marks For Symbols; Letterlike Symbols; Number Forms; Arrows; \
    Mathematical Operators; Miscellaneous Technical; Control Pictures; Optical Character \
    Recognition; Enclosed Alphanumerics; Box Drawing; Block Elements; Geometric Shapes; \
    Miscellaneous Symbols; Dingbats; CJK Symbols And Punctuation; Hiragana; Katakana; Bopomofo; \
    Hangul Compatibility Jamo; Phags-pa; Enclosed CJK Letters And Months; CJK Compatibility; \
    Hangul Syllables; Beyond the Basic Plane; Phoenician; CJK Unified Ideographs; Private Use \
    Area (plane 0); CJK Strokes; Alphabetic Presentation Forms; Arabic Presentation Forms-A; \
    Combining Half Marks; Vertical Forms; Small Form Variants; Arabic Presentation Forms-B; \
    Halfwidth And Fullwidth Forms; Specials; Tibetan; Syriac; Thaana; Sinhala; Myanmar; \
    Ethiopic; Cherokee; Unified Canadian Aboriginal Syllabics; Ogham; Runic; Khmer; Mongolian; \
    Braille Patterns; Yi Syllables; Tagalog; Old Italic; Gothic; Deseret; Byzantine Musical \
    Symbols; Mathematical Alphanumeric Symbols; Private Use (planes 15 and 16); Variation \
    Selectors; Tags; Limbu; Tai Le; New Tai Lue; Buginese; Glagolitic; Tifinagh; Yijing Hexagram \
    Symbols; Syloti Nagri; Linear B Syllabary; Ancient Greek Numbers; Ugaritic; Old Persian; \
    Shavian; Osmanya; Cypriot Syllabary; Kharoshthi; Tai Xuan Jing Symbols; Cuneiform; Counting \
    Rod Numerals; Sundanese; Lepcha; Ol Chiki; Saurashtra; Kayah Li; Rejang; Cham; Ancient \
    Symbols; Phaistos Disc; Carian; Domino Tiles";

/// The code pages of bits 0 to 8, 16 to 21 and 48 to 63.
const WINDOWS_PAGES: [u16; 9] = [1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258];
const ASIAN_PAGES: [u16; 6] = [874, 932, 936, 949, 950, 1361];
const DOS_PAGES: [u16; 16] = [
    869, 866, 865, 864, 863, 862, 861, 860, 857, 855, 852, 775, 737, 708, 850, 437,
];

pub(super) fn unicode_ranges(bits: u128) -> impl Iterator<Item = &'static str> {
    let names = UNICODE_RANGES.split("; ").enumerate();
    names.filter_map(move |(bit, name)| (bits >> bit & 1 != 0).then_some(name))
}

pub(super) fn code_pages(bits: u64) -> impl Iterator<Item = String> {
    let set = (0..64).filter(move |bit| bits >> bit & 1 != 0);
    set.filter_map(|bit| match bit {
        0..=8 => Some(WINDOWS_PAGES[bit].to_string()),
        16..=21 => Some(ASIAN_PAGES[bit - 16].to_string()),
        29 => Some("Macintosh".into()),
        30 => Some("OEM".into()),
        31 => Some("Symbol".into()),
        48.. => Some(DOS_PAGES[bit - 48].to_string()),
        _ => None,
    })
}

pub(super) fn family_class(class: u8) -> &'static str {
    match class {
        1 => "oldstyle serif",
        2 => "transitional serif",
        3 => "modern serif",
        4 => "Clarendon serif",
        5 => "slab serif",
        7 => "freeform serif",
        8 => "sans serif",
        9 => "ornamental",
        10 => "script",
        12 => "symbolic",
        _ => "unclassified",
    }
}
