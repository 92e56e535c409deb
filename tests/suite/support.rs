//! Ways to run scripts and to judge what they print.

use std::io::Write;
use std::process::{Command, Stdio};

use proptest::test_runner::{Config as ProptestConfig, RngSeed};
use repere::{Format, Session};

/// The last thing that `script` prints.
#[track_caller]
pub fn printed(format: Format, script: &str) -> String {
    match Session::new(format).run(script) {
        Ok(mut results) => results.pop().expect("the script prints nothing"),
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
pub fn plain(script: &str) -> String {
    printed(Format::Plain, script)
}

#[track_caller]
pub fn pretty(script: &str) -> String {
    printed(Format::Pretty, script)
}

/// The last value of `script` equals that of `expected`, however each is written.
#[track_caller]
pub fn assert_value(script: &str, expected: &str) {
    let found = plain(script);
    assert_eq!(
        plain(&format!("{found} == {expected}")),
        "true",
        "found {found}, expected {expected}"
    );
}

/// `script` fails, and the report has each of `phrases`.
#[track_caller]
pub fn assert_refused(script: &str, phrases: &[&str]) {
    let report = Session::new(Format::Plain)
        .run(script)
        .expect_err(script)
        .to_string();
    assert!(!report.contains("internal error"), "{report}");
    for phrase in phrases {
        assert!(report.contains(phrase), "no {phrase:?} in\n{report}");
    }
}

pub struct Finished {
    pub code: i32,
    pub output: String,
    pub errors: String,
}

/// The program, in an environment that does not depend on who runs the tests.
pub fn program(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_repere"));
    command
        .args(arguments)
        .env("LC_ALL", "C.UTF-8")
        .env("TERM", "xterm")
        .env_remove("NO_COLOR");
    command
}

pub fn finish(command: &mut Command, input: &[u8]) -> Finished {
    let piped = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let done = child.wait_with_output().unwrap();
    Finished {
        code: done.status.code().expect("a signal ended the program"),
        output: String::from_utf8(done.stdout).unwrap(),
        errors: String::from_utf8(done.stderr).unwrap(),
    }
}

pub fn run(arguments: &[&str]) -> Finished {
    finish(&mut program(arguments), b"")
}

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The last value of `script` is a list of constant multiples of `expected`, in any order.
#[track_caller]
pub fn assert_multiples(script: &str, expected: &[&str]) {
    let found = plain(script);
    assert_eq!(
        plain(&format!("len({found})")),
        expected.len().to_string(),
        "{found}"
    );
    for formula in expected {
        let is_multiple =
            |i| !plain(&format!("{found}[{i}]/({formula})")).contains(char::is_alphabetic);
        assert!(
            (1..=expected.len()).any(is_multiple),
            "no multiple of {formula} in {found}"
        );
    }
}
