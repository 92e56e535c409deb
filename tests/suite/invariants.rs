//! Hubert and Kogan's examples, and what must be refused around them.

use std::fs;

use repere::{Format, Session};

use crate::support::{assert_multiples, assert_refused, assert_value, plain, pretty, printed};

const SESSIONS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sessions");
const QUARTER_TURN: &str = "let A = action(group(c, s | c^2 + s^2 = 1, c*s = 0), x -> c*x - s*y, y -> s*x + c*y); let P = section(A);";

/// `script`, in the session that a sample leaves.
fn after(sample: &str, script: &str) -> String {
    format!("load \"{SESSIONS}/{sample}.rep\";\n{script}")
}

/// Rewrites `f` through `source`, and substitutes the generators back.
#[track_caller]
fn assert_rewrites(setting: &str, source: &str, f: &str) {
    let count: usize = plain(&format!("{setting} len(invariants({source}))"))
        .parse()
        .unwrap();
    let arrows: Vec<String> = (1..=count).map(|i| format!("r{i} -> R[{i}]")).collect();
    let rewritten = plain(&format!("{setting} rewrite({source}, {f})"));
    assert!(!rewritten.contains(['x', 'y', 'z']), "{rewritten}");
    assert_value(
        &format!(
            "{setting} let R = invariants({source}); subs({rewritten}, {})",
            arrows.join(", ")
        ),
        f,
    );
}

#[test]
fn every_sample_runs_in_every_format() {
    for entry in fs::read_dir(SESSIONS).unwrap() {
        let path = entry.unwrap().path();
        // A lesson may show an error, and `load` would stop there.
        if fs::read_to_string(&path).unwrap().contains("#> error:") {
            continue;
        }
        let script = format!("load \"{}\"", path.display());
        for format in [Format::Pretty, Format::Plain, Format::Latex, Format::Json] {
            assert!(!printed(format, &script).is_empty());
        }
    }
}

#[test]
fn scaling_orbits_are_lines_through_the_origin() {
    assert_multiples(
        &after("scaling", "basis(graph_ideal(A))"),
        &["z1*Z2 - z2*Z1"],
    );
    assert_value(
        &after("scaling", "basis(O, order: grevlex(Z2, Z1))"),
        "[Z2 - z2/z1*Z1]",
    );
    assert_rewrites(
        &after("scaling", ""),
        "O",
        "(z1^2 + 4z1*z2 + z2^2)/(z1^2 - 3z2^2)",
    );
}

#[test]
fn a_parabola_cuts_scaling_orbits_once_and_an_axis_never() {
    assert_eq!(
        plain(&after("scaling", "degree(section(A, Z2 = Z1^2))")),
        "1"
    );
    assert_refused(
        &after("scaling", "section(A, z1 = 0)"),
        &["not a cross-section"],
    );
}

#[test]
fn rotation_orbits_are_circles_except_the_origin() {
    assert_value(
        &after("rotation", "basis(orbit_ideal(A, [3, 4]))"),
        "[X^2 + Y^2 - 25]",
    );
    assert_multiples(
        &after("rotation", "basis(orbit_ideal(A, [0, 0]))"),
        &["X", "Y"],
    );
    assert_value(&after("rotation", "act(A, [0, 1], [3, 4])"), "[-4, 3]");
    assert_refused(&after("rotation", "act(A, [1, 1], [3, 4])"), &["group"]);
}

#[test]
fn a_first_sitting_reads_like_the_blackboard() {
    assert_eq!(
        pretty(&after("rotation", "basis(section_ideal(P))")),
        "[Y, X² − (x² + y²)]"
    );
    assert_eq!(pretty(&after("rotation", "invariants(P)")), "r₁ = x² + y²");
    let rewritten = pretty(&after("rotation", "rewrite(P, x^2 + y^2 + 1/(x^2 + y^2))"));
    assert_eq!(rewritten, "(r₁² + 1)/r₁    where r₁ = x² + y²");
    assert_value(&rewritten, "x^2 + y^2 + 1/(x^2 + y^2)");
}

#[test]
fn groups_actions_and_sections_in_plain_form_read_back() {
    let section = plain(&after("curvature", "P"));
    assert_eq!(plain(&section), section);
    assert_eq!(plain(&format!("degree({section})")), "2");
}

#[test]
fn a_reflection_counts() {
    assert_eq!(
        plain(&after(
            "translation-reflection",
            "[is_invariant(A, z2), is_invariant(A, z2^2)]"
        )),
        "[false, true]"
    );
    assert_refused(
        &after("translation-reflection", "rewrite(P, z2)"),
        &["invariant"],
    );
}

#[test]
fn sl2_has_nine_basis_elements_and_four_generators() {
    assert_eq!(plain(&after("sl2", "len(basis(orbit_ideal(A)))")), "9");
    let generators = [
        "z7*z1^2 - 2z1*z2*z6 + z5*z2^2",
        "z1*z4 - z2*z3",
        "(z7*z3^2 - 2z3*z4*z6 + z5*z4^2)/(z1*z4 - z2*z3)^2",
        "(z6*(z1*z4 + z2*z3) - z1*z3*z7 - z2*z4*z5)/(z1*z4 - z2*z3)",
    ];
    assert_multiples(&after("sl2", "invariants(P)"), &generators);
    assert_rewrites(&after("sl2", ""), "P", "z6^2 - z5*z7");
    assert_refused(
        &after("sl2", "section(A, z1 = 1)"),
        &["not a cross-section"],
    );
}

#[test]
fn the_square_of_the_curvature_is_the_invariant_of_plane_curves() {
    assert_multiples(&after("curvature", "invariants(P)"), &["y2^2/(1 + y1^2)^3"]);
    assert_multiples(
        &after("curvature", "basis(graph_ideal(A))"),
        &["(1 + y1^2)^3*Y2^2 - (1 + Y1^2)^3*y2^2"],
    );
}

#[test]
fn related_generators_still_rewrite() {
    assert_rewrites(QUARTER_TURN, "P", "x^4 + y^4");
    assert_rewrites(QUARTER_TURN, "A", "x^2*y^2");
}

#[test]
fn invariants_of_ones_own_generate_or_fall_short() {
    let (u, v) = ("(x^2 - y^2)/(x*y)", "x^2 + y^2");
    assert_eq!(
        plain(&format!(
            "{QUARTER_TURN} [generates(A, [{u}, {v}]), generates(A, [{v}])]"
        )),
        "[true, false]"
    );
}

#[test]
fn a_transitive_action_has_no_invariants() {
    assert_eq!(plain("invariants(action(group(t), x -> x + t))"), "[]");
}

#[test]
fn translations_by_a_prime_field_leave_the_artin_schreier_polynomial() {
    assert_eq!(
        plain("invariants(action(group(t | t^3 = t, field: GF(3)), x -> x + t))"),
        "[x^3 - x]"
    );
}

#[test]
fn repeated_relations_and_huge_coefficients_do_no_harm() {
    assert_multiples(
        "invariants(action(group(e | (e^2 - 1)^2 = 0), x -> e*x))",
        &["x^2"],
    );
    let n = "(2^31 - 1)*(2^61 - 1)*(2^62 - 57)*(2^64 - 59)";
    let script =
        format!("invariants(section(action(group(t), x -> x + t, y -> y + {n}*t), x = 0))");
    assert_multiples(&script, &[&format!("y - {n}*x")]);
}

#[test]
fn parameters_and_coordinates_shadow_the_session() {
    assert_eq!(
        plain("let t = 5; let x = 7; orbit_dim(action(group(t), x -> x + t))"),
        "1"
    );
    assert_eq!(plain("let e = 5; dim(group(e | e^2 = 1))"), "0");
}

#[test]
fn a_capital_that_is_taken_gets_an_underscore() {
    let mut session = Session::new(Format::Plain);
    session
        .run("let A = action(group(t), a -> a, o -> o + t); let O = orbit_ideal(A);")
        .unwrap();
    assert_eq!(session.run("O").unwrap(), ["ideal(A_ - a, vars: [A_, O_])"]);
    assert_eq!(session.run("degree(section(A, O_^2 = A_))").unwrap(), ["2"]);
}

#[test]
fn what_is_no_group_or_no_action_is_told_why() {
    assert_refused("group(t | t = 0, t = 1)", &["no element"]);
    assert_refused(
        "action(group(t), x -> x + t, y -> y + t^2)",
        &["not an action"],
    );
    assert_refused(
        "action(group(e | e^2 = 1), x -> 2x/(1 + e))",
        &["denominator"],
    );
    assert_refused("action(group(t), x -> x + k*t)", &["k -> k"]);
    assert_refused("action(group(t), x -> x + t, x -> x)", &["repeated"]);
    assert_refused("invarients(1)", &["`invariants`"]);
    assert_refused("invariants(B)", &["unknown name `B`"]);
}

#[test]
fn a_product_without_its_star_is_recognised() {
    assert_refused("action(group(t), x -> x + ty, y -> y)", &["`t*y`"]);
    assert_refused(&after("rotation", "is_invariant(A, xy)"), &["`x*y`"]);
    assert_refused(&after("rotation", "section(A, x2y = 1)"), &["`x^2*y`"]);
}

#[test]
fn a_pth_power_serves_as_an_invariant_though_its_gradient_is_zero() {
    let rewriting = |f: &str, using: &str| {
        format!(
            "let A = action(group(t, field: GF(3)), x -> x + t, y -> y, z -> z);
             rewrite(A, {f}, using: [{using}])"
        )
    };
    assert_value(&rewriting("y^3 + z", "u = y^3, v = z"), "u + v");
    assert_value(&rewriting("y^6", "u = y^3"), "u^2");
    assert_refused(&rewriting("y", "u = y^3, v = z"), &["not in the field"]);
}
