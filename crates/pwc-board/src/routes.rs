//! What each path answers. None names a file on this computer.

use std::sync::Arc;

use pwc::{Error, Format, Source};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::actions::{Action, Drag};
use crate::board::Board;
use crate::views;

const JSON: &str = "application/json";
const HTML: &str = "text/html; charset=utf-8";
const TEXT: &str = "text/plain; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";
const WORKBOOK: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

macro_rules! scripts {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../page/", $name)))),*] };
}
const SCRIPTS: &[(&str, &str)] = &scripts!(
    "dialogs.js" "dom.js" "dragging.js" "form.js" "grid.js" "inspector.js" "main.js" "messages.js"
    "orders.js" "planning.js" "rows.js" "server.js" "settings.js" "tables.js"
);

/// Each form of the plan by its file's name, with its type.
const DOWNLOADS: [(&str, Format, &str); 8] = [
    ("plan.xlsx", Format::Xlsx, WORKBOOK),
    ("plan.csv", Format::Csv, "text/csv; charset=utf-8"),
    ("plan.json", Format::Json, JSON),
    ("plan.txt", Format::Text, TEXT),
    ("chart.html", Format::Html, HTML),
    ("chart.svg", Format::Svg, "image/svg+xml"),
    ("work-lists.html", Format::WorkLists, HTML),
    ("why-late.txt", Format::WhyLate, TEXT),
];

pub(crate) struct Answer {
    pub(crate) content_type: &'static str,
    pub(crate) body: Vec<u8>,
    /// If the browser is to save it.
    pub(crate) file_name: Option<String>,
}

#[derive(Deserialize)]
struct Asked {
    revision: Option<u64>,
    #[serde(flatten)]
    action: Action,
}

impl Answer {
    fn new(content_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { content_type, body: body.into(), file_name: None }
    }

    pub(crate) fn json(value: &Value) -> Self {
        Self::new(JSON, value.to_string())
    }
}

/// `None` if there is no such path.
pub(crate) fn get(board: &Board, path: &str) -> Option<Result<Answer, Error>> {
    if let Some((_, script)) =
        SCRIPTS.iter().chain(&pwc_report::SCRIPTS).find(|(name, _)| *name == path)
    {
        return Some(Ok(Answer::new(SCRIPT, *script)));
    }
    let step = board.step();
    let written = |format| {
        let (plan, mut bytes) = (
            step.fresh_plan().ok_or_else(|| {
                Error::bad_input("the list has no plan as it is now; solve it first")
            })?,
            Vec::new(),
        );
        plan.write(format, &mut bytes).map_err(Error::bad_input).map(|()| bytes)
    };
    Some(match path.split_once('/').unwrap_or((path, "")) {
        ("", "") => Ok(Answer::new(HTML, include_str!("../page/index.html"))),
        ("board.css", "") => {
            Ok(Answer::new("text/css; charset=utf-8", include_str!("../page/board.css")))
        }
        ("settings", "") => Ok(Answer::json(&views::settings())),
        ("book", "") => {
            let opening = board.state().opening.clone();
            Ok(Answer::json(&views::book(&step, &opening)))
        }
        ("plan", "") => views::plan(&step).map(|bytes| Answer::new(JSON, bytes)),
        ("why", job) => {
            let (job, report) =
                (job.parse().ok()?, step.planned.as_ref().map(|it| it.plan.report()));
            Ok(Answer::json(&json!(report.and_then(|report| report.lateness().of_job(job)))))
        }
        ("work-lists", "") => written(Format::WorkLists).map(|bytes| Answer::new(HTML, bytes)),
        ("download", "list") => {
            let answer = |bytes| Answer {
                file_name: Some(step.book.file_name()),
                ..Answer::new(WORKBOOK, bytes)
            };
            step.book.workbook().map(answer).map_err(Error::bad_input)
        }
        ("download", name) => {
            let (name, format, content_type) =
                DOWNLOADS.into_iter().find(|download| download.0 == name)?;
            written(format).map(|bytes| Answer {
                file_name: Some(name.into()),
                ..Answer::new(content_type, bytes)
            })
        }
        _ => return None,
    })
}

pub(crate) fn post(board: &Arc<Board>, path: &str, body: &[u8]) -> Option<Result<Answer, Error>> {
    let unclear = |error: serde_json::Error| {
        Error::bad_input(format!("the request is not understood: {error}"))
    };
    let act = |action, revision| board.act(action, revision).map(|()| state(board));
    Some(match path {
        "act" => serde_json::from_slice(body)
            .map_err(unclear)
            .and_then(|Asked { revision, action }| act(action, revision)),
        "files" => files(body).and_then(|files| act(Action::Open(files), None)),
        "try" => serde_json::from_slice::<Drag>(body).map_err(unclear).and_then(|drag| {
            let step = board.step();
            let new = drag.plan(&step)?;
            Ok(Answer::json(&json!(
                step.fresh_plan().map(|old| views::effect([old, &new], drag.job))
            )))
        }),
        _ => return None,
    })
}

pub(crate) fn state(board: &Board) -> Answer {
    let changes = *board.changes.borrow();
    Answer::json(&views::state(&board.state(), changes))
}

/// The first line is JSON with each file's name and size, and their contents follow. A name is only ever shown.
fn files(body: &[u8]) -> Result<Vec<Source>, Error> {
    let broken = || Error::bad_input("the files did not arrive whole; try again");
    let end = body.iter().position(|&byte| byte == b'\n').ok_or_else(broken)?;
    let (listed, mut rest): (Vec<(String, usize)>, _) =
        (serde_json::from_slice(&body[..end]).map_err(|_| broken())?, &body[end + 1..]);
    listed
        .into_iter()
        .map(|(name, size)| Ok(Source::of_file(name, rest.split_off(..size).ok_or_else(broken)?)))
        .collect()
}
