//! Tables as people keep them: from the bytes of a CSV, TSV, xlsx, xls, ods or JSON file to
//! cells, and from cells to exact numbers, lengths of time and dates.
//!
//! A [`Document`] gives a [`Table`], in which the caller's knowledge of column names finds the
//! [`Header`]; a program with [`Value`]s of its own calls [`Table::of_values`]. The [`Body`] under it reads a [`Column`] at a time, [`Cell`] by cell.
//!
//! What could be read in two ways is refused, with the place, the cause and a remedy, and what is
//! passed over is told in [`Remarks`]. Each [`Remark`] is also data, with the settings that would mend it.
//!
//! ```
//! use pwc_table::{Body, Cell, Column, Document, Header, Options, Remarks, Unit};
//!
//! let bytes = b"Week 9\nPart;Price (EUR);Drying\nLid;1.250;1h 30min\nHinge;0,5;0:45";
//! let is_price = |cell: &Cell| cell.key() == "price";
//! let score = |row: &[Cell]| row.iter().filter(|cell| is_price(cell)).count();
//!
//! let remarks = &mut Remarks::default();
//! let table = Document::open(bytes, Options::default(), remarks)?.into_table(&score, remarks)?;
//! let header = Header::find(&table, &score).ok_or("the file is empty")?;
//! let [price, drying] = [1, 2].map(|index| Column::new(header.cells()[index]));
//! let mut body = Body::new(&header, price, remarks)?;
//! assert_eq!(remarks.notes, ["row 2 is the header; the rows above it are not read"]);
//!
//! // `0,5` shows that the point in `1.250` groups digits.
//! body.settle_mark(&[price], None, None);
//! let prices = body.values(price, None, remarks, Cell::number)?;
//! assert_eq!(prices, ["1250".parse()?, "0.5".parse()?]);
//!
//! let times = body.values(drying, None, remarks, |cell| cell.duration(Unit::Hour))?;
//! assert_eq!((times[0].value, times[0].unit), ("90".parse()?, Some(Unit::Minute)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod aligned;
mod body;
mod cell;
mod column;
mod dates;
mod decode;
mod delimited;
mod document;
mod duration;
mod excerpt;
mod header;
mod heading;
mod json;
mod mention;
mod message;
mod moment;
mod names;
mod number;
mod ratio;
mod remark;
mod table;
mod two_rows;
mod unit;
mod value;
mod workbook;
mod zone;

pub use body::Body;
pub use cell::Cell;
pub use column::Column;
pub use dates::DateOrder;
pub use document::{Document, Options};
pub use duration::Amount;
pub use excerpt::Excerpt;
pub use header::{Header, HeaderScore};
#[doc(hidden)]
pub use heading::{Heading, Part, Thing};
pub use mention::Mention;
#[doc(hidden)]
pub use mention::for_a_shell;
pub use message::{Fault, ReadError, listed, quoted};
pub use moment::Moment;
pub use number::DecimalMark;
pub use ratio::Ratio;
pub use remark::{ColumnUse, Remark, Remarks, Severity};
pub use table::{Source, Table};
pub use unit::Unit;
pub use value::Value;
pub use zone::Zone;
