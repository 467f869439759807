//! A folder of records. Each campaign process appends to a `*.jsonl` file of its own, so shards
//! on a network file system never share a file, and folders merge by copying.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, bail};
use jiff::Timestamp;

use super::record::{Key, Record};
use super::shard::Shard;
use crate::files;

#[derive(Default)]
pub(super) struct Store {
    records: Vec<Record>,
    /// For each run, its first record that is not a crash, or else its last.
    current: BTreeMap<Key, usize>,
}

impl Store {
    pub(super) fn read(folder: &Path) -> Result<Self> {
        let mut store = Self::default();
        for path in files::list(folder, "jsonl")? {
            let place = path.display();
            let bytes = fs::read(&path).with_context(|| format!("cannot read {place}"))?;
            for (number, line) in (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
                match Record::parse(line) {
                    Ok(record) => store.add(record),
                    // A line without its end was being written when its process was killed.
                    Err(_) if !line.ends_with(b"\n") || line.trim_ascii().is_empty() => {}
                    Err(error) => return Err(error.context(format!("{place}, record {number}"))),
                }
            }
        }
        Ok(store)
    }

    pub(super) fn all(&self) -> &[Record] {
        &self.records
    }

    /// One record for each run.
    pub(super) fn current(&self) -> impl Iterator<Item = &Record> {
        self.current.values().map(|&at| &self.records[at])
    }

    pub(super) fn find(&self, key: &Key) -> Option<&Record> {
        self.current.get(key).map(|&at| &self.records[at])
    }

    fn add(&mut self, record: Record) {
        let key = record.key();
        if self.find(&key).is_none_or(|earlier| earlier.crash().is_some()) {
            self.current.insert(key, self.records.len());
        }
        self.records.push(record);
    }
}

/// This process's file of records.
pub(super) struct Journal(File);

impl Journal {
    /// The name sorts by time. Its last letters keep apart files that begin in the same second.
    pub(super) fn create(folder: &Path, shard: Option<Shard>) -> Result<Self> {
        let now = Timestamp::now();
        let share = shard.map(|Shard { index, count }| format!("-shard-{index}-of-{count}"));
        let letters = files::sha256(format!("{now} {}", std::process::id()));
        let name = format!(
            "{}{}-{letters:.4}.jsonl",
            now.strftime("%Y-%m-%d-at-%Hh%Mm%Ss"),
            share.unwrap_or_default()
        );
        let file = File::create_new(folder.join(name));
        Ok(Self(file.with_context(|| format!("cannot write in {}", folder.display()))?))
    }

    /// Returns once the record is on the disk.
    pub(super) fn append(&mut self, record: &Record) -> Result<()> {
        let line = serde_json::to_string(record)? + "\n";
        self.0
            .write_all(line.as_bytes())
            .and_then(|()| self.0.sync_data())
            .context("cannot write a record")
    }
}

/// Makes the folder, and keeps the same campaign from running in it twice at once.
pub(super) fn lock(folder: &Path, shard: Option<Shard>) -> Result<File> {
    let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
    let file = fs::create_dir_all(folder)
        .and_then(|()| File::create(folder.join(format!(".shard-{index}-of-{count}.lock"))))
        .with_context(|| format!("cannot write in {}", folder.display()))?;
    // Some cluster file systems have no locks, which is no reason to stop.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        bail!("another campaign is running in {}; wait, or give other --records", folder.display());
    }
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::campaign::record::Outcome;
    use crate::campaign::record::tests::{SAMPLE, sample};

    #[test]
    fn only_an_unfinished_last_line_is_passed_over() {
        let folder = tempfile::tempdir().unwrap();
        let read = |text: String| {
            fs::write(folder.path().join("a.jsonl"), text).unwrap();
            Store::read(folder.path()).map(|store| store.all().len())
        };
        assert_eq!(read(format!("{SAMPLE}{{\"version\":1,")).unwrap(), 4);
        let error = read(format!("{SAMPLE}{{\"version\":1,\n")).unwrap_err();
        assert!(error.to_string().ends_with("a.jsonl, record 5"), "{error}");
    }

    #[test]
    fn a_result_replaces_a_crash_but_not_the_reverse() {
        let solved = sample().remove(0);
        let crashed = Record { result: Outcome::Crashed("killed".into()), ..solved.clone() };
        let mut store = Store::default();
        [&crashed, &solved, &crashed].into_iter().for_each(|record| store.add(record.clone()));
        assert_eq!(store.current().collect::<Vec<_>>(), [&solved]);
    }
}
