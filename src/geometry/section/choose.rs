//! Searches for a section of low degree, among those that give some coordinates small values.

use indexmap::IndexSet;
use num_traits::ToPrimitive;

use super::{Cut, Meeting, Restriction, Section};
use crate::algebra::linear::Echelon;
use crate::algebra::{Finite, Fraction, Polynomial, Ring, Symbol};
use crate::control::kept;
use crate::error::{Error, Result};
use crate::geometry::invariants::{GermProbe, split};
use crate::geometry::{Action, Generators};
use crate::groebner::UNLIMITED;

/// Coordinates by their places, in increasing order, each with its value.
type Pattern = Vec<(usize, i64)>;

const VALUES: [i64; 8] = [0, 1, -1, 2, 3, 5, 7, 11];
/// Operations that one probe of a candidate may take at first, a few milliseconds.
const EFFORT: i64 = 2_000_000;
/// A thorough search compares patterns until it has restricted about this many terms to them.
const TERMS: usize = 100_000;

impl Section {
    /// A section of low degree with small formulas.
    pub fn choose(action: &Action) -> Result<Self> {
        let working = Self::working(action)?;
        if working.degree() == 1 || action.orbit_dimension() == 0 {
            return Ok(working);
        }
        let core = match split(&working)? {
            Some((core, _)) => action.restricted(&core)?,
            None => action.clone(),
        };
        Ok(match least_by_fibres(&core, working.degree())? {
            Some((equations, degree)) => Self::of_degree(action, &equations, degree),
            None => working,
        })
    }

    /// A section that is quick to find.
    pub fn working(action: &Action) -> Result<Self> {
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
            match Cut::new(action, &equations).meeting(effort) {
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

/// The first of least degree, if that is below `bound`, among many patterns. Generators give the
/// degree of each as the size of a fibre, for far less than a probe of the group costs.
fn least_by_fibres(action: &Action, mut bound: usize) -> Result<Option<(Vec<Polynomial>, usize)>> {
    let (generators, probe) = (Generators::simple(action)?, GermProbe::new(action));
    let values = generators
        .formulas()
        .iter()
        .map(|f| Ok(probe.germ(f)?.value))
        .collect::<Result<Vec<u64>>>()?;
    let (patterns, mut source) = (Patterns::new(action)?, fastrand::Rng::with_seed(1));
    let (mut seen, mut best, mut misses) = (IndexSet::new(), None, 0);
    let mut places: Vec<usize> = (0..action.coordinates().len()).collect();
    let size: usize = generators.formulas().iter().map(Fraction::size).sum();
    let patterns_allowed = (TERMS / (size + 100)).clamp(20, 600);
    while bound > 1 && seen.len() < patterns_allowed && misses < 60 {
        source.shuffle(&mut places);
        // Zeros lower the degree most, but a few ones must often be placed before them.
        let (ones, rest) = places.split_at(source.usize(..=action.orbit_dimension().min(3)));
        let steps = ones
            .iter()
            .map(|&i| (i, &VALUES[1..2]))
            .chain(rest.iter().map(|&i| (i, &VALUES[..1])))
            .chain(rest.iter().map(|&i| (i, &VALUES[..])));
        let Some(pattern) = patterns
            .greedy(steps)
            .filter(|pattern| seen.insert(pattern.clone()))
        else {
            misses += 1;
            continue;
        };
        misses = 0;
        let equations = equations(action, &pattern);
        let on = Restriction::new(action.coordinates(), &equations);
        let functions = generators
            .formulas()
            .iter()
            .map(|f| on.of(f))
            .collect::<Option<Vec<_>>>();
        let size = functions.and_then(|functions| {
            on.fibre(&functions)
                .size(&probe.field, &values, EFFORT / 10)?
                .to_usize()
        });
        if let Some(degree) = size.filter(|&degree| degree < bound) {
            (best, bound) = (Some((equations, degree)), degree);
        }
    }
    Ok(best)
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
        if let Some(Meeting::Points(degree)) = Cut::new(action, &equations).meeting(UNLIMITED) {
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
        // Orbits may all run into one point of a pole, which then tells none apart.
        let is_pole = |c: &Fraction| {
            !c.is_polynomial()
                && c.denominator()
                    .evaluate(&self.field, self.action.law().at(&point))
                    == 0
        };
        let mut span = Echelon::new(&self.field);
        !self.fields.iter().flatten().any(is_pole)
            && pattern
                .iter()
                .all(|entry| velocities(entry).is_some_and(|column| span.insert(column)))
    }

    /// Each step offers a coordinate, and values to try for it in turn.
    fn greedy<'v>(&self, steps: impl Iterator<Item = (usize, &'v [i64])>) -> Option<Pattern> {
        let mut pattern = Pattern::new();
        for (i, values) in steps {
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

    /// What a person would try: the first points or the lowest derivatives, from either end; then
    /// the same with the smallest parts first, such as a vector before a form.
    fn natural(&self) -> IndexSet<Pattern> {
        let blocks = self.action.blocks();
        let mut by_size = blocks.clone();
        by_size.sort_by_key(Vec::len);
        let from_either_end = |blocks: Vec<Vec<usize>>| {
            let backward = blocks.iter().flat_map(|block| block.iter().rev());
            [backward.copied().collect(), blocks.concat()]
        };
        let orders: IndexSet<Vec<usize>> = [blocks, by_size]
            .into_iter()
            .flat_map(from_either_end)
            .collect();
        orders
            .iter()
            .filter_map(|places| self.greedy(places.iter().map(|&i| (i, &VALUES[..]))))
            .collect()
    }
}
