//! Job lists and schedules: what is read, what is refused, and that nothing panics.

mod books;
mod due_dates;
mod fuzz;
mod hours;
mod layouts;
mod machines;
mod one_meaning;
mod orders;
mod refusals;
mod spellings;
mod stored;
mod workbooks;

use pwc_instance::job_list::{JobList, ReadOptions};

fn on_two_machines() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.machines = Some(2);
    options
}

fn read_with(
    bytes: impl AsRef<[u8]>,
    change: impl FnOnce(&mut ReadOptions),
) -> Result<JobList, String> {
    let mut options = on_two_machines();
    change(&mut options);
    JobList::read(bytes.as_ref(), &options).map_err(|error| error.to_string())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<JobList, String> {
    read_with(bytes, |_| {})
}

/// Each job as `name length weight release`, in the user's units.
fn shown(list: Result<JobList, String>) -> String {
    let list = list.unwrap();
    let units = list.units();
    let jobs = list.instance().jobs().iter().enumerate().map(|(id, job)| {
        let (length, weight) = (units.length(job.length), units.weight(job.weight));
        format!("{} {length} {weight} {}", list.name(id), units.moment(job.release))
    });
    jobs.collect::<Vec<_>>().join(" | ")
}
