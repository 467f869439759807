//! L-BFGS directions for a concave function whose variables may rest on a bound.

use std::collections::VecDeque;

use crate::numeric::dot;
use crate::tuning::SECANTS;

/// The last steps, which stand in for the Hessian.
#[derive(Default)]
pub(super) struct History {
    secants: VecDeque<Secant>,
}

/// A step, and the fall of the gradient over it.
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
}

impl History {
    /// Records a step between two points, each with its gradient.
    pub(super) fn record(&mut self, points: [&[f64]; 2], gradients: [&[f64]; 2]) {
        let minus =
            |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<f64>>();
        let (step, mut change) = (minus(points[1], points[0]), minus(gradients[0], gradients[1]));
        change.iter_mut().zip(&step).filter(|(_, step)| **step == 0.0).for_each(|(c, _)| *c = 0.0);
        let curvature = dot(&step, &change);
        if curvature > 0.0 {
            self.secants.truncate(SECANTS - 1);
            self.secants.push_front(Secant { step, change, curvature });
        }
    }

    /// Forgets all steps, and says whether there were any.
    pub(super) fn clear(&mut self) -> bool {
        !std::mem::take(&mut self.secants).is_empty()
    }

    /// The two-loop recursion, on the variables whose scale is not zero.
    pub(super) fn direction(&self, gradient: &[f64], scales: &[f64]) -> Vec<f64> {
        let history = &self.secants;
        let add = |to: &mut [f64], factor: f64, from: &[f64]| {
            to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
        };
        let mask = |values: &mut [f64]| {
            values
                .iter_mut()
                .zip(scales)
                .filter(|(_, scale)| **scale == 0.0)
                .for_each(|(v, _)| *v = 0.0);
        };
        let mut direction = gradient.to_vec();
        mask(&mut direction);
        let mut shares = Vec::new();
        for secant in history {
            shares.push(dot(&secant.step, &direction) / secant.curvature);
            add(&mut direction, -shares[shares.len() - 1], &secant.change);
        }
        let stretch = history.front().map_or(1.0, |last| {
            let spread: f64 = last.change.iter().zip(scales).map(|(y, scale)| y * y * scale).sum();
            last.curvature / spread.max(f64::MIN_POSITIVE)
        });
        direction.iter_mut().zip(scales).for_each(|(d, scale)| *d *= stretch * scale);
        for (secant, share) in history.iter().zip(shares).rev() {
            let correction = share - dot(&secant.change, &direction) / secant.curvature;
            add(&mut direction, correction, &secant.step);
        }
        mask(&mut direction);
        direction
    }
}
