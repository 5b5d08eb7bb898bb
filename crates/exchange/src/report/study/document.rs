//! Text, tables and plots as plain data, which the window draws and a PDF prints.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// A report of any length.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Document {
    /// What it is.
    pub title: String,
    /// What a reader must not miss, such as that the data is simulated.
    pub warning: Option<String>,
    /// Its contents in order.
    pub blocks: Vec<Block>,
}

/// One part of a document.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Block {
    /// Starts a section.
    Heading { text: String },
    /// A paragraph.
    Text { text: String },
    /// Rows of cells under the names of their columns.
    Table { columns: Vec<String>, rows: Vec<Vec<String>> },
    /// Up to six curves on common axes.
    Lines { title: String, x_label: String, y_label: String, lines: Vec<Line> },
    /// Up to six series of bars, side by side in each group.
    Bars { title: String, y_label: String, groups: Vec<String>, series: Vec<Bars> },
}

/// A curve.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Line {
    /// Its name in the key.
    pub name: String,
    /// Its x and y, from left to right.
    pub points: Vec<(f64, f64)>,
}

/// A series of bars.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Bars {
    /// Its name in the key.
    pub name: String,
    /// One for each group.
    pub values: Vec<f64>,
    /// The ends of each bar's whisker, or none at all.
    pub intervals: Vec<(f64, f64)>,
}
