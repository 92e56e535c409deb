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
    /// Linear in the key: the hash of a product is the sum of the hashes.
    hashes: Vec<u64>,
    pub masks: Vec<u64>,
    /// Open addressing, at most half full.
    slots: Vec<Id>,
    weights: Vec<u64>,
}

impl<'a> Table<'a> {
    pub const ONE: Id = 0;

    pub fn new(order: &'a Order) -> Self {
        let mut source = fastrand::Rng::with_seed(1);
        let weights = (0..order.width()).map(|_| source.u64(..)).collect();
        let mut table = Self {
            order,
            width: order.width(),
            keys: Vec::new(),
            hashes: Vec::new(),
            masks: Vec::new(),
            slots: vec![EMPTY; 256],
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
        let hash = monomial
            .0
            .iter()
            .zip(&self.weights)
            .fold(0u64, |hash, (&e, w)| {
                hash.wrapping_add(w.wrapping_mul(e as u64))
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
        let hash =
            self.hashes[a as usize].wrapping_add(self.hashes[b as usize].wrapping_mul(SIGN as u64));
        let is_it = |table: &Self, id| {
            let entries = table.key(a).iter().zip(table.key(b)).zip(table.key(id));
            entries.fold(0, |difference, ((x, y), z)| {
                difference | ((x + SIGN * y) ^ z)
            }) == 0
        };
        self.find(hash, is_it).unwrap_or_else(|slot| {
            let (a, b) = (a as usize * self.width, b as usize * self.width);
            (0..self.width)
                .for_each(|i| self.keys.push(self.keys[a + i] + SIGN * self.keys[b + i]));
            self.admit(slot, hash)
        })
    }

    /// The monomial, or the slot where it belongs.
    #[inline]
    fn find(&self, hash: u64, is_it: impl Fn(&Self, Id) -> bool) -> Result<Id, usize> {
        let mut slot = (hash >> 32) as usize;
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
    fn admit(&mut self, slot: usize, hash: u64) -> Id {
        let id = self.len() as Id;
        require_small(self.key(id));
        self.masks.push(self.order.mask(self.key(id)));
        self.hashes.push(hash);
        self.slots[slot] = id;
        if 2 * self.len() > self.slots.len() {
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
