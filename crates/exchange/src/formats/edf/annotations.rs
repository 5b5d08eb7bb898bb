//! The annotations of EDF+ and BDF+: the time of each record, cues, and stretches that hold no samples.

use std::ops::Range;

use regrasp_signal::Cue;

use super::header::{Header, damaged};
use crate::error::{Problem, excerpt, listed};
use crate::options::cue_codes::{CueCodes, intent_of_name};
use crate::table::UnknownCues;

/// Marks filler where samples were lost. MNE uses this name, and leaves out whatever starts with `BAD`.
pub(crate) const GAP: &str = "BAD_ACQ_SKIP";
/// Marks the filler that completes the last record.
pub(crate) const PADDING: &str = "BAD_PADDING";
/// Marks samples that a reviewer excluded. They are in the file as they came.
pub(crate) const EXCLUDED: &str = "BAD_EXCLUDED";
/// Starts what Regrasp says about the whole file.
pub(crate) const REMARK: &str = "Regrasp: ";
/// Follows an onset that has a duration.
pub(crate) const DURATION_MARK: char = '\x15';
/// Follows the times, and each text.
pub(crate) const TEXT_MARK: char = '\x14';
const MAX_ANNOTATIONS: usize = 5_000_000;
/// About three centuries.
const MAX_ONSET_S: f64 = 1e10;
/// By how much rounding may make one record seem to overlap the next.
const OVERLAP_TOLERANCE_S: f64 = 1e-6;

struct Annotation {
    onset_s: f64,
    duration_s: Option<f64>,
    text: String,
}

/// Times count from the first sample.
pub(super) struct Annotations {
    /// When each record starts.
    pub record_starts_s: Vec<f64>,
    /// In order of onset.
    all: Vec<Annotation>,
}

impl Annotations {
    pub(super) fn parse(header: &Header, records: &[u8]) -> Result<Self, Problem> {
        let mut starts_s = Vec::new();
        let mut all = Vec::new();
        let signals: Vec<_> = header.signals.iter().filter(|signal| signal.is_annotations()).collect();
        for (record, number) in records.chunks_exact(header.record_bytes()).zip(1..) {
            // The onset of a record's first list is the time of the record.
            let mut stated_start_s = None;
            let lists = signals.iter().flat_map(|signal| header.part(signal, record).split(|&byte| byte == 0));
            for list in lists.filter(|list| !list.is_empty()) {
                let list = String::from_utf8_lossy(list);
                let mut texts = list.split(TEXT_MARK);
                let Some((onset_s, duration_s)) = texts.next().and_then(times) else {
                    return Err(damaged(format!("record {number} has the annotation {}", excerpt(&list))));
                };
                stated_start_s = stated_start_s.or(Some(onset_s));
                let texts = texts.map(str::trim).filter(|text| !text.is_empty()).take(MAX_ANNOTATIONS);
                all.extend(texts.map(|text| Annotation { onset_s, duration_s, text: text.to_owned() }));
                if all.len() >= MAX_ANNOTATIONS {
                    return Err(Problem::TooLarge(format!("{MAX_ANNOTATIONS} annotations")));
                }
            }
            let start_s = next_record_start_s(header, &starts_s, stated_start_s);
            starts_s.push(start_s.ok_or_else(|| damaged(format!("record {number} has no time after the one before")))?);
        }
        let first_s = starts_s.first().copied().unwrap_or_default();
        starts_s.iter_mut().for_each(|start_s| *start_s -= first_s);
        all.iter_mut().for_each(|annotation| annotation.onset_s -= first_s);
        all.sort_by(|one, other| one.onset_s.total_cmp(&other.onset_s));
        Ok(Self { record_starts_s: starts_s, all })
    }

    /// The times that hold filler, in order of their starts.
    pub(super) fn filler_s(&self) -> impl Iterator<Item = Range<f64>> {
        let filler = self.all.iter().filter(|annotation| annotation.is_filler());
        filler.map(|annotation| annotation.onset_s..annotation.onset_s + annotation.duration_s.unwrap_or_default())
    }

    pub(super) fn remarks(&self) -> impl Iterator<Item = &str> {
        self.all.iter().filter_map(|annotation| annotation.text.strip_prefix(REMARK))
    }

    /// The cues, or why there are none. `row_at` gives the first row at or after a time.
    pub(super) fn cues(
        &self,
        row_at: impl Fn(f64) -> u64,
        codes: Option<&CueCodes>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Cue>, UnknownCues> {
        let marks: Vec<_> =
            self.all.iter().filter(|mark| !mark.is_filler() && !mark.text.starts_with(REMARK)).collect();
        let mut cues = Vec::<Cue>::new();
        let mut others = Vec::new();
        for mark in &marks {
            let Some(intent) = intent_of_name(&mark.text, codes) else {
                others.push(mark.text.as_str());
                continue;
            };
            // Any later mark may name another movement, so a cue without a length stops there.
            let next = marks.get(marks.partition_point(|other| other.onset_s <= mark.onset_s));
            let end_s = match mark.duration_s {
                Some(duration_s) if duration_s > 0.0 => mark.onset_s + duration_s,
                _ => next.map_or(f64::INFINITY, |next| next.onset_s),
            };
            let start = row_at(mark.onset_s);
            if let Some(last) = cues.last_mut() {
                last.end = last.end.min(start);
            }
            cues.push(Cue { start, end: row_at(end_s), intent });
        }
        cues.retain(|cue| cue.start < cue.end);
        if others.is_empty() {
            return Ok(cues);
        }
        if cues.is_empty() {
            return Err(UnknownCues::in_annotations(others));
        }
        let count = others.len();
        notes.push(format!("annotations that are not relax, open or close: {count}, such as {}", listed(others)));
        Ok(cues)
    }
}

impl Annotation {
    fn is_filler(&self) -> bool {
        self.text == GAP || self.text == PADDING
    }
}

/// When the record after those of `earlier_s` starts. None if a discontinuous file gives no time, or too early a one.
fn next_record_start_s(header: &Header, earlier_s: &[f64], stated_s: Option<f64>) -> Option<f64> {
    let Some((first_s, last_s)) = earlier_s.first().zip(earlier_s.last()) else {
        return Some(stated_s.unwrap_or_default());
    };
    if !header.discontinuous {
        return Some(first_s + earlier_s.len() as f64 * header.record_s);
    }
    let earliest_s = last_s + header.record_s;
    stated_s.filter(|&stated_s| stated_s > earliest_s - OVERLAP_TOLERANCE_S).map(|stated_s| stated_s.max(earliest_s))
}

/// The onset and the duration that a list of annotations starts with.
fn times(text: &str) -> Option<(f64, Option<f64>)> {
    let seconds = |text: &str| text.parse().ok().filter(|seconds: &f64| seconds.abs() < MAX_ONSET_S);
    match text.split_once(DURATION_MARK) {
        Some((onset, duration)) => Some((seconds(onset)?, Some(seconds(duration)?))),
        None => Some((seconds(text)?, None)),
    }
}
