//! Where the group takes one point, special or not, and which elements take it there.
//!
//! Points have been checked. Symbols in them stand for general values.

use super::action::transporter;
use super::{Action, Section, as_functions};
use crate::algebra::{Fraction, Places, Polynomial, Symbol};
use crate::error::{Error, Result};
use crate::groebner::{Ideal, is_unit};

fn require_free(point: &[Fraction], variables: &[Symbol], role: &str) -> Result<()> {
    match variables
        .iter()
        .find(|&&v| point.iter().any(|x| x.mentions(v)))
    {
        Some(&clash) => Err(
            Error::new(format!("the point involves {{}}, which is {role}"))
                .citing(clash)
                .help("use another symbol in the point"),
        ),
        None => Ok(()),
    }
}

impl Action {
    /// The ideal of the closure of one orbit.
    pub fn orbit_closure(&self, point: &[Fraction], capitals: &[Symbol]) -> Result<Ideal> {
        let ideal = self.images(point, capitals, &[])?;
        match ideal.dimension()? {
            Some(_) => Ok(ideal),
            None => Err(Error::new(
                "the action is not defined at this point: a denominator is zero there for every element",
            )),
        }
    }

    /// The ideal of the images of a point that satisfy some equations in the coordinates.
    pub(super) fn images(
        &self,
        point: &[Fraction],
        capitals: &[Symbol],
        equations: &[Polynomial],
    ) -> Result<Ideal> {
        require_free(point, capitals, "a variable of the orbit's ideal")?;
        // The point's own symbols may be named like the parameters.
        let parameters = Symbol::hidden("parameter", self.group().parameters().len());
        let (mut system, inverses) = self.motion(&parameters, point, &as_functions(capitals));
        system.extend(equations.iter().map(|p| p.renamed(self.law().at(capitals))));
        Ok(Ideal::by_elimination(
            &system,
            &[parameters, inverses].concat(),
            capitals,
            self.characteristic(),
        ))
    }

    /// The ideal of the elements that take `from` to `to`.
    pub fn transporter(&self, from: &[Fraction], to: &[Fraction]) -> Result<Ideal> {
        let parameters = self.group().parameters();
        require_free(&[from, to].concat(), parameters, "a parameter of the group")?;
        let (system, inverses) = self.motion(parameters, from, to);
        Ok(Ideal::by_elimination(
            &system,
            &inverses,
            parameters,
            self.characteristic(),
        ))
    }

    /// Checks that the formulas have a value at a point for the elements near the identity.
    pub fn require_defined_at(&self, point: &[Fraction]) -> Result<()> {
        let cause =
            "the action is not defined at this point: a denominator is zero there for the identity";
        let image = self.act(self.identity(), point);
        image.map(drop).map_err(|_| Error::new(cause))
    }

    /// Over the algebraic closure, for points at which the action is defined.
    pub fn same_orbit(&self, from: &[Fraction], to: &[Fraction]) -> Result<bool> {
        let (group, sample) = (self.group(), self.group().sample());
        let symbols = Fraction::variables_of(from.iter().chain(to));
        let places = Places::new(&symbols);
        Error::retrying(|| {
            let values = sample.field.random_point(symbols.len());
            let residues = |point: &[Fraction]| {
                point
                    .iter()
                    .map(|x| x.evaluate(&sample.field, places.at(&values)))
                    .collect::<Option<Vec<u64>>>()
            };
            let reaches = |to| {
                Some(!is_unit(
                    &transporter(group, self.law(), &[(residues(from)?, to)])?.1,
                ))
            };
            let to = residues(to)?;
            if reaches(to.clone())? {
                return Some(true);
            }
            // Parameters may miss a few elements, as tan(θ/2) misses the half turn, but no general one.
            match sample
                .elements
                .first()
                .filter(|_| sample.is_connected && self.law().poles.iter().any(|pole| pole.moves))
            {
                Some(element) => reaches(self.law().image(&sample.field, element, &to)?),
                None => Some(false),
            }
        })
    }
}

impl Section {
    /// The ideal of the points where the orbit of a given point meets the section.
    pub fn ideal_at(&self, point: &[Fraction], capitals: &[Symbol]) -> Result<Ideal> {
        self.action().images(point, capitals, self.equations())
    }
}
