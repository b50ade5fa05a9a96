//! The command, with files and a system's font settings that have no end. It runs under the cap of
//! the test that starts it.

use std::{fs, path::PathBuf, process::Command};

use crate::{cap::capped, support::FontBuilder};

/// A folder with the only installed font, whose family is `Only`.
struct System(PathBuf);

impl System {
    fn new() -> Self {
        let name = format!(
            "hostile-{}-{:?}",
            std::process::id(),
            std::thread::current().id()
        );
        let system = Self(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name));
        fs::create_dir_all(&system.0).unwrap();
        system.write("only.ttf", FontBuilder::new(1000).family("Only").build());
        system
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), bytes).unwrap();
    }

    /// Its standard error, if it fails.
    fn run(&self, command: &str) -> Result<(), String> {
        let output = Command::new(env!("CARGO_BIN_EXE_gridfit"))
            .args(command.split(' '))
            .current_dir(&self.0)
            .env("FONTCONFIG_FILE", self.0.join("fonts.conf"))
            .output()
            .unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        match output.status.code() {
            Some(0) => Ok(()),
            Some(1 | 2) => Err(message),
            _ => panic!("{command}: {}\n{message}", output.status),
        }
    }

    /// Whether the font is found as `Nickname`, with these settings in the file `0.conf`.
    fn knows_nickname(&self, settings: &str) -> bool {
        let folder = self.0.display();
        let top = format!("<dir>{folder}</dir><include>0.conf</include>");
        self.write("fonts.conf", file(&top));
        self.write("0.conf", settings);
        self.run("info Only").unwrap();
        self.run("info Nickname").is_ok()
    }
}

impl Drop for System {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).ok();
    }
}

fn file(contents: &str) -> String {
    format!("<fontconfig>{contents}</fontconfig>")
}

fn alias(family: &str) -> String {
    format!("<alias><family>Nickname</family><accept><family>{family}</family></accept></alias>")
}

#[test]
fn settings_that_are_too_long_or_multiply_are_passed_over() {
    capped(|| {
        let system = System::new();
        let padded = |bytes: usize| file(&(alias("Only") + &" ".repeat(bytes)));
        assert!(system.knows_nickname(&padded(4_000_000)));
        assert!(!system.knows_nickname(&padded(4 << 20)));

        let with_entity = |value: &str, uses: usize| {
            let doctype = format!("<!DOCTYPE fontconfig [<!ENTITY e '{value}'>]>");
            doctype + &file(&alias(&"&e;".repeat(uses)))
        };
        assert!(system.knows_nickname(&with_entity("Only", 1)));
        assert!(!system.knows_nickname(&with_entity(&"a".repeat(1 << 20), 100_000)));
    });
}

#[test]
fn settings_that_include_each_other_end_at_32_levels() {
    capped(|| {
        let system = System::new();
        let include = |next: usize| file(&format!("<include>{next}.conf</include>"));
        (1..40).for_each(|level| system.write(&format!("{level}.conf"), include(level + 1)));
        // `fonts.conf` and `0.conf` are the first two.
        let found_at = [31, 30].map(|last| {
            system.write(&format!("{last}.conf"), file(&alias("Only")));
            system.knows_nickname(&include(1))
        });
        assert_eq!(found_at, [false, true]);
    });
}

#[test]
fn a_family_has_at_most_2048_substitutes() {
    capped(|| {
        let system = System::new();
        let found_after = [2046, 2047, 40_000].map(|others| {
            system.knows_nickname(&file(&(alias("Other").repeat(others) + &alias("Only"))))
        });
        assert_eq!(found_after, [true, false, false]);
    });
}

#[test]
fn endless_files_and_pictures_are_refused() {
    capped(|| {
        let system = System::new();
        let mut icon = Vec::new();
        let encoder = png::Encoder::new(&mut icon, 8193, 8193);
        let mut writer = encoder.write_header().unwrap();
        writer.write_chunk(png::chunk::IDAT, &[0; 16]).unwrap();
        drop(writer);
        system.write("huge.png", icon);
        for (options, words) in [
            ("--markup --text-file /dev/zero", "over 16777216 bytes"),
            ("--markup <icon=a> --icon a=huge.png", "at most 8192 pixels"),
            ("--markup <icon=a> --icon a=/dev/zero", "signature"),
            (
                "--markup <wave=4096><shake=4096><pulse=4096>a",
                "20000 a side",
            ),
            ("a --fit 1e30,9", "width of the box"),
            ("a --fit 9,9 --fit-step 1e-9", "1/64"),
            ("a --cell 1e9", "width of a cell"),
            ("a --indent 1e30", "indent"),
            ("a --paragraph-spacing 1e30", "between paragraphs"),
            ("a --arc 1e9", "radius"),
            ("a --time inf", "number"),
            ("a --reveal nan", "number"),
        ] {
            let message = system.run(&format!("render --backend cpu {options}"));
            let message = message.expect_err(options);
            assert!(message.contains(words), "{options}: {message}");
        }
    });
}
