//! Tables and settings, as values.

use std::collections::HashMap;

use pwc_instance::job_list::setting::{Form, Setting};
use pwc_instance::job_list::{Given, JobList, ReadOptions, SideTable};
use pwc_search::Settings;
use pwc_table::{ReadError, Remarks, Severity, quoted};

use crate::carried::{self, Entry};
use crate::error::Error;
use crate::problem::Problem;
use crate::solving::{self, SOLVING};

/// The jobs, with all that the user says about them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    jobs: SideTable,
    /// What the jobs mean, the objective included, and the other tables.
    pub reading: ReadOptions,
    /// How to search, and for how long.
    pub solving: Settings,
    /// What came of the files that held settings.
    remarks: Remarks,
    /// The settings that those gave, each with its value then.
    carried: Vec<(&'static str, String)>,
}

/// Settings that a file may not hold, since they are the doors' own, and name files.
const FILE_SETTINGS: [&str; 4] = ["output", "gantt", "warm-start", "settings"];

impl Request {
    /// A request to plan these jobs, with the settings that travel with them: on a sheet `pwc`, or under the key `settings`
    /// in JSON. Whatever is set afterwards wins.
    pub fn new(jobs: SideTable) -> Result<Self, Error> {
        let (reading, solving, remarks, carried) = Default::default();
        let mut request = Self { jobs: jobs.clone(), reading, solving, remarks, carried };
        let entries = carried::beside_jobs(jobs.bytes().unwrap_or_default(), &mut request.remarks);
        entries
            .map_err(Error::from)
            .and_then(|entries| request.take(entries))
            .map_err(|error| error.within(jobs.name()))?;
        Ok(request)
    }

    /// Takes the settings of a file: a table with the columns `setting` and `value`, an object in JSON, or a list or a
    /// plan that holds either.
    pub fn set_from(&mut self, file: &SideTable) -> Result<&mut Self, Error> {
        let bytes = file.bytes().ok_or_else(|| Error::bad_input("⟦settings⟧ takes a file"))?;
        let entries = carried::of_file(bytes, &mut self.remarks);
        entries
            .map_err(Error::from)
            .and_then(|entries| self.take(entries))
            .map_err(|error| error.within(file.name()))?;
        Ok(self)
    }

    /// Gives a value to the setting that a flag of the `pwc` command has this name for, such as `time-limit`.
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
        let (given, mut remarks) = (self.given(), self.remarks);
        let holds = |(name, value): &&(&str, String)| {
            given.iter().any(|it| it.0 == *name && it.1.to_string() == *value)
        };
        let marked = |(name, value): &(&str, String)| format!("⟦{name} {value}⟧");
        let (kept, replaced): (Vec<_>, Vec<_>) = self.carried.iter().partition(holds);
        for (settings, what) in
            [(kept, "settings from a file"), (replaced, "settings from a file that others replace")]
        {
            if !settings.is_empty() {
                remarks.note(format!(
                    "{what}: {}",
                    Vec::from_iter(settings.into_iter().map(marked)).join(" ")
                ));
            }
        }
        Ok(Problem::new((list, remarks.all), (self.reading, self.solving)))
    }

    fn given(&self) -> Vec<(&'static str, Given)> {
        solving::given(&self.reading, &self.solving)
    }

    fn take(&mut self, entries: Vec<Entry>) -> Result<(), Error> {
        let mut repeated: HashMap<&str, Vec<Given>> = HashMap::new();
        for Entry { name, mut value, place } in entries {
            let fault =
                |cause: String| Error::from(ReadError::from(place.saying(Severity::Error, cause)));
            let reading = find_setting(ReadOptions::SETTINGS, &name).map(|it| (it.name, it.form));
            let known = reading.or(find_setting(SOLVING, &name).map(|it| (it.name, it.form)));
            let is_file = matches!((known, &value), (Some((_, form)), Given::Text(text)) if form.takes_as_file(text));
            if is_file || FILE_SETTINGS.contains(&plain(&name).as_str()) {
                return Err(fault(format!(
                    "a file's settings cannot name another file; give ⟦{}⟧ yourself",
                    plain(&name)
                )));
            }
            let Some((name, form)) = known else {
                let cause = format!("there is no setting {}, so it has no effect", quoted(&name));
                self.remarks.add(place.saying(Severity::Warning, cause));
                continue;
            };
            let earlier = repeated.entry(name).or_default();
            earlier.push(value.clone());
            match (form, earlier.len()) {
                (_, 1) => {}
                (Form::Repeated, _) => value = Given::List(earlier.clone()),
                _ => return Err(fault(format!("this is the second value for ⟦{name}⟧; keep one"))),
            }
            self.set(name, value).map_err(|error| fault(error.remark().marked()))?;
            let now = self.given().into_iter().find(|it| it.0 == name).map(|it| it.1.to_string());
            self.carried.retain(|it| it.0 != name);
            self.carried.extend(now.map(|now| (name, now)));
        }
        Ok(())
    }
}

fn plain(name: &str) -> String {
    name.trim_matches(['-', '_', ' ']).replace(['_', ' '], "-").to_lowercase()
}

/// The settings that travel with a list, or that a file holds if it `is_only_settings`, each with its plain name. They are not yet understood.
pub fn carried_settings(
    bytes: &[u8],
    is_only_settings: bool,
) -> Result<Vec<(String, Given)>, Error> {
    let read = if is_only_settings { carried::of_file } else { carried::beside_jobs };
    Ok(read(bytes, &mut Remarks::default())?
        .into_iter()
        .map(|entry| (plain(&entry.name), entry.value))
        .collect())
}

/// The name may have underscores or spaces for its hyphens, and capitals.
pub fn find_setting<'a, T>(settings: &'a [Setting<T>], name: &str) -> Option<&'a Setting<T>> {
    let name = plain(name);
    settings.iter().find(|setting| setting.name == name)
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
