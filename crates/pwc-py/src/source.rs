//! Tables and keywords as Python hands them over.

use std::path::{Path, PathBuf};

use pwc::{Error, Given, Source};
use pwc_cli::input::Files;
use pwc_instance::job_list::setting::Setting;
use pwc_instance::job_list::{Moment, Table, Unit, Value};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFloat, PyInt, PyList, PyString};

use crate::errors;

/// As `pwc._values.Column` describes it.
#[derive(FromPyObject)]
struct Column<'py> {
    name: String,
    values: Bound<'py, PyList>,
    kind: Option<String>,
    tick: i64,
    offsets: Option<Vec<i32>>,
    zone: Option<String>,
}

/// One value, which keeps its text alive.
enum Held<'py> {
    Missing,
    Text(Bound<'py, PyString>),
    Decimal(String),
    Other(Value<'static>),
}

/// Sets those of the `keywords` that are among the `settings`. A table comes in a tuple.
pub(crate) fn set<T>(
    keywords: &Bound<PyDict>,
    (settings, options): (&[Setting<T>], &mut T),
    files: &mut Files,
) -> PyResult<()> {
    for (keyword, value) in keywords {
        let Some(setting) = pwc::find_setting(settings, &keyword.to_string()) else { continue };
        let name = setting.name;
        let given = if let Ok(text) = value.extract::<&str>() {
            files.value(name, text, setting.form).map_err(errors::of)?
        } else if let Ok((source,)) = value.extract::<(Bound<PyAny>,)>() {
            table(&format!("`{name}`"), &source, |path| files.table_for(name, path))?.into()
        } else {
            given(&value)?
        };
        pwc::set_by_name(settings, options, name, &given).map_err(errors::of)?;
    }
    Ok(())
}

fn given(value: &Bound<PyAny>) -> PyResult<Given> {
    if let Ok(pairs) = value.cast::<PyDict>() {
        let pairs = pairs.iter().map(|(name, value)| Ok((name.extract()?, given(&value)?)));
        return pairs.collect::<PyResult<_>>().map(Given::Pairs);
    }
    match value.cast::<PyList>() {
        Ok(items) => items.iter().map(|item| given(&item)).collect(),
        Err(_) => value.extract().map(Given::Text),
    }
}

/// Bytes or columns, which get this `name`, or else a path for `open`.
pub(crate) fn table(
    name: &str,
    source: &Bound<PyAny>,
    open: impl FnOnce(&Path) -> Result<Source, Error> + Send,
) -> PyResult<Source> {
    if let Ok(bytes) = source.cast::<PyBytes>() {
        return Ok(Source::of_file(name, bytes.as_bytes()));
    }
    if !source.is_instance_of::<PyList>() {
        let path: PathBuf = source.extract()?;
        return source.py().detach(|| open(&path)).map_err(errors::of);
    }
    let columns: Vec<Column> = source.extract()?;
    let plain = source.py().import("pwc._values")?.getattr("plain")?;
    let held = columns.iter().map(|column| column.read(&plain)).collect::<PyResult<Vec<_>>>()?;
    let names = Vec::from_iter(columns.iter().map(|column| &column.name));
    let mut fault = None;
    let table =
        Table::of_values(&names, held.iter().map(Vec::len).max().unwrap_or(0), |row, column| {
            match held[column].get(row)? {
                Held::Missing => None,
                Held::Decimal(digits) => Some(Value::Decimal(digits)),
                Held::Other(value) => Some(*value),
                Held::Text(text) => {
                    let place = || format!("entry {}, key `{}`", row + 1, names[column]);
                    text.to_str().inspect_err(|_| fault = Some(place())).ok().map(Value::Text)
                }
            }
        });
    if let Some(place) = fault {
        return Err(errors::bad_input(format!("{place}: the text is not valid Unicode")));
    }
    let mut table = table.map_err(errors::bad_input)?;
    for (place, column) in columns.iter().enumerate() {
        // A zone without a known name still gives each date its offset.
        if let Some(zone) = column.zone.as_ref().and_then(|name| name.parse().ok()) {
            table.set_zone(place, zone);
        }
    }
    Ok(Source::of_table(name, table))
}

impl<'py> Column<'py> {
    /// `plain` takes any object to one of the few that [`known`] reads.
    fn read(&self, plain: &Bound<'py, PyAny>) -> PyResult<Vec<Held<'py>>> {
        let read = |(row, value): (usize, Bound<'py, PyAny>)| match &self.kind {
            None => known(&value).map_or_else(|| from_plain(&plain.call1((&value,))?), Ok),
            // NumPy's missing time is the least count.
            Some(kind) => {
                Ok(match value.extract::<Option<i64>>()?.filter(|&count| count != i64::MIN) {
                    None => Held::Missing,
                    Some(count) => {
                        let offset =
                            self.offsets.as_ref().and_then(|offsets| offsets.get(row).copied());
                        Held::Other(time(kind, i128::from(count) * i128::from(self.tick), offset))
                    }
                })
            }
        };
        self.values.iter().enumerate().map(read).collect()
    }
}

fn known<'py>(value: &Bound<'py, PyAny>) -> Option<Held<'py>> {
    if value.is_exact_instance_of::<PyInt>() {
        value.extract().ok().map(|number| Held::Other(Value::Integer(number)))
    } else if let Ok(text) = value.cast::<PyString>() {
        Some(Held::Text(text.clone()))
    } else if let Ok(number) = value.cast::<PyFloat>().map(|number| number.value()) {
        Some(if number.is_nan() { Held::Missing } else { Held::Other(Value::Float(number)) })
    } else {
        value.is_none().then_some(Held::Missing)
    }
}

fn from_plain<'py>(value: &Bound<'py, PyAny>) -> PyResult<Held<'py>> {
    if let Some(held) = known(value) {
        return Ok(held);
    }
    if let Ok((digits,)) = value.extract() {
        return Ok(Held::Decimal(digits));
    }
    let (kind, nanos, offset): (String, i128, _) = value.extract()?;
    Ok(Held::Other(time(&kind, nanos, offset)))
}

/// The nanoseconds are what the value's own clock reads.
fn time(kind: &str, nanos: i128, offset: Option<i32>) -> Value<'static> {
    match kind {
        "date" => Value::Date((nanos / Unit::Day.nanos()) as i32),
        "midnight" => Value::Midnight((nanos / Unit::Day.nanos()) as i32),
        "datetime" => {
            let local = Moment::local(nanos);
            Value::Moment(offset.map_or(local, |east| local.at_offset(east)))
        }
        "time" => Value::Moment(Moment::clock(nanos)),
        _ => Value::Duration(nanos),
    }
}
