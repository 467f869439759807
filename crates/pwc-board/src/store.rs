//! The work on disk. It is written whole or not at all, and never to the planner's own file.

use std::fs::{self, DirBuilder, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pwc::Error;
use pwc_output::OutputFile;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::book::Book;
use crate::step::{Places, Planned, Step, places, table_of};

const FORMAT_VERSION: u32 = 1;
/// So many boards may have one file open, or have left work that cannot be read.
const MOST_SLOTS: usize = 100;

pub(crate) struct Store {
    pub(crate) path: PathBuf,
    /// No other board takes the file while this is held.
    _lock: File,
    /// The digest of the file that the command named, as it was when it was last opened.
    pub(crate) source: Option<String>,
    /// The last work that a new list took the place of. Undo brings it back, also after a restart.
    pub(crate) replaced: Option<Arc<Work>>,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    format_version: u32,
    source: Option<String>,
    work: Arc<Work>,
    replaced: Option<Arc<Work>>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Work {
    book: Arc<Book>,
    plan: Option<SavedPlan>,
}

#[derive(Serialize, Deserialize)]
struct SavedPlan {
    /// Unless it is the work's own.
    book: Option<Arc<Book>>,
    places: Places,
    how: String,
    /// In the instance's whole numbers. The bound counts only if the plan still has this cost in those.
    cost: i64,
    bound: i64,
}

pub(crate) fn digest(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes)[..12])
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Store {
    /// The first file for this `list` that no other board has open, with its work. One that cannot be read is left as it is,
    /// with a warning.
    pub(crate) fn open(
        folder: &Path,
        list: Option<&Path>,
        warnings: &mut Vec<String>,
    ) -> Result<(Self, Option<Arc<Work>>), Error> {
        let failed = |cause: &dyn std::fmt::Display| {
            Error::new(
                pwc::ErrorKind::Failed,
                format!("{}: the work cannot be kept there: {cause}", folder.display()),
            )
        };
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(folder).map_err(|error| failed(&error))?;
        let stem = list.map_or("board".into(), |path| {
            format!("board-{}", digest(path.as_os_str().as_encoded_bytes()))
        });
        for slot in 1..=MOST_SLOTS {
            let path = folder.join(if slot == 1 {
                format!("{stem}.json")
            } else {
                format!("{stem}-{slot}.json")
            });
            let lock = File::create(path.with_extension("lock")).map_err(|error| failed(&error))?;
            if matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) {
                warnings.push(format!(
                    "another board has {} open, so this one keeps its work apart",
                    path.display()
                ));
                continue;
            }
            match read(&path) {
                Ok(Some(Saved { source, work, replaced, .. })) => {
                    return Ok((Self { path, _lock: lock, source, replaced }, Some(work)));
                }
                Ok(None) => {
                    return Ok((Self { path, _lock: lock, source: None, replaced: None }, None));
                }
                Err(cause) => {
                    warnings.push(format!("{} is left as it is: {cause}", path.display()))
                }
            }
        }
        Err(failed(&"every name is taken"))
    }

    pub(crate) fn save(&self, step: &Step) -> Result<(), String> {
        let (source, replaced) = (self.source.clone(), self.replaced.clone());
        let saved =
            Saved { format_version: FORMAT_VERSION, source, work: Work::of(step).into(), replaced };
        let written = OutputFile::new(&self.path, &[])
            .and_then(|file| file.write(|out| Ok(serde_json::to_writer(out, &saved)?)));
        written.map_err(|error| format!("Your work could not be saved, so download it: {error}"))
    }
}

fn read(path: &Path) -> Result<Option<Saved>, String> {
    #[derive(Deserialize)]
    struct Version {
        format_version: u32,
    }
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        other => other.map_err(|error| error.to_string())?,
    };
    let damaged = |error| format!("it is damaged ({error})");
    match serde_json::from_slice::<Version>(&bytes).map_err(damaged)?.format_version {
        FORMAT_VERSION => serde_json::from_slice(&bytes).map_err(damaged),
        _ => Err("a later release of pwc wrote it".into()),
    }
}

impl Work {
    pub(crate) fn of(step: &Step) -> Self {
        let plan = step.planned.as_ref().map(|Planned { plan, book, how }| SavedPlan {
            book: step.fresh_plan().is_none().then(|| book.clone()),
            places: places(plan),
            how: how.clone(),
            cost: plan.outcome().cost,
            bound: plan.outcome().lower_bound,
        });
        Self { book: step.book.clone(), plan }
    }

    /// The plan is checked again. If it fails, a warning says why.
    pub(crate) fn restore(&self, label: &str, warnings: &mut Vec<String>) -> Step {
        let step = Step::new(self.book.clone(), label);
        let Some(saved) = &self.plan else { return step };
        let its_own =
            saved.book.clone().map_or_else(|| step.clone(), |book| Step::new(book, label));
        let plan = its_own.problem().and_then(|problem| {
            let plan = problem.plan_of(&table_of(&saved.places, problem.list())?)?;
            Ok(if plan.outcome().cost == saved.cost {
                problem.with_bound(plan, saved.bound)
            } else {
                plan
            })
        });
        match plan {
            Ok(plan) => {
                Step { planned: its_own.with_plan(plan, &saved.how, label).planned, ..step }
            }
            Err(error) => {
                warnings.push(format!(
                    "the saved plan no longer keeps the rules, and is left out: {error}"
                ));
                step
            }
        }
    }
}
