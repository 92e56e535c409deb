//! The formulas between dollars in prose: the everyday part of LaTeX, and nothing that acts.
//!
//! They are parsed and written afresh, never copied, so what is exported always compiles.

use super::symbols;
use crate::language::names::{SUBSCRIPTS, SUPERSCRIPTS};

const MAX_NESTING: usize = 20;
const FUNCTIONS: &[&str] = &[
    "sin", "cos", "tan", "exp", "log", "ln", "det", "dim", "deg", "gcd", "ker", "max", "min", "lim",
];
/// The command, the accent over a formula, and the one that combines with a letter.
const ACCENTS: &[Accent] = &[
    ("bar", '¯', '\u{304}'),
    ("overline", '‾', '\u{305}'),
    ("hat", '^', '\u{302}'),
    ("tilde", '~', '\u{303}'),
    ("dot", '˙', '\u{307}'),
    ("ddot", '¨', '\u{308}'),
];
/// Signs that have a space on each side in plain text.
const SPACED: &str = "+−=<>≤≥≠≈≡∼≃≅∈∉⊂⊆⊃⊇∣→↦⇒⇔⟹⟺×∩∪";

type Accent = (&'static str, char, char);

pub(super) enum Math {
    Sign(char),
    Number(String),
    Function(String),
    Text(String),
    Row(Vec<Math>),
    /// A base, its subscript and its superscript.
    Scripts(Box<(Math, Option<Math>, Option<Math>)>),
    Fraction(Box<[Math; 2]>),
    Root(Box<Math>),
    Accented(Accent, Box<Math>),
}

impl Math {
    /// `None` if it is wrong, or has anything that is not known here.
    pub fn parse(source: &str) -> Option<Self> {
        let mut reader = Reader { rest: source };
        let math = reader.row(0)?;
        (reader.rest.is_empty() && !source.trim().is_empty()).then_some(math)
    }

    pub fn latex(&self) -> String {
        match self {
            Self::Sign(sign) => symbols::command(*sign).unwrap_or_else(|| sign.to_string()),
            Self::Number(digits) => digits.clone(),
            Self::Function(name) => format!(r"\operatorname{{{name}}}"),
            Self::Text(text) => format!(r"\text{{{text}}}"),
            // The spaces also keep a Markdown reader from seeing a tag or a link.
            Self::Row(items) => items.iter().map(Self::latex).collect::<Vec<_>>().join(" "),
            Self::Scripts(parts) => {
                let script = |mark, script: &Option<Self>| match script {
                    Some(script) => format!("{mark}{{{}}}", script.latex()),
                    None => String::new(),
                };
                let (below, above) = (script('_', &parts.1), script('^', &parts.2));
                match &parts.0 {
                    Self::Sign(sign) if sign.is_ascii() => {
                        format!("{}{below}{above}", parts.0.latex())
                    }
                    base => format!("{{{}}}{below}{above}", base.latex()),
                }
            }
            Self::Fraction(pair) => format!(r"\frac{{{}}}{{{}}}", pair[0].latex(), pair[1].latex()),
            Self::Root(inner) => format!(r"\sqrt{{{}}}", inner.latex()),
            Self::Accented((name, ..), inner) => format!(r"\{name}{{{}}}", inner.latex()),
        }
    }

    pub fn mathml(&self) -> String {
        match self {
            Self::Sign('<') => "<mo>&lt;</mo>".to_owned(),
            Self::Sign('>') => "<mo>&gt;</mo>".to_owned(),
            Self::Sign(sign) if sign.is_alphabetic() => format!("<mi>{sign}</mi>"),
            Self::Sign(sign) => format!(r#"<mo stretchy="false">{sign}</mo>"#),
            Self::Number(digits) => format!("<mn>{digits}</mn>"),
            Self::Function(name) => format!(r#"<mo lspace="0.1em" rspace="0.1em">{name}</mo>"#),
            Self::Text(text) => format!("<mtext>{}</mtext>", text.replace(' ', "\u{a0}")),
            Self::Row(items) => {
                let item = |(i, item): (usize, &Self)| match (items[..i].last(), item) {
                    (Some(Self::Sign(before)), Self::Sign(sign @ ('−' | '±')))
                        if "([,".contains(*before) || SPACED.contains(*before) =>
                    {
                        format!(r#"<mo form="prefix">{sign}</mo>"#)
                    }
                    _ => item.mathml(),
                };
                let items: String = items.iter().enumerate().map(item).collect();
                format!("<mrow>{items}</mrow>")
            }
            Self::Scripts(parts) => {
                let tag = match (&parts.1, &parts.2) {
                    (_, None) => "msub",
                    (None, _) => "msup",
                    _ => "msubsup",
                };
                let scripts: String = parts.1.iter().chain(&parts.2).map(Self::mathml).collect();
                format!("<{tag}>{}{scripts}</{tag}>", parts.0.mathml())
            }
            Self::Fraction(pair) => {
                format!("<mfrac>{}{}</mfrac>", pair[0].mathml(), pair[1].mathml())
            }
            Self::Root(inner) => format!("<msqrt>{}</msqrt>", inner.mathml()),
            Self::Accented((_, accent, _), inner) => {
                format!(
                    r#"<mover accent="true">{}<mo>{accent}</mo></mover>"#,
                    inner.mathml()
                )
            }
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Sign(sign) => sign.to_string(),
            Self::Number(text) | Self::Function(text) | Self::Text(text) => text.clone(),
            Self::Row(items) => {
                let mut text = String::new();
                for (i, item) in items.iter().enumerate() {
                    let follows_operand = !text.is_empty() && !text.ends_with([' ', '(', '[']);
                    let has_neighbour = i + 1 < items.len();
                    let opens = matches!(items.get(i + 1), Some(Self::Sign('(')));
                    text += &match item {
                        Self::Sign(sign) if SPACED.contains(*sign) && follows_operand => {
                            format!(" {sign} ")
                        }
                        Self::Sign(',') | Self::Function(_) if has_neighbour && !opens => {
                            item.text() + " "
                        }
                        Self::Fraction(_)
                            if follows_operand
                                || items.get(i + 1).is_some_and(Self::is_operand) =>
                        {
                            item.operand()
                        }
                        _ => item.text(),
                    };
                }
                text
            }
            Self::Scripts(parts) => {
                let script = |mark, forms: [char; 10], script: &Option<Self>| {
                    let Some(script) = script else {
                        return String::new();
                    };
                    let form = |c: char| match c {
                        '−' if mark == '^' => Some('⁻'),
                        _ => Some(forms[c.to_digit(10)? as usize]),
                    };
                    let small: Option<String> = script.text().chars().map(form).collect();
                    small.unwrap_or_else(|| format!("{mark}{}", script.operand()))
                };
                let base = match &parts.0 {
                    compound @ (Self::Row(_) | Self::Fraction(_)) => compound.operand(),
                    simple => simple.text(),
                };
                base + &script('_', SUBSCRIPTS, &parts.1) + &script('^', SUPERSCRIPTS, &parts.2)
            }
            Self::Fraction(pair) => format!("{}/{}", pair[0].operand(), pair[1].operand()),
            Self::Root(inner) => format!("√{}", inner.operand()),
            Self::Accented((.., accent), inner) => format!("{}{accent}", inner.operand()),
        }
    }

    fn operand(&self) -> String {
        match self {
            Self::Row(items) if items.len() == 1 => items[0].operand(),
            Self::Row(_) | Self::Fraction(_) => format!("({})", self.text()),
            _ => self.text(),
        }
    }

    fn is_operand(&self) -> bool {
        !matches!(self, Self::Sign(sign) if SPACED.contains(*sign) || ",.)]".contains(*sign))
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, sign: char) -> bool {
        self.rest = self.rest.trim_start();
        let after = self.rest.strip_prefix(sign);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn span(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len());
        let taken;
        (taken, self.rest) = self.rest.split_at(end);
        taken
    }

    fn next(&mut self) -> Option<char> {
        let first = self.rest.chars().next()?;
        self.rest = &self.rest[first.len_utf8()..];
        Some(first)
    }

    /// Up to the end, or to a closing brace.
    fn row(&mut self, depth: usize) -> Option<Math> {
        let mut items = Vec::new();
        loop {
            self.rest = self.rest.trim_start();
            let base = match self.rest.chars().next() {
                None | Some('}') => return Some(Math::Row(items)),
                Some('0'..='9') => Math::Number(self.span(|c| c.is_ascii_digit()).to_owned()),
                Some(_) => self.atom(depth)?,
            };
            let (mut below, mut above) = (None, None);
            loop {
                if below.is_none() && self.eat('_') {
                    below = Some(self.atom(depth)?);
                } else if above.is_none() && self.eat('^') {
                    above = Some(self.atom(depth)?);
                } else {
                    break;
                }
            }
            items.push(match (&below, &above) {
                (None, None) => base,
                _ => Math::Scripts((base, below, above).into()),
            });
        }
    }

    fn atom(&mut self, depth: usize) -> Option<Math> {
        let depth = Some(depth + 1).filter(|&depth| depth <= MAX_NESTING)?;
        self.rest = self.rest.trim_start();
        Some(match self.next()? {
            '{' => self.row(depth).filter(|_| self.eat('}'))?,
            '\\' => self.command(depth)?,
            '-' => Math::Sign('−'),
            digit @ '0'..='9' => Math::Number(digit.to_string()),
            '\'' => Math::Sign('′'),
            sign if sign.is_ascii_alphabetic() || "+=<>()[]|/,.;:!*".contains(sign) => {
                Math::Sign(sign)
            }
            sign => symbols::command(sign)
                .filter(|_| !sign.is_ascii())
                .map(|_| Math::Sign(sign))?,
        })
    }

    fn command(&mut self, depth: usize) -> Option<Math> {
        let name = match self.span(|c| c.is_ascii_alphabetic()) {
            "" => self.next()?.to_string(),
            word => word.to_owned(),
        };
        Some(match name.as_str() {
            "frac" | "tfrac" | "dfrac" => {
                Math::Fraction([self.atom(depth)?, self.atom(depth)?].into())
            }
            "sqrt" if !self.eat('[') => Math::Root(self.atom(depth)?.into()),
            "left" | "right" if self.eat('.') => Math::Row(Vec::new()),
            "left" | "right" | "big" | "bigl" | "bigr" => self.atom(depth)?,
            "," | ";" | " " | "quad" | "qquad" => Math::Text(" ".to_owned()),
            "prime" => Math::Sign('′'),
            "colon" => Math::Sign(':'),
            "text" => Math::Text(self.word()?.to_owned()),
            "mathrm" | "operatorname" => Math::Function(self.word()?.to_owned()),
            _ if FUNCTIONS.contains(&name.as_str()) => Math::Function(name),
            _ if name.starts_with("math") => {
                let letter = |plain| symbols::letter(&name, plain).map(Math::Sign);
                Math::Row(self.word()?.chars().map(letter).collect::<Option<_>>()?)
            }
            _ => match ACCENTS.iter().find(|accent| accent.0 == name) {
                Some(&accent) => Math::Accented(accent, self.atom(depth)?.into()),
                None => Math::Sign(symbols::sign(&name)?),
            },
        })
    }

    /// Plain words in braces, or one letter.
    fn word(&mut self) -> Option<&'a str> {
        if self.eat('{') {
            let words = self.span(|c| c.is_ascii_alphanumeric() || " .,-".contains(c));
            return self.eat('}').then_some(words);
        }
        let start = self.rest;
        self.next()
            .filter(char::is_ascii_alphabetic)
            .map(|_| &start[..1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn everyday_formulas_read_in_a_terminal() {
        for (source, text) in [
            (r"x_1^2+y^{-1} \le \sqrt{a+b}", "x₁² + y⁻¹ ≤ √(a + b)"),
            (r"\frac12 x - \frac{1}{2x}", "(1/2)x − 1/(2x)"),
            (r"\lambda\in\mathbb R^n", "λ ∈ ℝ^n"),
            (r"\det\left(a,-b\right)", "det(a, −b)"),
        ] {
            assert_eq!(Math::parse(source).unwrap().text(), text);
        }
    }

    #[test]
    fn what_would_act_or_not_compile_is_no_formula() {
        for source in [
            r"\input{a}",
            "x^2^3",
            "{x",
            "x}",
            "^^5cinput",
            r"\text{\a}",
            "a%b",
            "a&b",
        ] {
            assert!(Math::parse(source).is_none(), "{source}");
        }
    }
}
