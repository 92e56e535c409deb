//! Reads statements from the terminal with the line editor.

use std::io::{self, ErrorKind, Write};

use colored::Colorize;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::editor::Assistant;
use super::highlight::{painted_prompt, prompt};
use super::{Console, Front, Runner};
use crate::render::Style;

const HISTORY_LENGTH: usize = 10_000;

pub(crate) struct Prompt {
    pub(super) editor: Editor<Assistant, FileHistory>,
}

impl Prompt {
    pub fn open(style: Style) -> rustyline::Result<Self> {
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
        let mut editor = Editor::with_config(config)?;
        editor.set_helper(Some(Assistant::default()));
        Ok(Self { editor })
    }

    /// `label` stands before the prompt. `None` is the end of the input.
    pub fn read(
        &mut self,
        label: &str,
        runner: &Runner,
        console: &Console,
    ) -> rustyline::Result<Option<String>> {
        let style = console.style();
        if let Some(assistant) = self.editor.helper_mut() {
            assistant.style = style;
            assistant.names = runner.session.vocabulary();
        }
        let plain = format!("{label}{}", prompt(style));
        let painted = style.paint(label, |text| text.dimmed()) + &painted_prompt(style);
        loop {
            match self.editor.readline(&(&plain, &painted)) {
                Ok(line) => {
                    self.editor.add_history_entry(line.trim_end())?;
                    return Ok(Some(line));
                }
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                    console.complain(
                        "this terminal does not send UTF-8; type ASCII, as `lambda` and `x^2`",
                    );
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// Takes an empty line that was just read off the screen.
    pub fn erase(&self, console: &Console) {
        if console.moves_cursor() {
            let mut output = io::stdout();
            let _ = write!(output, "\x1b[A\r\x1b[K").and_then(|()| output.flush());
        }
    }
}
