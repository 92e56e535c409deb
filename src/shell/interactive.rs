//! The loop of the shell: read a statement, run it, keep the history.

use std::env;
use std::fs;
use std::path::PathBuf;

use colored::Colorize;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::editor::Assistant;
use super::highlight::{painted_prompt, prompt};
use super::{Console, Flow, Front, Runner};
use crate::language::Source;

const HISTORY_LENGTH: usize = 10_000;

pub(crate) fn interact(runner: &mut Runner, console: &mut Console) -> rustyline::Result<()> {
    let style = console.style();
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
    let mut editor = Editor::<Assistant, FileHistory>::with_config(config)?;
    editor.set_helper(Some(Assistant::default()));
    // The shell works without a history, so no trouble with its file is an error.
    let history = history_file();
    if let Some(path) = &history {
        let _ = editor.load_history(path);
    }
    console.echo = false;
    let version = env!("CARGO_PKG_VERSION");
    let banner =
        format!("repere {version}: invariants of group actions. Try `help`; `quit` leaves.");
    console.eprint(&style.paint(&banner, |text| text.dimmed()));
    loop {
        if let Some(assistant) = editor.helper_mut() {
            assistant.style = console.style();
            assistant.names = runner.session.vocabulary();
        }
        let line = match editor.readline(&(prompt(style), painted_prompt(style))) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                console.complain(
                    "this terminal does not send UTF-8; type ASCII, as `lambda` and `x^2`",
                );
                continue;
            }
            Err(error) => return Err(error),
        };
        if editor.add_history_entry(line.trim_end())?
            && let Some(path) = &history
        {
            let _ = editor.append_history(path);
        }
        if console.run(runner, Source::new(None, &line)) == Ok(Flow::Quit) {
            return Ok(());
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let named = env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    let directory = named
        .or_else(|| Some(env::home_dir()?.join(".local/state")))?
        .join("repere");
    fs::create_dir_all(&directory).ok()?;
    Some(directory.join("history"))
}
