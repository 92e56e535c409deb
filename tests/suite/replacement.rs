//! Replacement invariants and invariantization: section 4 of Hubert and Kogan.

use crate::support::{assert_refused, assert_value, plain, pretty, run};

pub const ROTATION: &str = "let A = action(group(c, s | c^2 + s^2 = 1), x -> c*x - s*y, y -> s*x + c*y); let P = section(A, y = 0);";
pub const CIRCLE: &str =
    "let A = action(group(a, b | a*b = 1), x -> a*x, y -> a*y); let P = section(A, x^2 + y^2 = 1);";
pub const MIRROR: &str =
    "let A = action(group(u, e | e^2 = 1), x -> x + u, y -> e*y); let P = section(A, x = y);";
pub const CURVES: &str =
    "let A = action(group(c, s, u, v | c^2 + s^2 = 1), x -> c*x - s*y + u, y -> s*x + c*y + v,
    p -> (s + c*p)/(c - s*p), q -> q/(c - s*p)^3); let P = section(A, x, y, p);";
pub const VECTORS: &str = "let A = copies(action(O(3)), 3); let P = section(A, y1, z1, z2);";
pub const WEIGHTS: &str =
    "let A = action(group(a, b | a*b = 1), x -> a^6*x, y -> a*y); let P = section(A, x = 1);";
pub const CUBIC: &str =
    "let A = action(group(u), x -> x + u, y -> y); let P = section(A, x^3 - 3x = y);";
/// Conjugation of the symmetric matrix with the diagonal x, y, z and u, v, w above it.
pub const STRESS: &str = "let G = group(a, b, c, d | a^2 + b^2 + c^2 + d^2 = 1);
    let R = [[a^2 + b^2 - c^2 - d^2, 2(b*c - a*d), 2(b*d + a*c)], [2(b*c + a*d), a^2 - b^2 + c^2 - d^2, 2(c*d - a*b)],
             [2(b*d - a*c), 2(c*d + a*b), a^2 - b^2 - c^2 + d^2]];
    let M = R*[[x, u, v], [u, y, w], [v, w, z]]*subs(R, a -> -a);
    let A = action(G, x -> M[1, 1], y -> M[2, 2], z -> M[3, 3], u -> M[1, 2], v -> M[1, 3], w -> M[2, 3]);
    let P = section(A, u, v, w);";
pub const QUARTER_TURN: &str = "let A = action(group(c, s | c^2 + s^2 = 1, c*s = 0), x -> c*x - s*y, y -> s*x + c*y); let P = section(A);";
const CUBE_ROOTS: &str = "let A = action(group(a, b | a^3 = 1, b^3 = 1), x -> a*x, y -> b*y, z -> a*b*z); let P = section(A);";

pub const SETTINGS: [&str; 9] = [
    ROTATION,
    CIRCLE,
    MIRROR,
    CURVES,
    VECTORS,
    WEIGHTS,
    CUBIC,
    QUARTER_TURN,
    CUBE_ROOTS,
];

pub fn coordinates(setting: &str) -> Vec<String> {
    let list = plain(&format!("{setting} coordinates(A)"));
    list.trim_matches(['[', ']'])
        .split(", ")
        .map(str::to_owned)
        .collect()
}

/// Arrows from the coordinates to the items of `list`.
pub fn arrows(setting: &str, list: &str) -> String {
    let arrow = |(z, i)| format!("{z} -> {list}[{i}]");
    coordinates(setting)
        .iter()
        .zip(1..)
        .map(arrow)
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn the_replacement_invariants_of_the_paper_are_written_as_there() {
    for (setting, expected) in [
        (ROTATION, "[±√(x² + y²), 0]"),
        (CIRCLE, "[±x/√(x² + y²), ±y/√(x² + y²)]"),
        (MIRROR, "[±y, ±y]"),
        (CURVES, "[0, 0, 0, ±q/(p² + 1)^(3/2)]"),
        (CUBIC, "[θ, y]    where θ³ − 3θ − y = 0"),
        (
            CUBE_ROOTS,
            "[x·ω₁, y·ω₂, z·ω₁·ω₂]    where ω₁³ = 1, ω₂³ = 1",
        ),
    ] {
        assert_eq!(pretty(&format!("{setting} replacement(P)")), expected);
    }
}

#[test]
fn a_binomial_gives_a_radical() {
    let scaling = "action(group(a, b | a*b = 1), x -> a^3*x, y -> a*y)";
    assert_eq!(
        pretty(&format!("replacement(section({scaling}, x = 1))")),
        "[1, y/∛x]"
    );
}

#[test]
fn three_vectors_need_only_square_roots() {
    let found = plain(&format!("{VECTORS} replacement(P)"));
    assert!(
        !found.contains("where") && found.contains("pm(3)"),
        "{found}"
    );
    assert_value(
        &format!("{VECTORS} let X = replacement(P); (X[1]*X[5]*X[9])^2"),
        "det([[x1, y1, z1], [x2, y2, z2], [x3, y3, z3]])^2",
    );
}

#[test]
fn an_invariant_keeps_its_value_at_a_replacement_invariant() {
    for setting in SETTINGS.into_iter().chain([STRESS]) {
        let arrows = arrows(setting, "xi");
        let script = format!(
            "{setting} let xi = replacement(P); subs(invariants(A), {arrows}) == invariants(A)"
        );
        assert_eq!(plain(&script), "true", "{setting}");
    }
}

#[test]
fn a_general_function_has_as_many_conjugates_as_the_degree() {
    for setting in [ROTATION, MIRROR, WEIGHTS, CUBIC, QUARTER_TURN, CUBE_ROOTS] {
        let degree = plain(&format!("{setting} degree(P)"));
        let polynomial = plain(&format!("{setting} minpoly(invariantize(P, x + 2y), t)"));
        assert!(
            polynomial.starts_with(&format!("t^{degree} ")),
            "{polynomial}"
        );
        assert_eq!(
            plain(&format!("{setting} is_invariant(A, replacement(P))")),
            "true"
        );
    }
    assert_eq!(
        plain(&format!("{ROTATION} is_invariant(A, sqrt(x))")),
        "false"
    );
}

#[test]
fn replacement_invariants_read_back() {
    for setting in SETTINGS.into_iter().chain([STRESS]) {
        let script = format!("{setting} replacement(P)");
        for text in [plain(&script), pretty(&script)] {
            assert_eq!(plain(&format!("{script} == ({text})")), "true", "{text}");
        }
    }
}

#[test]
fn invariantization_is_substitution_of_the_replacement_invariant() {
    for setting in [ROTATION, CIRCLE, MIRROR, WEIGHTS, CUBIC, QUARTER_TURN] {
        let (f, arrows) = ("(x^3 + y + 1)/(x + 5)", arrows(setting, "xi"));
        let script = format!(
            "{setting} let xi = replacement(P); invariantize(P, {f}) == subs({f}, {arrows})"
        );
        assert_eq!(plain(&script), "true", "{setting}");
    }
}

#[test]
fn the_diagonal_of_a_symmetric_matrix_becomes_its_eigenvalues() {
    assert_value(
        &format!("{STRESS} minpoly(invariantize(P, z), t)"),
        "det([[t - x, -u, -v], [-u, t - y, -w], [-v, -w, t - z]])",
    );
}

#[test]
fn polynomials_are_invariantized_as_in_the_paper() {
    for (given, expected) in [
        ("t - x", "t^2 - x^2/(x^2 + y^2)"),
        (
            "t^3 + t^2 + y*t + 1",
            "t^6 + 2t^5 + t^4 + 2t^3 + (y^2 + 2x^2)/(x^2 + y^2)*t^2 + 1",
        ),
        ("t - x^2", "t - x^2/(x^2 + y^2)"),
        ("t^2 - (x^2 + y^2 - 1)/y^2*t - x^2/y^2", "t^2 - x^2/y^2"),
        ("(t - x/y)^2", "t - x/y"),
    ] {
        assert_value(
            &format!("{CIRCLE} invariantize(P, {given}, variable: t)"),
            expected,
        );
    }
}

#[test]
fn what_cannot_be_invariantized_is_refused() {
    for (call, phrase) in [
        ("invariantize(P, x/y)", "pole on the cross-section"),
        (
            "invariantize(P, t - 1/y, variable: t)",
            "pole on the cross-section",
        ),
        ("invariantize(P, 2t - x, variable: t)", "not monic"),
        ("invariantize(P, x, variable: t)", "not a polynomial in t"),
        ("invariantize(P, x, variable: x)", "is a coordinate"),
        ("invariantize(P, k*x)", "k is not a coordinate"),
        ("invariantize(A, x)", "expected a cross-section"),
    ] {
        assert_refused(&format!("{ROTATION} {call}"), &[phrase]);
    }
}

#[test]
fn a_prime_field_has_replacement_but_no_invariantization() {
    let setting = ROTATION.replace("= 1)", "= 1, field: GF(7))");
    assert_eq!(
        pretty(&format!("{setting} replacement(P)")),
        "[θ, 0]    where θ² = x² + y²"
    );
    assert_refused(
        &format!("{setting} invariantize(P, x)"),
        &["characteristic 0"],
    );
    assert_refused(&format!("{setting} frame(P)"), &["characteristic 0"]);
}

#[test]
fn the_seed_and_the_engine_change_no_formula() {
    for setting in [CIRCLE, CURVES, QUARTER_TURN, WEIGHTS] {
        let script = format!("{setting} [replacement(P), frame(P)]");
        let outputs = [["--seed", "1"], ["--seed", "2"], ["--engine", "exact"]]
            .map(|[flag, value]| run(&[flag, value, "-e", &script]).output);
        assert!(outputs[0].starts_with("[["), "{setting}");
        assert!(
            outputs.iter().all(|output| *output == outputs[0]),
            "{outputs:?}"
        );
    }
}
