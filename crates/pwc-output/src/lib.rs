//! Writing a result without losing anything. A file is replaced whole or not at all. A device, a
//! pipe or a link to a descriptor, such as `/dev/stdout`, is written as a stream.
//!
//! ```
//! use pwc_output::{OutputFile, Place};
//!
//! let folder = tempfile::tempdir()?;
//! let (list, plan) = (folder.path().join("list.csv"), folder.path().join("plan.csv"));
//! assert!(OutputFile::new(&list, &[Place::of(&list)]).is_err());
//!
//! let file = OutputFile::new(&plan, &[Place::of(&list)])?;
//! file.write(|out| out.write_all(b"job,machine,start\n"))?;
//! assert!(std::fs::read_to_string(plan)?.starts_with("job"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod access;
mod descriptor;
mod draft;
mod file;
mod place;

pub use draft::exit_without_drafts;
pub use file::{OutputFile, WriteError, print, write_elsewhere};
pub use place::Place;
