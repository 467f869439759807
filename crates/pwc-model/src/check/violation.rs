//! The rules that a schedule can break.

use crate::JobId;

/// The first rule that a schedule breaks. Messages count jobs from one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The schedule places this many jobs, and the instance has another number.
    #[error("the schedule places {0} jobs, which is not the number that the instance has")]
    JobCount(usize),
    /// This job is on a machine that does not exist.
    #[error("job {} is on a machine that does not exist", .0 + 1)]
    NoSuchMachine(JobId),
    /// This job starts before its release date.
    #[error("job {} starts before its release date", .0 + 1)]
    BeforeRelease(JobId),
    /// These two jobs run on one machine at the same time.
    #[error("jobs {} and {} overlap on one machine", .0 + 1, .1 + 1)]
    Overlap(JobId, JobId),
    /// This job starts so late that its end or the cost is out of range.
    #[error("job {} starts so late that the cost is out of range", .0 + 1)]
    OutOfRange(JobId),
    /// This job is on a machine that cannot run it.
    #[error("job {} is on a machine that cannot run it", .0 + 1)]
    WrongMachine(JobId),
    /// This job takes time that its machine does not have.
    #[error("job {} runs while its machine is busy or down, or starts while it is closed", .0 + 1)]
    Unavailable(JobId),
    /// This job ends after its latest end.
    #[error("job {} ends after its latest end", .0 + 1)]
    AfterLatestEnd(JobId),
    /// This job does not start at its fixed start.
    #[error("job {} does not start at its fixed start", .0 + 1)]
    OffFixedStart(JobId),
    /// This job's machine has no time for the changeover directly before it.
    #[error("the machine of job {} has no time for its changeover", .0 + 1)]
    NoChangeover(JobId),
    /// This job directly follows a family that it cannot follow.
    #[error("job {} cannot directly follow the family before it", .0 + 1)]
    ForbiddenChangeover(JobId),
    /// This job cannot pause, and is under way when its machine closes.
    #[error("job {} cannot pause, and its machine closes before it ends", .0 + 1)]
    Paused(JobId),
    /// The first job starts too soon after the second, which it waits for.
    #[error("job {} starts too soon after job {}", .0 + 1, .1 + 1)]
    TooSoon(JobId, JobId),
    /// This job needs this tool while others have it.
    #[error("job {} needs tool {} while other jobs have it", .0 + 1, .1 + 1)]
    ToolTaken(JobId, usize),
    /// This job needs this tool while it is down.
    #[error("job {} needs tool {} while that is down", .0 + 1, .1 + 1)]
    ToolDown(JobId, usize),
    /// This job's changeover begins while every setter is at another.
    #[error("no setter is free for the changeover of job {}", .0 + 1)]
    NoSetter(JobId),
}
