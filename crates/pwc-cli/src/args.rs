//! The flags of the commands.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use pwc_instance::job_list::{
    ChangeoverTimes, ClosedDays, Columns, DateOrder, DecimalMark, DueAt, Hours, RowChoice,
    SideTable, Step, Unit, WeightWords, Zone,
};
use pwc_instance::{Difference, Objective, Shape};
use pwc_report::Format;
use pwc_search::{Method, Part};

use crate::tables::{self, Filed, MachinesFlag};
use crate::values::*;

#[derive(Args)]
pub(crate) struct SolveArgs {
    /// How to solve
    #[arg(long, default_value = "auto", value_parser = choice(METHODS))]
    pub(crate) method: Method,
    #[command(flatten)]
    pub(crate) limits: Limits,
    /// Stop once the cost is proved to be within this percentage of the best
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = percent)]
    pub(crate) gap: f64,
    /// The threads to use
    #[arg(long, value_name = "N", default_value = "1", value_parser = threads)]
    pub(crate) threads: NonZeroUsize,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
    /// For benchmarks: switch these parts of auto off. They may change between releases
    #[arg(long, hide = true, value_name = "PARTS", value_delimiter = ',', value_parser = choice(PARTS))]
    pub(crate) without: Vec<Part>,
    /// Start from this schedule, as `solve` writes it in JSON, CSV or xlsx
    #[arg(long, value_name = "SCHEDULE")]
    pub(crate) warm_start: Option<PathBuf>,
    /// Draw the schedule: FILE.svg is a picture, FILE.html a page with zoom and details
    #[arg(long, value_name = "FILE")]
    pub(crate) gantt: Option<PathBuf>,
    /// The form of the result [default: by the ending of --output, else text]
    #[arg(long, value_parser = choice(FORMATS))]
    pub(crate) format: Option<Format>,
    /// Write the result to this file
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) input: Input,
}

#[derive(Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub(crate) input: Input,
    /// The schedule, as `solve` writes it in JSON, CSV or xlsx; - is standard input
    #[arg(help_heading = None::<&str>)]
    pub(crate) schedule: PathBuf,
}

#[derive(Args)]
pub(crate) struct GenerateArgs {
    /// The number of jobs
    #[arg(long, value_name = "N")]
    pub(crate) jobs: usize,
    /// The number of machines
    #[arg(short, long, value_name = "M")]
    pub(crate) machines: usize,
    /// Release dates are drawn from 0 to 50.5 A N / M
    #[arg(long, value_name = "A", required_unless_present = "load")]
    pub(crate) alpha: Option<f64>,
    /// Instead, release L times the work that the machines can do meanwhile
    #[arg(long, value_name = "L", conflicts_with = "alpha")]
    pub(crate) load: Option<f64>,
    /// How lengths and weights are drawn
    #[arg(long, default_value = "uniform", value_parser = choice(SHAPES))]
    pub(crate) shape: Shape,
    /// How the machines differ; the result is then a job list in JSON
    #[arg(long, value_name = "WAYS", value_delimiter = ',', value_parser = choice(DIFFERENCES))]
    pub(crate) differ: Vec<Difference>,
    /// The shortest processing time
    #[arg(long, value_name = "P", default_value_t = 1)]
    pub(crate) p_min: i64,
    /// The longest processing time
    #[arg(long, value_name = "P", default_value_t = 100)]
    pub(crate) p_max: i64,
    /// The least weight
    #[arg(long, value_name = "W", default_value_t = 1)]
    pub(crate) w_min: i64,
    /// The largest weight
    #[arg(long, value_name = "W", default_value_t = 10)]
    pub(crate) w_max: i64,
    /// Draw due dates as OR-Library does, with about this share of the jobs late, from 0 to 1
    #[arg(long, value_name = "TF")]
    pub(crate) tardiness_factor: Option<f64>,
    /// How far apart the due dates are, as a share of each machine's work, from 0 to 1
    #[arg(long, value_name = "RDD", default_value_t = 0.6, requires = "tardiness_factor")]
    pub(crate) due_range: f64,
    /// Instead, each job is due one of these times after its release
    #[arg(long, value_name = "TIMES", value_delimiter = ',', conflicts_with = "tardiness_factor")]
    pub(crate) lead_times: Vec<i64>,
    /// Give the jobs this many families, with changeovers between them
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub(crate) families: usize,
    /// Fix the starts of this share of the jobs, and draw all dates around a plan with no late job
    #[arg(long, value_name = "SHARE", conflicts_with_all = ["tardiness_factor", "lead_times"])]
    pub(crate) fixed: Option<f64>,
    /// The same for a share of the jobs that must end by their due dates
    #[arg(long, value_name = "SHARE", conflicts_with_all = ["tardiness_factor", "lead_times"])]
    pub(crate) promised: Option<f64>,
    /// The same seed gives the same instance on every platform
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
}

/// A command that this build lacks takes any flags, and then says how to get it.
#[cfg(not(feature = "highs"))]
#[derive(Args)]
#[command(disable_help_flag = true)]
pub(crate) struct IgnoredArgs {
    #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
    flags: Vec<std::ffi::OsString>,
}

#[derive(Args)]
pub(crate) struct Limits {
    /// Return the best result so far after this long, counted from the start of the process
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub(crate) time_limit: Duration,
    /// The memory that the search may take, such as 512M or 4G
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size)]
    pub(crate) memory_limit: u64,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the jobs")]
pub(crate) struct Input {
    /// A job list (CSV, TSV, xlsx, xls, ods, JSON) or a text instance; - is standard input
    #[arg(help_heading = None::<&str>)]
    pub(crate) file: PathBuf,
    /// A number, names such as Lathe,Mill, or a table such as machines.csv; it replaces the file's own
    #[arg(short, long, value_name = "M", value_parser = tables::machines)]
    pub(crate) machines: Option<MachinesFlag>,
    /// What to minimise
    #[arg(long, default_value = "completion", value_parser = choice(OBJECTIVES), help_heading = None::<&str>)]
    pub(crate) objective: Objective,
    /// When the plan starts, such as "2027-03-01 09:00": the release of every job without a later one
    #[arg(long, value_name = "TIME")]
    pub(crate) from: Option<String>,
    /// Plan again: a job that this plan starts before --from stays, and the rest moves only for a gain
    #[arg(long, value_name = "PLAN", value_parser = tables::file::<SideTable>)]
    pub(crate) keep: Option<Filed<SideTable>>,
    /// Each product's `time each` or count `per hour`, for jobs with a quantity; it replaces the file's own
    #[arg(long, value_name = "TABLE", value_parser = tables::file::<SideTable>)]
    pub(crate) rates: Option<Filed<SideTable>>,
    /// The time between jobs of two families: one duration such as 30min, or a table; it replaces the file's own
    #[arg(long, value_name = "TIME|TABLE", value_parser = tables::file_or_value::<ChangeoverTimes>)]
    pub(crate) changeovers: Option<Filed<ChangeoverTimes>>,
    /// Leave out the rows with one of these words in a column, such as status=Done,Cancelled
    #[arg(long, value_name = "COLUMN=WORD,...")]
    pub(crate) skip: Vec<RowChoice>,
    /// Plan only the rows with one of these words in a column, such as line=Press
    #[arg(long, value_name = "COLUMN=WORD,...")]
    pub(crate) only: Vec<RowChoice>,
    /// The working hours, such as "Mon-Fri 06:00-12:00,12:30-16:00; Sat 06:00-12:00"; jobs pause outside them
    #[arg(long, value_name = "SHIFTS")]
    pub(crate) hours: Option<Hours>,
    /// Days on which no shift starts, such as 2027-03-26..2027-03-29,2027-05-01
    #[arg(long, value_name = "DAYS")]
    pub(crate) closed: Option<ClosedDays>,
    /// The clock of the hours, of dates without an offset, and of the results, such as Europe/Berlin
    #[arg(long, value_name = "NAME")]
    pub(crate) zone: Option<Zone>,
    /// What due dates mean if all of them are at 00:00
    #[arg(long, value_name = "WHEN", value_parser = choice(DUE_AT))]
    pub(crate) due_at: Option<DueAt>,
    /// Weights for the words of the priority column, such as low=1,normal=3,urgent=10
    #[arg(long, value_name = "WORD=WEIGHT,...")]
    pub(crate) weights: Option<WeightWords>,
    /// The unit of the results, and of numbers whose cell and header name none
    #[arg(long, value_parser = choice(UNITS))]
    pub(crate) unit: Option<Unit>,
    /// Your own headers: job=NAME,duration=NAME,weight=NAME,release=NAME,due=NAME, or some of them; also earliness, quantity, each, setup, product and family
    #[arg(long, value_name = "ROLE=NAME,...")]
    pub(crate) columns: Option<Columns>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    pub(crate) sheet: Option<String>,
    /// Round durations, releases and due dates to the nearest multiple of this, such as 0.01, 1/60 or 5min
    #[arg(long, value_name = "STEP")]
    pub(crate) round: Option<Step>,
    /// How to read a date such as 03/04/2027
    #[arg(long, value_name = "ORDER", value_parser = choice(DATE_ORDERS))]
    pub(crate) date_order: Option<DateOrder>,
    /// The decimal mark, for a number such as 1,250
    #[arg(long, value_name = "MARK", value_parser = choice(MARKS))]
    pub(crate) decimal: Option<DecimalMark>,
    /// The encoding of text that is not Unicode, such as windows-1250 [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<String>,
}

impl Input {
    /// The files of the machines, the rates and the changeovers, as far as they have their own.
    pub(crate) fn table_files(&self) -> impl Iterator<Item = &Path> {
        let machines = if let Some(MachinesFlag::Named(own)) = &self.machines {
            Some(&own.file)
        } else {
            None
        };
        let files = [
            machines,
            self.rates.as_ref().map(|own| &own.file),
            self.changeovers.as_ref().map(|own| &own.file),
        ];
        files.into_iter().filter_map(|file| file?.as_deref())
    }
}
