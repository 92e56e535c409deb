//! The equations that the paper starts from, written out: Z = g(λ, z) for some λ in the group.

use super::Action;
use crate::algebra::{Fraction, Polynomial, Symbol};

/// The generators of G + (Z − g(λ, z)), with the denominators kept from vanishing.
pub(crate) struct Graph {
    action: Action,
    capitals: Vec<Symbol>,
    inverses: Vec<Symbol>,
    /// q·Z − p for each image p/q.
    pub moves: Vec<Polynomial>,
    /// Each factor of a denominator times its inverse, less 1.
    pub poles: Vec<Polynomial>,
}

impl Action {
    /// The number of distinct factors in the denominators.
    pub fn pole_count(&self) -> usize {
        self.law().poles.len()
    }

    /// `inverses` are new variables, one for each pole.
    pub fn graph(&self, capitals: &[Symbol], inverses: &[Symbol]) -> Graph {
        let moves = self.formulas().iter().zip(capitals);
        let poles = self.law().poles.iter().zip(inverses);
        Graph {
            action: self.clone(),
            capitals: capitals.to_vec(),
            inverses: inverses.to_vec(),
            moves: moves
                .map(|(g, &capital)| &(g.denominator() * &capital.into()) - g.numerator())
                .collect(),
            poles: poles
                .map(|(pole, &w)| &(&pole.polynomial * &w.into()) - &Polynomial::one())
                .collect(),
        }
    }
}

impl Graph {
    /// The parameters and the inverses.
    pub fn eliminated(&self) -> Vec<Symbol> {
        [self.action.group().parameters(), &self.inverses].concat()
    }

    /// p(Z) for a polynomial p(z).
    pub fn capitalized(&self, p: &Polynomial) -> Polynomial {
        let law = self.action.law();
        p.renamed(|z| law.coordinate(z).map_or(z, |i| self.capitals[i]))
    }

    /// All the equations, with numbers for the coordinates.
    pub(super) fn at(&self, coordinates: &[Symbol], point: &[Fraction]) -> Vec<Polynomial> {
        let values: Vec<(Symbol, Fraction)> = (coordinates.iter().copied())
            .zip(point.iter().cloned())
            .collect();
        let all = [self.action.group().equations(), &self.moves, &self.poles].concat();
        (all.into_iter())
            .filter_map(|p| Fraction::from(p).substitute(&values))
            .map(|f| f.numerator().clone())
            .collect()
    }
}
