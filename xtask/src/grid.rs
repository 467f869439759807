//! The instances of a benchmark: cells of the paper's grid, or a folder of the user's own.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use pwc_instance::{Difference, DueDates, Generator, Instance, Linking, Objective};
use serde::{Deserialize, Serialize};

use crate::files;

/// Values for each parameter of the generator.
#[derive(Clone, Copy)]
pub(crate) struct Grid<'a> {
    pub(crate) p_max: &'a [u32],
    pub(crate) n: &'a [usize],
    pub(crate) m: &'a [usize],
    pub(crate) alpha: &'a [f64],
}

/// Section 5.1 of the paper.
pub(crate) const PAPER: Grid = Grid {
    p_max: &[100, 1000],
    n: &[20, 50, 100, 125, 150, 200],
    m: &[2, 3, 5, 10],
    alpha: &[0.2, 0.6, 1.0, 1.5, 2.0, 3.0],
};
pub(crate) const PAPER_DRAWS: u32 = 5;

/// The flags that choose instances.
#[derive(clap::Args)]
#[command(next_help_heading = "Instances")]
pub(crate) struct Selection {
    /// Numbers of jobs, such as 20,50
    #[arg(short, long, visible_alias = "jobs", value_delimiter = ',')]
    n: Vec<usize>,
    /// Numbers of machines
    #[arg(short, long, visible_alias = "machines", value_delimiter = ',')]
    m: Vec<usize>,
    /// Spreads of the release dates
    #[arg(long, value_delimiter = ',')]
    alpha: Vec<f64>,
    /// Longest processing times
    #[arg(long, value_delimiter = ',')]
    p_max: Vec<u32>,
    /// Use this folder's *.txt instances instead of generated ones
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["alpha", "p_max"])]
    pub(crate) instances: Option<PathBuf>,
}

/// The flags that give generated instances due dates, and so the objective of tardiness.
#[derive(clap::Args)]
#[command(next_help_heading = "Instances")]
pub(crate) struct DueDateFlags {
    /// Draw due dates as `pwc generate` does, and minimise tardiness
    #[arg(long, value_name = "TF")]
    tardiness_factor: Option<f64>,
    /// The range of those due dates
    #[arg(long, value_name = "RDD", default_value_t = 0.6, requires = "tardiness_factor")]
    due_range: f64,
}

impl DueDateFlags {
    pub(crate) fn get(&self) -> Option<DueDates> {
        self.tardiness_factor.map(|factor| DueDates::new(factor, self.due_range))
    }
}

/// The flags that tie the machines of generated instances together, as in `pwc generate`.
#[derive(clap::Args)]
#[command(next_help_heading = "Instances")]
pub(crate) struct LinkFlags {
    /// The operations of each order
    #[arg(long, value_name = "N", default_value_t = 0, conflicts_with = "instances")]
    operations: usize,
    /// The number of moulds
    #[arg(long, value_name = "N", default_value_t = 0, conflicts_with = "instances")]
    moulds: usize,
    /// The number of operators
    #[arg(long, value_name = "N", default_value_t = 0, conflicts_with = "instances")]
    operators: usize,
    /// The number of setters
    #[arg(long, value_name = "N", default_value_t = 0, requires = "moulds")]
    setters: usize,
}

impl LinkFlags {
    pub(crate) fn get(&self) -> Linking {
        let mut linking = Linking::default();
        (linking.operations, linking.moulds, linking.operators, linking.setters) =
            (self.operations, self.moulds, self.operators, self.setters);
        linking
    }
}

/// What generated instances have beyond the paper's scheme.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extras<'a> {
    pub(crate) due_dates: Option<DueDates>,
    pub(crate) differences: &'a [Difference],
    pub(crate) linking: Linking,
}

pub(crate) struct Case {
    pub(crate) label: Label,
    pub(crate) instance: Instance,
    /// Where machines differ, the instance as a job list.
    pub(crate) job_list: Option<String>,
}

/// What a record says of its instance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Label {
    pub(crate) name: String,
    /// Of the instance in the text format, without comments.
    pub(crate) sha256: String,
    pub(crate) n: usize,
    pub(crate) m: usize,
    /// None for an instance of the user's own.
    pub(crate) generated: Option<Generated>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Generated {
    pub(crate) p_max: u32,
    pub(crate) alpha: f64,
    /// Which of its cell's instances, from 1.
    pub(crate) draw: u32,
}

impl Selection {
    /// The chosen instances; `defaults` gives each parameter that no flag gives.
    /// They are for the paper's objective, so a folder's due dates are left out.
    pub(crate) fn cases(&self, defaults: Grid, draws: u32) -> Result<Vec<Case>> {
        let plain = |Case { label, instance, job_list }| match instance.objective() {
            Objective::Completion => Case { label, instance, job_list },
            _ => Case::new(label.name, instance.with_objective(Objective::Completion), None),
        };
        Ok(self.cases_with(defaults, draws, Extras::default())?.into_iter().map(plain).collect())
    }

    /// The same with a folder's own due dates, or with these extras for generated instances.
    pub(crate) fn cases_with(
        &self,
        defaults: Grid,
        draws: u32,
        extras: Extras,
    ) -> Result<Vec<Case>> {
        fn or<'a, T>(given: &'a [T], default: &'a [T]) -> &'a [T] {
            if given.is_empty() { default } else { given }
        }
        let mut cases = match &self.instances {
            Some(folder) => read_folder(folder)?,
            None => Grid {
                p_max: or(&self.p_max, defaults.p_max),
                n: or(&self.n, defaults.n),
                m: or(&self.m, defaults.m),
                alpha: or(&self.alpha, defaults.alpha),
            }
            .cases(draws, extras)?,
        };
        cases.retain(|case| self.admits(&case.label));
        ensure!(!cases.is_empty(), "no instance in the folder has the given --n and --m");
        Ok(cases)
    }

    pub(crate) fn admits(&self, label: &Label) -> bool {
        admits(&self.n, label.n)
            && admits(&self.m, label.m)
            && match label.generated {
                Some(cell) => admits(&self.alpha, cell.alpha) && admits(&self.p_max, cell.p_max),
                None => self.alpha.is_empty() && self.p_max.is_empty(),
            }
    }
}

/// A filter that lists nothing admits everything.
pub(crate) fn admits<T: PartialEq>(filter: &[T], value: T) -> bool {
    filter.is_empty() || filter.contains(&value)
}

impl Grid<'_> {
    pub(crate) fn cases(&self, draws: u32, extras: Extras) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for p_max in distinct(self.p_max) {
            for n in distinct(self.n) {
                for m in distinct(self.m) {
                    for alpha in distinct(self.alpha) {
                        for draw in 1..=draws {
                            cases.push(Case::generate(
                                n,
                                m,
                                Generated { p_max, alpha, draw },
                                extras,
                            )?);
                        }
                    }
                }
            }
        }
        Ok(cases)
    }
}

impl Case {
    /// Writes the instance into `folder`, and returns the file's path.
    pub(crate) fn write_into(&self, folder: &Path) -> Result<PathBuf> {
        let path = folder.join(&self.label.name);
        files::write(&path, &self.job_list.clone().unwrap_or_else(|| self.instance.to_string()))?;
        Ok(path)
    }

    fn generate(n: usize, m: usize, generated: Generated, extras: Extras) -> Result<Self> {
        let Generated { p_max, alpha, draw } = generated;
        let name = format!("p{p_max}-n{n}-m{m}-a{alpha:?}-{draw}.txt");
        let mut generator = Generator::new(n, m, alpha);
        (generator.p_max, generator.due_dates) = (p_max.into(), extras.due_dates);
        (generator.differences, generator.linking) = (extras.differences.into(), extras.linking);
        // The seed's decimal digits spell the cell: see data/README.md.
        generator.seed = [
            (n as u64, 1000),
            (m as u64, 100),
            ((10.0 * alpha).round() as u64, 100),
            (draw.into(), 100),
        ]
        .into_iter()
        .fold(u64::from(p_max), |seed, (part, base)| seed.wrapping_mul(base).wrapping_add(part));
        let instance = generator.generate().with_context(|| format!("cannot generate {name}"))?;
        let job_list = (!instance.is_core()).then(|| generator.text()).transpose()?;
        Ok(Self { job_list, ..Self::new(name, instance, Some(generated)) })
    }

    fn new(name: String, instance: Instance, generated: Option<Generated>) -> Self {
        let sha256 = files::sha256(instance.to_string());
        let (n, m) = (instance.jobs().len(), instance.machines());
        Self { label: Label { name, sha256, n, m, generated }, instance, job_list: None }
    }
}

impl Label {
    pub(crate) fn p_max(&self) -> Option<u32> {
        self.generated.map(|generated| generated.p_max)
    }
}

fn read_folder(folder: &Path) -> Result<Vec<Case>> {
    let paths = files::list(folder, "txt")?;
    ensure!(!paths.is_empty(), "{} holds no *.txt instance", folder.display());
    let read = |path: &Path| -> Result<Case> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Case::new(name, fs::read_to_string(path)?.parse()?, None))
    };
    paths.iter().map(|path| read(path).with_context(|| path.display().to_string())).collect()
}

fn distinct<T: Copy + PartialEq>(values: &[T]) -> impl Iterator<Item = T> {
    values
        .iter()
        .enumerate()
        .filter(|(at, value)| !values[..*at].contains(value))
        .map(|(_, &value)| value)
}
