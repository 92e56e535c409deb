//! Makes `docs/reference.md` from the tables, by running every example in them.

use std::fmt::Write;
use std::{env, fs};

use super::Transcript;
use crate::language::builtins::{self, AREAS};
use crate::language::help::WORDS;
use crate::render::Style;

const INTRODUCTION: &str = "\
# Reference

Every command and function, as `help` shows it. The syntax is in [language.md](language.md).
This page is made from the tables in `src/language` by `UPDATE_DOCS=1 cargo test reference`.

## Commands

| Command | Does |
|---|---|
";

fn reference() -> String {
    let style = Style {
        columns: Some(100),
        ..Style::default()
    };
    let mut page = INTRODUCTION.to_owned();
    for word in WORDS {
        writeln!(page, "| `{}` | {} |", word.usage, word.help).unwrap();
    }
    for area in AREAS {
        writeln!(page, "\n## {}", area.title).unwrap();
        for function in area.functions {
            let example = Transcript::of(function.example, style).unwrap_or_else(|failure| {
                panic!(
                    "the example of {}: {}",
                    function.name,
                    failure.report(style)
                )
            });
            let usage = function.usage.join("`, `");
            let (name, help) = (function.name, function.help);
            writeln!(
                page,
                "\n### {name}\n\n`{usage}`\n\n{help}\n\n```\n{example}\n```"
            )
            .unwrap();
        }
    }
    page
}

#[test]
fn every_example_runs_and_the_reference_is_current() {
    let (path, page) = (
        concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md"),
        reference(),
    );
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, &page).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap().lines().eq(page.lines());
    assert!(
        is_current,
        "run `UPDATE_DOCS=1 cargo test reference`, and read the diff"
    );
}

#[test]
fn each_function_is_listed_once_and_shown_with_all_its_options() {
    for function in builtins::all() {
        let name = function.name;
        assert_eq!(
            builtins::all().filter(|other| other.name == name).count(),
            1,
            "{name}"
        );
        assert!(function.example.contains(&format!("{name}(")), "{name}");
        for option in function.options {
            assert!(
                function.usage.concat().contains(&format!("{option}:")),
                "{name}: {option}"
            );
        }
    }
}
