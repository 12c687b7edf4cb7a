//! Reads users' files in any encoding, separator and number format, and writes files atomically or under unused names.

pub mod cell;
mod names;
pub mod numbered;
pub mod outputs;
mod sheet;
pub mod text;
mod time_unit;
mod tolerant_csv;
pub mod user_file;

pub use names::{listed, position_by_name_or_number, short_name};
pub use sheet::{Cells, escape_csv_formula, read_rows};
pub use time_unit::TimeUnit;
pub use tolerant_csv::TolerantCsv;
