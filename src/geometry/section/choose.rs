//! Searches for a section of low degree, among those that give some coordinates small values.

use indexmap::IndexSet;

use super::{Cut, Meeting, Section};
use crate::algebra::linear::Echelon;
use crate::algebra::{Finite, Fraction, Polynomial, Ring, Symbol};
use crate::error::{Error, Result};
use crate::geometry::{Action, kept};
use crate::groebner::UNLIMITED;

/// Coordinates by their places, in increasing order, each with its value.
type Pattern = Vec<(usize, i64)>;

const VALUES: [i64; 8] = [0, 1, -1, 2, 3, 5, 7, 11];
/// Operations that one probe of a candidate may take at first, a few milliseconds.
const EFFORT: i64 = 2_000_000;

impl Section {
    /// A section of low degree with small formulas.
    pub fn choose(action: &Action) -> Result<Self> {
        Self::working(action)
    }

    /// A section that is quick to find.
    pub(in crate::geometry) fn working(action: &Action) -> Result<Self> {
        let (equations, degree) = kept(&action.known().working_section, || {
            let patterns = Patterns::new(action)?.natural();
            least_by_probes(action, &patterns)?.map_or_else(|| by_trial(action), Ok)
        })?;
        Ok(Self::of_degree(action, equations, *degree))
    }
}

fn equations(action: &Action, pattern: &Pattern) -> Vec<Polynomial> {
    let equation = |&(i, value): &(usize, i64)| {
        (&action.coordinates()[i].into() - &Polynomial::constant(value))
            .modulo(action.characteristic())
    };
    pattern.iter().map(equation).collect()
}

/// The first of least degree. Probes get more effort until one of them ends.
fn least_by_probes(
    action: &Action,
    patterns: &IndexSet<Pattern>,
) -> Result<Option<(Vec<Polynomial>, usize)>> {
    for effort in [EFFORT, 30 * EFFORT, 1000 * EFFORT, UNLIMITED] {
        let (mut best, mut is_open) = (None::<(Vec<Polynomial>, usize)>, false);
        for equations in patterns.iter().map(|pattern| equations(action, pattern)) {
            match Cut::new(action, &equations)?.meeting(effort) {
                Some(Meeting::Points(degree))
                    if best.as_ref().is_none_or(|(_, least)| degree < *least) =>
                {
                    best = Some((equations, degree))
                }
                meeting => is_open |= meeting.is_none(),
            }
            if best
                .as_ref()
                .is_some_and(|(_, degree)| *degree == 1 || effort > EFFORT)
            {
                break;
            }
        }
        if best.is_some() || !is_open {
            return Ok(best);
        }
    }
    Ok(None)
}

/// For small fields, and where velocities mislead: arbitrary equations of rising complexity.
fn by_trial(action: &Action) -> Result<(Vec<Polynomial>, usize)> {
    let (mut source, coordinates) = (fastrand::Rng::with_seed(1), action.coordinates());
    for trial in 0..400 {
        let mut shuffled: Vec<Symbol> = coordinates.to_vec();
        source.shuffle(&mut shuffled);
        // A graph over the other coordinates is irreducible.
        let (solved, others) = shuffled.split_at(action.orbit_dimension());
        let equation = |&z: &Symbol| {
            let mut p = &z.into() - &Polynomial::constant(source.i64(0..=1 + trial / 10));
            for _ in (0..trial / 60).filter(|_| !others.is_empty()) {
                p = &p
                    - &Polynomial::variable(others[source.usize(..others.len())])
                        .pow(source.u64(1..=1 + trial as u64 / 120));
            }
            p.modulo(action.characteristic())
        };
        let equations: Vec<Polynomial> = solved.iter().map(equation).collect();
        if let Some(Meeting::Points(degree)) = Cut::new(action, &equations)?.meeting(UNLIMITED) {
            return Ok((equations, degree));
        }
    }
    Err(Error::new("no cross-section was found for this action")
        .help("give one with `section(A, …)`"))
}

/// Builds patterns one coordinate at a time, keeping each transverse to the orbits.
struct Patterns<'a> {
    action: &'a Action,
    field: Finite,
    fields: &'a [Vec<Fraction>],
    general: Vec<u64>,
}

impl<'a> Patterns<'a> {
    fn new(action: &'a Action) -> Result<Self> {
        let field = Finite::large(action.characteristic());
        Ok(Self {
            action,
            general: field.random_point(action.coordinates().len()),
            field,
            fields: action.vector_fields()?,
        })
    }

    /// Whether the velocities of the pattern's coordinates are independent at a general point of
    /// it. Then generic orbits meet it.
    fn is_transverse(&self, pattern: &Pattern) -> bool {
        let mut point = self.general.clone();
        pattern
            .iter()
            .for_each(|&(i, value)| point[i] = self.field.small(value));
        let velocities = |&(i, _): &(usize, i64)| {
            self.fields
                .iter()
                .map(|v| v[i].evaluate(&self.field, self.action.law().at(&point)))
                .collect::<Option<Vec<u64>>>()
        };
        let mut span = Echelon::new(&self.field);
        pattern
            .iter()
            .all(|entry| velocities(entry).is_some_and(|column| span.insert(column)))
    }

    /// Goes through `places` once for each list of values.
    fn greedy(&self, places: &[usize], passes: &[&[i64]]) -> Option<Pattern> {
        let mut pattern = Pattern::new();
        for (values, &i) in passes
            .iter()
            .flat_map(|values| places.iter().map(move |i| (values, i)))
        {
            if pattern.len() == self.action.orbit_dimension()
                || pattern.iter().any(|&(taken, _)| taken == i)
            {
                continue;
            }
            let extended = values
                .iter()
                .map(|&value| [&pattern[..], &[(i, value)]].concat())
                .find(|extended| self.is_transverse(extended));
            pattern = extended.unwrap_or(pattern);
        }
        pattern.sort_unstable();
        (pattern.len() == self.action.orbit_dimension()).then_some(pattern)
    }

    /// What a person would try: the first points or the lowest derivatives, from either end.
    fn natural(&self) -> IndexSet<Pattern> {
        let blocks = self.action.blocks();
        let forward: Vec<usize> = blocks.iter().flatten().copied().collect();
        let backward: Vec<usize> = blocks
            .iter()
            .flat_map(|block| block.iter().rev())
            .copied()
            .collect();
        [backward, forward]
            .iter()
            .filter_map(|places| self.greedy(places, &[&VALUES]))
            .collect()
    }
}
