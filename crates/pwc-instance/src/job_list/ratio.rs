//! Exact fractions, so that no value of a file passes through a float.

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ratio {
    pub(super) num: i64,
    pub(super) den: i64,
}

impl Ratio {
    /// The finest step that a number in a file may need: six decimal places.
    pub(super) const FINEST: Self = Self { num: 1, den: 1_000_000 };

    pub(super) const fn whole(num: i64) -> Self {
        Self { num, den: 1 }
    }

    /// `None` if the denominator is not positive or the terms are too large.
    pub(super) fn new(num: i128, den: i128) -> Option<Self> {
        let divisor = (den > 0).then(|| gcd(num.abs(), den))?;
        Some(Self { num: (num / divisor).try_into().ok()?, den: (den / divisor).try_into().ok()? })
    }

    pub(super) fn is_simple(self) -> bool {
        self.den <= Self::FINEST.den
    }

    pub(super) fn times(self, num: i128, den: i128) -> Option<Self> {
        if num == den && den > 0 {
            return Some(self);
        }
        Self::new(num.checked_mul(self.num.into())?, den.checked_mul(self.den.into())?)
    }

    pub(super) fn divided_by(self, other: Self) -> Option<Self> {
        self.times(other.den.into(), other.num.into())
    }

    pub(super) fn plus(self, other: Self) -> Option<Self> {
        let [a, b, c, d] = [self.num, self.den, other.num, other.den].map(i128::from);
        Self::new((a * d).checked_add(c * b)?, b * d)
    }

    /// The nearest multiple of `step`; halves go up.
    pub(super) fn rounded_to(self, step: Self) -> Option<Self> {
        let num = i128::from(self.num) * i128::from(step.den);
        let den = i128::from(self.den) * i128::from(step.num);
        step.times((num + den / 2).div_euclid(den), 1)
    }

    /// The value as a count of steps, `per_one` to a whole, which the denominator must divide.
    pub(super) fn steps(self, per_one: i64) -> Option<i64> {
        self.num.checked_mul(per_one / self.den)
    }

    pub(super) fn approximate(self) -> f64 {
        self.num as f64 / self.den as f64
    }
}

/// The least common denominator, if it is at most `limit`.
pub(super) fn common_denominator<'a>(
    values: impl IntoIterator<Item = &'a Ratio>,
    limit: i64,
) -> Option<i64> {
    values.into_iter().try_fold(1_i64, |common, value| match common % value.den {
        0 => Some(common),
        _ => (common / gcd(common.into(), value.den.into()) as i64)
            .checked_mul(value.den)
            .filter(|&common| common <= limit),
    })
}

fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
