//! Which run belongs in which of the paper's tables.

use super::method::Method;
use crate::grid::Label;

/// One table: a kind, for one `p_max` or, with None, for the user's own instances.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Layout {
    p_max: Option<u32>,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    ExactPricing = 1,
    HeuristicPricing,
    SmallInstances,
    LargeInstances,
}

const MOST_JOBS_OF_SMALL: usize = 100;

impl Layout {
    pub(super) fn of(instance: &Label, method: Method) -> Self {
        let kind = match method {
            Method::LcA | Method::LcP | Method::Lc2l => Kind::ExactPricing,
            _ if method.is_root() => Kind::HeuristicPricing,
            _ if instance.n <= MOST_JOBS_OF_SMALL => Kind::SmallInstances,
            _ => Kind::LargeInstances,
        };
        Self { p_max: instance.p_max(), kind }
    }

    /// The table's number in the paper.
    pub(super) fn number(self) -> u8 {
        self.kind as u8 + if self.has_long_jobs() { 4 } else { 0 }
    }

    /// Whether the paper runs this method on such an instance. `auto` runs on all.
    pub(super) fn is_usual(instance: &Label, method: Method) -> bool {
        let layout = Self::of(instance, method);
        match method {
            _ if layout.p_max.is_none() => true,
            Method::Bp1 => layout.has_long_jobs(),
            Method::Ti => layout.number() != 8,
            _ => !method.is_root() || instance.n <= MOST_JOBS_OF_SMALL,
        }
    }

    pub(super) fn title(self) -> String {
        let subject = match self.kind {
            Kind::ExactPricing => "Exact pricing",
            Kind::HeuristicPricing => "Heuristic and exact pricing combined",
            Kind::SmallInstances => "The exact methods on up to 100 jobs",
            Kind::LargeInstances => "The exact methods on more than 100 jobs",
        };
        let series = self.p_max.map_or("own instances".into(), |p_max| format!("p_max = {p_max}"));
        format!("Table {}. {subject}, {series}", self.number())
    }

    fn has_long_jobs(self) -> bool {
        self.p_max.is_some_and(|p_max| p_max > 100)
    }
}
