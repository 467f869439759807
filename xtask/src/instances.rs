//! `cargo xtask instances`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::grid::{Case, PAPER, PAPER_DRAWS};

#[derive(clap::Args)]
pub(crate) struct Instances {
    /// The folder to write to
    #[arg(long, value_name = "FOLDER", default_value = "target/instances")]
    output: PathBuf,
}

impl Instances {
    pub(crate) fn run(&self) -> Result<()> {
        let cases = verified_cases()?;
        for case in &cases {
            case.write_into(&self.output)?;
        }
        let (count, folder) = (cases.len(), self.output.display());
        eprintln!("Wrote {count} instances to {folder}; all match data/instances.sha256.");
        Ok(())
    }
}

fn verified_cases() -> Result<Vec<Case>> {
    let cases = PAPER.cases(PAPER_DRAWS, Default::default())?;
    let published: Vec<_> = include_str!("../../data/instances.sha256").lines().collect();
    for Case { label, .. } in &cases {
        let line = format!("{}  {}", label.sha256, label.name);
        ensure!(published.contains(&line.as_str()), "{} differs from its checksum", label.name);
    }
    Ok(cases)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{files, shell};

    #[test]
    fn the_recipe_gives_the_published_checksums_and_examples() {
        let cases = verified_cases().unwrap();
        assert_eq!(cases.len(), 1440);
        let examples = files::list(&shell::root().join("data/instances"), "txt").unwrap();
        assert!(!examples.is_empty());
        for path in examples {
            let case = cases.iter().find(|case| path.ends_with(&case.label.name)).unwrap();
            assert_eq!(std::fs::read_to_string(path).unwrap().parse(), Ok(case.instance.clone()));
        }
    }
}
