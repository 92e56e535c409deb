//! Sessions, and the functions on formulas, lists and matrices.

use repere::{Format, Session};

use crate::support::{assert_refused, assert_value, plain};

#[test]
fn a_failed_statement_leaves_the_session_as_it_was() {
    let mut session = Session::new(Format::Plain);
    session.run("let a = 1; let b = 2; 7").unwrap();
    for failing in [
        "let a = 1/0",
        "let [a, b] = [5]",
        "let [a, a] = [5, 6]",
        "forget a, c",
    ] {
        assert!(session.run(failing).is_err(), "{failing}");
    }
    assert_eq!(session.run("[a, b, ans]").unwrap(), ["[1, 2, 7]"]);
}

#[test]
fn a_forgotten_name_is_a_symbol_again() {
    assert_eq!(plain("let [a, b] = [1, 2]; forget a; a + b"), "a + 2");
    assert_refused("let radius = 1; forget radios", &["did you mean `radius`"]);
}

#[test]
fn the_left_side_of_an_arrow_shadows_the_session() {
    assert_eq!(plain("let x = 7; subs(x^2 + y, x -> y, y -> x)"), "y^2 + x");
    assert_refused("subs(1/(x - 1), x -> 1)", &["x - 1 vanishes"]);
    assert_refused("subs(x, x -> 1, x -> 2)", &["repeated"]);
}

#[test]
fn calculus_and_divisibility_follow_the_textbook() {
    assert_value("diff([x^3*y^2, 1/x], x, x)", "[6x*y^2, 2/x^3]");
    assert_value("gcd(x^4 - 1, x^6 - 1)", "x^2 - 1");
    assert_value("gcd(12, 18, 27)", "3");
    assert_value(
        "[numerator(x/2 + 1/y), denominator(x/2 + 1/y)]",
        "[x*y + 2, 2y]",
    );
    assert_eq!(plain("factor((2x^3 - 2x)/y^2)"), "2*x*(x - 1)*(x + 1)/y^2");
    assert_eq!(plain("factors(3x^2*(x^2 + 1)^2)"), "[x, x^2 + 1]");
}

#[test]
fn the_vandermonde_determinant_is_the_product_of_differences() {
    assert_value(
        "det([[1, a, a^2], [1, b, b^2], [1, c, c^2]])",
        "(b - a)*(c - a)*(c - b)",
    );
    assert_value("det([[0, 0, 1], [0, 1, 0], [1, 0, 0]])", "-1");
    assert_value("det([[0, 1, 0], [0, 0, 1], [1, 0, 0]])", "1");
    assert_value("det([[x, y], [2x, 2y]])", "0");
}

#[test]
fn a_matrix_satisfies_its_characteristic_polynomial() {
    let matrix = "let M = [[a, b], [c, d]];";
    assert_value(
        &format!("{matrix} M^2 - (a + d)*M + det(M)*M^0"),
        "[[0, 0], [0, 0]]",
    );
    assert_value(&format!("{matrix} M^-1"), "[[d, -b], [-c, a]]/(a*d - b*c)");
    assert_value(
        &format!("{matrix} [M*[x, 0], [x, 0]*M]"),
        "[[a*x, c*x], [a*x, b*x]]",
    );
    assert_refused("[[1, 2], [2, 4]]^-1", &["no inverse"]);
    assert_refused("[[1, 2]]*[[1, 2]]", &["2 columns by 1 rows"]);
    assert_refused("det([[1, 2], [3]])", &["not a matrix"]);
}

#[test]
fn a_wrong_call_is_shown_the_right_one() {
    assert_refused("numerater(x)", &["did you mean `numerator`"]);
    assert_refused("det()", &["takes 1 argument, not 0", "`det(M)`"]);
    assert_refused("len([1], order: lex)", &["no option `order`"]);
    assert_refused("[1] + 1", &["cannot add a list and a formula"]);
}

#[test]
fn powers_and_products_that_would_pass_a_limit_are_refused_beforehand() {
    assert_refused("[[x, 1], [1, y]]^100000", &["too large", "3000000 terms"]);
    assert_refused("(1 + sqrt(x))^1000000", &["too large", "3000000 terms"]);
    assert_refused("let a = 10^400000; a*a*a", &["a million digits"]);
    assert_value("[[1, x], [0, 1]]^1000000000", "[[1, 1000000000*x], [0, 1]]");
    let differences = (0..12).flat_map(|i| (0..i).map(move |j| format!("(x{i} - x{j})")));
    for statement in [
        &differences.collect::<Vec<_>>().join("*"),
        "subs((x + y)^1000, x -> (a + b + c + d)^50)",
        "((a + b + c + d)^50)^1000",
        &format!("det({})", matrix(14, |i, j| format!("x{i}_{j}"))),
    ] {
        assert_refused(statement, &["too large", "3000000 terms"]);
    }
    // Thirty binomials in two variables have few terms, though their terms combine in 2^30 ways.
    let binomials: Vec<String> = (1..=30).map(|i| format!("(x + {i}y)")).collect();
    assert_value(&format!("subs({}, y -> 0)", binomials.join("*")), "x^30");
}

fn matrix(size: usize, entry: impl Fn(usize, usize) -> String) -> String {
    let row = |i| {
        format!(
            "[{}]",
            (0..size)
                .map(|j| entry(i, j))
                .collect::<Vec<_>>()
                .join(", ")
        )
    };
    format!("[{}]", (0..size).map(row).collect::<Vec<_>>().join(", "))
}

#[test]
fn a_determinant_in_many_variables_is_vandermondes_product() {
    let differences = (0..7).flat_map(|i| (0..i).map(move |j| format!("(x{i} - x{j})")));
    assert_value(
        &format!("det({})", matrix(7, |i, j| format!("x{i}^{j}"))),
        &differences.collect::<Vec<_>>().join("*"),
    );
    assert_value("det([[a/2, b], [c, d/3]])", "a*d/6 - b*c");
    assert_value("det([[a, b, 0], [c, d, 0], [a, c, 0]])", "0");
}
