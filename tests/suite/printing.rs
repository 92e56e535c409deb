//! How values are written, and that what is written reads back.

use proptest::prelude::*;
use repere::{Format, Session};

use crate::support::{plain, pretty, printed, seeded};

#[test]
fn pretty_formulas_have_their_factors_and_powers_pulled_out() {
    for (text, shown) in [
        ("y2^2/(1 + y1^2)^3", "y₂²/(y₁² + 1)³"),
        ("2x^3 + 2x*y^2", "2x·(x² + y²)"),
        ("x^2 + 2x*y + y^2", "(x + y)²"),
        ("expand((x + y)^2)", "x² + 2x·y + y²"),
        ("x^2 - y^2", "x² − y²"),
        ("1/(x^2 - y^2)", "1/((x − y)(x + y))"),
        ("-x^2 + 1", "1 − x²"),
        ("x10 + x2 + x1^2*lambda", "λ·x₁² + x₂ + x₁₀"),
    ] {
        assert_eq!(pretty(text), shown);
    }
}

#[test]
fn plain_formulas_are_expanded_ascii_with_every_star() {
    assert_eq!(
        plain("[(λ₁ + 2é)^2/x^-1, -1/(2x), x/2 + y/3]"),
        r"[lambda1^2*x + 4*lambda1*x*\u{e9} + 4*x*\u{e9}^2, -1/(2*x), x/2 + y/3]"
    );
}

#[test]
fn latex_has_fractions_indices_greek_and_matrices() {
    let latex = |text| printed(Format::Latex, text);
    assert_eq!(
        latex("-λ1*y_xx^2/(1 + x)^3"),
        r"-\frac{\lambda_{1} y_{xx}^{2}}{\left(x + 1\right)^{3}}"
    );
    assert_eq!(
        latex("[[a, 1], [0, rate]]"),
        r"\begin{bmatrix} a & 1 \\ 0 & \mathit{rate} \end{bmatrix}"
    );
}

#[test]
fn json_keeps_the_structure_of_lists() {
    let found: serde_json::Value =
        serde_json::from_str(&printed(Format::Json, "let a = [x^2/2, [1 == 1]]")).unwrap();
    assert_eq!(
        found,
        serde_json::json!({"name": "a", "kind": "list", "value": ["x^2/2", [true]]})
    );
}

fn formula() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(
        &[
            "x", "y", "e", "e1", "z10", "λ₂", "y_x", "é", "1", "2", "3", "12",
        ][..],
    );
    leaf.prop_map(str::to_owned).prop_recursive(4, 20, 2, |inner| {
        prop_oneof![
            4 => (inner.clone(), "[-+*/]", inner.clone()).prop_map(|(a, operator, b)| format!("({a} {operator} {b})")),
            1 => (inner, -2..4).prop_map(|(base, exponent)| format!("(-{base})^{exponent}")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn printed_formulas_read_back(text in formula(), shape in "(factor|expand|)") {
        for format in [Format::Pretty, Format::Plain] {
            let mut session = Session::new(format);
            match session.run(&format!("{shape}({text})")) {
                Ok(shown) => prop_assert_eq!(session.run(&format!("{} == {text}", shown[0])).unwrap(), ["true"]),
                Err(error) => prop_assert!(error.to_string().contains("division by zero"), "{error}"),
            }
        }
    }
}

#[test]
fn a_rewritten_formula_reads_back_as_the_invariant_when_pretty_and_in_its_names_when_plain() {
    let script = "let A = action(group(k | k^2 = k), x -> k*x + (1 - k)*y, y -> k*y + (1 - k)*x);
                  rewrite(A, x^3 + y^3, using: [s = x + y, d = (x - y)^2])";
    assert_eq!(plain(&pretty(script)), "x^3 + y^3");
    assert_eq!(
        plain(&format!("{} == s*(s^2 + 3d)/4", plain(script))),
        "true"
    );
}

#[test]
fn a_distance_prints_as_a_sum_of_squares() {
    assert_eq!(pretty("(a - b)^2 + (x - y)^2"), "(a − b)² + (x − y)²");
    assert_eq!(
        pretty("2(a - 3b)^2 - (x + y)^2 + z^2"),
        "2(a − 3b)² − (x + y)² + z²"
    );
    assert_eq!(pretty("x^2 + x*y + y^2"), "x² + x·y + y²");
}
