//! A scratch folder of sources, and the binary run in it.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub const RIGHT: &str = "\\[ \\int \\frac{dx}{x^2+9} = \\frac{1}{3}\\arctan\\frac{x}{3} + C \\]\n";
pub const WRONG: &str = "\\[ \\int \\frac{dx}{x^2+9} = \\frac{1}{9}\\arctan\\frac{x}{3} + C \\]\n";

pub struct Course(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Course {
    pub fn of(files: &[(&str, &str)]) -> Self {
        let course = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| course.write(name, text));
        course
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        // `.ci/steps/hostile.sh` puts a wrapper here that caps memory and time.
        let binary = std::env::var_os("INTEGRAND_UNDER_TEST");
        let mut command = Command::new(binary.unwrap_or(env!("CARGO_BIN_EXE_integrand").into()));
        command.args(arguments).current_dir(self.0.path());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        Ran::of(&mut self.command(arguments), "")
    }

    pub fn feed(&self, arguments: &[&str], input: &str) -> Ran {
        Ran::of(&mut self.command(arguments), input)
    }

    /// The JSON report of `integrand check ARGUMENTS`.
    pub fn report(&self, arguments: &[&str]) -> Value {
        self.run(&[&["check", "--format", "json"], arguments].concat()).json()
    }

    /// Each finding of `integrand check ARGUMENTS` as `path:line severity`.
    pub fn findings(&self, arguments: &[&str]) -> Vec<String> {
        let describe = |it: &Value| {
            let (path, severity) = (text(&it["path"]), text(&it["severity"]));
            format!("{path}:{} {severity}", it["range"]["start"]["line"])
        };
        items(&self.report(arguments)["diagnostics"]).iter().map(describe).collect()
    }
}

impl Ran {
    pub fn of(command: &mut Command, input: &str) -> Self {
        let mut child = command.spawn().unwrap();
        // A command that refuses its arguments may be gone before it reads.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert!(!stderr.contains("panicked"), "{stderr}");
        let status = output.status.code().filter(|code| *code <= 2);
        Self {
            status: status.unwrap_or_else(|| panic!("{}: {stderr}", output.status)),
            stdout,
            stderr,
        }
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {}", self.stderr))
    }
}

#[track_caller]
pub fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[track_caller]
pub fn assert_holds(output: &str, part: &str) {
    assert!(output.contains(part), "expected {part:?} in:\n{output}");
}
