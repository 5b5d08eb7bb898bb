//! One recording of a session, with its samples and cues.

use std::ops::Range;

use regrasp_session::{Condition, Purpose};
use regrasp_signal::Cue;

/// One recording.
#[derive(Debug, Clone, PartialEq)]
pub struct RecordingRecord {
    /// Its number in the session, which no other has.
    pub number: u32,
    /// What it was for, if that is known.
    pub purpose: Option<Purpose>,
    /// Its condition, if that is known.
    pub condition: Option<Condition>,
    /// Why it is not to be used, if it was discarded.
    pub discarded: Option<String>,
    /// From its first sample to after its last.
    pub span: Range<u64>,
    /// The samples that arrived, in order. What they leave of `span` is a gap, and what lies outside it is ignored.
    pub stretches: Vec<Stretch>,
    /// Its cues in order, as corrected, and less what is excluded.
    pub cues: Vec<Cue>,
    /// The stretches that reviewers excluded. What lies outside `span` is ignored.
    pub excluded: Vec<Range<u64>>,
}

/// Consecutive samples.
#[derive(Debug, Clone, PartialEq)]
pub struct Stretch {
    /// The index of the first.
    pub first_sample: u64,
    /// Sample after sample, with a value per channel.
    pub values: Vec<f32>,
}

impl RecordingRecord {
    /// The samples inside the span, each with its index counted from the start of the recording.
    pub fn rows(&self, channels: usize) -> impl Iterator<Item = (u64, &[f32])> {
        let rows = (self.stretches.iter())
            .flat_map(move |stretch| (stretch.first_sample..).zip(stretch.values.chunks_exact(channels)));
        rows.filter(|(index, _)| self.span.contains(index)).map(|(index, row)| (index - self.span.start, row))
    }

    /// The number of samples that it would have without gaps.
    pub fn length(&self) -> u64 {
        self.span.end.saturating_sub(self.span.start)
    }

    /// The gaps, counted from the start of the recording.
    pub fn gaps(&self, channels: usize) -> Vec<Range<u64>> {
        let mut gaps = Vec::new();
        let mut due = 0;
        for index in self.rows(channels).map(|(index, _)| index).chain([self.length()]) {
            gaps.extend((index > due).then_some(due..index));
            due = index + 1;
        }
        gaps
    }

    /// The cues inside the span, counted from the start of the recording.
    pub fn own_cues(&self) -> Vec<Cue> {
        let cues = self.cues.iter().map(|cue| Cue { start: self.place(cue.start), end: self.place(cue.end), ..*cue });
        cues.filter(|cue| cue.start < cue.end).collect()
    }

    /// The excluded stretches inside the span, counted from the start of the recording.
    pub fn own_exclusions(&self) -> Vec<Range<u64>> {
        let stretches = self.excluded.iter().map(|stretch| self.place(stretch.start)..self.place(stretch.end));
        stretches.filter(|stretch| !stretch.is_empty()).collect()
    }

    fn place(&self, sample: u64) -> u64 {
        sample.saturating_sub(self.span.start).min(self.length())
    }
}
