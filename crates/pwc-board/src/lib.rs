//! The planning board: `pwc serve`. The page sends what the planner does, and draws what comes back. Every rule of
//! scheduling is the library's, and the list is read from the very workbook that the planner can download.
//!
//! ```
//! let folder = tempfile::tempdir()?;
//! let server = pwc_board::Server::new(0, folder.path(), None)?;
//! assert!(server.address().starts_with("http://127.0.0.1:"));
//! // `server.run()` would now answer until the process ends.
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod actions;
mod board;
mod book;
mod edits;
mod guard;
mod import;
mod routes;
mod search;
mod server;
mod step;
mod store;
mod views;
mod words;

pub use server::{Opening, Server};
