//! Tables of figures, whatever their format.

/// Tables, after some paragraphs on how they were measured.
pub(crate) struct Report {
    pub(crate) preface: Vec<String>,
    pub(crate) tables: Vec<Table>,
}

/// In every text, `_` starts a subscript that runs to the end of the word.
pub(crate) struct Table {
    pub(crate) title: String,
    /// The headings of the columns that name a row.
    pub(crate) keys: Vec<&'static str>,
    pub(crate) groups: Vec<Group>,
    pub(crate) rows: Vec<Row>,
    pub(crate) notes: Vec<String>,
}

/// The columns of one method.
pub(crate) struct Group {
    pub(crate) name: &'static str,
    pub(crate) columns: Vec<&'static str>,
}

pub(crate) struct Row {
    pub(crate) keys: Vec<String>,
    /// For each group, one cell for each column.
    pub(crate) cells: Vec<Vec<Cell>>,
}

#[derive(Clone, Default)]
pub(crate) struct Cell {
    pub(crate) text: String,
    /// The figure before rounding.
    pub(crate) value: Option<f64>,
    pub(crate) is_best: bool,
}

impl Table {
    /// The rows' keys, with the first left blank where it repeats the row above.
    pub(super) fn keys_in_blocks(&self) -> impl Iterator<Item = Vec<&str>> {
        self.rows.iter().enumerate().map(|(at, row)| {
            let mut keys: Vec<_> = row.keys.iter().map(String::as_str).collect();
            if at > 0 && self.rows[at - 1].keys[0] == keys[0] {
                keys[0] = "";
            }
            keys
        })
    }
}

impl Cell {
    /// A figure that never shows as zero unless it is.
    pub(crate) fn number(value: f64, decimals: usize) -> Self {
        let unit = 0.1_f64.powi(decimals as i32);
        let text = if value > 1e-7 && value < unit / 2.0 {
            format!("<{unit:.decimals$}")
        } else {
            format!("{value:.decimals$}")
        };
        Self { text, value: Some(value), is_best: false }
    }

    /// Blank where the system does not tell.
    pub(crate) fn mebibytes(bytes: Option<u64>) -> Self {
        bytes.map_or_else(Self::default, |bytes| Self::number(bytes as f64 / f64::from(1 << 20), 0))
    }

    pub(crate) fn mark(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    sum / f64::from(count)
}

pub(crate) fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    mean(values.map(f64::ln)).exp()
}
