//! The generator's settings by name, as the doors offer them.

use pwc_table::ReadError;

use crate::differences::Difference;
use crate::generator::{DueDates, Generator, Shape};
use crate::job_list::Given;
use crate::job_list::setting::{
    Form, Settable, Setting, chosen, described, name_of, settable_by_name, settings,
};
use crate::linking::Linking;
use crate::plant::Planted;

settings! {
    /// What to draw.
    #[derive(Clone, Debug)]
    pub struct DrawOptions {
        /// The number of jobs.
        "jobs" N => jobs: Option<usize>;
        /// The number of machines.
        "machines" M => machines: Option<usize>;
        /// Release dates are drawn from 0 to 50.5 A N / M.
        "alpha" A => alpha: Option<f64>;
        /// Instead, release L times the work that the machines can do meanwhile.
        "load" L => load: Option<f64>;
        /// How lengths and weights are drawn.
        "shape" SHAPE => shape: Shape;
        /// How the machines differ.
        "differ" WAYS => differ: Vec<Difference>;
        /// The shortest processing time.
        "p-min" P => p_min: i64 = 1;
        /// The longest processing time.
        "p-max" P => p_max: i64 = 100;
        /// The least weight.
        "w-min" W => w_min: i64 = 1;
        /// The largest weight.
        "w-max" W => w_max: i64 = 10;
        /// Draw due dates as OR-Library does, with about this share of the jobs late, from 0 to 1.
        "tardiness-factor" TF => tardiness_factor: Option<f64>;
        /// How far apart those are, as a share of each machine's work, from 0 to 1; 0.6 by default.
        "due-range" RDD => due_range: Option<f64>;
        /// Instead, each job is due one of these times after its release.
        "lead-times" TIMES => lead_times: Vec<i64>;
        /// Give the jobs this many families, with changeovers between them.
        "families" N => families: Option<usize>;
        /// Fix the starts of this share of the jobs, and draw all dates around a plan with no late job.
        "fixed" SHARE => fixed: Option<f64>;
        /// The same for a share of the jobs that must end by their due dates.
        "promised" SHARE => promised: Option<f64>;
        /// So many jobs in a row are the operations of one order, each on a group of machines of its own.
        "operations" N => operations: Option<usize>;
        /// Each job needs one of this many moulds, which take time to mount.
        "moulds" N => moulds: Option<usize>;
        /// About every other job needs one of this many operators.
        "operators" N => operators: Option<usize>;
        /// At most this many changeovers and mounts are under way at a time.
        "setters" N => setters: Option<usize>;
        /// The same seed gives the same instance on every platform.
        "seed" N => seed: u64;
    }
}

impl DrawOptions {
    /// The generator, unless a setting is missing or clashes with another.
    pub fn generator(&self) -> Result<Generator, ReadError> {
        let is_planted = self.fixed.or(self.promised).is_some();
        let due_dates = [self.tardiness_factor.is_some(), !self.lead_times.is_empty(), is_planted];
        let (Some(jobs), Some(machines)) = (self.jobs, self.machines) else {
            return Err(ReadError::new("⟦jobs⟧ and ⟦machines⟧ are required"));
        };
        if self.alpha.is_some() == self.load.is_some() {
            return Err(ReadError::new("give either ⟦alpha⟧ or ⟦load⟧"));
        }
        if due_dates.into_iter().filter(|&is_given| is_given).count() > 1 {
            return Err(ReadError::new(
                "due dates come from only one of ⟦tardiness-factor⟧, ⟦lead-times⟧, and ⟦fixed⟧ with ⟦promised⟧",
            ));
        }
        if self.due_range.is_some() && self.tardiness_factor.is_none() {
            return Err(ReadError::new("⟦due-range⟧ needs ⟦tardiness-factor⟧"));
        }
        let (range, fixed, promised) = (self.due_range.unwrap_or(0.6), self.fixed, self.promised);
        let [operations, moulds, operators, setters] =
            [self.operations, self.moulds, self.operators, self.setters]
                .map(Option::unwrap_or_default);
        Ok(Generator {
            linking: Linking { operations, moulds, operators, setters },
            load: self.load,
            shape: self.shape,
            p_min: self.p_min,
            p_max: self.p_max,
            w_min: self.w_min,
            w_max: self.w_max,
            seed: self.seed,
            due_dates: self.tardiness_factor.map(|factor| DueDates::new(factor, range)),
            differences: self.differ.clone(),
            families: self.families.unwrap_or(0),
            lead_times: self.lead_times.clone(),
            planted: is_planted
                .then(|| Planted::new(fixed.unwrap_or(0.0), promised.unwrap_or(0.0))),
            ..Generator::new(jobs, machines, self.alpha.unwrap_or(0.0))
        })
    }
}

settable_by_name! {
    Shape = &[
        ("uniform", Shape::Uniform, "Each from its range, as in the paper"),
        ("equal-ratios", Shape::EqualRatios, "The weight is the length"),
        ("near-ratios", Shape::NearRatios, "The weight is within 5 of the length"),
        ("few-lengths", Shape::FewLengths, "Lengths are 17, 30, 45 or 120"),
        ("shop", Shape::Shop, "Five-minute steps, three priorities, and a batch every 480 minutes"),
    ];
    Difference = &[
        ("unrelated", Difference::Unrelated, "A job's duration is drawn anew for each machine"),
        ("speeds", Difference::Speeds, "The machines take turns at speeds of 1, 1.5 and 2"),
        ("eligible", Difference::Eligible, "A job can run on about half of the machines"),
        ("busy", Difference::Busy, "Each machine is busy at first, and down once"),
    ];
}

macro_rules! settable_numbers {
    ($($type:ty),*) => {$(
        impl Settable for $type {
            fn of(given: &Given) -> Result<Self, ReadError> {
                given.text()?.trim().parse::<Self>().map_err(|error| ReadError::new(error.to_string()))
            }

            fn given(&self) -> Option<Given> {
                Some(self.to_string().into())
            }
        }
    )*};
}
settable_numbers!(usize, u64, i64, f64);

impl<T: Settable> Settable for Vec<T> {
    const FORM: Form = Form::Several;

    fn choices() -> Vec<(&'static str, &'static str)> {
        T::choices()
    }

    fn of(given: &Given) -> Result<Self, ReadError> {
        given.text()?.split_terminator(',').map(|part| T::of(&part.into())).collect()
    }

    fn given(&self) -> Option<Given> {
        (!self.is_empty()).then(|| self.iter().filter_map(T::given).collect())
    }
}
