//! Ideal algebra from the language.

use crate::support::{assert_multiples, assert_refused, assert_value, plain, pretty};

const CUBIC: &str = "let I = eliminate(ideal(x = t, y = t^2, z = t^3), [t]);";

#[test]
fn the_twisted_cubic_is_cut_out_by_three_quadrics() {
    assert_multiples(
        &format!("{CUBIC} basis(I)"),
        &["x^2 - y", "x*y - z", "y^2 - x*z"],
    );
    assert_eq!(
        plain(&format!(
            "{CUBIC} [dim(I), degree(I), contains(I, y^3 = z^2), contains(I, [x^2 - y, x])]"
        )),
        "[1, 3, true, false]"
    );
}

#[test]
fn the_order_decides_the_basis_and_the_normal_form() {
    assert_value(
        &format!("{CUBIC} basis(I, order: lex(z, y, x))"),
        "[y - x^2, z - x^3]",
    );
    assert_value(
        &format!("{CUBIC} reduce(y*z, I, order: [lex(z, y), grevlex(x)])"),
        "x^5",
    );
    assert_refused(&format!("{CUBIC} basis(I, order: lex(x, y))"), &["z"]);
}

#[test]
fn a_symbol_outside_the_variables_is_a_coefficient() {
    assert_multiples(
        "basis(ideal(x + k*y, x + y, vars: [x, y]), order: lex)",
        &["x", "y"],
    );
    assert_eq!(
        pretty("basis(ideal(a*x^2 + b*x = a*c + a*d, vars: [x]))"),
        "[x² + (b/a)·x − (c + d)]"
    );
    assert_value("basis(ideal(a*x = b + 1, vars: [x]))[1]*a", "a*x - b - 1");
}

#[test]
fn the_field_matters() {
    assert_eq!(
        plain("basis(ideal(x^2 + 1, x + 1, field: GF(2)))"),
        "[x + 1]"
    );
    assert_eq!(plain("basis(ideal(x^2 + 1, x + 1))"), "[1]");
    assert_refused("ideal(x, field: GF(15))", &["15 is not a prime"]);
    assert_refused(
        "basis(ideal(x + 1, field: GF(3)))[1]/3",
        &["division by zero"],
    );
    assert_refused(
        "basis(ideal(x, field: GF(3))) + basis(ideal(x, field: GF(5)))",
        &["GF(3) and GF(5)"],
    );
}

#[test]
fn ideals_add_saturate_and_compare() {
    assert_eq!(plain("ideal(x + y) + ideal(x - y) == ideal(x, y)"), "true");
    assert_eq!(
        plain("saturate(ideal(x^2*y, x^3*z), x) == ideal(y, z)"),
        "true"
    );
    assert_eq!(
        plain("[contains(ideal(x), ideal(x^2)), contains(ideal(x^2), ideal(x))]"),
        "[true, false]"
    );
}

#[test]
fn an_ideal_in_plain_form_reads_back() {
    let ideal = "saturate(ideal(x*(k*x - y), vars: [y, x], field: GF(7)), x)";
    assert_eq!(plain(&format!("{} == {ideal}", plain(ideal))), "true");
}

#[test]
fn options_and_equations_from_other_systems_work_or_are_corrected() {
    assert_eq!(plain("basis(ideal(x == 2))"), "[x - 2]");
    assert_refused("basis(ideal(x), order = lex)", &["`order: …`"]);
    assert_refused("GroebnerBasis(x)", &["`basis`"]);
    assert_refused("let x = 7; ideal(x*y, vars: [x, y])", &["`forget x`"]);
}
