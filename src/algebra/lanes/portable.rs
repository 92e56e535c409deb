//! The kernel for any processor: Montgomery arithmetic on one word.

use std::ops::Range;

use super::Columns;
use super::interpreter::{self, Lanes};
use super::schedule::Schedule;

/// A residue a is held as a·R mod p, for R a power of two.
#[derive(Clone, Copy)]
pub(super) struct Montgomery {
    pub prime: u64,
    /// 1/p mod 2⁶⁴.
    pub inverse: u64,
    /// R² mod p.
    pub square: u64,
}

impl Montgomery {
    pub fn new(prime: u64, radix_bits: u32) -> Self {
        let inverse = (0..6).fold(1u64, |x, _| {
            x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)))
        });
        let radix = (1u128 << radix_bits) % u128::from(prime);
        Self {
            prime,
            inverse,
            square: (radix * radix % u128::from(prime)) as u64,
        }
    }
}

impl Lanes<1> for Montgomery {
    type Vector = u64;

    #[inline(always)]
    fn enter(self, [a]: [u64; 1]) -> u64 {
        self.mul(a, self.square)
    }

    #[inline(always)]
    fn leave(self, a: u64) -> [u64; 1] {
        [self.mul(a, 1)]
    }

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
            .min(a.wrapping_sub(b).wrapping_add(self.prime))
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let multiple =
            u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.sub((product >> 64) as u64, (multiple >> 64) as u64)
    }
}

pub(super) fn run(
    schedule: &Schedule,
    inputs: &[Vec<u64>],
    points: Range<usize>,
) -> Option<Columns> {
    interpreter::run(
        Montgomery::new(schedule.field.characteristic(), 64),
        schedule,
        inputs,
        points,
    )
}
