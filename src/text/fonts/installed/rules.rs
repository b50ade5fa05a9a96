//! Rules that turn one family's name into a list of families. They mean what fontconfig's `<match>`
//! and `<alias>` mean, as far as those concern families and languages.

/// The longest list of families. Each rule searches it, and systems have a few hundred.
const MAX_SUBSTITUTES: usize = 2048;

/// All names here are keys, as `family_key` makes them.
#[derive(Debug, Default)]
pub(super) struct Rule {
    pub tests: Vec<Condition>,
    pub edits: Vec<Edit>,
}

#[derive(Debug)]
pub(super) struct Condition {
    pub subject: Subject,
    pub quantifier: Quantifier,
    pub values: Vec<String>,
    /// Whether a value may be only a part of what it is compared with.
    pub is_partial: bool,
    pub is_negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Subject {
    Family,
    Language,
    /// Something that a request never states.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantifier {
    Any,
    All,
    First,
    NotFirst,
}

#[derive(Debug)]
pub(super) struct Edit {
    pub place: Place,
    pub families: Vec<String>,
    /// Without a value, as strong as the family that the rule matched.
    pub is_strong: Option<bool>,
}

/// Where an edit puts its families: by the one that its rule matched, or in the whole list.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Before,
    Instead,
    After,
    Start,
    Everything,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Substitute<'a> {
    pub family: &'a str,
    /// A strong family is taken whether or not it has the language's letters.
    pub is_strong: bool,
    /// Whether a rule for this very language named it.
    pub is_local: bool,
}

impl Condition {
    pub fn family_is(values: Vec<String>) -> Self {
        Self {
            subject: Subject::Family,
            quantifier: Quantifier::Any,
            values,
            is_partial: false,
            is_negated: false,
        }
    }

    /// The place of the first of `stated` that passes, if the condition holds.
    fn find<'a>(&self, mut stated: impl Iterator<Item = &'a str>) -> Option<usize> {
        let passes = |stated: &str| {
            let is_met = |value: &String| match self.is_partial {
                true => stated.contains(value),
                false => stated == value,
            };
            self.values.iter().any(is_met) != self.is_negated
        };
        match self.quantifier {
            Quantifier::Any => stated.position(passes),
            Quantifier::All => stated.all(passes).then_some(0),
            Quantifier::First => stated.position(passes).filter(|&at| at == 0),
            Quantifier::NotFirst => stated.position(passes).filter(|&at| at > 0),
        }
    }
}

impl Rule {
    /// Whether the rule is about this very family, and not about any that comes along.
    pub fn names(&self, family: &str) -> bool {
        self.tests.iter().any(|test| {
            (test.subject, test.is_partial, test.is_negated) == (Subject::Family, false, false)
                && test.values.iter().any(|value| value == family)
        })
    }

    fn apply<'a>(&'a self, list: &mut Vec<Substitute<'a>>, language: &str) -> Option<()> {
        let (mut matched, mut is_local) = (None, false);
        for test in &self.tests {
            match test.subject {
                Subject::Family => {
                    let found = test.find(list.iter().map(|entry| entry.family))?;
                    matched = matched.or(Some(found).filter(|&at| at < list.len()));
                }
                Subject::Language => {
                    test.find([language].into_iter())?;
                    is_local |= !test.is_negated;
                }
                Subject::Other => _ = test.find([].into_iter())?,
            }
        }
        for edit in &self.edits {
            let (len, added) = (list.len(), edit.families.len());
            // What is replaced, the family that it is beside, and where the matched one is then.
            let (replaced, beside, moved) = match (edit.place, matched) {
                (Place::Before, Some(at)) => (at..at, matched, Some(at + added)),
                (Place::Instead, Some(at)) => (at..at + 1, matched, (added > 0).then_some(at)),
                (Place::After, Some(at)) => (at + 1..at + 1, matched, matched),
                (Place::Start | Place::Before, _) => (0..0, None, matched.map(|at| at + added)),
                (Place::Everything | Place::Instead, _) => (0..len, None, None),
                (Place::End | Place::After, _) => (len..len, None, matched),
            };
            if len - replaced.len() + added > MAX_SUBSTITUTES {
                continue;
            }
            let is_strong = edit.is_strong.or(beside.map(|at| list[at].is_strong));
            let substitute = |family: &'a String| Substitute {
                family,
                is_strong: is_strong.unwrap_or(false),
                is_local,
            };
            list.splice(replaced, edit.families.iter().map(substitute));
            matched = moved;
        }
        Some(())
    }
}

/// The families to try for a name, the strong ones first.
pub(super) fn substitutes<'a>(
    rules: &'a [Rule],
    family: &'a str,
    language: &str,
) -> Vec<Substitute<'a>> {
    let mut list = vec![Substitute {
        family,
        is_strong: true,
        is_local: false,
    }];
    for rule in rules {
        rule.apply(&mut list, language);
    }
    list.sort_by_key(|entry| !entry.is_strong);
    list
}
