//! What ties the machines together: jobs that wait for others, tools, and setters.

use std::ops::Range;

use crate::job::{JobId, Time};

/// The rules that reach across machines. The default has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Links {
    /// Which jobs wait for which.
    pub waits: Vec<Wait>,
    /// Moulds, fixtures, operators and the like.
    pub tools: Vec<Tool>,
    /// Which jobs need those.
    pub holds: Vec<Hold>,
    /// At most so many changeovers are under way at a time.
    pub setters: Option<usize>,
    /// The nights that a lag runs through, as in [`Machine::uncounted`](crate::Machine::uncounted).
    pub uncounted: Vec<(Time, Time)>,
    /// Jobs that have begun, and so need no mount.
    #[doc(hidden)]
    pub mounted: Vec<JobId>,
}

/// One job starts only after another has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Wait {
    /// The job that waits. Its changeover need not.
    pub job: JobId,
    /// The job that ends first.
    pub after: JobId,
    /// The least time between the two.
    pub lag: Time,
}

/// Something that jobs hold from the start of their changeover until their end. A job that takes no time holds nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tool {
    /// How many there are.
    pub count: usize,
    /// No job holds it in one of these spans.
    pub down: Vec<Range<Time>>,
    /// If there is only one: the least changeover before a job, unless the job before on that machine was its last user.
    pub mount: Time,
    /// The machine on which it is mounted at first, if any.
    pub machine: Option<usize>,
}

/// A job's need of a tool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Hold {
    /// The job.
    pub job: JobId,
    /// The place of the tool among [`Links::tools`].
    pub tool: usize,
    /// How many it takes.
    pub count: usize,
}

/// Why some [`Links`] do not fit an instance. Messages count from one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinkError {
    /// Each of these jobs waits for the next, and the last for the first.
    #[error("job {} waits for itself, by way of {} others", .0[0] + 1, .0.len() - 1)]
    Circle(Vec<JobId>),
    /// This job needs more of this tool than there are.
    #[error("job {} needs more of tool {} than there are", .0 + 1, .1 + 1)]
    TooFew(JobId, usize),
    /// This tool has a mount, and does not exist just once.
    #[error("tool {} has a mount, so there must be just one of it", .0 + 1)]
    SharedMount(usize),
    /// A job, a tool or a machine does not exist, a time is negative, or there are zero setters.
    #[error("a link names something that does not exist, has a negative time, or allows no setter")]
    Invalid,
}

impl Wait {
    /// `job` starts at least `lag` after the end of `after`.
    pub const fn new(job: JobId, after: JobId, lag: Time) -> Self {
        Self { job, after, lag }
    }
}

impl Tool {
    /// So many of one tool, always at hand.
    pub const fn new(count: usize) -> Self {
        Self { count, down: Vec::new(), mount: 0, machine: None }
    }
}

impl Hold {
    /// `job` takes `count` of `tool`.
    pub const fn new(job: JobId, tool: usize, count: usize) -> Self {
        Self { job, tool, count }
    }
}
