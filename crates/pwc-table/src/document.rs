//! From a file's bytes to a table, by the format that they show.

use std::borrow::Cow;

use crate::aligned::Aligned;
use crate::header::HeaderScore;
use crate::message::ReadError;
use crate::remark::Remarks;
use crate::table::Table;
use crate::{decode, delimited, json, two_rows, workbook};

/// A file whose format is known, and whose text is decoded.
#[derive(Debug)]
pub struct Document<'a> {
    content: Content<'a>,
    options: Options<'a>,
}

/// How to read a file. The default leaves everything to the file itself.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The sheet of a workbook.
    pub sheet: Option<&'a str>,
    /// The encoding of text without a byte-order mark, such as `windows-1250`.
    pub encoding: Option<&'a str>,
    /// The keys, in lower case, under which a JSON object may hold the list.
    pub list_keys: &'a [&'a str],
    /// The names, in lower case, of sheets that hold other tables. They are taken only if asked for, or alone.
    pub side_sheets: &'a [&'a str],
    /// Likewise the names that beat any other.
    #[doc(hidden)]
    pub main_sheets: &'a [&'a str],
    /// Whether the table is one of several, so that the sheets beside one that is asked for need no note.
    #[doc(hidden)]
    pub is_beside: bool,
}

#[derive(Debug)]
enum Content<'a> {
    Workbook(&'a [u8]),
    Json(Cow<'a, str>),
    Plain(Cow<'a, str>),
}

impl<'a> Document<'a> {
    /// Tells the format from the bytes, of which there may be [`Table::MAX_BYTES`].
    pub fn open(
        bytes: &'a [u8],
        options: Options<'a>,
        remarks: &mut Remarks,
    ) -> Result<Self, ReadError> {
        if bytes.len() > Table::MAX_BYTES {
            let limit = Table::MAX_BYTES >> 20;
            return Err(ReadError::new(format!(
                "the file is larger than the limit of {limit} MiB"
            )));
        }
        if workbook::is_workbook(bytes) {
            return Ok(Self { content: Content::Workbook(bytes), options });
        }
        let text = decode::text(bytes, options.encoding, remarks)?;
        if let Some(what) = markup(&text) {
            return Err(ReadError::new(format!(
                "this is {what}, whatever its name; open it in a spreadsheet, and save it as xlsx or CSV"
            )));
        }
        if options.sheet.is_some() {
            remarks.warn("⟦sheet⟧ has no effect: this is not a workbook");
        }
        let content = if json::is_json(&text) { Content::Json(text) } else { Content::Plain(text) };
        Ok(Self { content, options })
    }

    /// The names of a workbook's sheets, found without reading them; none for another file, or a damaged one.
    #[doc(hidden)]
    pub fn sheet_names(bytes: &[u8]) -> Vec<String> {
        let may_be_read = bytes.len() <= Table::MAX_BYTES && workbook::is_workbook(bytes);
        may_be_read.then(|| workbook::sheet_names(bytes).ok()).flatten().unwrap_or_default()
    }

    /// The text, unless it is a workbook or JSON, for a caller with a text format of its own.
    pub fn plain_text(&self) -> Option<&str> {
        match &self.content {
            Content::Plain(text) => Some(text),
            Content::Workbook(_) | Content::Json(_) => None,
        }
    }

    /// Whether it is plain text in which some delimiter, or aligned columns, give a header that scores.
    pub fn has_delimited_header(&self, score: HeaderScore) -> bool {
        self.plain_text().is_some_and(|text| {
            delimited::best_delimiter(text, score).1 > 0 || Aligned::find(text, score).is_some()
        })
    }

    /// Reads the cells. Where the delimiter or the sheet is open, the best header decides.
    pub fn into_table(self, score: HeaderScore, remarks: &mut Remarks) -> Result<Table, ReadError> {
        self.into_table_by([score; 2], remarks)
    }

    /// The same with one score for choosing the sheet, and another for all else.
    #[doc(hidden)]
    pub fn into_table_by(
        self,
        [sheet_score, score]: [HeaderScore; 2],
        remarks: &mut Remarks,
    ) -> Result<Table, ReadError> {
        let mut table = match self.content {
            Content::Workbook(bytes) => workbook::read(
                bytes,
                (self.options.sheet, self.options.is_beside),
                [self.options.main_sheets, self.options.side_sheets],
                sheet_score,
                remarks,
            )?,
            Content::Json(text) => return json::read(&text, self.options.list_keys),
            Content::Plain(text) => match Aligned::find(&text, score) {
                Some(aligned) => aligned.read()?,
                None => delimited::read(&text, score)?,
            },
        };
        two_rows::join(&mut table, score, remarks)?;
        Ok(table)
    }
}

/// What the text is, if it is one of the formats that exports pass off as a workbook.
fn markup(text: &str) -> Option<&'static str> {
    let text = text.trim_start();
    let head = text[..text.floor_char_boundary(4096)].to_ascii_lowercase();
    let opens = |tags: &[&str]| tags.iter().any(|tag| head.starts_with(tag));
    let is_xml = opens(&["<?xml", "<workbook"]);
    let is_page = opens(&[
        "<!doctype html",
        "<!--",
        "<html",
        "<head>",
        "<body",
        "<meta ",
        "<style",
        "<div",
        "<table",
        "mime-version:",
    ]);
    if is_page || is_xml && head.contains("<html") {
        Some("a web page")
    } else {
        is_xml.then(|| {
            if head.contains("workbook") { "an Excel 2003 XML file" } else { "an XML file" }
        })
    }
}
