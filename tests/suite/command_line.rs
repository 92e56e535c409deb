//! Flags, streams and exit codes.

use std::io::Read;
use std::process::Stdio;

use crate::support::{finish, program, run};

/// Minutes of work in little memory.
pub const SLOW: &str =
    "subs((x + y + z + 1)^60, x -> (x + y + 2)^3, y -> (y + z + 3)^3, z -> (x + z + 5)^3)";

#[test]
fn a_script_stops_at_its_first_error_and_exits_1() {
    let done = finish(&mut program(&[]), b"1 + 1\nlet a = 1/0\n3");
    assert_eq!((done.code, done.output.as_str()), (1, "2\n"));
    assert!(done.errors.contains("<stdin>:2:11"), "{}", done.errors);
}

#[test]
fn a_wrong_command_line_exits_2() {
    for wrong in [
        &["--format", "html"][..],
        &["--threads", "0"],
        &["--time-limit", "nan"],
        &["--colour"],
        &["-e"],
    ] {
        let done = run(wrong);
        assert_eq!((done.code, done.output.as_str()), (2, ""), "{wrong:?}");
    }
}

#[test]
fn scripts_run_in_the_order_given_and_in_one_session() {
    let done = finish(
        &mut program(&["-e", "let a = 2;", "-", "-e", "-b", "--format", "plain"]),
        b"let b = a*x;",
    );
    assert_eq!((done.code, done.output.as_str()), (0, "-2*x\n"));
}

#[test]
fn echo_shows_statements_and_prose() {
    assert_eq!(
        run(&["--echo", "-e", "## Squares\nlet a = x; a^2"]).output,
        "## Squares\n» let a = x;\n» a^2\nx²\n"
    );
}

#[test]
fn quit_ends_a_script_well() {
    let done = run(&["-e", "1\nquit\n1/0", "-e", "2"]);
    assert_eq!((done.code, done.output.as_str()), (0, "1\n"));
}

#[test]
fn an_unfinished_last_statement_is_an_error() {
    assert_eq!(finish(&mut program(&[]), b"[1, 2").code, 1);
}

#[test]
fn colour_is_for_terminals_unless_asked_for() {
    assert!(!run(&["-e", "1/0"]).errors.contains('\x1b'));
    assert!(
        run(&["--color", "always", "-e", "1/0"])
            .errors
            .contains('\x1b')
    );
}

#[test]
fn a_locale_without_unicode_gets_ascii() {
    let done = finish(
        program(&["-e", "(λ + 1)^2\nf := 1"]).env("LC_ALL", "POSIX"),
        b"",
    );
    assert_eq!(done.output, "(lambda + 1)^2\n");
    assert!(
        done.errors.is_ascii() && done.errors.contains("let f = ..."),
        "{}",
        done.errors
    );
}

#[test]
fn limits_end_a_statement_by_name() {
    assert!(
        run(&["--time-limit", "0.05", "-e", SLOW])
            .errors
            .contains("time limit")
    );
    assert!(
        run(&["--memory-limit", "1", "-e", SLOW])
            .errors
            .contains("memory limit")
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut command = program(&["--format", "plain", "-e", "(x + y + z)^150\n1/0"]);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), &done.stderr[..]), (Some(0), &b""[..]));
}
