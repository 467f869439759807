//! Workbooks, and which of their sheets to read.

mod archive;
mod book;
mod ods;
mod sheet;
mod times;
mod xls;
mod xls_records;
mod xlsx;

use self::archive::Archive;
use self::book::{Book, Tab, damaged};
use crate::header::HeaderScore;
use crate::message::{ReadError, listed, quoted};
use crate::remark::Remarks;
use crate::table::Table;

const OLE_MARK: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(OLE_MARK)
}

/// Reads the sheet asked for, or else the one visible sheet that has a header.
pub(crate) fn read(
    bytes: &[u8],
    (sheet, is_beside): (Option<&str>, bool),
    [main_sheets, side_sheets]: [&[&str]; 2],
    score: HeaderScore,
    remarks: &mut Remarks,
) -> Result<Table, ReadError> {
    let mut book = open(bytes)?;
    let mut tabs = book.tabs(sheet.is_none().then_some(score))?;
    let is_aside = |name: &str| side_sheets.contains(&name.trim().to_lowercase().as_str());
    if tabs.iter().any(|tab| tab.score.is_some() && !is_aside(&tab.name)) {
        tabs.iter_mut().filter(|tab| is_aside(&tab.name)).for_each(|tab| tab.score = None);
    }
    let is_main = |tab: &Tab| {
        tab.score > Some(0) && main_sheets.contains(&tab.name.trim().to_lowercase().as_str())
    };
    if tabs.iter().any(is_main) {
        tabs.iter_mut().filter(|tab| !is_main(tab)).for_each(|tab| tab.score = None);
    }
    let names = || tabs.iter().map(|tab| &tab.name);
    let name = match sheet {
        Some(asked) => names()
            .find(|name| name.trim().to_lowercase() == asked.trim().to_lowercase())
            .ok_or_else(|| {
                let (asked, names) = (quoted(asked), listed(names()));
                ReadError::new(format!("there is no sheet {asked}; the sheets are {names}"))
            })?,
        None => &only_list(&tabs)?.name,
    };
    let other_sheets = Vec::from_iter(names().filter(|other| *other != name).cloned());
    let unread = listed(other_sheets.iter().filter(|other| !is_aside(other)));
    if !(unread.is_empty() || is_beside && sheet.is_some()) {
        remarks.note(format!("read the sheet {}, and not {unread}", quoted(name)));
    }
    let mut table = book.read(name)?;
    table.other_sheets = other_sheets.into();
    Ok(table)
}

pub(crate) fn sheet_names(bytes: &[u8]) -> Result<Vec<String>, ReadError> {
    if bytes.starts_with(OLE_MARK) {
        return Ok(xls_records::sheet_names(&xls::stream(bytes)?));
    }
    let mut archive = Archive::unmeasured(bytes)?;
    match archive.has(ods::CONTENT) {
        true => archive.attributes_of(ods::CONTENT, "table", "name"),
        false => xlsx::main_part(&mut archive)
            .and_then(|main| archive.attributes_of(&main, "sheet", "name")),
    }
}

fn open(bytes: &[u8]) -> Result<Box<dyn Book + '_>, ReadError> {
    if bytes.starts_with(OLE_MARK) {
        return Ok(Box::new(xls::Xls::open(bytes)?));
    }
    let archive = Archive::open(bytes)?;
    Ok(match archive.has(ods::CONTENT) {
        true => Box::new(ods::Ods(archive)),
        false => Box::new(xlsx::Xlsx::open(bytes, archive)?),
    })
}

fn only_list(tabs: &[Tab]) -> Result<&Tab, ReadError> {
    let first = tabs.iter().find(|tab| tab.score.is_some());
    let first = first.ok_or_else(|| damaged("it has no visible sheet"))?;
    // One known word, as on a cover sheet, does not rival a whole header.
    let enough = tabs.iter().filter_map(|tab| tab.score).max().unwrap_or(0).clamp(1, 2);
    match Vec::from_iter(tabs.iter().filter(|tab| tab.score >= Some(enough)))[..] {
        [] => Ok(first),
        [only] => Ok(only),
        ref lists => {
            let names = listed(lists.iter().map(|list| &list.name));
            Err(ReadError::new(format!(
                "the sheets {names} each hold a list; choose one with ⟦sheet⟧"
            )))
        }
    }
}
