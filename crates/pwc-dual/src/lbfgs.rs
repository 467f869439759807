//! L-BFGS directions for a concave function.

use std::collections::VecDeque;

use crate::numeric::dot;
use crate::tuning::{BACKTRACK, SECANTS, SHORTEST_STEP, SPARE_BYTES};

/// The last steps, which stand in for the Hessian.
#[derive(Default)]
pub(crate) struct History {
    secants: VecDeque<Secant>,
}

/// A step, and the fall of the gradient over it.
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
}

impl History {
    /// Records a step, and the fall of the gradient over it.
    pub(crate) fn record(&mut self, step: Vec<f64>, change: Vec<f64>) {
        let curvature = dot(&step, &change);
        if curvature > 0.0 {
            let fitting = SPARE_BYTES / (size_of_val(&step[..]) + size_of_val(&change[..]));
            self.secants.truncate(fitting.clamp(2, SECANTS) - 1);
            self.secants.push_front(Secant { step, change, curvature });
        }
    }

    /// Forgets all steps, and says whether there were any.
    pub(crate) fn clear(&mut self) -> bool {
        !std::mem::take(&mut self.secants).is_empty()
    }

    /// By how much the last step says that these inverse curvatures are too small.
    pub(crate) fn stretch(&self, scales: &[f64]) -> f64 {
        self.secants.front().map_or(1.0, |last| {
            let spread: f64 = last.change.iter().zip(scales).map(|(y, scale)| y * y * scale).sum();
            last.curvature / spread.max(f64::MIN_POSITIVE)
        })
    }

    /// The same for a guess at the inverse Hessian, which `solve` applies.
    pub(crate) fn stretch_of(&self, solve: impl FnOnce(Vec<f64>) -> Vec<f64>) -> f64 {
        self.secants.front().map_or(1.0, |last| {
            last.curvature / dot(&last.change, &solve(last.change.clone())).max(f64::MIN_POSITIVE)
        })
    }

    /// The two-loop recursion. `solve` applies a first guess of the inverse Hessian.
    pub(crate) fn direction(
        &self,
        mut gradient: Vec<f64>,
        solve: impl FnOnce(Vec<f64>) -> Vec<f64>,
    ) -> Vec<f64> {
        let add = |to: &mut [f64], factor: f64, from: &[f64]| {
            to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
        };
        let mut shares = Vec::new();
        for secant in &self.secants {
            shares.push(dot(&secant.step, &gradient) / secant.curvature);
            add(&mut gradient, -shares[shares.len() - 1], &secant.change);
        }
        let mut direction = solve(gradient);
        for (secant, share) in self.secants.iter().zip(shares).rev() {
            let correction = share - dot(&secant.change, &direction) / secant.curvature;
            add(&mut direction, correction, &secant.step);
        }
        direction
    }
}

/// The lengths that a step tries, in turn.
pub(crate) fn step_lengths() -> impl Iterator<Item = f64> {
    std::iter::successors(Some(1.0), |length| {
        Some(length * BACKTRACK).filter(|&next| next > SHORTEST_STEP)
    })
}
