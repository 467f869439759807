//! Labels on all machine schedules that obey the ordering rules, without a diagram that holds them.
//!
//! They are streamed over time, with one number for each start in a window of each job, so the work grows only
//! with the windows. [Exact](exact) labels give a bound for any duals. [Soft](soft) ones give its slope, and say
//! which starts a diagram should hold.

mod exact;
mod lane;
mod soft;
mod worth;

use pulp::Arch;
use pwc_model::Stop;
use pwc_search::Threads;

pub use self::exact::Streamed;
pub use self::soft::{Mass, SoftStream};
pub use self::worth::{Margin, Worth};

/// What a pass may use.
#[derive(Clone, Copy)]
pub struct Means<'a> {
    /// In bytes.
    pub memory: usize,
    /// The vector instructions.
    pub arch: Arch,
    /// They share out the kinds.
    pub threads: Threads,
    /// Ends the pass.
    pub stop: &'a Stop,
}
