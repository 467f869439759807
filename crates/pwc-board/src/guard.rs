//! Only the board's own page gets an answer.

use hyper::header::{HOST, HeaderMap, ORIGIN};

pub(crate) struct Guard {
    /// The first part of every path. Another user of this computer, or a page from elsewhere, cannot know it.
    pub(crate) secret: String,
    pub(crate) port: u16,
}

impl Guard {
    /// The rest of the path, if the request may be answered. Another host is a name that has been turned to this
    /// computer, and another origin is a page that is not ours.
    pub(crate) fn admit<'a>(&self, path: &'a str, headers: &HeaderMap) -> Option<&'a str> {
        let only = |name| {
            let mut values = headers.get_all(name).iter();
            values.next().filter(|_| values.next().is_none())?.to_str().ok()
        };
        let host = only(HOST)?;
        // A browser leaves out the usual port.
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        let is_ours = ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string();
        let is_from_us =
            !headers.contains_key(ORIGIN) || only(ORIGIN)?.strip_prefix("http://") == Some(host);
        let (secret, rest) = path.strip_prefix('/')?.split_once('/')?;
        // The time that this takes says nothing of where the two differ.
        let differences =
            secret.bytes().zip(self.secret.bytes()).fold(0, |all, (a, b)| all | a ^ b);
        (is_ours && is_from_us && secret.len() == self.secret.len() && differences == 0)
            .then_some(rest)
    }
}
