//! Campaigns: plan the runs, make those that have no record yet, and draw tables from records.

mod args;
mod columns;
mod consistency;
mod layout;
mod method;
mod plan;
mod record;
mod report;
mod runner;
mod sbatch;
mod shard;
mod slurm;
mod store;

use std::path::Path;

use anyhow::{Result, ensure};

pub(crate) use args::BenchTable;
use record::Record;
pub(crate) use slurm::BenchSlurm;
use store::{Journal, Store};

use crate::grid::admits;
use crate::{files, plot};

impl BenchTable {
    pub(crate) fn run(&self) -> Result<()> {
        let scratch = tempfile::tempdir()?;
        let folder = self.records_folder().unwrap_or(scratch.path());
        let records = if self.redraw && self.selection.instances.is_none() {
            self.stored(folder)?
        } else {
            self.planned(folder, scratch.path())?
        };
        if self.shard.is_some() {
            eprintln!("This shard is done. Draw the tables of all shards with --redraw.");
            return Ok(());
        }
        ensure!(!records.is_empty(), "no record in {} fits these flags", folder.display());
        let mut report = report::draw(&records, &self.table);
        if self.quick {
            let warning = "This is a quick run on a few small cells, not the paper's campaign.";
            eprintln!("{warning}");
            report.preface.insert(0, warning.into());
        }
        files::print(&report.render(self.format)?)?;
        self.draw_plot(&records)
    }

    /// The records of the planned runs, after making those that are missing.
    fn planned(&self, folder: &Path, scratch: &Path) -> Result<Vec<Record>> {
        let cases = self.cases()?;
        let mut runs = plan::runs(self, &cases)?;
        if let Some(shard) = self.shard {
            runs = shard.share_of(runs);
        }
        if !self.redraw {
            let _lock = store::lock(folder, self.shard)?;
            let store = Store::read(folder)?;
            let pending = plan::pending(&runs, &store, self.retry_crashed);
            eprintln!(
                "Runs planned: {}. Already recorded: {}.",
                runs.len(),
                runs.len() - pending.len()
            );
            if !pending.is_empty() {
                let pwc = self.binary.keep_in(scratch)?;
                runner::run_all(
                    &pending,
                    &pwc,
                    self.parallel(),
                    Journal::create(folder, self.shard)?,
                )?;
            }
        }
        let store = Store::read(folder)?;
        consistency::check(store.all())?;
        Ok(runs.iter().filter_map(|run| store.find(&run.key())).cloned().collect())
    }

    /// The stored records that fit the flags, whatever campaign made them.
    fn stored(&self, folder: &Path) -> Result<Vec<Record>> {
        let store = Store::read(folder)?;
        consistency::check(store.all())?;
        let fits = |record: &&Record| {
            self.selection.admits(&record.instance)
                && admits(&self.method, record.method)
                && admits(&self.table, layout::Layout::of(&record.instance, record.method).number())
                && self.admits(record)
        };
        let records: Vec<_> = store.current().filter(fits).cloned().collect();
        consistency::check_settings(&records)?;
        Ok(records)
    }

    fn draw_plot(&self, records: &[Record]) -> Result<()> {
        let solve = records.iter().find(|record| !record.method.is_root());
        let (Some(path), Some(solve)) = (self.plot_path(), solve) else {
            ensure!(self.plot.is_none(), "there is no plot of the pricing tables alone");
            return Ok(());
        };
        let svg = plot::solved_against_time(&report::curves(records), solve.settings.time_limit)?;
        files::write(&path, &svg)?;
        eprintln!("The plot of instances solved against time is {}.", path.display());
        Ok(())
    }
}
