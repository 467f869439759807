//! Sixteen numbers at a time. Each operation is spelled lane by lane, so that every vector width rounds alike.

pub(super) const WIDTH: usize = 16;

pub(super) type Lanes = [f32; WIDTH];

/// Weights lie between two to these powers, which leaves room for their sums, and for flows divided by them.
pub(super) const HIGHEST_BIT: f32 = 80.0;
pub(super) const LOWEST_BIT: f32 = -110.0;

#[inline(always)]
pub(super) fn each(lane: impl Fn(usize) -> f32) -> Lanes {
    let mut lanes = [0.0; WIDTH];
    for (index, value) in lanes.iter_mut().enumerate() {
        *value = lane(index);
    }
    lanes
}

#[inline(always)]
pub(super) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// The value, or else zero. Unlike an `if`, it never becomes a branch for each lane.
#[inline(always)]
pub(super) fn only_if(is_kept: bool, value: f32) -> f32 {
    f32::from_bits(value.to_bits() & u32::from(is_kept).wrapping_neg())
}

#[inline(always)]
pub(super) fn sum(lanes: Lanes) -> f32 {
    reduce(lanes, |a, b| a + b)
}

#[inline(always)]
pub(super) fn least(lanes: Lanes) -> f32 {
    reduce(lanes, lesser)
}

#[inline(always)]
fn reduce(lanes: Lanes, join: impl Fn(f32, f32) -> f32 + Copy) -> f32 {
    #[inline(always)]
    fn halved<const HALF: usize>(lanes: &[f32], join: impl Fn(f32, f32) -> f32) -> [f32; HALF] {
        let mut half = [0.0; HALF];
        for lane in 0..HALF {
            half[lane] = join(lanes[lane], lanes[lane + HALF]);
        }
        half
    }
    let [a, b] = halved::<2>(&halved::<4>(&halved::<8>(&lanes, join), join), join);
    join(a, b)
}

/// For each lane, the sum of those before it, or of those after it; and the sum of all.
#[inline(always)]
pub(super) fn running_sums<const BEFORE: bool>(lanes: Lanes) -> (Lanes, f32) {
    #[inline(always)]
    fn shifted<const BEFORE: bool>(lanes: &Lanes, by: usize) -> Lanes {
        each(|lane| match BEFORE {
            true if lane >= by => lanes[lane - by],
            false if lane + by < WIDTH => lanes[lane + by],
            _ => 0.0,
        })
    }
    #[inline(always)]
    fn doubled<const BEFORE: bool>(sums: Lanes, by: usize) -> Lanes {
        let others = shifted::<BEFORE>(&sums, by);
        each(|lane| sums[lane] + others[lane])
    }
    let sums = doubled::<BEFORE>(doubled::<BEFORE>(lanes, 1), 2);
    let sums = doubled::<BEFORE>(doubled::<BEFORE>(sums, 4), 8);
    (shifted::<BEFORE>(&sums, 1), sums[if BEFORE { WIDTH - 1 } else { 0 }])
}

/// Two to a power of at most [`HIGHEST_BIT`], to five digits. It is zero below [`LOWEST_BIT`].
#[inline(always)]
pub(super) fn two_to_the(power: f32) -> f32 {
    // Near this number, the low bits of an `f32` count whole units.
    const ROUND: f32 = (3 << 22) as f32;
    let kept = greater(power, LOWEST_BIT);
    let whole = kept + ROUND;
    let x = kept - (whole - ROUND);
    let fraction =
        1.0 + x * (0.693_124_2 + x * (0.240_240_98 + x * (0.055_906_43 + x * 0.009_582_85)));
    let value = f32::from_bits(fraction.to_bits().wrapping_add(whole.to_bits() << 23));
    if power < LOWEST_BIT { 0.0 } else { value }
}

/// The logarithm to the base two of a positive number, to five digits.
#[inline(always)]
pub(super) fn bits_of(value: f32) -> f32 {
    let whole =
        value.to_bits().wrapping_sub(std::f32::consts::FRAC_1_SQRT_2.to_bits()) as i32 >> 23;
    let fraction = f32::from_bits(value.to_bits().wrapping_sub((whole as u32) << 23));
    let x = (fraction - 1.0) / (fraction + 1.0);
    whole as f32 + x * (2.885_39 + x * x * (0.961_6 + x * x * 0.596))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_and_logarithms_have_five_digits() {
        for power in (-1090..800).map(|tenths| tenths as f32 / 10.0 + 0.013) {
            assert!((two_to_the(power) / power.exp2() - 1.0).abs() < 1e-5, "{power}");
            assert!((bits_of(power.exp2()) - power).abs() < 2e-5, "{power}");
        }
        assert_eq!(two_to_the(LOWEST_BIT - 1.0), 0.0);
    }
}
