//! Exact fractions, so that no value of a file passes through a float.

/// An exact fraction, in lowest terms. Arithmetic gives `None` where a term would pass 64 bits.
///
/// Parses as [`Cell::number`](crate::Cell::number) reads a cell with no settled decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ratio {
    num: i64,
    den: i64,
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        other.is_below(*self).cmp(&self.is_below(*other))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ratio {
    /// The finest step that people write: six decimal places.
    pub const FINEST: Self = Self { num: 1, den: 1_000_000 };

    /// Whether it is less than the other.
    #[inline]
    pub fn is_below(self, other: Self) -> bool {
        i128::from(self.num) * i128::from(other.den) < i128::from(other.num) * i128::from(self.den)
    }

    /// The difference, unless it is out of range.
    #[doc(hidden)]
    pub fn minus(self, other: Self) -> Option<Self> {
        self.plus(other.times(-1, 1)?)
    }

    /// A whole number.
    #[inline]
    pub const fn whole(num: i64) -> Self {
        Self { num, den: 1 }
    }

    /// `num / den`; `None` unless `den` is positive.
    #[inline]
    pub fn new(num: i128, den: i128) -> Option<Self> {
        let size = num.checked_abs()?;
        let divisor = (den > 0).then(|| gcd(size, den))?;
        Some(Self { num: (num / divisor).try_into().ok()?, den: (den / divisor).try_into().ok()? })
    }

    /// The numerator, which carries the sign.
    #[inline]
    pub fn numerator(self) -> i64 {
        self.num
    }

    /// The denominator, which is positive.
    #[inline]
    pub fn denominator(self) -> i64 {
        self.den
    }

    /// Whether the denominator is at most that of [`Ratio::FINEST`].
    #[inline]
    pub fn is_simple(self) -> bool {
        self.den <= Self::FINEST.den
    }

    /// The product with `num / den`; `None` unless `den` is positive.
    #[inline]
    pub fn times(self, num: i128, den: i128) -> Option<Self> {
        if num == den && den > 0 {
            return Some(self);
        }
        Self::new(num.checked_mul(self.num.into())?, den.checked_mul(self.den.into())?)
    }

    /// The nearest multiple of `step`, with halves going up; `None` unless `step` is positive.
    #[inline]
    pub fn rounded_to(self, step: Self) -> Option<Self> {
        let num = i128::from(self.num) * i128::from(step.den);
        let den = i128::from(self.den) * i128::from(step.num);
        step.times((den > 0).then(|| (num + den / 2).div_euclid(den))?, 1)
    }

    /// The value as a float.
    #[inline]
    pub fn approximate(self) -> f64 {
        self.num as f64 / self.den as f64
    }

    /// The sum.
    pub fn plus(self, other: Self) -> Option<Self> {
        let [a, b, c, d] = [self.num, self.den, other.num, other.den].map(i128::from);
        Self::new((a * d).checked_add(c * b)?, b * d)
    }
}

#[inline]
fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
