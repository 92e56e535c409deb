//! Rings of polynomial invariants, against classical results and Derksen's algorithm.

use proptest::prelude::*;

use crate::support::{assert_multiples, assert_refused, assert_value, plain, seeded};

/// The degree of each homogeneous polynomial of a list, from its first term.
fn degrees(script: &str) -> Vec<u32> {
    let list = plain(&format!("expand({script})"));
    let degree = |p: &str| {
        let factors = p
            .split(' ')
            .next()
            .unwrap()
            .split('*')
            .filter(|factor| factor.contains(char::is_alphabetic));
        factors
            .map(|factor| {
                factor
                    .split_once('^')
                    .map_or(1, |(_, e)| e.parse().unwrap())
            })
            .sum()
    };
    list.trim_matches(['[', ']'])
        .split_terminator(", ")
        .map(degree)
        .collect()
}

/// Each pair is a degree and the number of generators that have it.
#[track_caller]
fn assert_ring(action: &str, counts: &[(u32, usize)]) {
    let expected: Vec<u32> = counts
        .iter()
        .flat_map(|&(degree, count)| vec![degree; count])
        .collect();
    assert_eq!(
        degrees(&format!("invariant_ring({action})")),
        expected,
        "{action}"
    );
    assert_eq!(
        plain(&format!(
            "let A = {action}; is_invariant(A, invariant_ring(A))"
        )),
        "true"
    );
}

/// Derksen: the graph ideal with one point at the origin is Hilbert's ideal.
#[track_caller]
fn assert_derksen_agrees(action: &str, coordinates: &[&str]) {
    let origin: Vec<String> = coordinates
        .iter()
        .map(|z| format!("{} -> 0", z.to_uppercase()))
        .collect();
    let hilbert = format!(
        "ideal(subs(basis(graph_ideal(A)), {}), vars: coordinates(A))",
        origin.join(", ")
    );
    assert_eq!(
        plain(&format!("let A = {action}; null_cone(A) == {hilbert}")),
        "true",
        "{action}"
    );
}

#[test]
fn binary_forms_have_the_classical_generators() {
    assert_multiples(
        "invariant_ring(forms(SL(2), 3))",
        &["a1^2*a2^2 - 4a0*a2^3 - 4a1^3*a3 + 18a0*a1*a2*a3 - 27a0^2*a3^2"],
    );
    assert_multiples(
        "invariant_ring(forms(SL(2), 4))",
        &[
            "12a0*a4 - 3a1*a3 + a2^2",
            "72a0*a2*a4 - 27a0*a3^2 - 27a1^2*a4 + 9a1*a2*a3 - 2a2^3",
        ],
    );
    assert_eq!(degrees("invariant_ring(forms(SL(2), 5))"), [4, 8, 12, 18]);
    assert_eq!(
        degrees("invariant_ring(forms(SL(2), 6))"),
        [2, 4, 6, 10, 15]
    );
}

#[test]
fn ternary_cubics_have_aronholds_two_generators() {
    assert_ring("forms(SL(3), 3)", &[(4, 1), (6, 1)]);
}

#[test]
fn traces_generate_for_two_by_two_matrices() {
    assert_ring("copies(conjugation(GL(2)), 2)", &[(1, 2), (2, 3)]);
    assert_ring("copies(conjugation(GL(2)), 3)", &[(1, 3), (2, 6), (3, 1)]);
}

#[test]
fn inner_products_generate_and_rotations_add_determinants() {
    assert_ring("copies(O(3), 3)", &[(2, 6)]);
    assert_ring("copies(SO(3), 3)", &[(2, 6), (3, 1)]);
    assert_ring("copies(SO(3), 4)", &[(2, 10), (3, 4)]);
    assert_ring("copies(SO(2), 3)", &[(2, 9)]);
    assert_ring("copies(SL(2), 5)", &[(2, 10)]);
}

#[test]
fn a_second_component_can_raise_the_degree() {
    // With determinant −1 the bracket changes sign, and only its square is left.
    let group = "group(a, b, c, d | (a*d - b*c)^2 = 1)";
    let action =
        format!("action({group}, x -> a*x + b*y, y -> c*x + d*y, z -> a*z + b*w, w -> c*z + d*w)");
    assert_multiples(&format!("invariant_ring({action})"), &["(x*w - y*z)^2"]);
}

#[test]
fn finite_groups_have_the_generators_that_singular_finds() {
    assert_ring(
        "action(symmetric(5))",
        &[(1, 1), (2, 1), (3, 1), (4, 1), (5, 1)],
    );
    assert_ring(
        "action(alternating(4))",
        &[(1, 1), (2, 1), (3, 1), (4, 1), (6, 1)],
    );
    assert_ring(
        "action(cyclic(5))",
        &[(1, 1), (2, 2), (3, 4), (4, 4), (5, 4)],
    );
    assert_ring("copies(symmetric(3), 2)", &[(1, 2), (2, 3), (3, 4)]);
}

#[test]
fn noethers_bound_is_reached_by_roots_of_unity() {
    assert_ring("action(group(e | e^7 = 1), x -> e*x, y -> e*y)", &[(7, 8)]);
    assert_multiples(
        "invariant_ring(action(group(e | e^11 = 1), x -> e*x, y -> e^10*y))",
        &["x*y", "x^11", "y^11"],
    );
}

#[test]
fn a_torus_has_a_hilbert_basis_of_monomials() {
    assert_multiples("invariant_ring(scaling([2, 3, -6]))", &["x^3*z", "y^2*z"]);
    assert_multiples("invariant_ring(scaling([101, -103]))", &["x^103*y^101"]);
}

#[test]
fn a_group_that_shrinks_every_point_leaves_only_constants() {
    for action in ["scaling([1, 2])", "forms(GL(2), 4)", "action(SL(3))"] {
        assert_eq!(plain(&format!("invariant_ring({action})")), "[]");
    }
}

#[test]
fn the_null_cone_is_derksens_ideal() {
    assert_derksen_agrees("forms(SL(2), 3)", &["a0", "a1", "a2", "a3"]);
    assert_derksen_agrees("copies(O(2), 2)", &["x1", "y1", "x2", "y2"]);
    assert_derksen_agrees("forms(SO(2), 3)", &["a0", "a1", "a2", "a3"]);
}

#[test]
fn the_quintic_has_one_syzygy_and_the_four_cycle_six() {
    assert_value(
        "len(basis(relations(invariant_ring(forms(SL(2), 5)))))",
        "1",
    );
    let ideal = plain("relations(invariant_ring(action(cyclic(4))))");
    assert_eq!(
        ideal.split("vars").next().unwrap().matches(',').count(),
        6,
        "{ideal}"
    );
}

#[test]
fn reductivity_is_that_of_the_matrices() {
    let borel = "group(a, b, c | a*c = 1)";
    assert_refused(
        &format!("invariant_ring(action({borel}, x -> a*x + b*y, y -> c*y))"),
        &["not reductive", "dimension 1", "polynomial_invariants"],
    );
    assert_multiples(
        &format!("invariant_ring(action({borel}, x -> a*x, y -> c*y))"),
        &["x*y"],
    );
    // This group is commutative, so its Lie algebra alone would pass for reductive.
    assert_refused(
        "null_cone(action(group(a, b, c | a*c = 1), x -> a*x + b*y, y -> a*y))",
        &["not reductive"],
    );
}

#[test]
fn linearity_is_that_of_the_maps() {
    assert_refused("invariant_ring(action(SE(2)))", &["not linear"]);
    assert_refused(
        "invariant_ring(action(group(e | e^2 = 1), x -> e*x + 1 - e))",
        &["not linear"],
    );
    assert_multiples(
        "invariant_ring(action(group(a, b | a*b = 1), x -> a*x + (a*b - 1)*y^2, y -> b*y))",
        &["x*y"],
    );
    assert_refused("invariant_ring(action(SL(2, field: GF(5))))", &["GF(5)"]);
}

#[test]
fn any_action_has_polynomial_invariants_up_to_a_degree() {
    assert_multiples(
        "polynomial_invariants(flow(x -> 0, y -> x, z -> y), 2)",
        &["x", "x^2", "y^2 - 2x*z"],
    );
    assert_multiples(
        "polynomial_invariants(copies(SE(2), 2), 3)",
        &["(x1 - x2)^2 + (y1 - y2)^2"],
    );
    assert_eq!(plain("polynomial_invariants(copies(PGL(2), 4), 3)"), "[]");
    // The partitions of 1, 2, 3 and 4 into at most three parts.
    assert_value(
        "len(polynomial_invariants(action(symmetric(3)), 4))",
        "1 + 2 + 3 + 4",
    );
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn scalings_agree_with_derksen(weights in prop::array::uniform3(0..5), order in 2..7) {
        let [a, b, c] = weights;
        assert_derksen_agrees(&format!("scaling([{}, {}, {}])", a + 1, b - 2, -1 - c), &["x", "y", "z"]);
        assert_derksen_agrees(&format!("action(group(e | e^{order} = 1), x -> e^{a}*x, y -> e^{b}*y, z -> e^{c}*z)"), &["x", "y", "z"]);
    }

    #[test]
    fn a_torus_has_the_same_degrees_in_skew_coordinates([a, b, c] in prop::array::uniform3(1..5)) {
        let [u, v, w] = [format!("s^{a}*(x - y)"), format!("t^{b}*(y - z)"), format!("t^{c}*z")];
        let skew = format!("action(group(s, t | s*t = 1), x -> {u} + {v} + {w}, y -> {v} + {w}, z -> {w})");
        prop_assert_eq!(degrees(&format!("invariant_ring({skew})")), degrees(&format!("invariant_ring(scaling([{a}, -{b}, -{c}]))")));
    }
}
