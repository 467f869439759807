//! What a caller may choose.

use std::fmt;
use std::num::NonZeroUsize;
use std::time::Duration;

use pwc_model::{Cancel, Cost, Placement, Schedule};

/// How to solve. Start from [`Settings::default`] and change the fields that matter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The method; [`Method::Auto`] by default.
    pub method: Method,
    /// The time allowed, counted from the call; 60 s by default.
    pub time_limit: Duration,
    /// Stop at this [gap](crate::Progress::gap); 0 by default.
    pub gap: f64,
    /// The threads to use; one by default.
    pub threads: NonZeroUsize,
    /// The seed of all random choices; 0 by default.
    pub seed: u64,
    /// The memory that the search may take, in bytes; 2 GiB by default.
    pub memory_limit: u64,
    /// A feasible schedule to start from.
    pub warm_start: Option<Schedule>,
    /// Each job's place in an earlier plan, if it had one; or nothing. That plan is
    /// [made to fit](pwc_ils::refit), and of the schedules of one cost, that is returned which departs least from it.
    pub old_plan: Vec<Option<Placement>>,
    /// The percentage by which the result may cost more than the best schedule found, if it re-orders fewer
    /// jobs of the old plan; 0 by default.
    pub steady: f64,
    /// The part of each cost that counts for neither percentage.
    #[doc(hidden)]
    pub sunk_cost: Cost,
    /// Keep a clone of this to end the search from another thread.
    pub cancel: Cancel,
    /// For tests and benchmarks: the parts of `auto` to do without.
    #[doc(hidden)]
    pub without: Vec<Part>,
    /// For tests: use buckets, cuts, the lookahead and the stream even where they are not worth their time.
    #[doc(hidden)]
    pub eager: bool,
}

/// A solution method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fast exact method, for instances of any size.
    #[default]
    Auto,
    /// The paper's B&P_h: branch-and-price with H_elem and LC_2l.
    BpH,
    /// The paper's B&P_1: branch-and-price with H_1-cycle and LC_2l.
    Bp1,
    /// The paper's arc-flow model, on HiGHS.
    ArcFlow,
    /// The paper's time-indexed model, on HiGHS.
    TimeIndexed,
    /// Iterated local search alone.
    Ils,
    /// Dispatch alone: by WSPT, or with due dates by apparent tardiness cost.
    Wspt,
}

/// A part of [`Method::Auto`] that tests and benchmarks can switch off. Not part of the API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// Solving groups of jobs apart.
    Blocks,
    /// Improving the fluid prices of machine time.
    PriceAscent,
    /// The searches that look only for schedules.
    Beams,
    /// Local search.
    LocalSearch,
    /// The diagram, and all that needs it.
    Diagram,
    /// Labels that are streamed where the diagram does not fit.
    Stream,
    /// The diagram of their likely starts.
    Narrow,
    /// Buckets of time in the diagram.
    Buckets,
    /// Making them shorter.
    Refinement,
    /// Improving the duals on the diagram.
    Newton,
    /// All cuts.
    Cuts,
    /// Capacity cuts.
    CapacityCuts,
    /// Forbidding repeats, and subset-row cuts.
    Memories,
    /// The frontier search on the diagram.
    Frontier,
    /// Its layers of more than two states.
    WideLayers,
    /// Its stronger bounds for each set of jobs.
    Lookahead,
    /// Dropping the starts that none of its partial schedules has.
    Openings,
    /// Branching.
    Tree,
    /// The vector instructions that are chosen at run time.
    Vectors,
    /// With links: solving the list without them.
    OneStage,
}

impl Method {
    /// The name that the `pwc` command and its results use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::BpH => "bp-h",
            Self::Bp1 => "bp-1",
            Self::ArcFlow => "af",
            Self::TimeIndexed => "ti",
            Self::Ils => "ils",
            Self::Wspt => "wspt",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            time_limit: Duration::from_secs(60),
            gap: 0.0,
            threads: NonZeroUsize::MIN,
            seed: 0,
            memory_limit: 2 << 30,
            warm_start: None,
            old_plan: Vec::new(),
            steady: 0.0,
            sunk_cost: 0,
            cancel: Cancel::default(),
            without: Vec::new(),
            eager: false,
        }
    }
}
