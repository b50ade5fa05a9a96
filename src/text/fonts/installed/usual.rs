//! The families that systems usually have, for where a system's own settings are silent.

use harfrust::Script;
use icu_properties::{PropertyNamesLong, PropertyParser, props};

use super::language::HanForms;

/// Names with commas between them, the best first.
#[derive(Clone, Copy)]
pub(super) struct Families(&'static str);

impl Families {
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.0.split_terminator(',').map(str::trim)
    }
}

pub(super) const SANS: Families = Families(
    "Segoe UI, Helvetica Neue, Noto Sans, Roboto, DejaVu Sans, Liberation Sans, Arial, Helvetica, \
     FreeSans",
);
pub(super) const EMOJI: Families = Families(
    "Apple Color Emoji, Segoe UI Emoji, Noto Color Emoji, Twemoji, Twemoji Mozilla, Noto Emoji",
);
/// What Windows, macOS and Android have for scripts that their main fonts lack.
pub(super) const OTHER_SCRIPTS: Families = Families(
    "Nirmala UI, Leelawadee UI, Ebrima, Gadugi, Myanmar Text, Mongolian Baiti, Segoe UI Symbol, \
     Geeza Pro, Kohinoor Devanagari, Thonburi, Apple Symbols, Noto Naskh Arabic",
);

/// What stands in for the family with a key, and the generic family to try after those.
pub(super) fn substitutes(key: &str) -> Option<(Families, Option<&'static str>)> {
    let (sans, serif, monospace) = (Some("sans-serif"), Some("serif"), Some("monospace"));
    let (names, generic) = match key {
        "sans-serif" => (SANS.0, None),
        "serif" => (
            "Times New Roman, Noto Serif, DejaVu Serif, Liberation Serif, Times, FreeSerif",
            None,
        ),
        "monospace" => (
            "Consolas, Menlo, DejaVu Sans Mono, Noto Sans Mono, Liberation Mono, Droid Sans Mono, \
             Courier New, FreeMono",
            None,
        ),
        "system-ui" => (
            "System Font, .SF NS, .SF UI, Segoe UI, Adwaita Sans, Cantarell",
            sans,
        ),
        "ui-sans-serif" | "ui-rounded" => ("", Some("system-ui")),
        "ui-serif" => (".New York", serif),
        "ui-monospace" => (".SF NS Mono, Cascadia Mono", monospace),
        "sans" | "sansserif" => ("", sans),
        "mono" => ("", monospace),
        "cursive" => ("Apple Chancery, Comic Sans MS, Dancing Script", sans),
        "fantasy" => ("Impact, Papyrus", sans),
        "emoji" => (EMOJI.0, sans),
        "math" => (
            "Cambria Math, STIX Two Math, Noto Sans Math, DejaVu Math TeX Gyre",
            serif,
        ),
        // Each of these groups has the same advances.
        "arial" | "helvetica" => (
            "Arial, Helvetica, Liberation Sans, Arimo, Nimbus Sans, FreeSans",
            sans,
        ),
        "timesnewroman" | "times" => (
            "Times New Roman, Times, Liberation Serif, Tinos, Nimbus Roman, FreeSerif",
            serif,
        ),
        "couriernew" | "courier" => (
            "Courier New, Courier, Liberation Mono, Cousine, Nimbus Mono PS, FreeMono",
            monospace,
        ),
        _ => return None,
    };
    Some((Families(names), generic))
}

pub(super) fn for_han(forms: HanForms) -> Families {
    Families(match forms {
        HanForms::Japanese => {
            "Hiragino Sans, Yu Gothic, Meiryo, Noto Sans CJK JP, Noto Sans JP, Source Han Sans JP, \
             IPAexGothic, IPAGothic, MS Gothic"
        }
        HanForms::Korean => {
            "Apple SD Gothic Neo, Malgun Gothic, Noto Sans CJK KR, Noto Sans KR, \
             Source Han Sans KR, NanumGothic"
        }
        HanForms::Simplified => {
            "PingFang SC, Hiragino Sans GB, Heiti SC, Microsoft YaHei, Noto Sans CJK SC, \
             Noto Sans SC, Source Han Sans CN, WenQuanYi Micro Hei"
        }
        HanForms::Traditional => {
            "PingFang TC, Heiti TC, Microsoft JhengHei, Noto Sans CJK TC, Noto Sans TC, \
             Source Han Sans TW"
        }
        HanForms::HongKong => {
            "PingFang HK, Noto Sans CJK HK, Noto Sans HK, Source Han Sans HK, PingFang TC, \
             Heiti TC, Microsoft JhengHei, Noto Sans CJK TC, Noto Sans TC"
        }
    })
}

/// Noto has a family named after nearly every script.
pub(super) fn noto_family(script: Script) -> String {
    let script = PropertyParser::<props::Script>::new().get_strict(&script.tag().to_string());
    let name = script.and_then(|script| PropertyNamesLong::<props::Script>::new().get(script));
    format!("Noto Sans {}", name.unwrap_or_default().replace('_', " "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noto_families_are_named_after_scripts() {
        assert_eq!(noto_family(Script::DEVANAGARI), "Noto Sans Devanagari");
        assert_eq!(noto_family(Script::OL_CHIKI), "Noto Sans Ol Chiki");
    }
}
