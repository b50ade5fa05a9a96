//! What a language asks of a font.

/// A language as fontconfig writes it: only Chinese has a region, which tells its forms apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Locale(String);

/// A tradition of drawing Chinese characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum HanForms {
    Japanese,
    Korean,
    Simplified,
    Traditional,
    HongKong,
}

impl Locale {
    /// From a BCP 47 tag or a POSIX locale.
    pub fn new(tag: &str) -> Self {
        let tag = tag.to_ascii_lowercase();
        let subtags: Vec<_> = tag.split(['-', '_', '.', '@']).collect();
        let has = |any: &[&str]| subtags[1..].iter().any(|subtag| any.contains(subtag));
        let language = match subtags[0] {
            "" | "c" | "posix" => "en",
            _ if has(&["hans"]) => "zh-cn",
            "zh" | "cmn" if has(&["hk", "mo"]) => "zh-hk",
            "yue" => "zh-hk",
            "zh" | "cmn" if has(&["tw"]) => "zh-tw",
            _ if has(&["hant"]) => "zh-tw",
            "zh" | "cmn" => "zh-cn",
            language => language,
        };
        Self(language.into())
    }

    /// The user's languages, the preferred one first. There is always one.
    pub fn of_user() -> Vec<Self> {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let for_fonts = variable("FC_LANG").unwrap_or_default();
        // The language of text comes before that of messages, as in fontconfig.
        let for_text = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(variable);
        let tags = for_fonts.split_terminator(':').map(String::from);
        let tags = tags.chain(for_text).chain(sys_locale::get_locales());
        tags.chain(["en".into()])
            .map(|tag| Self::new(&tag))
            .collect()
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn han_forms(&self) -> Option<HanForms> {
        Some(match self.as_str() {
            "ja" => HanForms::Japanese,
            "ko" => HanForms::Korean,
            "zh-cn" => HanForms::Simplified,
            "zh-tw" => HanForms::Traditional,
            "zh-hk" => HanForms::HongKong,
            _ => return None,
        })
    }

    /// A letter that any font for the language has.
    pub fn letter(&self) -> char {
        match self.as_str() {
            "ja" => 'あ',
            "ko" => '가',
            "zh-cn" => '们',
            "zh-tw" | "zh-hk" => '們',
            "ru" | "uk" | "be" | "bg" | "sr" | "mk" | "kk" | "ky" | "mn" | "tg" => 'ж',
            "el" => 'α',
            "hy" => 'ա',
            "ka" => 'ა',
            "he" | "yi" => 'א',
            "ar" | "fa" | "ur" | "ps" | "ug" => 'ب',
            "hi" | "mr" | "ne" | "sa" => 'क',
            "bn" | "as" => 'ক',
            "pa" => 'ਕ',
            "gu" => 'ક',
            "or" => 'କ',
            "ta" => 'க',
            "te" => 'క',
            "kn" => 'ಕ',
            "ml" => 'ക',
            "si" => 'ක',
            "th" => 'ก',
            "lo" => 'ກ',
            "bo" | "dz" => 'ཀ',
            "my" => 'က',
            "km" => 'ក',
            "am" | "ti" => 'ሀ',
            _ => 'a',
        }
    }
}

impl HanForms {
    pub fn locale(self) -> Locale {
        Locale::new(match self {
            Self::Japanese => "ja",
            Self::Korean => "ko",
            Self::Simplified => "zh-cn",
            Self::Traditional => "zh-tw",
            Self::HongKong => "zh-hk",
        })
    }

    /// The bits that a font with these forms sets among the code pages of its `OS/2` table.
    pub fn code_pages(self) -> u64 {
        match self {
            Self::Japanese => 1 << 17,
            Self::Simplified => 1 << 18,
            Self::Korean => 1 << 19 | 1 << 21,
            Self::Traditional | Self::HongKong => 1 << 20,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_and_locales_tell_the_forms_of_chinese_characters() {
        for (tag, expected) in [
            ("ja_JP.UTF-8", Some(HanForms::Japanese)),
            ("ko", Some(HanForms::Korean)),
            ("zh", Some(HanForms::Simplified)),
            ("zh-Hans-HK", Some(HanForms::Simplified)),
            ("zh-Hant", Some(HanForms::Traditional)),
            ("zh_TW", Some(HanForms::Traditional)),
            ("zh-Hant-HK", Some(HanForms::HongKong)),
            ("en-HK", None),
            ("C.UTF-8", None),
        ] {
            assert_eq!(Locale::new(tag).han_forms(), expected, "{tag}");
        }
    }
}
