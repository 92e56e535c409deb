//! Actions in disguise, whose invariants are known by construction, by every route there is.

use proptest::prelude::*;

use crate::support::{
    assert_multiples, assert_refused, assert_value, finish, plain, pretty, program, seeded,
};

/// An action on x, y, z of a group with the parameters a, b, and generators of its invariants.
struct Known {
    relations: &'static [&'static str],
    images: &'static str,
    invariants: &'static str,
}

const KNOWN: [Known; 8] = [
    Known {
        relations: &["a^2 + b^2 - 1"],
        images: "[a*x - b*y, b*x + a*y, z]",
        invariants: "[x^2 + y^2, z]",
    },
    Known {
        relations: &["a*b - 1"],
        images: "[a*x, a^2*y, b*z]",
        invariants: "[y/x^2, x*z]",
    },
    Known {
        relations: &["b"],
        images: "[x, y + a*x, z + 2a*y + a^2*x]",
        invariants: "[x, x*z - y^2]",
    },
    Known {
        relations: &["b^2 - 1"],
        images: "[x + a, b*y, b*z]",
        invariants: "[y^2, y*z]",
    },
    Known {
        relations: &[],
        images: "[x + a, y + b, z + a - b]",
        invariants: "[z - x + y]",
    },
    Known {
        relations: &["a^3 - 1", "b - a^2"],
        images: "[a*x, b*y, z]",
        invariants: "[x^3, x*y, z]",
    },
    Known {
        relations: &["b - 1"],
        images: "[x/(a*x + 1), y/(a*y + 1), z]",
        invariants: "[1/x - 1/y, z]",
    },
    Known {
        relations: &["a^2 - a", "b"],
        images: "[a*x + (1 - a)*y, a*y + (1 - a)*x, z]",
        invariants: "[x + y, x*y, z]",
    },
];

/// Defines the action A and its known invariants K, after a triangular change of the coordinates
/// and another of the parameters.
fn disguised(known: &Known, [p, q, r, s, t]: [i32; 5]) -> String {
    let forth = format!("x -> x + {p}, y -> y + {q}*x, z -> (z + {r}*y)/(x + {s})");
    let parameters = format!("a -> a + {t}*b, b -> b + {p}");
    let relations: Vec<String> = known
        .relations
        .iter()
        .map(|relation| format!("subs({relation}, {parameters})"))
        .collect();
    let bar = if relations.is_empty() { "" } else { "|" };
    format!(
        "let [u, v, w] = subs({}, {forth}, {parameters});
         let u = u - {p}; let v = v - {q}*u; let w = w*(u + {s}) - {r}*v;
         let A = action(group(a, b {bar} {}), x -> u, y -> v, z -> w);
         let K = subs({}, {forth});",
        known.images,
        relations.join(", "),
        known.invariants
    )
}

fn disguises() -> impl Strategy<Value = String> {
    (0..KNOWN.len(), prop::array::uniform5(0..4))
        .prop_map(|(i, numbers)| disguised(&KNOWN[i], numbers))
}

fn output(script: &str, flags: &[&str], kernel: &str) -> String {
    let finished = finish(
        program(&[&["--format", "plain"], flags].concat()).env("REPERE_KERNEL", kernel),
        script.as_bytes(),
    );
    assert_eq!(finished.code, 0, "{}", finished.errors);
    finished.output
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_invariants_found_and_the_known_ones_generate_each_other(setting in disguises()) {
        prop_assert_eq!(plain(&format!("{setting} generates(A, K)")), "true");
        for source in ["A", "section(A)", "orbit_ideal(A)"] {
            // Each is written in the others, and putting those in gives it back exactly.
            let setting = format!("{setting} let X = {source}; let R = invariants(X);");
            let count: usize = plain(&format!("{setting} len(R)")).parse().unwrap();
            let arrows = |list: &str, count: usize| (1..=count).map(|i| format!("r{i} -> {list}[{i}]")).collect::<Vec<_>>().join(", ");
            prop_assert_eq!(plain(&format!("{setting} subs(rewrite(X, K), {}) == K", arrows("R", count))), "true");
            let known: usize = plain(&format!("{setting} len(K)")).parse().unwrap();
            prop_assert_eq!(plain(&format!("{setting} subs(rewrite(A, R, using: K), {}) == R", arrows("K", known))), "true");
        }
    }

    #[test]
    fn the_output_depends_on_no_engine_seed_thread_or_processor(setting in disguises()) {
        let script = format!("{setting} let P = section(A)\nbasis(section_ideal(P))\ninvariants(A)\nrewrite(A, K[1]^2)");
        let expected = output(&script, &["--engine", "exact"], "portable");
        prop_assert_eq!(&output(&script, &["--seed", "1", "--threads", "1"], "portable"), &expected);
        prop_assert_eq!(&output(&script, &["--seed", "2", "--threads", "3"], "avx2"), &expected);
        prop_assert_eq!(&output(&script, &["--seed", "3"], "avx512"), &expected);
    }

    #[test]
    fn all_term_orders_give_one_ideal(setting in disguises()) {
        let again = |order| format!("ideal(basis(I, order: {order}), vars: [X, Y, Z]) == I");
        let script = format!("{setting} let I = section_ideal(section(A)); [{}, {}]", again("lex"), again("[lex(Z), grevlex(Y, X)]"));
        prop_assert_eq!(plain(&script), "[true, true]");
    }
}

#[test]
fn different_sections_give_one_field() {
    let setting = disguised(&KNOWN[0], [1, 2, 1, 3, 1]);
    for equation in ["x = 0", "y = 5", "y = x^2", "x*y = 1"] {
        assert_eq!(
            plain(&format!(
                "{setting} generates(A, invariants(section(A, {equation})))"
            )),
            "true"
        );
    }
}

#[test]
fn coefficients_of_hundreds_of_digits_are_exact() {
    let action = "let n = 7^300; let m = 3^500; let A = action(group(t), x -> x + n*t, y -> y + m*t*x + m*n*t^2/2);";
    assert_multiples(
        &format!("{action} invariants(A)"),
        &["2*7^300*y - 3^500*x^2"],
    );
    assert_value(
        &format!("{action} basis(section_ideal(section(A, x = 0)))"),
        "[Y - y + 3^500*x^2/(2*7^300), X]",
    );
}

#[test]
fn small_and_large_prime_fields_have_their_own_invariants() {
    for p in ["2", "3", "2^61 - 1"] {
        let swap = format!(
            "let A = action(group(k | k^2 = k, field: GF({p})), x -> k*x + (1 - k)*y, y -> k*y + (1 - k)*x);"
        );
        assert_eq!(plain(&format!("{swap} invariants(A)")), "[x + y, x*y]");
        let scaling =
            format!("let A = action(group(a, b | a*b = 1, field: GF({p})), x -> a*x, y -> a*y);");
        assert_eq!(
            plain(&format!(
                "{scaling} [invariants(A), invariants(section(A, y = 1))]"
            )),
            "[[y/x], [x/y]]"
        );
        assert_eq!(plain(&format!("{scaling} rewrite(A, y^3/x^3)")), "r1^3");
    }
    // In characteristic 2 the square of a sum is the sum of the squares.
    let swap = "let A = action(group(k | k^2 = k, field: GF(2)), x -> k*x + (1 - k)*y, y -> k*y + (1 - k)*x);";
    assert_eq!(
        plain(&format!("{swap} generates(A, [x + y, x^2 + y^2])")),
        "false"
    );
}

#[test]
fn points_that_move_with_velocity_zero_still_move() {
    let action = "let A = action(group(t, field: GF(3)), x -> x + t^3, y -> y + t^9);";
    assert_eq!(plain(&format!("{action} orbit_dim(A)")), "1");
    assert_eq!(plain(&format!("{action} invariants(A)")), "[x^3 - y]");
}

#[test]
fn a_group_ideal_is_replaced_by_its_radical_or_refused() {
    // The sum and the difference of these are 2s² and 2(e − 1)²(e + 1)².
    let finite = "group(e, s | s^2 + (e^2 - 1)^2 = 0, s^2 = (e^2 - 1)^2)";
    assert_multiples(
        &format!("invariants(action({finite}, x -> e*x + s))"),
        &["x^2"],
    );
    // A line with an embedded point.
    assert_eq!(
        plain("orbit_dim(action(group(s, t | s*t = 0, s*(s + t) = 0), x -> x + t))"),
        "1"
    );
    assert_refused(
        "group(s, t | s*t = 0, s*(s - 1) = 0)",
        &["not radical", "dimension"],
    );
}

#[test]
fn each_failed_axiom_is_named() {
    assert_refused(
        "action(group(t), x -> 2x + t)",
        &["no element of the group fixes every point"],
    );
    assert_refused(
        "action(group(t, identity: [1]), x -> x + t)",
        &["identity does not fix"],
    );
    for no_group in [
        "group(t), x -> x + t*x^2",
        "group(t | t^2 = t), x -> x + t",
        "group(t | t^2 = t), x -> t*x",
        "group(t, e | e^3 = e), x -> x + t, y -> y + e",
    ] {
        assert_refused(&format!("action({no_group})"), &["not an action"]);
    }
}

#[test]
fn each_flaw_of_a_section_is_named() {
    let rotation =
        "let A = action(group(c, s | c^2 + s^2 = 1), x -> c*x - s*y, y -> s*x + c*y, z -> z);";
    for (equations, flaw) in [
        ("x = 0, y = 0", "codimension 2"),
        ("z = 1", "z is invariant"),
        ("x^2 = 0", "not radical"),
        ("x*y = 0", "reducible"),
        ("1 = 0", "no point"),
    ] {
        assert_refused(&format!("{rotation} section(A, {equations})"), &[flaw]);
    }
    let elsewhere = "let B = action(group(t), u -> u + t); let P = section(B, u = 0);";
    assert_refused(
        &format!("{rotation} {elsewhere} rewrite(P, x^2 + y^2)"),
        &["not a coordinate"],
    );
    assert_refused(
        &format!("{rotation} {elsewhere} section(A, P)"),
        &["another action"],
    );
}

#[test]
fn verify_tells_proof_from_likelihood() {
    let rotation = "let A = action(group(c, s | c^2 + s^2 = 1), x -> c*x - s*y, y -> s*x + c*y);";
    let report = pretty(&format!("{rotation} verify(A)"));
    assert!(
        report.contains("proved: r₁ is invariant")
            && report.contains("overwhelmingly likely: they generate"),
        "{report}"
    );
    assert_eq!(
        plain(&format!(
            "{rotation} [verify(A, x), verify(rewrite(A, 1/(x^2 + y^2))), verify(orbit_ideal(A))]"
        )),
        "[false, true, true]"
    );
}

#[test]
fn a_point_where_no_element_acts_belongs_to_no_orbit() {
    // The orbits are the lines through the origin, and each formula for one reaches the origin.
    let lines = "let A = action(group(t), x -> x + t, y -> y*(x + t)/x);";
    assert_eq!(plain(&format!("{lines} invariants(A)")), "[y/x]");
    assert_refused(
        &format!("{lines} section(A, x = 0)"),
        &["not a cross-section"],
    );
    let script = format!("{lines} let P = section(A, y = x^2); degree(P)\nbasis(section_ideal(P))");
    for engine in ["auto", "exact"] {
        assert_eq!(
            output(&script, &["--engine", engine], "portable"),
            "1\n[Y - y^2/x^2, X - y/x]\n"
        );
    }
}

#[test]
fn components_that_are_not_closed_under_products_are_no_action() {
    for no_group in [
        // The second coset has an element whose square scales by 4.
        "group(c, s, e | c^2 + s^2 = 1, (e - 1)*(e - 2) = 0), x -> e*(c*x - s*y), y -> e*(s*x + c*y)",
        // The reflection does not keep the direction of the translations.
        "group(t, e | e^2 = e), x -> (1 - e)*x + e*y + t, y -> e*x + (1 - e)*y",
        // The square of a quarter turn is missing.
        "group(t, c, s | c^2 = c, c*s = 0, s^2 = 1 - c), x -> c*x - s*y, y -> s*x + c*y, z -> z + t",
    ] {
        assert_refused(&format!("action({no_group})"), &["not an action"]);
    }
}

#[test]
fn a_section_with_infinite_stabilizers_keeps_all_its_points() {
    // The diagonal matrices that are similar to a given one: both orders of the eigenvalues.
    assert_value(
        "let P = section(conjugation(GL(2)), x12 = 0, x21 = 0);
         section_ideal(P) == ideal(X12, X21, X11 + X22 - x11 - x22,
             X11*X22 - x11*x22 + x12*x21, vars: [X11, X12, X21, X22])",
        "true",
    );
}
