//! JSON: a list of objects, an object that holds such a list, or one object on each line.
//!
//! Values stay raw text, so that numbers are exact and nesting of any depth costs no stack.

use std::collections::HashMap;
use std::fmt;

use serde::Deserializer as _;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::cell::Kind;
use crate::message::{ReadError, quoted, too_many};
use crate::table::{MAX_COLUMNS, Source, Table};

pub(crate) fn is_json(text: &str) -> bool {
    let mut text = text.trim_start();
    // JSON has no comments, and its own error says so best.
    while let Some((_, rest)) = text.strip_prefix("//").and_then(|line| line.split_once('\n')) {
        text = rest.trim_start();
    }
    // A CSV title such as `[Week 51]` is not.
    let opens_list =
        |rest: &str| rest.trim_start().chars().next().is_none_or(|c| "{[]\"".contains(c));
    text.starts_with('{')
        || text
            .strip_prefix('[')
            .is_some_and(|rest| opens_list(rest) || text.trim_end().ends_with(']'))
}

pub(crate) fn read(text: &str, list_keys: &[&str]) -> Result<Table, ReadError> {
    let mut reader =
        Reader { table: Table::new(Source::Json), columns: HashMap::new(), last_row: Vec::new() };
    let mut has_list = false;
    for value in Deserializer::from_str(text).into_iter::<&RawValue>() {
        let value = value.map_err(|error| ReadError::new(format!("not valid JSON: {error}")))?;
        let fields = if value.get().starts_with('{') { fields(value)? } else { Vec::new() };
        let is_list = |(key, value): &(String, &RawValue)| {
            list_keys.contains(&key.to_lowercase().as_str()) && value.get().starts_with('[')
        };
        let inner = fields.iter().position(is_list);
        let list = inner.map(|at| fields[at].1).or(value.get().starts_with('[').then_some(value));
        if has_list
            || list.is_some() && !reader.table.rows.is_empty()
            || fields.iter().filter(|field| is_list(field)).count() > 1
        {
            return Err(ReadError::new("the file holds more than one list; keep one"));
        }
        let Some(list) = list else {
            if reader.table.rows.is_empty()
                && fields.iter().all(|(_, value)| value.get().starts_with(['[', '{']))
            {
                let keyed =
                    list_keys.first().map(|key| format!(", alone or under the key `{key}`"));
                return Err(ReadError::new(format!(
                    "expected a list of objects{}",
                    keyed.unwrap_or_default()
                )));
            }
            reader.add(value)?;
            continue;
        };
        has_list = true;
        let others = fields.iter().filter(|field| !is_list(field));
        reader.table.settings =
            others.map(|(key, value)| (key.to_lowercase(), plain(value))).collect();
        Deserializer::from_str(list.get())
            .deserialize_seq(Entries(&mut reader))
            .map_err(|error| ReadError::new(error.to_string()))??;
    }
    let Reader { mut table, columns, .. } = reader;
    let mut keys: Vec<_> = columns.into_iter().map(|(key, column)| (column, key)).collect();
    keys.sort_unstable();
    keys.iter().try_for_each(|(column, key)| table.push(*column, key, Kind::Text))?;
    table.keep_row(0, 0)?;
    table.rows.rotate_right(1);
    Ok(table)
}

struct Reader {
    table: Table,
    columns: HashMap<String, usize>,
    /// The last entry that had each column.
    last_row: Vec<u32>,
}

impl Reader {
    fn add(&mut self, entry: &RawValue) -> Result<(), ReadError> {
        let number = self.table.rows.len() as u32 + 1;
        if !entry.get().starts_with('{') {
            let found = quoted(entry.get());
            return Err(ReadError::new(format!(
                "entry {number}: expected an object with named fields, found {found}"
            )));
        }
        for (key, value) in fields(entry)? {
            let column = self.columns.get(&key).copied().unwrap_or_else(|| {
                self.last_row.push(0);
                self.columns.insert(key.clone(), self.columns.len());
                self.columns.len() - 1
            });
            if column >= MAX_COLUMNS {
                return Err(too_many(MAX_COLUMNS, "keys"));
            }
            if std::mem::replace(&mut self.last_row[column], number) == number {
                return Err(ReadError::new(format!(
                    "entry {number}: the key {} appears twice; keep one",
                    quoted(&key)
                )));
            }
            match value.get().as_bytes() {
                [b'"' | b'n', ..] => self.table.push(column, &plain(value), Kind::Text)?,
                _ => self.table.push(column, value.get(), Kind::Number)?,
            }
        }
        self.table.keep_row(number, 0)
    }
}

/// A string's content, nothing for null, and any other value as written.
fn plain(value: &RawValue) -> String {
    serde_json::from_str::<Option<String>>(value.get())
        .map_or_else(|_| value.get().to_owned(), Option::unwrap_or_default)
}

fn fields(object: &RawValue) -> Result<Vec<(String, &RawValue)>, ReadError> {
    Deserializer::from_str(object.get())
        .deserialize_map(Fields)
        .map_err(|error| ReadError::new(error.to_string()))
}

struct Fields;

impl<'de> Visitor<'de> for Fields {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut fields = Vec::new();
        while let Some(field) = map.next_entry()? {
            if fields.len() == MAX_COLUMNS {
                return Err(A::Error::custom(too_many(MAX_COLUMNS, "keys")));
            }
            fields.push(field);
        }
        Ok(fields)
    }
}

struct Entries<'a>(&'a mut Reader);

impl<'de> Visitor<'de> for Entries<'_> {
    type Value = Result<(), ReadError>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut result = Ok(());
        // The list is read to its end after a fault too, or serde would report that instead.
        while let Some(entry) = list.next_element()? {
            result = result.and_then(|()| self.0.add(entry));
        }
        Ok(result)
    }
}
