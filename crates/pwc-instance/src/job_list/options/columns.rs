//! The headers that the user names for the roles.

use std::str::FromStr;

use pwc_table::{ReadError, listed, quoted};

use super::given::Given;
use super::setting::{Form, Settable};
use crate::job_list::headers::roles::{JOBS, Role, TABLES, job};

/// The headers of the columns. An empty one leaves that column out.
/// Parses from `job=NAME,duration=NAME,weight=NAME,release=NAME,due=NAME`, or any part of that, and
/// likewise for any other role, such as `cavities=NAME`. Another table's has that in front, as `machines.speed=NAME` does.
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
    others: Vec<(&'static Role, String)>,
}

/// Ties the public fields to the roles of their names.
macro_rules! fields {
    ($($field:ident),*) => {
        impl Columns {
            pub(crate) fn header_of(&self, role: &Role) -> Option<&str> {
                match (role.table, role.name) {
                    $((JOBS, stringify!($field)) => self.$field.as_deref(),)*
                    _ => self.others.iter().find(|it| it.0 == role).map(|it| it.1.as_str()),
                }
            }

            fn set(&mut self, role: &'static Role, header: &str) {
                self.others.retain(|it| it.0 != role);
                match (role.table, role.name) {
                    $((JOBS, stringify!($field)) => self.$field = Some(header.into()),)*
                    _ => self.others.push((role, header.into())),
                }
            }
        }
    };
}
fields!(job, duration, weight, release, due, earliness, quantity, setup, product, family, each);

impl Columns {
    /// Each role that has been given a header, with that.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&'static Role, &str)> {
        TABLES.into_iter().flatten().filter_map(|&role| Some((role, self.header_of(role)?)))
    }

    pub(crate) fn without_those_of(&self, table: &str) -> Self {
        let mut others = Self::default();
        self.all()
            .filter(|it| it.0.table != table)
            .for_each(|(role, header)| others.set(role, header));
        others
    }

    fn of_pairs<'a>(pairs: impl Iterator<Item = (&'a str, String)>) -> Result<Self, ReadError> {
        let mut columns = Self::default();
        for (name, header) in pairs {
            let role = Role::named(name).ok_or_else(|| no_role(name))?;
            if columns.header_of(role).is_some() {
                return Err(no_pairs());
            }
            columns.set(role, header.trim());
        }
        Ok(columns)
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
    const FORM: Form = Form::Repeated;

    fn of(given: &Given) -> Result<Self, ReadError> {
        let Given::Pairs(pairs) = given else { return given.text()?.parse() };
        Self::of_pairs(pairs.iter().map(|(role, name)| (role.as_str(), name.to_string())))
    }

    /// The headers of the other roles stay.
    fn update(&mut self, given: &Given) -> Result<(), ReadError> {
        Self::of(given)?.all().for_each(|(role, header)| self.set(role, header));
        Ok(())
    }

    fn given(&self) -> Option<Given> {
        let pairs =
            Vec::from_iter(self.all().map(|(role, header)| (role.full_name(), header.into())));
        (!pairs.is_empty()).then_some(Given::Pairs(pairs))
    }
}

fn no_role(name: &str) -> ReadError {
    let table = name.split_once('.').map_or(JOBS, |(table, _)| table.trim());
    let roles = TABLES.into_iter().find(|roles| roles[0].table == table).unwrap_or(job::ALL);
    let names = Vec::from_iter(roles.iter().map(|role| role.full_name())).join(", ");
    let tables = listed(TABLES.map(|roles| roles[0].table));
    ReadError::new(format!(
        "there is no role {}; expected {names}, or TABLE.ROLE for one of {tables}",
        quoted(name.trim())
    ))
}

fn no_pairs() -> ReadError {
    ReadError::new(
        "expected job=NAME,duration=NAME,weight=NAME,release=NAME,due=NAME, or some of them, each once",
    )
}
