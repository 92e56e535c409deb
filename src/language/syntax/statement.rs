//! Finds where each statement ends, and parses definitions and commands.

use nom::branch::alt;
use nom::combinator::{opt, verify};
use nom::multi::{many1, separated_list1};
use nom::sequence::{delimited, terminated};
use nom::{Input, Parser};

use super::expression::qualified;
use super::input::{Fault, Parsed, Tokens, name, require, token, wrong};
use super::{
    Command, Expr, ExprKind, Kind, Name, Pattern, Statement, StatementKind, Token, habits, tokens,
};
use crate::algebra::Symbol;
use crate::control::checkpoint;
use crate::language::{Diagnostic, Result, Span};

/// Bounds the memory that one syntax tree takes.
const MAX_TOKENS: usize = 8_000_000;

/// The statements of `text`. Each is parsed when asked for, so those before an error can run.
pub(crate) fn statements(text: &str) -> impl Iterator<Item = Result<Statement>> {
    statements_from(text, 0)
}

/// The same from the byte `start` on, where a line begins.
pub(crate) fn statements_from(text: &str, start: usize) -> impl Iterator<Item = Result<Statement>> {
    pieces(text, start).map(|piece| piece.parse(text))
}

/// Where each statement lies, whether or not it can be parsed.
pub(crate) fn extents(text: &str) -> impl Iterator<Item = Span> {
    pieces(text, 0)
        .filter_map(|piece| Some(piece.tokens.first()?.span.to(piece.tokens.last()?.span)))
}

/// Whether the last statement goes on: a bracket is open, or it ends in an operator or a comma.
pub(crate) fn is_unfinished(text: &str) -> bool {
    unfinished_from(text).is_some()
}

/// Where the last statement starts, if it goes on.
pub(crate) fn unfinished_from(text: &str) -> Option<usize> {
    let last = pieces(text, 0).last().filter(|piece| piece.is_unfinished)?;
    Some(last.tokens.first()?.span.start)
}

/// The tokens of one statement, without comments and line breaks.
#[derive(Default)]
struct Piece {
    tokens: Vec<Token>,
    /// The brackets that are still open.
    open: Vec<Token>,
    silent: bool,
    is_unfinished: bool,
}

fn pieces(text: &str, mut offset: usize) -> impl Iterator<Item = Piece> {
    std::iter::from_fn(move || {
        let mut piece = Piece::default();
        let mut starts_line = offset == 0 || text[..offset].ends_with('\n');
        for token in tokens(text, offset) {
            offset = token.span.end;
            let is_first = piece.tokens.is_empty();
            match token.kind {
                Kind::Prompt if starts_line => continue,
                Kind::Comment
                    if starts_line && is_first && text[token.span.range()].starts_with("##") =>
                {
                    piece.tokens.push(token);
                }
                Kind::Comment => {}
                Kind::Newline | Kind::Semicolon if is_first => {}
                Kind::Newline if piece.goes_on(text) => {}
                Kind::Newline | Kind::Semicolon => {
                    piece.silent = token.kind == Kind::Semicolon;
                    return Some(piece);
                }
                _ if piece.tokens.len() > MAX_TOKENS => return Some(piece),
                _ => piece.push(token),
            }
            starts_line = token.kind == Kind::Newline;
        }
        piece.is_unfinished = piece.goes_on(text);
        (!piece.tokens.is_empty()).then_some(piece)
    })
}

impl Piece {
    fn push(&mut self, token: Token) {
        checkpoint();
        match token.kind {
            Kind::Open | Kind::OpenSquare => self.open.push(token),
            Kind::Close | Kind::CloseSquare => drop(self.open.pop()),
            _ => {}
        }
        self.tokens.push(token);
    }

    fn goes_on(&self, text: &str) -> bool {
        use Kind::*;
        let ends_in_operator = matches!(
            self.tokens.last().map(|token| token.kind),
            Some(
                Plus | Minus
                    | Either
                    | Times
                    | Over
                    | Power
                    | Equals
                    | DoubleEquals
                    | Arrow
                    | Comma
                    | Where
            )
        );
        (ends_in_operator || !self.open.is_empty())
            && !names_a_file(Tokens::new(text, &self.tokens))
    }

    fn parse(&self, text: &str) -> Result<Statement> {
        let input = Tokens::new(text, &self.tokens);
        let span = input.span_to(input.take_from(self.tokens.len()));
        if self.tokens.len() > MAX_TOKENS {
            let message = format!("this statement is too long: the limit is {MAX_TOKENS} tokens");
            return Err(Diagnostic::new(message).at(input.here()));
        }
        match terminated(statement, end).parse(input) {
            Ok((_, kind)) => Ok(Statement {
                kind,
                span,
                silent: self.silent,
            }),
            Err(nom::Err::Failure(Fault::Wrong(diagnostic))) => Err(self
                .or_unclosed(diagnostic, text)
                .hint(habits::of_statement(input))),
            Err(_) => Err(Diagnostic::new("this is not a statement").at(span)),
        }
    }

    /// A bracket left open swallows the next lines, so the parser stumbles far from the fault.
    fn or_unclosed(&self, diagnostic: Diagnostic, text: &str) -> Diagnostic {
        let (Some(bracket), Some(last), Some(fault)) =
            (self.open.last(), self.tokens.last(), diagnostic.span)
        else {
            return diagnostic;
        };
        let is_on_later_line = text
            .get(bracket.span.end..fault.start)
            .is_some_and(|between| between.contains('\n'));
        if !is_on_later_line && fault != last.span {
            return diagnostic;
        }
        let is_row = self.silent && bracket.kind == Kind::OpenSquare;
        Diagnostic::new(format!(
            "this `{}` is never closed",
            &text[bracket.span.range()]
        ))
        .at(bracket.span)
        .hint(is_row.then_some("a matrix is a list of rows: `[[a, b], [c, d]]`"))
    }
}

fn end(input: Tokens) -> Parsed<()> {
    match input.next_kind() {
        None => Ok((input, ())),
        Some(Kind::Close | Kind::CloseSquare) => Err(wrong(
            Diagnostic::new("this bracket closes nothing").at(input.here()),
        )),
        Some(_) => Err(input.expected("an operator or the end of the statement")),
    }
}

fn statement(input: Tokens) -> Parsed<StatementKind> {
    let first = input.spelling(input.here());
    let rest = input.take_from(1);
    match (input.next_kind(), rest.next_kind()) {
        (Some(Kind::Comment), _) => {
            let prose = &first[2..];
            Ok((
                rest,
                StatementKind::Prose(prose.strip_prefix(' ').unwrap_or(prose).to_owned()),
            ))
        }
        (Some(Kind::Let), _) => (pattern, require("`=`", token(Kind::Equals)), qualified)
            .map(|(pattern, _, value)| StatementKind::Let(pattern, value))
            .parse(rest),
        (Some(Kind::Name), Some(Kind::Equals)) => Err(wrong(
            Diagnostic::new("a definition needs `let`")
                .at(input.span_to(rest.take_from(1)))
                .help(habits::definition(first)),
        )),
        (Some(Kind::Name), None | Some(Kind::Let)) if first == "explain" => Err(wrong(
            Diagnostic::new("`explain` goes before a call")
                .at(input.here())
                .help("write `explain invariants(A)`; afterwards `ans` is the result"),
        )),
        (Some(Kind::Name), Some(Kind::Name | Kind::Open)) if first == "explain" => {
            let (rest, call) = qualified.parse(rest)?;
            let explained = Expr {
                kind: ExprKind::Explain(call.into()),
                span: input.span_to(rest),
            };
            Ok((rest, StatementKind::Expression(explained)))
        }
        _ => alt((
            command.map(StatementKind::Command),
            qualified.map(StatementKind::Expression),
        ))
        .parse(input),
    }
}

fn pattern(input: Tokens) -> Parsed<Pattern> {
    let names = delimited(
        token(Kind::OpenSquare),
        separated_list1(token(Kind::Comma), require("a name", name)),
        require("`,` or `]`", token(Kind::CloseSquare)),
    );
    alt((
        names.map(Pattern::List),
        require("a name", name).map(Pattern::Name),
    ))
    .parse(input)
}

/// The words of commands are not reserved: `list + 1` is a formula.
fn command(input: Tokens) -> Parsed<Command> {
    let rest = input.take_from(1);
    let empty_brackets = || opt((token(Kind::Open), token(Kind::Close)));
    let is_alone = empty_brackets().parse(rest)?.0.rest.is_empty();
    let has_operand = matches!(
        rest.next_kind(),
        Some(
            Kind::Name
                | Kind::Number
                | Kind::Open
                | Kind::OpenSquare
                | Kind::Minus
                | Kind::Either
                | Kind::Radical
                | Kind::Partial
        )
    );
    match input.spelling(input.here()) {
        "list" if is_alone => empty_brackets().map(|_| Command::List).parse(rest),
        "quit" | "exit" if is_alone => empty_brackets().map(|_| Command::Quit).parse(rest),
        "help" | "?" if is_alone => empty_brackets().map(|_| Command::Help(None)).parse(rest),
        "help" | "?" => topic.map(|topic| Command::Help(Some(topic))).parse(rest),
        "restore" if is_alone => empty_brackets().map(|_| Command::Restore).parse(rest),
        "show" if is_alone => empty_brackets()
            .map(|_| Command::Show(None, None))
            .parse(rest),
        "show" if has_operand => show(rest),
        "forget" if is_alone || has_operand => {
            let names = |input| many1(terminated(name, opt(token(Kind::Comma)))).parse(input);
            require("a name", names).map(Command::Forget).parse(rest)
        }
        "load" if names_a_file(input) => path.map(|path| Command::Load { path }).parse(rest),
        "save" if names_a_file(input) => {
            let overwrite = rest.spelling(rest.here()) == "!";
            let rest = rest.take_from(overwrite.into());
            let word = verify(name, |name: &Name| name.symbol.name() == "results");
            let flag = opt((token(Kind::Minus), token(Kind::Minus), word));
            (flag, path)
                .map(|(flag, path)| Command::Save {
                    path,
                    overwrite,
                    with_results: flag.is_some(),
                })
                .parse(rest)
        }
        _ => Err(nom::Err::Error(Fault::NoMatch)),
    }
}

/// The format is split off first, or the `as` of `x^2 as latex` would be a factor.
fn show(input: Tokens) -> Parsed<Command> {
    let length = input.rest.len().saturating_sub(2);
    let (tail, value) = input.take_split(length);
    let Ok((rest, (_, format))) = (word("as"), name).parse(tail) else {
        return qualified
            .map(|value| Command::Show(Some(value), None))
            .parse(input);
    };
    let value = match length {
        0 => None,
        _ => Some(terminated(qualified, end).parse(value)?.1),
    };
    Ok((rest, Command::Show(value, Some(format))))
}

fn word<'a>(text: &'static str) -> impl Parser<Tokens<'a>, Output = Name, Error = Fault> {
    verify(name, move |name: &Name| name.symbol.name() == text)
}

fn topic(input: Tokens) -> Parsed<Name> {
    let keyword = alt((token(Kind::Let), token(Kind::Where))).map(|span| Name {
        symbol: Symbol::new(input.spelling(span)),
        span,
    });
    let bracketed = delimited(token(Kind::Open), name, token(Kind::Close));
    alt((name, bracketed, keyword)).parse(input)
}

fn names_a_file(input: Tokens) -> bool {
    matches!(input.spelling(input.here()), "load" | "save")
        && input.rest.get(1).is_none_or(|token| {
            !matches!(
                token.kind,
                Kind::Plus | Kind::Times | Kind::Power | Kind::Equals | Kind::DoubleEquals
            )
        })
}

/// A path in quotes, or else all the rest of the statement.
fn path(input: Tokens) -> Parsed<String> {
    let quoted = || token(Kind::Quoted);
    let bracketed = delimited(token(Kind::Open), quoted(), token(Kind::Close));
    if let Ok((rest, span)) = alt((quoted(), bracketed)).parse(input) {
        let mut inside = input.spelling(span).chars();
        inside.next();
        inside.next_back();
        return Ok((rest, inside.collect()));
    }
    if input.rest.is_empty() {
        return Err(input.expected("the name of a file"));
    }
    let rest = input.take_from(input.rest.len());
    let span = input.span_to(rest);
    Ok((rest, input.spelling(span).to_owned()))
}
