//! Settings that a file holds: on a sheet, under a key in JSON, or as a table of its own.

use std::collections::HashMap;

use pwc_instance::job_list::{Given, SETTINGS_SHEET};
use pwc_table::{
    Body, Cell, Column, Document, Header, Options, ReadError, Remark, Remarks, Severity, quoted,
};
use serde_json::Value;
use serde_json::value::RawValue;

const KEY: &str = "settings";
/// Only a plan has this key. Its settings are a record of how another list was read.
const MARK_OF_A_PLAN: &str = "format_version";

/// One setting as a file has it.
pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) value: Given,
    /// A remark without a cause, which names its place.
    pub(crate) place: Remark,
}

/// Those that travel with a list.
pub(crate) fn beside_jobs(bytes: &[u8], remarks: &mut Remarks) -> Result<Vec<Entry>, ReadError> {
    if let Some(sheet) = sheet_named(bytes, &[SETTINGS_SHEET]) {
        return of_table(bytes, Some(&sheet), remarks);
    }
    let keys =
        json_keys(bytes, &format!("\"{KEY}\"")).filter(|keys| !keys.contains_key(MARK_OF_A_PLAN));
    Ok(keys.and_then(|keys| of_object(keys.get(KEY)?.get())).unwrap_or_default())
}

/// Those of a file that is given for its settings, which may also be a list or a plan.
pub(crate) fn of_file(bytes: &[u8], remarks: &mut Remarks) -> Result<Vec<Entry>, ReadError> {
    let Some(keys) = json_keys(bytes, "") else {
        return of_table(bytes, sheet_named(bytes, &[SETTINGS_SHEET, KEY]).as_deref(), remarks);
    };
    let object = keys.get(KEY).map_or_else(|| text_of(bytes), |inner| Some(inner.get()));
    object
        .and_then(of_object)
        .ok_or_else(|| ReadError::new("expected an object with each setting's value"))
}

fn sheet_named(bytes: &[u8], names: &[&str]) -> Option<String> {
    let sheets = Document::sheet_names(bytes);
    names
        .iter()
        .find_map(|name| sheets.iter().find(|sheet| sheet.trim().eq_ignore_ascii_case(name)))
        .cloned()
}

fn text_of(bytes: &[u8]) -> Option<&str> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    bytes.starts_with(b"{").then(|| str::from_utf8(bytes).ok())?
}

/// The keys of a JSON object, if its text holds what is `needed`. That spares parsing a long list twice.
fn json_keys<'a>(bytes: &'a [u8], needed: &str) -> Option<HashMap<String, &'a RawValue>> {
    serde_json::from_str(text_of(bytes).filter(|text| text.contains(needed))?).ok()
}

fn of_object(text: &str) -> Option<Vec<Entry>> {
    let Value::Object(settings) = serde_json::from_str(text).ok()? else { return None };
    let entry = |(name, value): (String, Value)| {
        let place =
            Remark::new(Severity::Error, "").about(None, &format!("setting {}: ", quoted(&name)));
        Entry { name, value: given(value), place }
    };
    Some(settings.into_iter().filter(|(_, value)| !value.is_null()).map(entry).collect())
}

fn given(value: Value) -> Given {
    match value {
        Value::String(text) => Given::Text(text),
        Value::Null => "".into(),
        Value::Array(items) => items.into_iter().map(given).collect(),
        Value::Object(pairs) => {
            Given::Pairs(pairs.into_iter().map(|(name, value)| (name, given(value))).collect())
        }
        other => Given::Text(other.to_string()),
    }
}

fn of_table(
    bytes: &[u8],
    sheet: Option<&str>,
    remarks: &mut Remarks,
) -> Result<Vec<Entry>, ReadError> {
    let columns = |row: &[Cell]| {
        [["setting", "name"], ["value", "values"]]
            .map(|names| row.iter().position(|cell| names.contains(&&*cell.key())))
    };
    let score = |row: &[Cell]| columns(row).iter().flatten().count();
    let mut how = Options::default();
    (how.sheet, how.is_beside) = (sheet, true);
    let table = Document::open(bytes, how, remarks)?.into_table(&score, remarks)?;
    let Some(header) = Header::find(&table, &score) else { return Ok(Vec::new()) };
    let [Some(name), Some(value)] =
        columns(header.cells()).map(|at| Some(Column::new(header.cells()[at?])))
    else {
        return Err(header.error("settings need the columns `setting` and `value`"));
    };
    let body = Body::new(&header, name, remarks)?;
    let names = body.values(name, None, remarks, |cell| Ok(cell.text()))?;
    let values = body.some_values(Some(value), |_| true, remarks, |cell| Ok(cell.text()))?;
    let entry = |(row, text): (usize, Option<&str>)| {
        Some(Entry {
            name: names[row].into(),
            value: text?.into(),
            place: body.error(row, value, "").remark().clone(),
        })
    };
    Ok(values.into_iter().enumerate().filter_map(entry).collect())
}
