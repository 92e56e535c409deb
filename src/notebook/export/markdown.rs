//! Markdown with formulas between dollars, as GitHub, Pandoc and Jupyter read it.

use super::Cell;
use crate::notebook::output::Output;
use crate::notebook::prose::{fenced, percent_encoded};

pub(super) fn write(cells: &[Cell]) -> String {
    let mut blocks = Vec::new();
    for cell in cells {
        match cell {
            Cell::Prose(prose) => blocks.push(prose.markdown()),
            Cell::Code { code, outputs, .. } => {
                blocks.push(fenced("repere", code));
                blocks.extend(outputs.iter().map(output));
            }
        }
    }
    blocks.join("\n\n") + "\n"
}

fn output(output: &Output) -> String {
    match output {
        Output::Value(rich) => match &rich.picture {
            Some(svg) => {
                let data = percent_encoded(svg, b"-.,=/:");
                format!("![A picture](data:image/svg+xml,{data})")
            }
            None => format!("$$\n{}\n$$", rich.formula()),
        },
        Output::Text(text) | Output::Warning(text) | Output::Error(text) => fenced("text", text),
    }
}
