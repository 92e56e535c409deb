//! Derivations, against the worked examples of Hubert and Kogan.

use repere::Format;

use crate::support::{assert_refused, plain, pretty, printed};

const ACTIONS: &str = "\
let A = action(group(c, s | c^2 + s^2 = 1), x -> c*x - s*y, y -> s*x + c*y);
let S = action(group(a, b | a*b = 1), x -> a*x, y -> a*y);
let P = section(A, y = 0); let Q = section(S, x^2 + y^2 = 1);";

#[track_caller]
fn assert_steps(call: &str, steps: &[&str]) {
    let text = pretty(&format!("{ACTIONS} explain {call}"));
    let mut rest = &text[..];
    for step in steps {
        let found = rest.split_once(step);
        rest = found
            .unwrap_or_else(|| panic!("no {step:?} in its turn in\n{text}"))
            .1;
    }
}

#[test]
fn each_derivation_has_the_papers_values_in_their_order() {
    let basis = "X² − (x² + y²)";
    assert_steps(
        "section(A, y = 0)",
        &["−y ∂x + x ∂y", "[[x]]", basis, "1, X", "2 points"],
    );
    assert_steps(
        "invariants(A)",
        &[
            "X = c·x − s·y",
            "Y = 0",
            "Eliminate c, s",
            basis,
            "r₁ = x² + y²",
        ],
    );
    assert_steps(
        "invariants(orbit_ideal(S))",
        &["a·b = 1", "X − (x/y)·Y", "r₁ = x/y"],
    );
    assert_steps(
        "rewrite(P, 1/(x^2 + y^2))",
        &["X² − r₁", "X² + Y² ↦ r₁", "1/r₁"],
    );
    assert_steps(
        "rewrite(S, x/y, using: [u = 2y/x])",
        &["k = y/x", "Y ↦ k", "k = u/2", "2/u"],
    );
    assert_steps("replacement(P)", &[basis, "ξ = [±√(x² + y²), 0]"]);
    assert_steps(
        "invariantize(Q, t - x, variable: t)",
        &["t ∓ x/√(x² + y²)", "t² − x²/(x² + y²)"],
    );
    assert_steps(
        "frame(P, at: [1, 0])",
        &["c·y + s·x = 0", "s² − y²/(x² + y²)", "↦ [√(x² + y²), 0]"],
    );
}

#[test]
fn denominators_are_inverted_under_names_that_are_free() {
    let action = "action(group(t), w -> w/(1 - t*w), y -> y/(1 - t*w))";
    assert_steps(&format!("invariants({action})"), &["h·(", "Eliminate t, h"]);
}

#[test]
fn the_result_is_that_of_the_call_alone() {
    for call in [
        "section(A)",
        "section(action(symmetric(2)))",
        "invariants(Q)",
        "invariants(action(SE(2)))",
        "invariants(copies(A, 2))",
        "invariants(action(group(t, field: GF(3)), x -> x + t*y, y -> y))",
        "rewrite(S, [x/y, 1])",
        "rewrite(S, x^2/y^2, using: [u = x^2/y^2])",
        "replacement(Q)",
        "invariantize(P, [x, y], at: [-1, 0])",
        "frame(Q)",
    ] {
        let alone = plain(&format!("{ACTIONS} {call}"));
        assert_eq!(plain(&format!("{ACTIONS} explain {call}")), alone);
        assert_eq!(plain(&format!("{ACTIONS} explain {call}; [ans][1]")), alone);
        let json = printed(Format::Json, &format!("{ACTIONS} explain {call}"));
        assert!(json.contains(r#""steps":["1. "#), "{json}");
    }
}

#[test]
fn a_huge_basis_is_not_computed_for_the_sake_of_an_explanation() {
    assert_steps(
        "invariants(forms(SL(2), 5))",
        &["3 independent", "are not computed", "r₁ ="],
    );
    assert_steps(
        "section(forms(SL(2), 8), a0 = 0, a1 = 1, a2 = 0)",
        &["too long", "degree 24"],
    );
}

#[test]
fn only_the_papers_constructions_are_explained_and_the_word_is_not_reserved() {
    assert_refused(
        "explain factor(x^2 - 1)",
        &["no derivation", "`invariants`"],
    );
    assert_refused("explain rewrite", &["explain rewrite(X, f)"]);
    assert_refused("explain", &["a call"]);
    assert_refused(
        &format!("{ACTIONS} explain rewrite(P, x)"),
        &["not invariant"],
    );
    assert_eq!(plain("explain + 1"), "explain + 1");
}
