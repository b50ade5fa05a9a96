//! The `gridfit` command, run as a user runs it.

#[path = "../support/mod.rs"]
mod support;

mod dump;
mod encodings;
mod formats;
mod games;
mod layout;
mod paths;
mod render;

use std::{
    fs,
    path::PathBuf,
    process::{Command, Output, Stdio},
    sync::atomic::{AtomicU32, Ordering},
};

use serde_json::Value;

/// A folder to work in, whose `fonts` folder holds all the fonts that the system seems to have.
/// Its name has spaces and is not ASCII, as a user's may be.
struct Sandbox(PathBuf);

impl Sandbox {
    fn new() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        let name = format!(
            "cli {}-{} é字",
            std::process::id(),
            NEXT.fetch_add(1, Ordering::Relaxed)
        );
        let sandbox = Self(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name));
        let fonts = sandbox.0.join("fonts");
        fs::create_dir_all(&fonts).unwrap();
        sandbox.write(
            "fonts.conf",
            format!("<fontconfig><dir>{}</dir></fontconfig>", fonts.display()),
        );
        sandbox
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), bytes).unwrap();
    }

    /// Installs a font for the user. On Windows the system's own stay visible too.
    #[cfg(not(target_os = "macos"))]
    fn install(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let folder = match cfg!(windows) {
            true => "AppData/Local/Microsoft/Windows/Fonts",
            false => "fonts",
        };
        fs::create_dir_all(self.0.join(folder)).unwrap();
        self.write(&format!("{folder}/{name}"), bytes);
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gridfit"));
        command
            .args(args)
            .current_dir(&self.0)
            .env("FONTCONFIG_FILE", self.0.join("fonts.conf"))
            .env("USERPROFILE", &self.0);
        command
    }

    fn run(&self, args: &[&str]) -> String {
        succeeded(self.command(args).output().unwrap())
    }

    /// The one line that a command fails with.
    fn refusal(&self, args: &[&str], status: i32) -> String {
        let output = self.command(args).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (output.status.code(), message.lines().count()),
            (Some(status), 1),
            "{args:?}: {message}"
        );
        message
    }

    #[track_caller]
    fn ends_quietly_on_a_closed_pipe(&self, args: &[&str]) {
        let mut command = self.command(args);
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
    }

    fn layout(&self, args: &[&str]) -> Vec<Value> {
        let output = self.run(&[&["layout"], args].concat());
        output
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

impl Drop for Sandbox {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).ok();
    }
}

fn succeeded(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// A font with a box for each character, which at 20 pixels is 10 wide and fills its line of 20.
fn boxes(family: &str, characters: &str) -> support::FontBuilder {
    let glyph = || support::Glyph::rectangle(0, -250, 500, 750).advance(500);
    let font = support::FontBuilder::new(1000).family(family);
    characters
        .chars()
        .fold(font, |font, character| font.character(character, glyph()))
}
