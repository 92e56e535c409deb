//! What a person is told about each kind of value, and the same facts for programs.

use super::formula::Form;
use super::tree::{Infix, Node};
use super::value::{field, ideal_generators, symbols, syntax};
use crate::algebra::Symbol;
use crate::error::Result;
use crate::groebner::Ideal;
use crate::language::Value;

/// What a value is, if its formulas do not say so by themselves.
#[derive(Default)]
pub(super) struct Description {
    headline: Vec<Node>,
    /// What the headline says, under keys for JSON.
    pub facts: Vec<(&'static str, Fact)>,
}

pub(super) enum Fact {
    Number(String),
    Syntax(Node),
}

impl Description {
    fn say(mut self, text: &str) -> Self {
        self.headline.push(Node::text(text));
        self
    }

    fn show(mut self, node: Node) -> Self {
        self.headline.push(node);
        self
    }

    fn record(mut self, key: &'static str, node: Node) -> Self {
        self.facts.push((key, Fact::Syntax(node)));
        self
    }

    fn count(mut self, text: &str, key: &'static str, number: impl ToString) -> Self {
        let number = number.to_string();
        self.headline.push(Node::Text(format!("{text} {number}")));
        self.facts.push((key, Fact::Number(number)));
        self
    }

    fn name(self, text: &str, key: &'static str, names: &[Symbol]) -> Self {
        self.say(text)
            .show(Node::Call("", symbols(names)))
            .record(key, Node::List(symbols(names)))
    }

    fn over(self, characteristic: u64) -> Self {
        let described = self.record("field", field(characteristic));
        if characteristic == 0 {
            described
        } else {
            described.say(" over ").show(field(characteristic))
        }
    }
}

pub(super) fn describe(value: &Value) -> Result<Option<Description>> {
    Ok(Some(match value {
        Value::Ideal(known) => ideal(&known.ideal)?,
        _ => return Ok(None),
    }))
}

/// The lines under the headline.
fn details(value: &Value) -> Result<Vec<Node>> {
    Ok(match value {
        Value::Ideal(known) => vec![Node::List(ideal_generators(&known.ideal, Form::Tidy)?)],
        _ => Vec::new(),
    })
}

/// All that a person is shown of a value.
pub(super) fn lines(name: Option<Symbol>, value: &Value) -> Result<Vec<Node>> {
    let mut lines = vec![summary(name, value)?];
    lines.extend(details(value)?);
    Ok(lines)
}

/// One line: the headline, or else the value itself.
pub(super) fn summary(name: Option<Symbol>, value: &Value) -> Result<Node> {
    let Some(Description { headline, .. }) = describe(value)? else {
        let node = syntax(value, Form::Tidy)?;
        return Ok(match name {
            Some(name) => Node::from(name).infix(Infix::Equals, node),
            None => node,
        });
    };
    let label = name
        .into_iter()
        .flat_map(|name| [name.into(), Node::text(" : ")]);
    Ok(Node::Phrase(label.chain(headline).collect()))
}

fn ideal(ideal: &Ideal) -> Result<Description> {
    let start = Description::default()
        .name("ideal in ", "variables", ideal.variables())
        .over(ideal.characteristic());
    Ok(match ideal.dimension()? {
        Some(dimension) => start.count(" of dimension", "dimension", dimension).count(
            " and degree",
            "degree",
            ideal.degree()?,
        ),
        None => {
            let mut unit = start.say(" with no solutions");
            unit.facts.extend(
                [("dimension", "-1"), ("degree", "0")]
                    .map(|(key, n)| (key, Fact::Number(n.to_owned()))),
            );
            unit
        }
    })
}
