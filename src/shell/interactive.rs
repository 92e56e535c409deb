//! The loop of the shell: read a statement, run it, keep the history and the journal.

use std::env;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use colored::Colorize;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};
use tempfile::NamedTempFile;

use super::editor::Assistant;
use super::highlight::{painted_prompt, prompt};
use super::journal::Journal;
use super::{Console, Flow, Front, Runner, reason, restore};
use crate::language::{Diagnostic, Source};
use crate::render::report::Severity;
use crate::render::{Style, paragraphs};

const HISTORY_LENGTH: usize = 10_000;
/// A longer entry would slow the start of every later shell.
const LONGEST_ENTRY: usize = 20_000;

type LineEditor = Editor<Assistant, FileHistory>;

pub(crate) fn interact(runner: &mut Runner, console: &mut Console) -> rustyline::Result<()> {
    let style = console.style();
    let mut editor = line_editor(style)?;
    let state = state_directory();
    // The shell works without a history, so no trouble with its file is an error.
    let history = state.as_deref().and_then(history_file);
    if let Some(path) = &history {
        let _ = editor.load_history(path);
    }
    runner.journal = state.map(|state| Journal::within(&state.join("journals")));
    console.echo = false;
    let offered = greet(runner, console);
    let mut is_journal_failing = false;
    loop {
        secure_journal(runner, console, &mut is_journal_failing);
        if let Some(assistant) = editor.helper_mut() {
            assistant.style = console.style();
            assistant.names = runner.session.vocabulary();
        }
        let line = match editor.readline(&(prompt(style), painted_prompt(style))) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                console.complain(
                    "this terminal does not send UTF-8; type ASCII, as `lambda` and `x^2`",
                );
                continue;
            }
            Err(error) => return Err(error),
        };
        if line.len() <= LONGEST_ENTRY
            && editor.add_history_entry(line.trim_end())?
            && let Some(path) = &history
        {
            let _ = editor.append_history(path);
        }
        if console.run(runner, Source::new(None, &line)) == Ok(Flow::Quit) {
            break;
        }
    }
    // A terminal that was closed reads as an end of input too, but is no terminal any more.
    if let Some(journal) = runner.journal.take().filter(|_| io::stdin().is_terminal()) {
        offered.iter().for_each(|path| journal.shelve(path));
        journal.close();
    }
    Ok(())
}

fn line_editor(style: Style) -> rustyline::Result<LineEditor> {
    let config = Config::builder()
        .max_history_size(HISTORY_LENGTH)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        .color_mode(if style.color {
            ColorMode::Forced
        } else {
            ColorMode::Disabled
        })
        .build();
    let mut editor = LineEditor::with_config(config)?;
    editor.set_helper(Some(Assistant::default()));
    Ok(editor)
}

/// Returns the journal that it offers to restore.
fn greet(runner: &Runner, console: &Console) -> Option<PathBuf> {
    let style = console.style();
    let version = env!("CARGO_PKG_VERSION");
    let banner =
        format!("repere {version}: invariants of group actions. Try `help`; `quit` leaves.");
    console.eprint(&style.paint(&banner, |text| text.dimmed()));
    if runner.session.names().next().is_some() {
        return None;
    }
    let earlier = runner.journal.as_ref()?.cut_off()?;
    let offer = style.words(&restore::offer(&earlier));
    console.eprint(&paragraphs(&offer, style.columns.unwrap_or(80)));
    Some(earlier.path().to_owned())
}

/// Warns when the journal starts to fail, not after every statement.
fn secure_journal(runner: &mut Runner, console: &mut Console, is_failing: &mut bool) {
    let journal = runner.journal.as_mut();
    let error = journal.and_then(|journal| journal.secure(runner.session.script()).err());
    if let Some(error) = error.as_ref().filter(|_| !*is_failing) {
        let warning = Diagnostic::new(format!("cannot keep a journal: {}", reason(error)))
            .help("`restore` may not bring this session back; `save FILE` keeps it elsewhere");
        console.remark(Severity::Warning, &warning);
    }
    *is_failing = error.is_some();
}

fn state_directory() -> Option<PathBuf> {
    let named = env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    let state = named.or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(state.join("repere"))
}

/// The editor locks a history that exists, but two shells that both create it would overwrite each other.
fn history_file(state: &Path) -> Option<PathBuf> {
    fs::create_dir_all(state).ok()?;
    let path = state.join("history");
    if !path.exists() {
        let _ = NamedTempFile::new_in(state).ok()?.persist_noclobber(&path);
    }
    Some(path)
}
