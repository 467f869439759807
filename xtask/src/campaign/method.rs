//! The methods that the tables compare.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// In the order of the tables' columns. The first seven stop at the root bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Method {
    LcA,
    LcP,
    #[serde(rename = "lc-2l")]
    #[value(name = "lc-2l")]
    Lc2l,
    #[serde(rename = "lc-a+1-cycle")]
    #[value(name = "lc-a+1-cycle")]
    LcAOneCycle,
    #[serde(rename = "lc-a+elem")]
    #[value(name = "lc-a+elem")]
    LcAElem,
    #[serde(rename = "lc-2l+1-cycle")]
    #[value(name = "lc-2l+1-cycle")]
    Lc2lOneCycle,
    #[serde(rename = "lc-2l+elem")]
    #[value(name = "lc-2l+elem")]
    Lc2lElem,
    Ti,
    Af,
    BpH,
    #[serde(rename = "bp-1")]
    #[value(name = "bp-1")]
    Bp1,
    Auto,
}

impl Method {
    pub(super) fn is_root(self) -> bool {
        self < Self::Ti
    }

    /// Whether its root LP lets a job follow itself.
    pub(super) fn allows_one_cycles(self) -> bool {
        matches!(self, Self::LcA | Self::LcAOneCycle | Self::LcAElem)
    }

    /// The name on the command line and in records.
    pub(super) fn name(self) -> String {
        self.to_possible_value().expect("no method is hidden").get_name().to_owned()
    }

    /// The name in the paper.
    pub(super) fn heading(self) -> &'static str {
        match self {
            Self::LcA => "LC_A",
            Self::LcP => "LC_P",
            Self::Lc2l => "LC_2l",
            Self::LcAOneCycle => "LC_A + H_1-cycle",
            Self::LcAElem => "LC_A + H_elem",
            Self::Lc2lOneCycle => "LC_2l + H_1-cycle",
            Self::Lc2lElem => "LC_2l + H_elem",
            Self::Ti => "TI",
            Self::Af => "AF",
            Self::BpH => "B&P_h",
            Self::Bp1 => "B&P_1",
            Self::Auto => "auto",
        }
    }
}
