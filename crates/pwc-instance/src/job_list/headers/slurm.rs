//! The listings of Slurm's `sacct` and `squeue`, which are known by their headers as Slurm spells them.

use pwc_table::{Body, Cell, Column, Remarks, Unit};

const IDS: [&str; 3] = ["JobID", "JobIDRaw", "JOBID"];
/// The best first: what a finished job took, and what a waiting one asks for. With each, the unit
/// of a plain number.
const DURATIONS: [(&str, Option<Unit>); 7] = [
    ("Elapsed", None),
    ("ElapsedRaw", Some(Unit::Second)),
    ("Timelimit", None),
    ("TimelimitRaw", Some(Unit::Minute)),
    ("TIME_LIMIT", None),
    ("TIME_LIMI", None),
    ("TIME", None),
];

pub(crate) struct Listing<'a> {
    id: Column<'a>,
    pub(crate) duration: Cell<'a>,
}

impl<'a> Listing<'a> {
    pub(crate) fn of(header: &[Cell<'a>]) -> Option<Self> {
        let named = |name| header.iter().copied().find(|cell| cell.text() == name);
        let id = Column::new(IDS.into_iter().find_map(named)?);
        Some(Self { id, duration: DURATIONS.into_iter().find_map(|(name, _)| named(name))? })
    }

    /// Gives one of Slurm's columns of time its unit. Returns whether it is one, so that `30:00`
    /// is minutes and seconds.
    pub(crate) fn adopt(&self, column: &mut Column) -> bool {
        let known = DURATIONS.into_iter().find(|&(name, _)| name == column.header);
        known.inspect(|&(_, unit)| column.unit = unit).is_some()
    }

    /// Leaves out the steps, whose time their job's row holds already.
    pub(crate) fn skip_steps(&self, body: &mut Body, remarks: &mut Remarks) {
        let is_job =
            |id: &str| !id.is_empty() && id.chars().all(|c| c.is_ascii_digit() || "_+".contains(c));
        let is_step = |cell: Cell| cell.text().split_once('.').is_some_and(|(job, _)| is_job(job));
        // Ids that only look like steps have no job beside them.
        if !body.cells(self.id).all(is_step) {
            body.skip(self.id, is_step, "skipped as a step of a Slurm job", remarks);
        }
        let arrays = body.cells(self.id).filter(|cell| cell.text().contains("_["));
        let what = "read as one job, though it is an array; list its tasks with --array";
        body.warn(&Vec::from_iter(arrays.map(Cell::row)), what, remarks);
    }
}
