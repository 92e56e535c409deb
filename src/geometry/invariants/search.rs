//! Finds simple generators.

use super::normal::simplest;
use super::select::{Candidate, Selector};
use crate::algebra::Fraction;
use crate::error::{Error, Result};
use crate::geometry::section::Cut;
use crate::geometry::{Action, Section};
use crate::groebner::{Generic, Order, UNLIMITED};

pub(super) fn simple_generators(action: &Action) -> Result<Vec<Fraction>> {
    if action.transcendence_degree() == 0 {
        return Ok(Vec::new());
    }
    let section = Section::working(action)?;
    let (selector, cut) = (
        Selector::new(&section),
        Cut::new(action, section.equations())?,
    );
    let mut generic = Error::retrying(|| {
        Generic::new(&cut, &Order::grevlex(action.coordinates().len()), UNLIMITED)
    })?;
    let mut degrees: Vec<u32> = (0..generic.count())
        .map(|i| generic.degree(i))
        .filter(|&d| d > 0)
        .collect();
    degrees.sort_unstable();
    degrees.dedup();
    let mut candidates: Vec<Candidate> = Vec::new();
    for degree in degrees {
        let places: Vec<usize> = (0..generic.count())
            .filter(|&i| generic.degree(i) == degree)
            .collect();
        for f in Error::retrying(|| generic.coefficients(&places).ok())? {
            candidates.push(selector.candidate(simplest(&f, action.coordinates()))?);
        }
        candidates.sort_by_key(|c| {
            (
                !c.formula.is_polynomial(),
                c.formula.degree(),
                c.formula.size(),
            )
        });
        if let Some(chosen) = selector.generating(&candidates.iter().collect::<Vec<_>>(), UNLIMITED)
        {
            return Ok(selector
                .pruned(chosen, 0)
                .into_iter()
                .map(|c| c.formula.clone())
                .collect());
        }
    }
    Error::retrying(|| None)
}
