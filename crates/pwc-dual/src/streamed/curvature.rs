//! A guess at the inverse Hessian of the smoothed bound.
//!
//! Alone, a job's count doubles for each temperature by which its dual rises. But the jobs share the machines, so where
//! all duals rise with the price of time, the counts hardly change. Such moves are found on a few cells of time.
//! With changeovers, the jobs of a family also draw each other along, so their counts change far more together than alone.

use std::f64::consts::LN_2;

use pwc_diagram::{Arch, Mass};
use pwc_model::{Instance, Time};
use pwc_search::Threads;

use crate::cholesky::Cholesky;
use crate::tuning::*;

pub(super) struct Curvature {
    /// For each job, how fast its count rises with its own dual, on the way to one.
    slopes: Vec<f64>,
    /// The time that the mean run of each job takes of each cell.
    uses: Table,
    /// How the use of the cells answers to their prices, if each job stays whole.
    system: Cholesky,
    /// Each job's share in the groups of one family and about one time. Empty without changeovers.
    kin: Table,
}

/// A sparse matrix with a row for each job.
struct Table {
    rows: Vec<Vec<(usize, f64)>>,
    columns: usize,
}

impl Curvature {
    /// The `counts` are the sums of each job's masses, which begin before `end`.
    pub(super) fn new(
        instance: &Instance,
        masses: &[Mass],
        (counts, end): (&[f64], Time),
        arch: Arch,
    ) -> Self {
        let (jobs, kinds, families) = (counts.len(), instance.kinds().len(), instance.families());
        let (each_kind, each_family) = (
            (CURVATURE_CELLS / kinds).max(LEAST_CELLS_OF_A_KIND),
            (jobs / families / KIN_JOBS).max(1),
        );
        let (mut uses, mut kin) =
            (Table::new(jobs, each_kind * kinds), Table::new(jobs, each_family * families));
        let (cells, mut squares) = (uses.columns, vec![0.0; uses.columns]);
        for Mass { job, kind, times, count } in
            masses.iter().filter(|mass| mass.count > NO_CHANCE * counts[mass.job])
        {
            let part = |parts: usize| times.start.min(end) as usize * parts / (end as usize + 1);
            let (share, cell) = (count / counts[*job], kind * each_kind + part(each_kind));
            let length = instance.kind(*kind).length(*job).unwrap_or(0) as f64;
            squares[cell] += share * length * length;
            uses.add(*job, cell, share * length);
            if instance.has_changeovers() {
                kin.add(
                    *job,
                    instance.family(*job).place() * each_family + part(each_family),
                    share,
                );
            }
        }
        let mut matrix = vec![0.0; cells * cells];
        for row in &uses.rows {
            for (place, &(cell, used)) in row.iter().enumerate() {
                row[..=place]
                    .iter()
                    .for_each(|&(other, too)| matrix[cell * cells + other] -= used * too);
            }
        }
        matrix
            .iter_mut()
            .step_by(cells + 1)
            .zip(&squares)
            .for_each(|(diagonal, square)| *diagonal += square);
        let mean = squares.iter().sum::<f64>() / cells as f64;
        let shift = Vec::from_iter(
            squares.iter().map(|square| CURVATURE_DAMPING * square.max(mean) + LEAST_CURVATURE),
        );
        let slope = |&count: &f64| {
            if (count - 1.0).abs() < CENTRED {
                1.0
            } else {
                (count - 1.0) / count.max(NO_CHANCE).ln()
            }
        };
        Self {
            slopes: counts.iter().map(slope).collect(),
            uses,
            system: Cholesky::new(&matrix, &shift, arch, Threads::ONE),
            kin,
        }
    }

    /// The step, in temperatures, that would change the jobs' counts by `changes`.
    pub(super) fn solve(&self, changes: Vec<f64>) -> Vec<f64> {
        let prices = self.system.solve(self.uses.column_sums(changes.iter().copied()));
        let alone = Vec::from_iter(
            changes.iter().zip(&self.slopes).map(|(change, slope)| change / slope.sqrt()),
        );
        let (sums, sizes) = (
            self.kin.column_sums(alone.iter().copied()),
            self.kin.column_sums(std::iter::repeat(1.0)),
        );
        let means =
            Vec::from_iter(sums.iter().zip(sizes).map(|(sum, size)| sum / size.max(NO_CHANCE)));
        let step = |job: usize| {
            let apart =
                (alone[job] - KIN_SHARE * self.kin.row_sum(job, &means)) / self.slopes[job].sqrt();
            (apart + self.uses.row_sum(job, &prices)) / LN_2
        };
        (0..changes.len()).map(step).collect()
    }
}

impl Table {
    fn new(jobs: usize, columns: usize) -> Self {
        Self { rows: vec![Vec::new(); jobs], columns }
    }

    fn add(&mut self, job: usize, column: usize, value: f64) {
        match self.rows[job].last_mut() {
            Some((last, sum)) if *last == column => *sum += value,
            _ => self.rows[job].push((column, value)),
        }
    }

    /// With each row weighed by its factor.
    fn column_sums(&self, factors: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.columns];
        for (row, factor) in self.rows.iter().zip(factors) {
            row.iter().for_each(|&(column, value)| sums[column] += factor * value);
        }
        sums
    }

    /// With each column weighed by its factor.
    fn row_sum(&self, job: usize, factors: &[f64]) -> f64 {
        self.rows[job].iter().map(|&(column, value)| factors[column] * value).sum()
    }
}
