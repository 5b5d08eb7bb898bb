//! A cue column as it is written, before anything is known of its meaning.

use thiserror::Error;

use crate::error::listed;

/// No cue is shorter, which tells cues from markers and from signals.
pub(crate) const SHORTEST_CUE_ROWS: usize = 10;

/// What the numbers in a cue column are known to mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Numbering {
    /// The column's name promises 0 relax, 1 open and 2 close.
    Regrasp,
    /// Taken in the same way, with a note, if no other number appears.
    Likely,
    /// Public data sets use this name for their own lists of movements.
    Foreign,
}

/// One of the different values in a cue column.
pub(crate) struct Label {
    pub text: String,
    pub first_line: u32,
}

/// The label of each row.
pub(crate) struct Labels {
    /// The column as a message names it.
    pub title: String,
    pub numbering: Numbering,
    /// At most 255, so that a row takes one byte.
    pub distinct: Vec<Label>,
    /// Per row, an index into `distinct`, or one past its end for a label that no longer fitted.
    pub rows: Vec<u8>,
}

impl Labels {
    pub(crate) fn new(title: String, numbering: Numbering) -> Self {
        Self { title, numbering, distinct: Vec::new(), rows: Vec::new() }
    }

    pub(crate) fn push(&mut self, text: &str, line: u32) {
        let index = self.distinct.iter().position(|label| label.text == text).unwrap_or(self.distinct.len());
        if index == self.distinct.len() && index < usize::from(u8::MAX) {
            self.distinct.push(Label { text: text.to_owned(), first_line: line });
        }
        self.rows.push(index as u8);
    }
}

/// A file has labels, but nothing says which intents they stand for. The file is still read, without cues.
#[derive(Debug, Clone, Error)]
#[error("no cues are read: {place} {values}, whose meaning is not known. Give it like --cues {example}")]
pub(crate) struct UnknownCues {
    place: String,
    values: String,
    example: &'static str,
}

impl UnknownCues {
    pub(crate) fn in_column(labels: &Labels) -> Self {
        let values = listed(labels.distinct.iter().map(|label| label.text.as_str()));
        Self { place: format!("{} holds", labels.title), values, example: "relax=0,open=2,close=7" }
    }

    /// Brief markers with 0 between them, where 0 is therefore no cue.
    pub(crate) fn in_markers(labels: &Labels) -> Self {
        let place = format!("{} has 0 between brief markers, and holds", labels.title);
        Self { place, example: "relax=1,open=2,close=3, without 0", ..Self::in_column(labels) }
    }

    pub(crate) fn in_annotations(texts: Vec<&str>) -> Self {
        Self { place: "the annotations are".into(), values: listed(texts), example: "relax=T0,open=T1,close=T2" }
    }

    pub(crate) fn in_classes(names: Vec<&str>) -> Self {
        Self { place: "the classes are".into(), values: listed(names), example: "relax=2,open=1,close=0" }
    }
}
