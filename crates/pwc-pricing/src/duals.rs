//! Duals in fixed point.

use std::iter::Sum;
use std::ops::{Add, Sub};

use pwc_model::{Cost, JobId};

/// A price `λ_j ≥ 0` for each job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Duals(pub(crate) Vec<Fixed>);

/// A cost with 32 binary places, in which sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fixed(pub(crate) i128);

impl Duals {
    /// Rounds each value into the range from 0 to 2^62. Any duals give a valid bound, so this
    /// can weaken a bound but not break it.
    pub fn new(values: impl IntoIterator<Item = f64>) -> Self {
        Self(values.into_iter().map(|value| Fixed::floor_of(value.max(0.0))).collect())
    }

    /// The dual of one job.
    #[inline]
    pub fn of(&self, job: JobId) -> Fixed {
        self.0[job]
    }
}

impl Fixed {
    /// Zero.
    pub const ZERO: Self = Self(0);
    const PLACES: u32 = 32;
    const ONE: f64 = (1_u64 << Self::PLACES) as f64;

    /// `value` rounded down, and held within ±2^62.
    pub fn floor_of(value: f64) -> Self {
        const LIMIT: f64 = (1_u64 << 62) as f64;
        Self((value.clamp(-LIMIT, LIMIT) * Self::ONE).floor() as i128)
    }

    /// The least whole cost that is not below this, held within the range of a [`Cost`].
    pub fn ceil(self) -> Cost {
        let whole = (self.0 + ((1 << Self::PLACES) - 1)) >> Self::PLACES;
        whole.clamp(Cost::MIN.into(), Cost::MAX.into()) as Cost
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / Self::ONE
    }
}

impl From<Cost> for Fixed {
    #[inline]
    fn from(cost: Cost) -> Self {
        Self(i128::from(cost) << Self::PLACES)
    }
}

impl Add for Fixed {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Fixed {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Sum for Fixed {
    fn sum<I: Iterator<Item = Self>>(values: I) -> Self {
        values.fold(Self::ZERO, Add::add)
    }
}
