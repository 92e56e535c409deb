//! The arguments of a built-in function, evaluated as it asks for them.
//!
//! Arguments arrive unevaluated because some of them bind names in the others.

use crate::algebra::{Fraction, Symbol};
use crate::error::Error;
use crate::language::arithmetic::{as_integer, combine, in_field};
use crate::language::evaluate::Scope;
use crate::language::syntax::{Application, Expr, ExprKind};
use crate::language::{Diagnostic, Result, Span, Value};

#[derive(Clone)]
pub(super) struct Call<'a> {
    pub scope: Scope<'a>,
    pub application: &'a Application,
}

/// One argument or option. Errors from its methods point at it.
#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    scope: &'a Scope<'a>,
    pub expr: &'a Expr,
}

/// Items that remember where each was written.
pub(super) struct Located<T> {
    pub items: Vec<T>,
    pub spans: Vec<Span>,
}

impl<'a> Call<'a> {
    /// The left sides of arrows among the arguments are binders in all of them.
    pub fn new(scope: &Scope<'a>, application: &'a Application) -> Self {
        let written = application
            .arguments
            .iter()
            .flat_map(|argument| match &argument.kind {
                ExprKind::List(items) => items,
                _ => std::slice::from_ref(argument),
            });
        let binders = written.filter_map(|item| match item.kind {
            ExprKind::Arrow(from, _) => Some(from),
            _ => None,
        });
        Self {
            scope: scope.binding(binders),
            application,
        }
    }

    /// The same call, in which `binders` stand for themselves.
    pub fn binding(&self, binders: &[Symbol]) -> Self {
        Self {
            scope: self.scope.binding(binders.iter().copied()),
            application: self.application,
        }
    }

    fn wrap<'b>(&'b self, expr: &'b Expr) -> Argument<'b> {
        Argument {
            scope: &self.scope,
            expr,
        }
    }

    /// An argument that the function's arity guarantees, counted from 0.
    pub fn argument(&self, index: usize) -> Argument<'_> {
        self.wrap(&self.application.arguments[index])
    }

    pub fn arguments(&self, from: usize) -> impl Iterator<Item = Argument<'_>> {
        self.application
            .arguments
            .iter()
            .skip(from)
            .map(|expr| self.wrap(expr))
    }

    pub fn option(&self, name: &str) -> Option<Argument<'_>> {
        let mut options = self.application.options.iter();
        let (_, expr) = options.find(|(option, _)| option.symbol.name() == name)?;
        Some(self.wrap(expr))
    }

    /// The arguments from `from` on as equations, each a formula that must vanish.
    pub fn equations(&self, from: usize) -> Result<Located<Fraction>> {
        Located::gather(self.arguments(from), |value| match value {
            Value::Equation(sides) => combine(&sides[0], &sides[1], |a, b| a - b),
            _ => Ok(value
                .as_formula()
                .ok_or_else(|| value.is_not("an equation"))?
                .into_owned()),
        })
    }

    /// The arguments from `from` on as arrows, which start at distinct names.
    pub fn arrows(&self, from: usize) -> Result<Located<(Symbol, Fraction)>> {
        let arrows = Located::gather(self.arguments(from), |value| match value {
            Value::Arrow(from, to) => Ok((*from, Fraction::clone(to))),
            _ => Err(value
                .is_not("an arrow")
                .help("write `x -> …` for each variable")),
        })?;
        arrows.require_distinct(|(from, _)| *from)?;
        Ok(arrows)
    }

    pub fn warn(&self, warning: Diagnostic) {
        self.scope.warnings.borrow_mut().push(warning);
    }
}

impl<'a> Argument<'a> {
    pub fn value(self) -> Result<Value> {
        self.scope.evaluate(self.expr)
    }

    /// Evaluates and converts.
    pub fn read<T>(self, convert: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
        convert(&self.value()?).map_err(|error| error.at(self.expr.span))
    }

    /// Evaluates and takes out the kind of value that `pick` knows, and that `wanted` describes.
    pub fn pick<T>(self, wanted: &str, pick: impl FnOnce(&Value) -> Option<T>) -> Result<T> {
        self.read(|value| {
            pick(value).ok_or_else(|| match self.expr.kind {
                ExprKind::Name(name) if self.scope.lookup(name).is_none() => self
                    .scope
                    .session
                    .unknown(name)
                    .label(format!("expected {wanted}")),
                _ => value.is_not(wanted),
            })
        })
    }

    pub fn formula(self) -> Result<Fraction> {
        self.scope.formula(self.expr)
    }

    /// A list of formulas, or one alone.
    pub fn formulas(self) -> Result<Located<Fraction>> {
        Located::gather([self], |value| Ok(value.formula()?.into_owned()))
    }

    pub fn natural(self) -> Result<u64> {
        self.read(|value| {
            let number = as_integer(value).and_then(|n| n.try_into().ok());
            number.ok_or_else(|| Diagnostic::new("expected a whole number from 0 to 2^64 - 1"))
        })
    }

    pub fn symbol(self) -> Result<Symbol> {
        self.read(as_variable)
            .map_err(|error| match self.expr.kind {
                ExprKind::Name(name) => {
                    error.help(format!("`forget {name}` makes it a variable again"))
                }
                _ => error,
            })
    }

    /// A list of distinct variables, or one alone.
    pub fn symbols(self) -> Result<Located<Symbol>> {
        let symbols = Located::gather([self], as_variable)?;
        symbols.require_distinct(|symbol| *symbol)?;
        Ok(symbols)
    }

    /// The items, if this is written as a list.
    pub fn written_items(self) -> Option<impl Iterator<Item = Argument<'a>>> {
        match &self.expr.kind {
            ExprKind::List(items) => Some(items.iter().map(move |expr| Self { expr, ..self })),
            _ => None,
        }
    }
}

fn as_variable(value: &Value) -> Result<Symbol> {
    value.as_symbol().ok_or_else(|| value.is_not("a variable"))
}

impl<T> Located<T> {
    /// Converts each argument, or each of its items if it is a list. `a == b` counts as `a = b`.
    pub fn gather<'a>(
        arguments: impl IntoIterator<Item = Argument<'a>>,
        convert: impl Fn(&Value) -> Result<T>,
    ) -> Result<Self> {
        let (mut items, mut spans) = (Vec::new(), Vec::new());
        for argument in arguments {
            let parts = argument
                .written_items()
                .map_or_else(|| vec![argument], Iterator::collect);
            for Argument { scope, expr } in parts {
                let value = match &expr.kind {
                    ExprKind::Comparison(sides) => scope.equation(sides)?,
                    _ => scope.evaluate(expr)?,
                };
                for item in value.as_list().unwrap_or(std::slice::from_ref(&value)) {
                    items.push(convert(item).map_err(|error| error.at(expr.span))?);
                    spans.push(expr.span);
                }
            }
        }
        Ok(Self { items, spans })
    }

    /// Points an error from the mathematics at the item that it blames.
    pub fn blame(&self, error: Error) -> Diagnostic {
        let span = error
            .culprit
            .and_then(|culprit| self.spans.get(culprit).copied());
        Diagnostic {
            error: error.into(),
            span,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&T, Span)> {
        self.items.iter().zip(self.spans.iter().copied())
    }

    pub fn require_distinct(&self, name: impl Fn(&T) -> Symbol) -> Result<()> {
        let mut seen = rustc_hash::FxHashSet::default();
        match self.iter().find(|(item, _)| !seen.insert(name(item))) {
            Some((item, span)) => {
                Err(Diagnostic::new(format!("the variable `{}` is repeated", name(item))).at(span))
            }
            None => Ok(()),
        }
    }
}

impl Located<Fraction> {
    pub fn in_field(mut self, characteristic: u64) -> Result<Self> {
        for (item, span) in self.items.iter_mut().zip(&self.spans) {
            *item = in_field(item, characteristic)
                .map_err(|error| error.at(*span))?
                .into_owned();
        }
        Ok(self)
    }
}
