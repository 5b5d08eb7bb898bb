//! What people said of a session afterwards: a layer over it that is only ever added to.

use std::ops::Range;

use regrasp_signal::{Cue, Intent};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The audit entry of one answer that was entered or changed after its session.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct FormCorrection {
    /// Its place among the session's corrections, from 1.
    pub number: u32,
    /// ISO 8601, in UTC.
    pub made_at: String,
    /// Who made it.
    pub author: String,
    /// The key of the question.
    pub field: String,
    /// The answer before. Empty if there was none.
    pub old_value: String,
    /// The answer since. Empty if it was cleared.
    pub new_value: String,
    /// Why.
    pub reason: String,
}

/// An [`Amendment`] as it is stored and exported.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct AmendmentRecord {
    /// Its place among the session's amendments, from 1.
    pub number: u32,
    /// When it was made.
    pub made_at: String,
    /// Who made it.
    pub author: String,
    /// `note`, `exclusion`, `cue` or `withdrawal`.
    pub kind: String,
    /// The first sample that it is about, if it is about a stretch.
    pub start_sample: Option<u64>,
    /// The sample after the last.
    pub end_sample: Option<u64>,
    /// What a corrected cue really asked for.
    pub intent: Option<Intent>,
    /// The number of the amendment that it takes back.
    pub withdraws: Option<u32>,
    /// The note, or the reason.
    pub text: String,
}

impl AmendmentRecord {
    /// None if its kind is unknown, or lacks what that kind needs.
    pub fn typed(&self) -> Option<Amendment> {
        let change = match self.kind.as_str() {
            "note" => Change::Note,
            "exclusion" => Change::Exclusion,
            "cue" => Change::Cue { intent: self.intent? },
            "withdrawal" => Change::Withdrawal { of: self.withdraws? },
            _ => return None,
        };
        Some(Amendment {
            number: self.number,
            made_at: self.made_at.clone(),
            author: self.author.clone(),
            change,
            span: self.start_sample.zip(self.end_sample).map(|(start, end)| start..end),
            text: self.text.clone(),
        })
    }
}

/// What an amendment does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Change {
    /// Nothing but say something.
    Note,
    /// Keeps its stretch out of measures and training.
    Exclusion,
    /// Says what its stretch really asked for.
    Cue {
        /// What it asked for.
        intent: Intent,
    },
    /// Takes an earlier amendment back.
    Withdrawal {
        /// That amendment's number.
        of: u32,
    },
}

/// One thing that a reviewer said of a session.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Amendment {
    /// Its place among the session's amendments, from 1.
    pub number: u32,
    /// ISO 8601, in UTC.
    pub made_at: String,
    /// Who made it.
    pub author: String,
    /// What it does.
    pub change: Change,
    /// The samples that it is about, unless it is about the whole session or another amendment.
    pub span: Option<Range<u64>>,
    /// The note, or the reason.
    pub text: String,
}

/// A session's amendments, oldest first.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Amendments(Vec<Amendment>);

impl FromIterator<Amendment> for Amendments {
    fn from_iter<T: IntoIterator<Item = Amendment>>(amendments: T) -> Self {
        Self(amendments.into_iter().collect())
    }
}

impl Amendments {
    /// Every one, withdrawn or not.
    pub fn all(&self) -> &[Amendment] {
        &self.0
    }

    /// Those that count: neither withdrawn nor a withdrawal.
    pub fn standing(&self) -> impl Iterator<Item = &Amendment> {
        self.0.iter().filter(|amendment| {
            !matches!(amendment.change, Change::Withdrawal { .. }) && !self.is_withdrawn(amendment.number)
        })
    }

    /// Whether a later amendment took this one back.
    pub fn is_withdrawn(&self, number: u32) -> bool {
        self.0.iter().any(|later| later.change == Change::Withdrawal { of: number })
    }

    /// The stretches that are excluded. They may overlap.
    pub fn exclusions(&self) -> Vec<Range<u64>> {
        let exclusions = self.standing().filter(|amendment| amendment.change == Change::Exclusion);
        exclusions.filter_map(|amendment| amendment.span.clone()).collect()
    }

    /// The `cues` of the recording over `span`, with each correction laid over what came before it.
    pub fn corrected(&self, mut cues: Vec<Cue>, span: &Range<u64>) -> Vec<Cue> {
        for amendment in self.standing() {
            let (Change::Cue { intent }, Some(stretch)) = (amendment.change, &amendment.span) else { continue };
            let mut new = Cue { start: stretch.start.max(span.start), end: stretch.end.min(span.end), intent };
            if new.start >= new.end {
                continue;
            }
            // A correction that touches a cue of its own intent moves that cue's edge, and is not a second cue.
            for same in cues.iter().filter(|cue| cue.intent == intent) {
                if same.start <= new.end && new.start <= same.end {
                    (new.start, new.end) = (new.start.min(same.start), new.end.max(same.end));
                }
            }
            cues = cues_outside(&cues, std::slice::from_ref(&(new.start..new.end)));
            cues.insert(cues.partition_point(|cue| cue.start < new.start), new);
        }
        cues
    }

    /// What may be learned from `cues`: all that is not excluded.
    pub fn without_exclusions(&self, cues: &[Cue]) -> Vec<Cue> {
        cues_outside(cues, &self.exclusions())
    }
}

/// What `holes`, in any order, leave of `span`.
pub fn ranges_outside(span: Range<u64>, holes: &[Range<u64>]) -> Vec<Range<u64>> {
    let mut holes: Vec<_> = holes.iter().filter(|hole| !hole.is_empty()).collect();
    holes.sort_by_key(|hole| hole.start);
    let mut left = Vec::new();
    let mut from = span.start;
    for hole in holes {
        left.push(from..hole.start.min(span.end));
        from = from.max(hole.end);
    }
    left.push(from..span.end);
    left.retain(|range| !range.is_empty());
    left
}

fn cues_outside(cues: &[Cue], holes: &[Range<u64>]) -> Vec<Cue> {
    let parts = |&Cue { start, end, intent }: &Cue| {
        ranges_outside(start..end, holes).into_iter().map(move |part| Cue { start: part.start, end: part.end, intent })
    };
    cues.iter().flat_map(parts).collect()
}
