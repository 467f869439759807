//! `pwc serve`.

use std::env;
use std::path::PathBuf;

use pwc_board::{Opening, Server};

use crate::args::ServeArgs;
use crate::failure::Failure;
use crate::input::Files;
use crate::{output, signals, terminal};

pub(crate) fn run(args: &ServeArgs) -> Result<(), Failure> {
    let opening = args.file.as_ref().map(|path| {
        let file = Files::default().table(path)?;
        Ok::<_, Failure>(Opening {
            file,
            path: std::path::absolute(path).map_err(Failure::bad_input)?,
        })
    });
    let folder = folder().ok_or_else(|| {
        Failure::failed("there is no folder for the board's work; set XDG_STATE_HOME")
    })?;
    signals::exit();
    let server = Server::new(args.port, &folder, opening.transpose()?)?;
    server.remarks().iter().for_each(|remark| terminal::tell("warning", remark));
    terminal::tell(
        "note",
        &format!("the work is kept in {}; Ctrl-C ends the board", server.work_file().display()),
    );
    output::print(|out| writeln!(out, "{}", server.address()))?;
    if !args.no_open && open::that_detached(server.address()).is_err() {
        terminal::tell("warning", "no browser could be started; open that address in one");
    }
    server.run().map_err(Failure::failed)
}

/// Where programs keep what they need again the next time.
fn folder() -> Option<PathBuf> {
    let named = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let usual = || Some(env::home_dir()?.join(".local/state"));
    named("XDG_STATE_HOME")
        .or_else(|| named("LOCALAPPDATA"))
        .or_else(usual)
        .map(|folder| folder.join("pwc"))
}
