//! Results as a script records them: in comments that begin with `#>`, under their statement.

use crate::algebra::Symbol;
use crate::language::{Answer, Diagnostic, Result, Source, Value};
use crate::render::Style;
use crate::render::report::{self, Severity};

const MARK: &str = "#>";

/// The same on every terminal, and 80 columns wide with the mark.
pub(crate) fn style() -> Style {
    Style {
        columns: Some(80 - MARK.len() - 1),
        ..Style::default()
    }
}

pub(crate) fn marked(line: &str) -> String {
    format!("{MARK} {line}").trim_end().to_owned()
}

pub(crate) fn unmarked(line: &str) -> Option<&str> {
    let result = line.trim().strip_prefix(MARK)?;
    Some(result.strip_prefix(' ').unwrap_or(result))
}

/// Without the place, which changes whenever the file is edited.
pub(crate) fn report(severity: Severity, diagnostic: &Diagnostic) -> String {
    let placeless = diagnostic.clone().placeless();
    report::report(severity, &placeless, &Source::new(None, ""), style())
}

/// What the statements of a session showed, so that `save` can record it without a replay.
#[derive(Default)]
pub(super) struct Results(Vec<Shown>);

pub(super) struct Shown {
    /// Where the statement ends in the session's script.
    end: usize,
    warnings: Vec<Diagnostic>,
    values: Vec<(Option<Symbol>, Value)>,
}

impl Shown {
    pub fn of(answer: &Answer, silent: bool) -> Self {
        let named = |(name, value): &(Symbol, Value)| (Some(*name), value.clone());
        Self {
            end: 0,
            warnings: answer.warnings.clone(),
            values: match &answer.bindings[..] {
                _ if silent => Vec::new(),
                [] => vec![(None, answer.value.clone())],
                bindings => bindings.iter().map(named).collect(),
            },
        }
    }
}

impl Results {
    /// For the last statement of `script`.
    pub fn add(&mut self, shown: Shown, script: &str) {
        let end = script.len();
        self.0.push(Shown { end, ..shown });
    }

    /// Drops those of statements that were taken back.
    pub fn limit_to(&mut self, script: &str) {
        self.0.retain(|shown| shown.end <= script.len());
    }

    pub fn recorded_in(&self, script: &str) -> Result<String> {
        let (mut text, mut copied) = (String::new(), 0);
        for shown in &self.0 {
            text.push_str(&script[copied..shown.end]);
            copied = shown.end;
            let warning = |warning| report(Severity::Warning, warning);
            let mut outputs: Vec<String> = shown.warnings.iter().map(warning).collect();
            for (name, value) in &shown.values {
                outputs.push(style().value(*name, value)?);
            }
            let lines = outputs.iter().flat_map(|output| output.lines());
            text.extend(lines.map(|line| marked(line) + "\n"));
        }
        Ok(text + &script[copied..])
    }
}
