//! The list of installed faces, which is read on first need, once for the process.

use std::{
    env,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use harfrust::Script;
use rustc_hash::FxHashMap;

use super::{
    face::InstalledFace,
    fontconfig::Configuration,
    language::{HanForms, Locale},
    platform::{configuration, font_files},
    rules::{Rule, substitutes},
    usual::{self, Families},
};
use crate::{
    font::Font,
    text::fonts::{
        cluster::Demand,
        matching::{Goal, Look, Wish, family_key},
    },
};

/// Remembered answers of one kind, after which they are all forgotten.
const MAX_REMEMBERED: usize = 256;

pub(in crate::text) struct System {
    /// The plainest first.
    faces: Vec<InstalledFace>,
    /// By the key of every name that a face gives its family.
    families: FxHashMap<String, Vec<usize>>,
    rules: Vec<Rule>,
    /// The user's, of which there is at least one.
    locales: Vec<Locale>,
    /// The installed family that stands for a name.
    resolved: Memory<(String, Locale), Option<String>>,
    orders: Memory<Purpose, Arc<[usize]>>,
}

/// All that decides the order in which faces are tried for a character.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Purpose {
    script: Script,
    is_color: bool,
    is_east_asian: bool,
    /// For East Asian text, whichever language tells its forms, if any does.
    locale: Option<Locale>,
}

struct Memory<K, V>(Mutex<FxHashMap<K, V>>);

impl<K: Eq + std::hash::Hash, V: Clone> Memory<K, V> {
    fn get(&self, key: K, find: impl FnOnce(&K) -> V) -> V {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() > MAX_REMEMBERED {
            known.clear();
        }
        known.entry(key).or_insert_with_key(find).clone()
    }
}

impl System {
    pub fn get() -> &'static Self {
        static SYSTEM: OnceLock<System> = OnceLock::new();
        SYSTEM.get_or_init(|| {
            let variable =
                |name: &str| Some(env::var_os(name).filter(|set| !set.is_empty())?.into());
            Self::new(configuration(env::consts::OS, &variable), Locale::of_user())
        })
    }

    fn new(configuration: Configuration, locales: Vec<Locale>) -> Self {
        let files = font_files(&configuration.folders);
        let mut faces: Vec<_> = files
            .iter()
            .flat_map(|file| InstalledFace::all_in(file))
            .collect();
        // macOS's font of placeholders claims every character.
        faces.retain(|face| {
            !face.names[0].contains("lastresort") && !configuration.rejects(&face.path, &face.names)
        });
        faces.sort_by_cached_key(|face| {
            let family = &face.names[0];
            // macOS starts the names of its private fonts with a dot.
            let is_odd = face.traits.is_only_bitmaps() || family.starts_with('.');
            let regular = face.traits.nearest(Look::REGULAR.into());
            let kind = (face.is_monospaced, !family.contains("sans"));
            let name = (family.clone(), face.path.clone(), face.index);
            (is_odd, regular.distance(Look::REGULAR), kind, name)
        });
        let mut families = FxHashMap::<_, Vec<_>>::default();
        for (place, face) in faces.iter().enumerate() {
            for name in &face.names {
                families.entry(name.clone()).or_default().push(place);
            }
        }
        Self {
            faces,
            families,
            rules: configuration.rules,
            locales,
            resolved: Memory(Mutex::default()),
            orders: Memory(Mutex::default()),
        }
    }

    fn members(&self, key: &str) -> &[usize] {
        self.families.get(key).map_or(&[], Vec::as_slice)
    }

    /// The face of the family with a key that is nearest to a goal, varied toward it.
    pub fn family(&self, key: &str, goal: Goal) -> Option<Font> {
        self.nearest(self.members(key), goal)
    }

    fn nearest(&self, members: &[usize], goal: Goal) -> Option<Font> {
        let wish = Wish::from(goal.look);
        let mut faces: Vec<_> = members.iter().map(|&place| &self.faces[place]).collect();
        faces.sort_by_cached_key(|face| face.traits.distance(wish, goal));
        let font = faces
            .iter()
            .find_map(|face| Some(face.keep(face.open()?)))?;
        Some(wish.vary(&font))
    }

    /// As [`family`](Self::family), for whichever family the system gives for a name.
    pub fn family_for(&self, key: &str, language: Option<&str>, goal: Goal) -> Option<Font> {
        let locale = language.map_or_else(|| self.locales[0].clone(), Locale::new);
        let resolve = |(key, locale): &(String, Locale)| self.resolve(key, locale);
        self.family(&self.resolved.get((key.into(), locale), resolve)?, goal)
    }

    /// Unlike fontconfig, this gives nothing for a name that nobody knows, so that it is an error.
    fn resolve(&self, key: &str, locale: &Locale) -> Option<String> {
        let is_installed = |key: &str| self.families.contains_key(key);
        let is_configured = self.rules.iter().any(|rule| rule.names(key));
        let mut listed = Vec::new();
        if is_configured {
            listed = substitutes(&self.rules, key, locale.as_str());
        }
        let installed = || listed.iter().filter(|entry| is_installed(entry.family));
        let is_listed = |generic| listed.iter().any(|entry| entry.family == generic);
        // To fontconfig, these two are languages as well.
        let mut symbols = [("emoji", '😀'), ("math", '𝐀')].into_iter();
        let symbols = symbols.find(|&(generic, _)| is_listed(generic));
        let letter = symbols.map_or(locale.letter(), |(_, symbol)| symbol);
        let has_letters =
            |key: &str| (self.faces[self.members(key)[0]].coverage()).may_have(letter);
        let best = installed().find(|entry| entry.is_strong || has_letters(entry.family));
        if best.is_none()
            && let Some((generic, _)) = symbols
            && let Some(family) = self.last_choice(generic).filter(|key| has_letters(key))
        {
            return Some(family);
        }
        if let Some(entry) = best.or_else(|| installed().next()) {
            return Some(entry.family.into());
        } else if is_installed(key) {
            return Some(key.into());
        }
        let mut names = [key]
            .into_iter()
            .chain(listed.iter().map(|entry| entry.family));
        let (families, generic) = names.find_map(usual::substitutes)?;
        let found = families
            .names()
            .map(family_key)
            .find(|key| is_installed(key));
        found.or_else(|| match generic {
            Some(generic) if generic != key && !is_configured => self.resolve(generic, locale),
            _ => self.last_choice(generic.unwrap_or(key)),
        })
    }

    /// A family for a generic one that the system's settings found nothing for.
    fn last_choice(&self, generic: &str) -> Option<String> {
        let usual = usual::substitutes(generic).into_iter();
        let mut usual = usual.flat_map(|(families, _)| families.names().map(family_key));
        usual
            .find(|key| self.families.contains_key(key))
            .or_else(|| {
                let fit = |face: &&InstalledFace| {
                    let is_alike = match generic {
                        "monospace" => face.is_monospaced,
                        "serif" => face.names[0].contains("serif"),
                        _ => true,
                    };
                    (!face.coverage().may_have('a'), !is_alike)
                };
                Some(self.faces.iter().min_by_key(fit)?.names[0].clone())
            })
    }

    /// The place of the first face that meets a demand.
    pub fn search(&self, demand: Demand, language: Option<&str>) -> Option<usize> {
        let purpose = self.purpose(demand, language);
        let likely = self.orders.get(purpose, |purpose| self.order(purpose));
        let mut places = likely.iter().copied().chain(0..self.faces.len());
        places.find(|&place| {
            let face = &self.faces[place];
            let may_meet = demand.color.is_none_or(|color| color == face.has_color) && {
                let coverage = face.coverage();
                demand.may_be_met(
                    |c| coverage.may_have(c),
                    |sequence| coverage.may_have_sequence(sequence),
                )
            };
            may_meet
                && face.open().is_some_and(|font| {
                    // One that has the character and cannot draw it will be asked about the next.
                    match font.glyph(demand.cluster.first()) {
                        Some(_) if demand.sequence.is_none() => demand.is_met_by(&face.keep(font)),
                        Some(_) => demand.is_met_by(&font),
                        None => {
                            face.find_holes(&font);
                            demand.is_met_by(&font)
                        }
                    }
                })
        })
    }

    fn purpose(&self, demand: Demand, language: Option<&str>) -> Purpose {
        let (cluster, stated) = (demand.cluster, language.map(Locale::new));
        let is_east_asian = matches!(
            cluster.script,
            Script::HAN | Script::HIRAGANA | Script::HANGUL | Script::BOPOMOFO
        ) || matches!(cluster.first(), '\u{3000}'..='\u{30ff}' | '\u{ff00}'..='\u{ffef}');
        let forms = || match (cluster.script, stated.as_ref().and_then(Locale::han_forms)) {
            (Script::HANGUL, _) => Some(HanForms::Korean),
            (Script::BOPOMOFO, _) => Some(HanForms::Traditional),
            (_, Some(forms)) => Some(forms),
            (Script::HIRAGANA, _) => Some(HanForms::Japanese),
            _ => self.locales.iter().find_map(Locale::han_forms),
        };
        Purpose {
            script: cluster.script,
            is_color: demand.color == Some(true),
            is_east_asian,
            locale: match is_east_asian {
                true => forms().map(HanForms::locale),
                false => stated,
            },
        }
    }

    /// The faces to try before all the others: the plainest of each likely family.
    fn order(&self, purpose: &Purpose) -> Arc<[usize]> {
        let plainest = |key: &str| self.members(key).first().copied();
        let usual = |families: Families| {
            let names = families.names();
            names.filter_map(move |name| plainest(&family_key(name)))
        };
        let with_forms = |forms: HanForms| {
            let claims =
                move |&place: &usize| self.faces[place].code_pages & forms.code_pages() != 0;
            usual(usual::for_han(forms)).chain((0..self.faces.len()).filter(claims))
        };
        let locale = purpose.locale.as_ref().unwrap_or(&self.locales[0]);
        let generic = if purpose.is_color {
            "emoji"
        } else {
            "sans-serif"
        };
        let listed = substitutes(&self.rules, generic, locale.as_str());
        let local = listed.iter().filter(|entry| entry.is_local);
        let mut order: Vec<usize> = local.filter_map(|entry| plainest(entry.family)).collect();
        if purpose.is_east_asian {
            order.extend(locale.han_forms().into_iter().flat_map(with_forms));
        }
        // What comes before the distribution's own choice is the user's. What follows it has wide
        // fonts, such as DejaVu Sans and FreeSans, that draw a script less well than its own font.
        let stock: Vec<_> = usual::SANS.names().map(family_key).collect();
        let is_stock = |family: &str| stock.iter().any(|key| key == family);
        let preferred = listed.iter().take_while(|entry| !is_stock(entry.family));
        order.extend(preferred.filter_map(|entry| plainest(entry.family)));
        if purpose.is_color {
            order.extend(usual(usual::EMOJI));
        }
        if purpose.is_east_asian {
            order.extend(usual(usual::for_han(HanForms::Simplified)));
        }
        order.extend(plainest(&family_key(&usual::noto_family(purpose.script))));
        order.extend(listed.iter().filter_map(|entry| plainest(entry.family)));
        order.extend(usual(usual::SANS).chain(usual(usual::OTHER_SCRIPTS)));
        order.into()
    }

    /// The face that `search` found, after its relative that is nearest to a goal.
    pub fn candidates(&self, place: usize, goal: Goal) -> impl Iterator<Item = Font> {
        let relative = self.family(&self.faces[place].names[0], goal);
        relative.into_iter().chain(self.nearest(&[place], goal))
    }
}

#[cfg(test)]
mod tests {
    use std::{fs, path::PathBuf};

    use super::*;

    /// The fonts of a system whose variables all name one new folder with these files.
    fn system(os: &str, files: &[(&str, &[u8])]) -> impl Fn(&str) -> Option<String> + use<> {
        let root = env::temp_dir().join(format!("gridfit-{os}-{}", std::process::id()));
        for (name, bytes) in files {
            let path = root.join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        let variable = |_: &str| Some(PathBuf::from(&root));
        let mut configuration = configuration(os, &variable);
        configuration.folders.retain(|path| path.starts_with(&root));
        let system = System::new(configuration, vec![Locale::new("en")]);
        system.faces.iter().for_each(|face| _ = face.coverage());
        fs::remove_dir_all(root).unwrap();
        move |name| system.resolve(&family_key(name), &system.locales[0])
    }

    #[test]
    fn android_names_its_files_in_fonts_xml() {
        let xml = r#"<familyset version="23">
            <family name="sans-serif"><font weight="400">
                Maker.ttf <axis tag="wght" stylevalue="400"/></font></family>
            <alias name="tahoma" to="sans-serif"/>
            <family lang="und-Arab"><font>Other.ttf</font></family>
        </familyset>"#;
        let files = [
            ("etc/fonts.xml", xml.as_bytes()),
            ("fonts/Maker.ttf", dejavu::serif::regular()),
            ("fonts/Other.ttf", dejavu::sans::regular()),
        ];
        let resolve = system("android", &files);
        for name in ["sans-serif", "Tahoma", "Arial", "system-ui"] {
            assert_eq!(resolve(name).as_deref(), Some("dejavuserif"), "{name}");
        }
        assert_eq!(resolve("DejaVu Sans").as_deref(), Some("dejavusans"));
        assert_eq!(resolve("Helvetika"), None);
    }

    #[test]
    fn windows_and_macos_take_generic_families_from_the_usual_ones() {
        let in_profile = "AppData/Local/Microsoft/Windows/Fonts/b.TTF";
        for (os, [serif, mono]) in [
            ("windows", ["Fonts/a.ttf", in_profile]),
            ("macos", ["Library/Fonts/a.ttf", "Library/Fonts/more/b.ttf"]),
        ] {
            let files = [
                (serif, dejavu::serif::regular()),
                (mono, dejavu::sans_mono::regular()),
            ];
            let resolve = system(os, &files);
            assert_eq!(resolve("serif").as_deref(), Some("dejavuserif"));
            assert_eq!(resolve("Courier New").as_deref(), Some("dejavusansmono"));
            assert_eq!(resolve("system-ui").as_deref(), Some("dejavuserif"));
        }
    }
}
