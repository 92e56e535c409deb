//! The built-in function that draws.

use num_rational::BigRational;

use super::call::Argument;
use super::invariants::named_invariants;
use super::{Area, Builtin, Call, MANY};
use crate::algebra::{Fraction, Symbol};
use crate::geometry::picture::{ExactPoint, Figure, Journey, Scene, Window};
use crate::geometry::{Action, Generators};
use crate::language::value::Plot;
use crate::language::{Diagnostic, Result, Value};

const OPTIONS: &[&str] = &["at", "through", "window", "vars", "along", "using"];

pub(super) const AREA: Area = Area {
    title: "Pictures",
    functions: &[Builtin {
        name: "plot",
        usage: &[
            "plot(A)",
            "plot(P, at: [3, 4])",
            "plot(A, through: [[1, 0], …])",
            "plot(CURVE, …, vars: [x, y])",
            "plot(A, along: CURVE, using: [u = E, v = E])",
            "plot(…, window: [[-3, 3], [-2, 2]])",
        ],
        help: "A picture of the real plane: the orbits of an action; a cross-section, and where the orbit of a point meets it; \
               curves, each an equation, an ideal or a pair of formulas in one parameter. With `along`, the moving frame of an action, \
               or of a cross-section on jets, along a curve, and the signature of that curve. `save FILE.svg` writes the last picture.",
        example: "let A = action(group(a, b | a*b = 1), x -> a*x, y -> b*y);\nplot(section(A, y = x), at: [4, 1])",
        arity: 1..=MANY,
        options: OPTIONS,
        run: plot,
    }],
};

fn plot(call: &Call) -> Result<Value> {
    if let Some(curve) = call.option("along") {
        return journey(call, curve);
    }
    if let Some(using) = call.option("using") {
        return Err(Diagnostic::new("`using` chooses the axes of a signature")
            .at(using.expr.span)
            .help("add `along: CURVE`"));
    }
    let first = subject(call);
    let subject = match &first {
        Ok(Value::Action(action)) => Some((action, None)),
        Err(error) if call.option("vars").is_none() => return Err(error.clone()),
        Ok(Value::Section(section)) => Some((section.action(), Some(section.clone()))),
        _ => None,
    };
    let (action, section) = subject.map(|(a, s)| (a.clone(), s)).unzip();
    let mut axes = match (&action, call.option("vars")) {
        (Some(action), None) => Some(plane(action).map_err(|e| e.at(call.argument(0).expr.span))?),
        (Some(_), Some(vars)) => {
            return Err(Diagnostic::new("an action has its own coordinates").at(vars.expr.span));
        }
        (None, vars) => vars.map(two_variables).transpose()?,
    };
    let call = &call.binding(axes.as_slice().as_flattened());
    let (mut arguments, mut figures) = (Vec::new(), Vec::new());
    arguments.extend(first.ok().filter(|_| action.is_some()));
    for argument in call.arguments(arguments.len()) {
        let value = argument.value()?;
        let located = |error: Diagnostic| error.at(argument.expr.span);
        figures.push((figure(&value, axes.is_some()).map_err(located)?, argument));
        if let Some(&[x, y]) = value.as_ideal().map(|ideal| ideal.variables()) {
            axes.get_or_insert([x, y]);
        }
        arguments.push(value);
    }
    let axes = axes.unwrap_or_else(|| usual_axes(figures.iter().map(|(figure, _)| figure)));
    for (figure, argument) in &figures {
        require_in_plane(figure, axes).map_err(|error| error.at(argument.expr.span))?;
    }
    let mut options = Vec::new();
    for &name in OPTIONS {
        options.extend(
            call.option(name)
                .map(|o| o.value().map(|v| (name, v)))
                .transpose()?,
        );
    }
    if let (None, Some(through)) = (&action, call.option("through")) {
        return Err(
            Diagnostic::new("`through` chooses orbits, and there is no action")
                .at(through.expr.span),
        );
    }
    let read = |name| call.option(name);
    let scene = Scene {
        axes,
        action,
        section: section.flatten(),
        figures: figures.into_iter().map(|(figure, _)| figure).collect(),
        chosen: read("at").map(|at| at.read(point)).transpose()?,
        seeds: read("through").map(|all| all.read(points)).transpose()?,
        window: read("window")
            .map(|ranges| ranges.read(window))
            .transpose()?,
    };
    Ok(Value::Picture(
        Plot {
            picture: scene.picture()?,
            arguments,
            options,
        }
        .into(),
    ))
}

/// The first argument, where a named group stands for its natural action.
fn subject(call: &Call) -> Result<Value> {
    match call.argument(0).value()? {
        Value::Group(_) => call.argument(0).acting().map(Value::Action),
        other => Ok(other),
    }
}

fn journey(call: &Call, curve: Argument) -> Result<Value> {
    let others = ["at", "through", "vars"]
        .iter()
        .filter_map(|name| call.option(name));
    if let Some(stray) = call.arguments(1).chain(others).next() {
        return Err(
            Diagnostic::new("this has no place in a picture along a curve")
                .at(stray.expr.span)
                .help("write `plot(A, along: CURVE)`, with `using` or `window` if you like"),
        );
    }
    let (subject, action) = (subject(call)?, call.argument(0).acting()?);
    let (axes, jets) = (action.plane()?, action.classifying_jets()?);
    if action
        .prolongation()
        .is_some_and(|own| own.jets.independent != axes[..1])
    {
        return Err(Diagnostic::new(
            "a frame along a curve needs the jets of {} as a function of {}",
        )
        .citing(axes[1])
        .citing(axes[0]));
    }
    let call = call.binding(&axes);
    let (curve, using) = (call.argument(0).with(curve.expr), call.option("using"));
    let figure = curve.read(|value| {
        let figure = figure(value, true)?;
        require_in_plane(&figure, axes).map(|()| figure)
    })?;
    let (names, invariants) = match using {
        Some(own) => named_invariants(own, &jets)?,
        None => {
            let generators = Generators::simple(&jets)?;
            (
                call.generator_names(&generators),
                generators.formulas().to_vec(),
            )
        }
    };
    let ([u, v, ..], [f, g, ..]) = (&names[..], &invariants[..]) else {
        return Err(Diagnostic::new("a signature is drawn in two invariants"));
    };
    let mut options = vec![("along", curve.value()?)];
    if let Some(own) = using {
        if names.len() > 2 {
            return Err(Diagnostic::new("a signature is drawn in two invariants").at(own.expr.span));
        }
        let meaning = |name: Symbol, f: &Fraction| Value::Equation([name.into(), f.clone()].into());
        options.push(("using", Value::list(vec![meaning(*u, f), meaning(*v, g)])?));
    }
    let ranges = call.option("window");
    options.extend(
        ranges
            .map(Argument::value)
            .transpose()?
            .map(|value| ("window", value)),
    );
    let journey = Journey {
        section: match &subject {
            Value::Section(section) => Some(section.clone()),
            _ => None,
        },
        curve: curve.curve(&action)?,
        action,
        figure,
        names: [*u, *v],
        invariants: [f.clone(), g.clone()],
        window: ranges.map(|ranges| ranges.read(window)).transpose()?,
    };
    Ok(Value::Picture(
        Plot {
            picture: journey.picture()?,
            arguments: vec![subject],
            options,
        }
        .into(),
    ))
}

fn require_real(characteristic: u64) -> Result<()> {
    match characteristic {
        0 => Ok(()),
        p => Err(Diagnostic::new(format!(
            "a picture shows real points, and this is over GF({p})"
        ))),
    }
}

fn plane(action: &Action) -> Result<[Symbol; 2]> {
    require_real(action.characteristic())?;
    action.coordinates().try_into().map_err(|_| {
        Diagnostic::new(format!(
            "a picture shows a plane, and this action is on a space of dimension {}",
            action.coordinates().len()
        ))
    })
}

fn two_variables(list: Argument) -> Result<[Symbol; 2]> {
    let refusal = |_| Diagnostic::new("a plane has two variables").at(list.expr.span);
    list.symbols()?.items.try_into().map_err(refusal)
}

fn figure(value: &Value, has_axes: bool) -> Result<Figure> {
    let equation = |value: &Value| match value {
        Value::Equation(sides) => Ok((**sides).clone()),
        _ => Ok::<_, Diagnostic>([value.equation()?, Fraction::zero()]),
    };
    let equations = match (value, value.as_formula()) {
        (Value::Ideal(known), _) => {
            let zero = |f| [f, Fraction::zero()];
            known.ideal.generators()?.into_iter().map(zero).collect()
        }
        (_, Some(f)) if f.variables().len() < 2 && !has_axes => {
            return Err(Diagnostic::new("a formula in one variable is not a curve")
                .help("its graph is `plot(y = {})`")
                .citing(f.into_owned()));
        }
        (Value::Equation(_), _) | (_, Some(_)) => vec![equation(value)?],
        (Value::List(list), _) if matches!(list.items[..], [Value::Equation(_), ..]) => {
            list.items.iter().map(equation).collect::<Result<_>>()?
        }
        (Value::List(list), _) => return parametrization(&list.items),
        (Value::Action(_) | Value::Section(_), _) => {
            return Err(Diagnostic::new(
                "only the first argument is an action or a cross-section",
            ));
        }
        (Value::Algebraic(_), _) => {
            return Err(value
                .is_not("an equation")
                .help("clear the roots: `y^2 = x` for `sqrt(x)`"));
        }
        _ => return Err(value.is_not("an action, a cross-section or a curve")),
    };
    for f in equations.as_flattened() {
        require_real(f.characteristic())?;
    }
    if equations.iter().all(|[a, b]| a == b) {
        return Err(Diagnostic::new("every point of the plane satisfies this"));
    }
    Ok(Figure::Implicit(equations))
}

fn parametrization(items: &[Value]) -> Result<Figure> {
    let help = "a curve is `y^2 = x^3` or `[t^2, t^3]`, and each is an argument of its own";
    let [x, y] = items else {
        return Err(Diagnostic::new("a parametrization is a list of two formulas").help(help));
    };
    let coordinates = [x.formula()?.into_owned(), y.formula()?.into_owned()];
    let mut variables: Vec<Symbol> = coordinates.iter().flat_map(Fraction::variables).collect();
    variables.dedup();
    for f in &coordinates {
        require_real(f.characteristic())?;
    }
    match variables[..] {
        [] => Ok(Figure::Parametric(coordinates, Symbol::new("t"))),
        [t] => Ok(Figure::Parametric(coordinates, t)),
        _ => Err(Diagnostic::new("a parametrization has one parameter").help(help)),
    }
}

fn variables(figure: &Figure) -> Vec<Symbol> {
    match figure {
        Figure::Implicit(all) => all.iter().flatten().flat_map(Fraction::variables).collect(),
        Figure::Parametric(..) => Vec::new(),
    }
}

/// The variables of the equations in alphabetical order, with x and y for those that are missing.
fn usual_axes<'a>(figures: impl Iterator<Item = &'a Figure>) -> [Symbol; 2] {
    let mut found: Vec<Symbol> = figures.flat_map(variables).collect();
    found.sort();
    found.dedup();
    let [x, y] = ["x", "y"].map(Symbol::new);
    match found[..] {
        _ if found.contains(&x) && found.contains(&y) => [x, y],
        [first, second, ..] => [first, second],
        [only] if only != y => [only, y],
        _ => [x, y],
    }
}

fn require_in_plane(figure: &Figure, axes: [Symbol; 2]) -> Result<()> {
    match variables(figure).into_iter().find(|v| !axes.contains(v)) {
        None => Ok(()),
        Some(stray) => Err(
            Diagnostic::new("{} is not a coordinate of the plane ({}, {})")
                .citing(stray)
                .citing(axes[0])
                .citing(axes[1])
                .help("give it a value, with `subs` or `where`"),
        ),
    }
}

fn pair<T>(value: &Value, wanted: &str, read: impl Fn(&Value) -> Result<T>) -> Result<[T; 2]> {
    match value.as_list() {
        Some([a, b]) => Ok([read(a)?, read(b)?]),
        _ => Err(Diagnostic::new(format!("expected {wanted}"))),
    }
}

fn number(value: &Value) -> Result<BigRational> {
    let formula = value.as_formula().filter(|f| f.characteristic() == 0);
    (formula.and_then(|f| f.as_rational())).ok_or_else(|| value.is_not("a rational number"))
}

fn point(value: &Value) -> Result<ExactPoint> {
    pair(value, "a point of the plane, such as `[3, 4]`", number)
}

/// A list of points, or one alone.
fn points(value: &Value) -> Result<Vec<ExactPoint>> {
    match value.items()? {
        [first, _] if first.as_list().is_none() => Ok(vec![point(value)?]),
        all => all.iter().map(point).collect(),
    }
}

/// A range for each axis, or one for both.
fn window(value: &Value) -> Result<Window> {
    const WANTED: &str = "a range for each axis, such as `[[-3, 3], [-2, 2]]`";
    let range = |value: &Value| pair(value, WANTED, number);
    let ranges = match range(value) {
        Ok(both) => [both.clone(), both],
        Err(_) => pair(value, WANTED, range)?,
    };
    Ok(Window::new(&ranges)?)
}
