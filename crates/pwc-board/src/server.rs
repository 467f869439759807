//! HTTP on 127.0.0.1.

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode, header};
use hyper_util::rt::{TokioIo, TokioTimer};
use pwc::{Error, ErrorKind, Source};
use serde_json::json;

use crate::actions::Action;
use crate::board::Board;
use crate::guard::Guard;
use crate::routes::{self, Answer};
use crate::step::{Step, guarded};
use crate::store::{Store, digest, hex};
use crate::words::worded;

const MOST_MEBIBYTES: usize = 64;
/// A page that waits for a change hears from the board at least this often.
const LONGEST_WAIT: Duration = Duration::from_secs(25);
/// Only the page's own scripts run, and it reaches nothing but the board.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; \
    frame-src 'self'; img-src data:; frame-ancestors 'self'; base-uri 'none'; form-action 'none'";

/// A file that the command names.
pub struct Opening {
    /// Its content.
    pub file: Source,
    /// Its whole path, by which the work on it is found again. It is not opened.
    pub path: PathBuf,
}

/// A board that has its port and its work, and does not answer yet.
pub struct Server {
    listener: TcpListener,
    guard: Arc<Guard>,
    board: Arc<Board>,
    remarks: Vec<String>,
}

impl Server {
    /// The work is kept in `folder`. A file that has changed since it was last opened takes the place of the work on it, which
    /// undo brings back.
    pub fn new(port: u16, folder: &Path, opening: Option<Opening>) -> Result<Self, Error> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = listener
            .map_err(|error| Error::bad_input(format!("port {port}: {error}; try ⟦port 0⟧")))?;
        let (mut secret, mut remarks) = ([0; 16], Vec::new());
        getrandom::fill(&mut secret).map_err(|error| Error::new(ErrorKind::Failed, error))?;
        let port =
            listener.local_addr().map_err(|error| Error::new(ErrorKind::Failed, error))?.port();

        let (mut store, work) =
            Store::open(folder, opening.as_ref().map(|it| &*it.path), &mut remarks)?;
        let mut steps = Vec::from_iter(
            store
                .replaced
                .iter()
                .chain(&work)
                .map(|work| work.restore("opening the list", &mut remarks)),
        );
        steps.extend(steps.is_empty().then(|| Step::new(Arc::default(), "")));
        let source = opening.as_ref().map(|it| digest(it.file.bytes().unwrap_or_default()));
        let is_new = std::mem::replace(&mut store.source, source) != store.source;
        let board = Board::new(store, steps);
        if let Some(opening) = opening.filter(|_| is_new) {
            board.act(Action::Open(vec![opening.file]), None)?;
            remarks.extend(work.map(|_| "the file has changed, and takes the place of the work on it; undo brings that back".into()));
        }
        board.state().opening.extend(remarks.iter().cloned());
        Ok(Self { listener, guard: Guard { secret: hex(&secret), port }.into(), board, remarks })
    }

    /// The page's address, which holds the secret.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.guard.port, self.guard.secret)
    }

    /// The file that holds the work.
    pub fn work_file(&self) -> PathBuf {
        self.board.state().store.path.clone()
    }

    /// The warnings on finding that work.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// Answers until the process ends.
    pub fn run(self) -> io::Result<()> {
        self.listener.set_nonblocking(true)?;
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            loop {
                let Ok((stream, _)) = listener.accept().await else {
                    // Out of descriptors, perhaps, until a connection ends.
                    tokio::time::sleep(Duration::from_millis(100)).await;
                    continue;
                };
                let _ = stream.set_nodelay(true);
                let (guard, board) = (self.guard.clone(), self.board.clone());
                let service = service_fn(move |request| {
                    let (guard, board) = (guard.clone(), board.clone());
                    async move { Ok::<_, Infallible>(respond(answer(request, &guard, board).await)) }
                });
                tokio::spawn(http1::Builder::new().timer(TokioTimer::new()).serve_connection(TokioIo::new(stream), service));
            }
        })
    }
}

type Refusal = (StatusCode, String);

async fn answer(
    request: Request<Incoming>,
    guard: &Guard,
    board: Arc<Board>,
) -> Result<Answer, Refusal> {
    let (head, body) = request.into_parts();
    let path = guard.admit(head.uri.path(), &head.headers).map(String::from);
    let path =
        path.ok_or((StatusCode::FORBIDDEN, "Open the address that `pwc serve` printed.".into()))?;
    if let Some(seen) = path.strip_prefix("state/").filter(|_| head.method == Method::GET) {
        let (seen, mut changes) = (seen.parse().ok(), board.changes.subscribe());
        let _ = tokio::time::timeout(LONGEST_WAIT, changes.wait_for(|&count| Some(count) != seen))
            .await;
        return off_thread(move || Some(Ok(routes::state(&board)))).await;
    }
    let too_large = || {
        (
            StatusCode::PAYLOAD_TOO_LARGE,
            format!(
                "The board takes at most {MOST_MEBIBYTES} MiB at once; `pwc solve` takes more."
            ),
        )
    };
    match head.method {
        Method::GET => off_thread(move || routes::get(&board, &path)).await,
        Method::POST if body.size_hint().lower() > (MOST_MEBIBYTES << 20) as u64 => {
            Err(too_large())
        }
        Method::POST => {
            let body = Limited::new(body, MOST_MEBIBYTES << 20)
                .collect()
                .await
                .map_err(|_| too_large())?
                .to_bytes();
            off_thread(move || routes::post(&board, &path, &body)).await
        }
        _ => Err((StatusCode::METHOD_NOT_ALLOWED, "The board takes only GET and POST.".into())),
    }
}

/// Reading a list or waiting for the state takes time, in which other requests are to be answered.
async fn off_thread(
    route: impl FnOnce() -> Option<Result<Answer, Error>> + Send + 'static,
) -> Result<Answer, Refusal> {
    let answer = tokio::task::spawn_blocking(|| guarded(|| route().transpose())).await;
    match answer.unwrap_or_else(|error| Err(Error::new(ErrorKind::Failed, error))) {
        Ok(Some(answer)) => Ok(answer),
        Ok(None) => Err((StatusCode::NOT_FOUND, "There is no such page.".into())),
        Err(error) if *error.kind() == ErrorKind::Failed => {
            Err((StatusCode::INTERNAL_SERVER_ERROR, worded(error.remark())))
        }
        Err(error) => Err((StatusCode::UNPROCESSABLE_ENTITY, worded(error.remark()))),
    }
}

fn respond(answer: Result<Answer, Refusal>) -> Response<Full<Bytes>> {
    let (status, answer) = answer.map_or_else(
        |(status, cause)| (status, Answer::json(&json!({"error": cause}))),
        |it| (StatusCode::OK, it),
    );
    let response = Response::builder()
        .status(status)
        .header(header::CONTENT_TYPE, answer.content_type)
        .header(header::CONTENT_SECURITY_POLICY, POLICY)
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header(header::REFERRER_POLICY, "same-origin")
        .header(header::CACHE_CONTROL, "no-store")
        .header("cross-origin-resource-policy", "same-origin");
    let saved = answer.file_name.iter().map(|name| format!(r#"attachment; filename="{name}""#));
    let response =
        saved.fold(response, |response, value| response.header(header::CONTENT_DISPOSITION, value));
    response.body(answer.body.into()).expect("the headers are plain ASCII")
}
