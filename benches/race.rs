//! Whole runs of the program: against Singular where that is installed, and against itself.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use repere::{Format, Session};
use wait_timeout::ChildExt;

/// A run that takes longer counts as taking this long.
const LIMIT: Duration = Duration::from_secs(10);

/// Actions, each with a cross-section.
const CASES: [(&str, &str); 10] = [
    ("forms(SL(2), 4, coordinates: f)", "f0, f1 - 1, f2"),
    ("copies(conjugation(SL(2)), 3)", "x12_1, x21_1, x21_2 - 1"),
    ("conjugation(SL(3))", "x11, x12, x21 - 1, x22, x31, x32 - 1"),
    ("copies(SE(2), 8)", "x1, y1, y2"),
    ("copies(SO(3), 3)", "y1, z1, z2"),
    ("copies(SE(3), 4)", "x1, y1, z1, y2, z2, z3"),
    (
        "copies(PGL(3), 5)",
        "x1, y1, x2 - 1, y2, x3, y3 - 1, x4 - 1, y4 - 1",
    ),
    ("prolong(action(SE(2)), [x], 6)", "x, y, y_x"),
    (
        "prolong(action(SA(2)), [x], 6)",
        "x, y, y_x, y_xx - 1, y_xxx",
    ),
    (
        "prolong(action(SE(3)), [x, y], 2)",
        "x, y, z, z_x, z_y, z_xy",
    ),
];

/// Ways to fill the ideal `B`, each in a ring that holds `group_`, `cut_` and `graph_`.
const STRATEGIES: [(&str, bool, &str); 5] = [
    ("std", true, "ideal B = std(group_ + cut_ + graph_);"),
    ("slimgb", true, "ideal B = slimgb(group_ + cut_ + graph_);"),
    (
        "modular",
        true,
        "LIB \"ffmodstd.lib\"; ideal B = ffmodStd(group_ + cut_ + graph_);",
    ),
    (
        "frame first",
        true,
        "ideal F = slimgb(group_ + cut_ + near_); ideal B = slimgb(F + reduce(graph_, F));",
    ),
    ("blocks", false, "ideal B = slimgb(group_ + cut_ + graph_);"),
];

/// The seconds that a program takes on `input` and what it prints, unless it fails or passes `limit`.
fn timed(program: &str, flags: &[&str], input: &str, limit: Duration) -> Option<(f64, String)> {
    let output = tempfile::NamedTempFile::new().ok()?;
    let start = Instant::now();
    let mut child = Command::new(program)
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(output.reopen().ok()?)
        .spawn()
        .ok()?;
    child.stdin.take()?.write_all(input.as_bytes()).ok()?;
    let status = child.wait_timeout(limit).ok()?;
    let elapsed = start.elapsed().as_secs_f64();
    if status.is_none() {
        child.kill().and_then(|()| child.wait()).ok()?;
    }
    status?
        .success()
        .then_some((elapsed, std::fs::read_to_string(output).ok()?))
}

/// The best of three runs.
fn ours(script: &str, flags: &[&str]) -> f64 {
    let run = |_| {
        timed(
            env!("CARGO_BIN_EXE_repere"),
            &[&["--format", "plain"], flags].concat(),
            script,
            6 * LIMIT,
        )
        .expect("repere answers")
        .0
    };
    (0..3).map(run).fold(f64::MAX, f64::min)
}

/// Singular goes on after an error, so the last thing that it prints must be `expected`.
fn singular(script: &str, expected: &str, limit: Duration) -> Option<f64> {
    let (seconds, output) = timed(
        "Singular",
        &["-q", "--no-rc"],
        &format!("LIB \"elim.lib\";\n{script}\nquit;\n"),
        limit,
    )?;
    let is_right = output.lines().last() == Some(expected) && !output.contains("error occurred");
    if !is_right {
        eprintln!("Singular failed, which counts as no answer: {output:.300}");
    }
    is_right.then_some(seconds)
}

/// A script that finds the basis of the section's ideal over Q(z) by one strategy.
fn rival(action: &str, section: &str, over_field: bool, strategy: &str) -> String {
    let mut session = Session::new(Format::Plain);
    let mut ask = |question: &str| session.run(question).expect("the case is valid").join("\n");
    let definition = ask(&format!("let A = {action}; show A as singular"));
    let [coordinates, parameters] =
        ["coordinates(A)", "parameters(A)"].map(|question| ask(question).replace(['[', ']'], ""));
    let count = coordinates.split(',').count();
    let (hidden, images) = (parameters.split(',').count() + 1, format!("w(1..{count})"));
    let ring = match over_field {
        true => format!(
            "ring K = (0, {coordinates}), (inverse_, {parameters}, {images}), (dp({hidden}), dp);"
        ),
        false => format!(
            "ring K = 0, (inverse_, {parameters}, {images}, {coordinates}), (dp({hidden}), dp({count}), dp);"
        ),
    };
    format!(
        "{definition}
        if (!defined(A_numerators)) {{ ideal A_numerators = A; ideal A_denominators = 1; }}
        ring R = 0, (inverse_, {parameters}, {images}, {coordinates}), dp;
        ideal z_ = {coordinates}; ideal group_ = imap(A_ring, A_group); ideal cut_ = {section};
        ideal p_ = imap(A_ring, A_numerators); ideal q_ = imap(A_ring, A_denominators);
        ideal graph_; ideal near_; poly poles_ = 1; poly d_;
        for (int i_ = 1; i_ <= {count}; i_++) {{
          d_ = 1; if (i_ <= ncols(q_)) {{ d_ = q_[i_]; }}
          graph_[i_] = d_*w(i_) - p_[i_];
          if (size(diff(cut_, z_[i_])) > 0) {{ near_ = near_, graph_[i_]; }}
          cut_ = subst(cut_, z_[i_], w(i_));
          poles_ = sqrfree(poles_*d_, 3);
        }}
        group_ = group_, inverse_*poles_ - 1;
        {ring} option(redSB);
        ideal group_ = imap(R, group_); ideal cut_ = imap(R, cut_); ideal graph_ = imap(R, graph_); ideal near_ = imap(R, near_);
        {strategy}
        B = nselect(B, 1..{hidden});
        ring Q = (0, {coordinates}), ({images}), dp; option(redSB);
        ideal B = {finish}(imap(K, B)); B; size(B);",
        finish = if over_field { "interred" } else { "std" },
    )
}

fn race(start_up: f64) {
    println!(
        "The basis of a section's ideal. Singular has its best strategy, and its start-up is not counted."
    );
    let mut logarithms = Vec::new();
    for (action, section) in CASES {
        let question = format!("basis(section_ideal(section({action}, {section})))");
        let length = Session::new(Format::Plain)
            .run(&format!("len({question})"))
            .expect("the case is valid")
            .concat();
        let mut best = (LIMIT.as_secs_f64(), "no answer");
        for (name, over_field, strategy) in STRATEGIES {
            let time = singular(
                &rival(action, section, over_field, strategy),
                &length,
                Duration::from_secs_f64(best.0 + start_up),
            );
            best = time
                .map(|time| ((time - start_up).max(0.001), name))
                .filter(|(time, _)| *time < best.0)
                .unwrap_or(best);
        }
        let ours = ours(&question, &[]);
        println!(
            "{action:36} Singular {:7.3} s {:11}  repere {ours:6.3} s {:7.1}x",
            best.0,
            best.1,
            best.0 / ours
        );
        logarithms.extend((best.0 >= 0.1).then(|| (best.0 / ours).ln()));
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    println!(
        "{mean:.0}x in the geometric mean of the {} cases that take Singular 0.1 s or more\n",
        logarithms.len()
    );
}

fn main() {
    match (0..3)
        .map(|_| singular("1;", "1", LIMIT))
        .collect::<Option<Vec<f64>>>()
    {
        Some(times) => race(times.into_iter().fold(f64::MAX, f64::min)),
        None => println!("Singular is not installed, so there is no race.\n"),
    }
    let [few, many] =
        [10, 100].map(|count| ours(&format!("invariants(copies(SE(3), {count}))"), &[]));
    println!(
        "Rigid motions of 10 points {few:.3} s, of 100 points {many:.3} s: {:.1}x",
        many / few
    );
    let long = "len(basis(section_ideal(section(direct_sum(forms(SL(2), 6), SL(2)), x = 1, y = 0, a5 = 0))))";
    let [one, two] = ["1", "2"].map(|threads| ours(long, &["--threads", threads]));
    println!(
        "A long run on one thread {one:.3} s, on two {two:.3} s: {:.2}x",
        one / two
    );
}
