//! Differential equations in invariants, and their scalings.

use crate::support::{assert_refused, assert_value, plain, pretty};

const HALF_TURN: &str = "let A = action(group(e | e^2 = 1), x -> e*x, y -> e*y, z -> z);";
/// Holling and Tanner's model.
const PREDATOR: &str = "let model = [n -> n*(r*(1 - n/K) - k*p/(n + d)), p -> s*p*(1 - h*p/n)];";

#[test]
fn the_hopf_normal_form_is_logistic_in_the_squared_radius() {
    let script =
        "quotient(action(SO(2)), x -> mu*x - y - x*(x^2 + y^2), y -> x + mu*y - y*(x^2 + y^2))";
    assert_value(script, "[2*r1*(mu - r1)]");
    let shown = pretty(script);
    assert!(
        shown.starts_with("dr₁/dt = ") && shown.ends_with("where r₁ = x² + y²"),
        "{shown}"
    );
}

#[test]
fn a_linear_system_is_a_riccati_equation_in_the_slope() {
    assert_value(
        "quotient(scaling([1, 1]), x -> a*x + b*t*y, y -> c*x + d*y, using: [m = y/x])",
        "[c + (d - a)*m - b*t*m^2]",
    );
}

#[test]
fn every_kind_of_generator_obeys_the_chain_rule() {
    let lorenz = "let v = [sigma*(y - x), x*(rho - z) - y, x*y - beta*z/(1 + k*x^2)];";
    for source in ["A", "section(A)", "orbit_ideal(A)"] {
        let setting = format!("{HALF_TURN} {lorenz} let R = invariants({source});");
        let count: usize = plain(&format!("{setting} len(R)")).parse().unwrap();
        let arrows: Vec<String> = (1..=count).map(|i| format!("r{i} -> R[{i}]")).collect();
        for i in 1..=count {
            let ours = format!(
                "subs(quotient({source}, x -> v[1], y -> v[2], z -> v[3])[{i}], {})",
                arrows.join(", ")
            );
            assert_value(
                &format!(
                    "{setting} {ours} - diff(R[{i}], x)*v[1] - diff(R[{i}], y)*v[2] - diff(R[{i}], z)*v[3]"
                ),
                "0",
            );
        }
    }
}

#[test]
fn a_system_that_is_not_equivariant_is_refused() {
    assert_refused(
        &format!("{HALF_TURN} quotient(A, x -> y, y -> x^2)"),
        &["not equivariant", "equation for y"],
    );
    // The radius obeys an equation of its own here, but a reflection reverses the turning.
    assert_refused(
        "quotient(action(O(2)), x -> -y, y -> x)",
        &["not equivariant"],
    );
    assert_refused(
        "quotient(action(group(e | e^3 = 1), x -> e*x), x -> x^2)",
        &["not equivariant"],
    );
    assert_refused("quotient(action(SO(2)), x -> x)", &["not equivariant"]);
}

#[test]
fn names_that_cannot_be_meant_are_refused() {
    assert_refused(
        &format!("{HALF_TURN} quotient(A, w -> w)"),
        &["w is not a coordinate"],
    );
    assert_refused(
        &format!("{HALF_TURN} quotient(A, z -> r1*z)"),
        &["both a symbol of the system"],
    );
    assert_refused("scaling_symmetries(x -> x, time: x)", &["x is the time"]);
}

#[test]
fn the_predator_and_its_prey_have_three_essential_constants() {
    assert_value(
        &format!("{PREDATOR} orbit_dim(scaling_symmetries(model))"),
        "3",
    );
    let using = "using: [u = n/K, v = h*p/K, tau = r*t, a = k/(h*r), b = s/r, c = d/K]";
    assert_value(
        &format!("{PREDATOR} quotient(scaling_symmetries(model), model, {using})"),
        "[u*(1 - u - a*v/(u + c)), b*v*(1 - v/u), 1, 0, 0, 0]",
    );
    let scaled =
        format!("{PREDATOR} let [scaled, meanings] = dimensionless(model, units: [r, K, h]);");
    assert_value(
        &format!("{scaled} subs([n, p], scaled)"),
        "[n*(1 - n - k*p/(n + d)), s*p*(1 - p/n)]",
    );
    assert_value(
        &format!("{scaled} subs([t, n, p, k, s, d], meanings)"),
        "[r*t, n/K, h*p/K, k/(h*r), s/r, d/K]",
    );
}

#[test]
fn the_dimensionless_system_is_the_given_one_in_other_units() {
    for [f, g] in [
        ["a*x - b*x*y", "d*x*y - c*y"],
        ["y", "(f*t - k*x - g*y)/m"],
        ["a - b*x^2", "c*x/(K + y^3)"],
    ] {
        let setting = format!(
            "let [scaled, meanings] = dimensionless(x -> {f}, y -> {g}); let units = subs([t, x, y], meanings);"
        );
        let given = format!("[({f})*units[2]/x*t/units[1], ({g})*units[3]/y*t/units[1]]");
        assert_eq!(
            plain(&format!(
                "{setting} subs(subs([x, y], scaled), meanings) == {given}"
            )),
            "true"
        );
    }
}

#[test]
fn a_fall_through_air_is_measured_by_its_terminal_velocity() {
    let setting = "let [scaled, meanings] = dimensionless(v -> g - k*v^2);";
    assert_value(
        &format!("{setting} [subs(v, scaled), subs(v^2, meanings), subs(t^2, meanings)]"),
        "[1 - v^2, k*v^2/g, g*k*t^2]",
    );
}

#[test]
fn an_unknown_may_be_called_t() {
    assert_value("coordinates(scaling_symmetries(t -> a*t))", "[a, t_, t]");
    assert_value(
        "coordinates(scaling_symmetries(t -> a*t, time: s))",
        "[a, s, t]",
    );
}

#[test]
fn scalings_that_do_not_exist_are_refused() {
    assert_refused("scaling_symmetries(x -> 1 + x^2)", &["no scaling"]);
    assert_refused(
        &format!("{PREDATOR} dimensionless(model, units: [r, s])"),
        &["s cannot be a unit"],
    );
    assert_refused(
        &format!("{PREDATOR} dimensionless(model, units: [n])"),
        &["n is not a constant"],
    );
}
