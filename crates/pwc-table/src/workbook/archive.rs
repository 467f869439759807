//! The zip archive around an xlsx or ods workbook, and the XML in it.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::book::damaged;
use crate::message::ReadError;

const MAX_UNPACKED_BYTES: u64 = 320 << 20;
/// Sheets are read as a stream; the other parts are held in memory, at several times their size.
const MAX_HELD_BYTES: u64 = 96 << 20;
const LONGEST_TAG: u64 = 1 << 16;

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Of the parts, as [`normal`] writes them.
    names: Vec<String>,
}

impl<'a> Archive<'a> {
    /// Unpacks to nowhere and counts, since the sizes that an archive states can be false.
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let Self { mut zip, names } = Self::unmeasured(bytes)?;
        let (mut total, mut held) = (0, 0);
        for (index, name) in names.iter().enumerate() {
            let mut part = zip.by_index(index).map_err(damaged)?;
            let is_held = ["sharedstrings", "styles", "workbook", ".rels"]
                .iter()
                .any(|kind| name.contains(kind));
            let size = match part.size() {
                stated if stated > MAX_UNPACKED_BYTES => MAX_UNPACKED_BYTES + 1,
                _ => io::copy(&mut part.by_ref().take(MAX_UNPACKED_BYTES + 1), &mut io::sink())
                    .map_err(damaged)?,
            };
            total += size;
            held += if is_held { size } else { 0 };
            if total > MAX_UNPACKED_BYTES || held > MAX_HELD_BYTES {
                return Err(ReadError::new(format!(
                    "the workbook unpacks to more than the limit of {} MiB, or {} MiB of shared text \
                 and styles; save the sheet as CSV",
                    MAX_UNPACKED_BYTES >> 20,
                    MAX_HELD_BYTES >> 20
                )));
            }
        }
        Ok(Self { zip, names })
    }

    /// For a look at a few parts, none of which is read past the limit.
    pub(super) fn unmeasured(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut names = Vec::new();
        for index in 0..zip.len() {
            names.push(normal(&String::from_utf8_lossy(
                zip.by_index(index).map_err(damaged)?.name_raw(),
            )));
        }
        Ok(Self { zip, names })
    }

    /// One attribute of each such element in a part. It parses no other element, which makes it quick.
    pub(super) fn attributes_of(
        &mut self,
        part: &str,
        element: &str,
        name: &str,
    ) -> Result<Vec<String>, ReadError> {
        let (mut found, mut tag) = (Vec::new(), Vec::new());
        let Some(mut xml) = self.part(part)? else { return Ok(found) };
        while (&mut xml).take(LONGEST_TAG).read_until(b'<', &mut tag).map_err(damaged)? > 0 {
            let length = tag.iter().position(u8::is_ascii_whitespace).unwrap_or(0);
            if tag[..length].rsplit(|&byte| byte == b':').next() == Some(element.as_bytes()) {
                let start = BytesStart::from_content(String::from_utf8_lossy(&tag), length);
                found.extend(attribute(&start, name).map(Cow::into_owned));
            }
            tag.clear();
        }
        Ok(found)
    }

    fn part(&mut self, part: &str) -> Result<Option<impl BufRead>, ReadError> {
        let part = normal(part);
        let Some(index) = self.names.iter().position(|name| *name == part) else { return Ok(None) };
        Ok(Some(BufReader::new(
            self.zip.by_index(index).map_err(damaged)?.take(MAX_UNPACKED_BYTES),
        )))
    }

    pub(super) fn has(&self, part: &str) -> bool {
        self.names.contains(&normal(part))
    }

    /// Shows `visit` the XML of the part, if there is one. An empty element starts and ends.
    pub(super) fn scan(
        &mut self,
        part: &str,
        mut visit: impl FnMut(Event) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let Some(mut xml) = self.part(part)?.map(Reader::from_reader) else { return Ok(()) };
        xml.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        loop {
            match xml.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Eof => return Ok(()),
                event => visit(event)?,
            }
            buffer.clear();
        }
    }

    /// Shows `visit` the name, without a prefix, and the start tag of each element of the part.
    pub(super) fn elements(
        &mut self,
        part: &str,
        mut visit: impl FnMut(&str, &BytesStart),
    ) -> Result<(), ReadError> {
        self.scan(part, |event| {
            if let Event::Start(tag) = event {
                visit(tag.local_name().as_ref(), &tag);
            }
            Ok(())
        })
    }
}

/// The value of the first attribute with this name, with or without its prefix.
pub(super) fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Option<Cow<'a, str>> {
    let mut attributes = tag.attributes();
    let mut sound = attributes.with_checks(false).map_while(Result::ok);
    let found = sound.find(|attribute| {
        attribute.key.as_ref() == name || attribute.key.local_name().as_ref() == name
    })?;
    found.normalized_value(XmlVersion::Implicit1_0).ok()
}

/// Writers differ in letter case and slashes.
fn normal(name: &str) -> String {
    name.to_lowercase().replace('\\', "/").trim_start_matches('/').to_owned()
}
