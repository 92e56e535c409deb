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

#[test]
fn a_name_that_looks_like_a_product_gets_one_warning() {
    let warnings = |script| run(&["-e", script]).errors;
    assert_eq!(
        warnings("let f = x^2 - xy + y; f + xy")
            .matches("`x*y`")
            .count(),
        1
    );
    assert!(warnings("let I = ideal(x, y); contains(I, x2y)").contains("`x^2*y`"));
    assert!(warnings("let A = action(group(t), x -> x + t, y -> y); r1").contains("[1]`"));
    assert!(warnings("basis").contains("`basis(I)`"));
    assert_eq!(
        warnings("ideal(u*x - ux, vars: [u, x, ux]); m*u*mu; x*y_x*y; ab"),
        ""
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_statement_ends_before_the_system_refuses_memory() {
    let script = format!(
        "let a = (x + y + z + 1)^20;{} 2a;",
        "let a = [a, a];".repeat(18)
    );
    let mut capped = std::process::Command::new("sh");
    capped.args([
        "-c",
        "ulimit -v 400000 && exec \"$0\" -e \"$1\"",
        env!("CARGO_BIN_EXE_repere"),
        &script,
    ]);
    let done = finish(&mut capped, b"");
    assert!(
        done.code == 1 && done.errors.contains("limit is 390 MB"),
        "{}",
        done.errors
    );
}

#[test]
fn the_manual_page_has_the_flags_the_subcommands_and_the_functions() {
    let page = run(&["man"]).output.replace("\\-", "-");
    assert!(page.is_ascii() && page.contains(".TH repere 1"), "{page}");
    for entry in [
        "--time-limit",
        "repere kernel install",
        "--update",
        "saturate(I, f)",
        "NO_COLOR",
    ] {
        assert!(page.contains(entry), "{entry}");
    }
}

#[test]
#[cfg(unix)]
fn bash_completes_a_format() {
    let typed = "COMP_WORDS=(repere --format si); COMP_CWORD=2; _repere repere si --format; echo $COMPREPLY";
    let script = run(&["completions", "bash"]).output + typed;
    let done = finish(&mut std::process::Command::new("bash"), script.as_bytes());
    assert_eq!(done.output, "singular\n", "{}", done.errors);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    for arguments in [&["-e", "1"][..], &["man"]] {
        let full = std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap();
        let done = program(arguments).stdout(full).output().unwrap();
        assert_eq!(done.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&done.stderr).contains("no space left"));
    }
}
