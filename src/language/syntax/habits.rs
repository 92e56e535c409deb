//! Our spelling of what people type from habits of Maple, Mathematica, Singular, Macaulay2,
//! SymPy and LaTeX.

use super::Kind;
use super::input::Tokens;

const COMMENT: &str = "a comment starts with `#`";

/// Advice on the token at which parsing stopped.
pub(super) fn advice(input: Tokens) -> Option<String> {
    let found = input.spelling(input.here());
    let before = input
        .previous
        .map(|token| (token.kind, input.spelling(token.span)));
    let follows = input.rest.get(1).map(|token| token.kind);
    let advice = match (before, input.next_kind()?, found) {
        (Some((Kind::Name, name)), _, ":=") => return Some(definition(name)),
        (_, _, ":=") => "a definition is written `let NAME = …`",
        (Some((Kind::Power, _)), _, "{") => "an exponent is written `x^2` or `x^(-2)`",
        (Some((Kind::Name, name)), _, "{") if name.ends_with('_') => {
            "an index is part of the name: `x12`, `y_xx`"
        }
        (_, _, "{" | "}" | "<" | "⟨") => "a list is written `[a, b]`, and an ideal `ideal(f, g)`",
        (_, _, "=>") => "an option is written `name: value`, and a map `x -> …`",
        (_, _, "//") | (Some((Kind::Open, _)), Kind::Times, _) => COMMENT,
        (None, Kind::Over, _) => COMMENT,
        (_, _, "%") => "the last value is `ans`, and a comment starts with `#`",
        (_, _, "?") => "`help NAME` explains a function",
        (_, _, "\\") => "a line goes on if it ends in an operator, and `a/b` is a fraction",
        (_, _, "." | "@") => "a product, of matrices too, is written `a*b`, and a call `f(a, b)`",
        (_, _, "'" | "’" | "′") => {
            "a derivative is `diff(f, x)`, and jets are named `y_x`, `y_xx`"
        }
        (_, _, "!=" | "≠") => "compare with `==`",
        (_, Kind::Colon, _) if follows.is_none() => "end a statement with `;` to hide its value",
        (_, Kind::Quoted, _) => "names need no quotes or declaration: just write `x`",
        (_, Kind::Arrow, _) => "an arrow starts at one name, after a comma: `x -> …, y -> …`",
        (Some((Kind::Name, "ring")), Kind::Name, _) => {
            "no ring is declared: write `ideal(f, g, vars: [x, y])`"
        }
        (Some((Kind::Name, _)), Kind::Name, name) if follows == Some(Kind::Equals) => {
            return Some(definition(name));
        }
        (
            Some((Kind::Name | Kind::Number | Kind::Close | Kind::CloseSquare, _)),
            Kind::Name | Kind::Number | Kind::Open,
            _,
        ) => "a product is written with `*`, and items are parted by `,`",
        _ => return None,
    };
    Some(advice.to_owned())
}

pub(super) fn definition(name: &str) -> String {
    format!("a definition is written `let {name} = …`")
}
