//! Columns that spaces keep apart, as commands print them.

use crate::cell::{Cell, Kind};
use crate::header::HeaderScore;
use crate::message::ReadError;
use crate::table::{Source, Table};

/// A command may print a line or two, such as the date, before its header.
const TOP_LINES: usize = 3;

/// Text whose header has a run of dashes under each name, or is all in capitals.
pub(crate) struct Aligned<'a> {
    text: &'a str,
    /// The number of lines above the header.
    above: usize,
    split: Split,
}

enum Split {
    /// Where each column starts, in characters.
    At(Vec<usize>),
    /// Into so many words, of which the last may be a remark in brackets.
    Words(usize),
}

impl<'a> Aligned<'a> {
    pub(crate) fn find(text: &'a str, score: HeaderScore) -> Option<Self> {
        let next_lines = text.lines().skip(1).chain([""]);
        text.lines().zip(next_lines).take(TOP_LINES).enumerate().find_map(
            |(above, (line, next))| {
                if [line, next].iter().any(|line| line.contains(['\t', ';', '|']))
                    || line.contains(',')
                {
                    return None;
                }
                let split = if next.contains('-') && next.chars().all(|c| "- ".contains(c)) {
                    let starts = next.match_indices(" -").map(|(space, _)| space + 1);
                    Split::At([0].into_iter().chain(starts).collect())
                } else if !line.contains(char::is_lowercase) {
                    Split::Words(line.split_whitespace().count())
                } else {
                    return None;
                };
                let names = split.fields(line).into_iter().enumerate();
                let cells = names.map(|(column, name)| Cell { column, ..Cell::of(name.trim()) });
                // `JOB DURATION` is the header of a single column.
                (score(&Vec::from_iter(cells)) > 1 && score(&[Cell::of(line)]) == 0)
                    .then_some(Self { text, above, split })
            },
        )
    }

    pub(crate) fn read(&self) -> Result<Table, ReadError> {
        let mut table = Table::new(Source::Delimited(b' '));
        for (number, line) in (1..).zip(self.text.lines()).skip(self.above) {
            if line.chars().all(|c| "- ".contains(c)) {
                continue;
            }
            let fields = self.split.fields(line);
            if let Split::Words(count) = self.split
                && fields.len() != count
            {
                return Err(ReadError::new(format!(
                    "row {number}: {} words stand under {count} names, so the columns are not clear; \
                     put `|` or commas between them",
                    fields.len()
                )));
            }
            for (column, field) in fields.iter().enumerate() {
                table.push(column, field, Kind::Text)?;
            }
            table.end_row(number, fields.len())?;
        }
        Ok(table)
    }
}

impl Split {
    fn fields<'a>(&self, line: &'a str) -> Vec<&'a str> {
        match self {
            Self::At(starts) => {
                let mut rest = line;
                let widths = starts.windows(2).map(|pair| pair[1] - pair[0]).chain([usize::MAX]);
                let field = |width| {
                    let end = rest.char_indices().nth(width).map_or(rest.len(), |(end, _)| end);
                    let field;
                    (field, rest) = rest.split_at(end);
                    (!field.is_empty()).then_some(field)
                };
                widths.map_while(field).collect()
            }
            Self::Words(_) => {
                let remark = line.find(" (").filter(|_| line.trim_end().ends_with(')'));
                let (words, remark) = line.split_at(remark.unwrap_or(line.len()));
                words.split_whitespace().chain((!remark.is_empty()).then_some(remark)).collect()
            }
        }
    }
}
