//! The headers that the user names for the roles.

use std::str::FromStr;

use pwc_table::ReadError;

use super::given::Given;
use super::setting::Settable;

/// Each role's name and its field, in the order of the roles' numbers.
macro_rules! roles {
    ($($role:ident),*) => {
        pub(crate) const ROLES: &[&str] = &[$(stringify!($role)),*];

        impl Columns {
            pub(crate) fn of_role(&self, role: usize) -> Option<&str> {
                [$(&self.$role),*][role].as_deref()
            }

            fn by_role(mut name: impl FnMut() -> Option<String>) -> Self {
                Self { $($role: name()),* }
            }
        }
    };
}
roles!(job, duration, weight, release, due, earliness, quantity, setup, product, family, each);

/// The headers of the columns. An empty one leaves that column out.
/// Parses from `job=NAME,duration=NAME,weight=NAME,release=NAME,due=NAME`, or any part of that, and
/// likewise for the other fields.
/// A release or due date may be `DATE+TIME`, two columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Columns {
    /// The jobs' ids.
    pub job: Option<String>,
    /// The processing times.
    pub duration: Option<String>,
    /// The weights.
    pub weight: Option<String>,
    /// The earliest starts.
    pub release: Option<String>,
    /// The due dates.
    pub due: Option<String>,
    /// What a unit of time costs by which a job is early.
    pub earliness: Option<String>,
    /// The numbers of pieces, for the jobs that have no duration.
    pub quantity: Option<String>,
    /// The time for each piece.
    pub each: Option<String>,
    /// The time that is added to that of the pieces.
    pub setup: Option<String>,
    /// The products, as the rates name them.
    pub product: Option<String>,
    /// The families, as the changeovers name them.
    pub family: Option<String>,
}

impl Columns {
    fn of_pairs<'a>(pairs: impl Iterator<Item = (&'a str, String)>) -> Result<Self, ReadError> {
        let mut names: [Option<String>; ROLES.len()] = Default::default();
        for (role, name) in pairs {
            let index = ROLES.iter().position(|known| role.trim().eq_ignore_ascii_case(known));
            names[index.filter(|&index| names[index].is_none()).ok_or_else(no_pairs)?] = Some(name);
        }
        let mut names = names.into_iter();
        Ok(Self::by_role(|| Some(names.next()??.trim().to_owned())))
    }
}

impl FromStr for Columns {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let mut pairs: Vec<(&str, String)> = Vec::new();
        for part in text.split(',') {
            match part.split_once('=') {
                Some((role, name)) => pairs.push((role, name.into())),
                // A header may hold a comma.
                None => pairs.last_mut().ok_or_else(no_pairs)?.1.extend([",", part]),
            }
        }
        Self::of_pairs(pairs.into_iter())
    }
}

impl Settable for Columns {
    fn of(given: &Given) -> Result<Self, ReadError> {
        let Given::Pairs(pairs) = given else { return given.text()?.parse() };
        Self::of_pairs(pairs.iter().map(|(role, name)| (role.as_str(), name.to_string())))
    }

    fn given(&self) -> Option<Given> {
        let pair = |role: usize| Some((ROLES[role].into(), self.of_role(role)?.into()));
        (*self != Self::default())
            .then(|| Given::Pairs((0..ROLES.len()).filter_map(pair).collect()))
    }
}

fn no_pairs() -> ReadError {
    ReadError::new(
        "expected job=NAME,duration=NAME,weight=NAME,release=NAME,due=NAME, or some of them, each once",
    )
}
