//! A whole LaTeX document, for pdfLaTeX, LuaLaTeX or XeLaTeX with the standard packages.

use super::Cell;
use crate::notebook::output::Output;
use crate::notebook::prose::{portable, typewritten};

/// A formula whose source is longer than this may need more than a line.
const LONG: usize = 160;

pub(super) fn write(cells: &[Cell]) -> String {
    let body: String = cells.iter().map(cell).collect();
    let preamble = include_str!("preamble.tex");
    // TeX writes no file for a document without a page.
    let body = if body.is_empty() { "\\null\n" } else { &body };
    format!("{preamble}\\begin{{document}}\n\n{body}\\end{{document}}\n")
}

fn cell(cell: &Cell) -> String {
    match cell {
        Cell::Prose(prose) => prose.latex(),
        Cell::Code { code, outputs } => {
            let outputs: String = outputs.iter().map(output).collect();
            environment("statement", &typewritten(code)) + &outputs + "\n"
        }
    }
}

fn output(output: &Output) -> String {
    match output {
        Output::Value(rich) => {
            let line = |line: &String| format!("\\(\\displaystyle {}\\)\\par\n", breakable(line));
            environment("result", &rich.latex.iter().map(line).collect::<String>())
        }
        Output::Text(text) | Output::Warning(text) | Output::Error(text) => {
            environment("printed", &typewritten(text))
        }
    }
}

fn environment(name: &str, body: &str) -> String {
    format!("\\begin{{{name}}}\n{body}\\end{{{name}}}\n")
}

/// TeX breaks no line between `\left` and `\right`, and none at a comma.
fn breakable(formula: &str) -> String {
    let mut formula = portable(formula);
    if formula.len() > LONG {
        for (rigid, loose) in [
            (r"\left(", r"\bigl("),
            (r"\left[", r"\bigl["),
            (r"\right)", r"\bigr)"),
            (r"\right]", r"\bigr]"),
            (r",\ ", r",\allowbreak\ "),
            (", ", r",\allowbreak "),
            // TeX reads a line of at most 200,000 characters.
            (" + ", "\n+ "),
            (" - ", "\n- "),
        ] {
            formula = formula.replace(rigid, loose);
        }
    }
    formula
}
