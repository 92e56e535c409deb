//! Interned monomials, so that F4 multiplies and compares small numbers.

use smallvec::SmallVec;

use crate::groebner::order::{divides, require_small};
use crate::groebner::{Monomial, Order};

/// The number of a monomial in a table.
pub(super) type Id = u32;

const EMPTY: Id = Id::MAX;

pub(super) struct Table<'a> {
    order: &'a Order,
    width: usize,
    /// The sort keys, end to end.
    keys: Vec<i32>,
    /// The exponents side by side, so that the hash of a product is the sum of the hashes.
    hashes: Vec<u128>,
    /// The bits that each exponent has in a hash.
    bits: u32,
    /// Whether every exponent so far leaves its top bit free. Then equal hashes are equal monomials.
    is_exact: bool,
    pub masks: Vec<u64>,
    /// Open addressing, at most a quarter full.
    slots: Vec<Id>,
    weights: Vec<u128>,
}

impl<'a> Table<'a> {
    pub const ONE: Id = 0;

    pub fn new(order: &'a Order) -> Self {
        let (count, mut source) = (order.variables() as u32, fastrand::Rng::with_seed(1));
        let bits = (128 / count.max(1)).min(32);
        let weight = |v: u32| match bits {
            0..3 => source.u128(..),
            _ => 1 << (v * bits),
        };
        let weights = (0..count).map(weight).collect();
        let mut table = Self {
            order,
            width: order.width(),
            keys: Vec::new(),
            hashes: Vec::new(),
            bits,
            is_exact: bits >= 3,
            masks: Vec::new(),
            slots: vec![EMPTY; 512],
            weights,
        };
        table.intern(&order.one());
        table
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    #[inline]
    pub fn key(&self, id: Id) -> &[i32] {
        &self.keys[id as usize * self.width..][..self.width]
    }

    pub fn monomial(&self, id: Id) -> Monomial {
        Monomial(SmallVec::from_slice(self.key(id)))
    }

    pub fn divides(&self, a: Id, b: Id) -> bool {
        divides(self.key(a), self.key(b))
    }

    pub fn intern(&mut self, monomial: &Monomial) -> Id {
        let powers = self.order.exponents(monomial).zip(&self.weights);
        let hash = powers.fold(0u128, |hash, (e, w)| {
            hash.wrapping_add(w.wrapping_mul(e.into()))
        });
        self.find(hash, |table, id| table.key(id) == &monomial.0[..])
            .unwrap_or_else(|slot| {
                self.keys.extend_from_slice(&monomial.0);
                self.admit(slot, hash)
            })
    }

    #[inline]
    pub fn product(&mut self, a: Id, b: Id) -> Id {
        if a == Self::ONE {
            b
        } else {
            self.combine::<1>(a, b)
        }
    }

    pub fn quotient(&mut self, a: Id, b: Id) -> Id {
        self.combine::<-1>(a, b)
    }

    #[inline]
    fn combine<const SIGN: i32>(&mut self, a: Id, b: Id) -> Id {
        let hash = self.hashes[a as usize]
            .wrapping_add(self.hashes[b as usize].wrapping_mul(SIGN as u128));
        let is_it = |table: &Self, id| {
            let entries = table.key(a).iter().zip(table.key(b)).zip(table.key(id));
            entries.fold(0, |difference, ((x, y), z)| {
                difference | ((x + SIGN * y) ^ z)
            }) == 0
        };
        let found = self.find(hash, |table, id| table.is_exact || is_it(table, id));
        found.unwrap_or_else(|slot| self.admit_combination(a, SIGN, b, slot, hash))
    }

    #[inline(never)]
    fn admit_combination(&mut self, a: Id, sign: i32, b: Id, slot: usize, hash: u128) -> Id {
        let (a, b, end) = (
            a as usize * self.width,
            b as usize * self.width,
            self.keys.len(),
        );
        self.keys.extend_from_within(a..a + self.width);
        let (old, new) = self.keys.split_at_mut(end);
        new.iter_mut()
            .zip(&old[b..])
            .for_each(|(x, y)| *x += sign * y);
        self.admit(slot, hash)
    }

    /// The monomial, or the slot where it belongs.
    #[inline]
    fn find(&self, hash: u128, is_it: impl Fn(&Self, Id) -> bool) -> Result<Id, usize> {
        let mixed = (hash as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            ^ ((hash >> 64) as u64).wrapping_mul(0xc2b2_ae3d_27d4_eb4f);
        let mut slot = (mixed >> (64 - self.slots.len().trailing_zeros())) as usize;
        loop {
            slot &= self.slots.len() - 1;
            match self.slots[slot] {
                EMPTY => return Err(slot),
                id if self.hashes[id as usize] == hash && is_it(self, id) => return Ok(id),
                _ => slot += 1,
            }
        }
    }

    /// Gives a number to the key that was just appended.
    fn admit(&mut self, slot: usize, hash: u128) -> Id {
        let id = self.len() as Id;
        let fits = |e: u32| e >> (self.bits - 1) == 0;
        self.is_exact = self.is_exact && self.order.exponents_of(self.key(id)).all(fits);
        require_small(self.key(id));
        self.masks.push(self.order.mask(self.key(id)));
        self.hashes.push(hash);
        self.slots[slot] = id;
        if 4 * self.len() > self.slots.len() {
            self.slots = vec![EMPTY; 4 * self.slots.len()];
            for id in 0..self.len() {
                if let Err(slot) = self.find(self.hashes[id], |_, _| false) {
                    self.slots[slot] = id as Id;
                }
            }
        }
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponents_that_spill_into_the_next_one_of_a_hash_stay_apart() {
        // With 16 variables each has 8 bits, so x₀²⁵⁶ has the hash of x₁.
        let order = Order::grevlex(16);
        let mut table = Table::new(&order);
        let next = table.intern(&order.variable(1));
        let mut power = table.intern(&order.variable(0));
        for _ in 0..8 {
            power = table.product(power, power);
        }
        assert_ne!(power, next);
        assert_eq!(table.monomial(power), order.monomial([(0, 256)]));
    }
}
