//! Tables and settings, as values.

use pwc_instance::job_list::setting::Setting;
use pwc_instance::job_list::{Given, JobList, ReadOptions, SideTable};
use pwc_search::Settings;
use pwc_table::quoted;

use crate::error::Error;
use crate::problem::Problem;
use crate::solving::SOLVING;

/// The jobs, with all that the user says about them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    jobs: SideTable,
    /// What the jobs mean, the objective included, and the other tables.
    pub reading: ReadOptions,
    /// How to search, and for how long.
    pub solving: Settings,
}

impl Request {
    /// A request to plan these jobs, with the default settings.
    pub fn new(jobs: SideTable) -> Result<Self, Error> {
        Ok(Self { jobs, reading: ReadOptions::default(), solving: Settings::default() })
    }

    /// Replaces the setting that a flag of the `pwc` command has this name for, such as `time-limit`.
    pub fn set(&mut self, name: &str, value: impl Into<Given>) -> Result<&mut Self, Error> {
        match find_setting(SOLVING, name) {
            Some(_) => set_by_name(SOLVING, &mut self.solving, name, &value.into()),
            None => set_by_name(ReadOptions::SETTINGS, &mut self.reading, name, &value.into()),
        }?;
        Ok(self)
    }

    /// Reads the tables. What could be read in two ways is refused.
    pub fn read(self) -> Result<Problem, Error> {
        let list = JobList::of(&self.jobs, &self.reading);
        let list = list.map_err(|error| Error::from(error).within(self.jobs.name()))?;
        Ok(Problem::new(list, self.reading, self.solving))
    }
}

/// The name may have underscores or spaces for its hyphens, and capitals.
pub fn find_setting<'a, T>(settings: &'a [Setting<T>], name: &str) -> Option<&'a Setting<T>> {
    let name = name.trim_matches(['-', '_', ' ']).replace(['_', ' '], "-");
    settings.iter().find(|setting| setting.name.eq_ignore_ascii_case(&name))
}

/// Gives one of the `settings` of some `options` its value.
pub fn set_by_name<T>(
    settings: &[Setting<T>],
    options: &mut T,
    name: &str,
    value: &Given,
) -> Result<(), Error> {
    let unknown = || Error::bad_input(format!("there is no setting {}", quoted(name)));
    let setting = find_setting(settings, name).ok_or_else(unknown)?;
    (setting.set)(options, value).map_err(|error| {
        let (value, cause) = (quoted(&value.to_string()), error.remark().marked());
        Error::bad_input(format!("invalid value {value} for ⟦{}⟧: {cause}", setting.name))
    })
}
