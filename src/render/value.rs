//! The print tree of each kind of value.

use super::formula::{Form, factored, formula};
use super::tree::{Infix, Node};
use crate::algebra::Symbol;
use crate::language::{Shape, Value};

/// An expression that evaluates to `value`.
pub(super) fn syntax(value: &Value, form: Form) -> Node {
    match value {
        Value::Formula(f) => formula(f, form),
        Value::Shaped(shape) => match &**shape {
            Shape::Expanded(f) => formula(f, Form::Expanded),
            Shape::Factored(f, parts) => factored(parts, f.characteristic()),
        },
        Value::Boolean(truth) => Node::Word(if *truth { "true" } else { "false" }),
        Value::List(list) => Node::List(list.items.iter().map(|item| syntax(item, form)).collect()),
        Value::Equation(sides) => {
            formula(&sides[0], form).infix(Infix::Equals, formula(&sides[1], form))
        }
        Value::Arrow(from, to) => Node::from(*from).infix(Infix::Arrow, formula(to, form)),
        Value::Field(characteristic) => Node::Call("GF", vec![Node::number(*characteristic)]),
    }
}

/// What a person is shown of `value`.
pub(super) fn lines(name: Option<Symbol>, value: &Value) -> Vec<Node> {
    let node = syntax(value, Form::Tidy);
    vec![match name {
        Some(name) => Node::from(name).infix(Infix::Equals, node),
        None => node,
    }]
}

pub(super) fn summary(name: Symbol, value: &Value) -> Node {
    lines(Some(name), value).swap_remove(0)
}
