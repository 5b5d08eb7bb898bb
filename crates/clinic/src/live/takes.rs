//! The session's recordings: the one under way, and what became of those before it.

use regrasp_session::{Condition, Motor, Purpose, Verdict};
use regrasp_signal::{Cue, Format, Frame, Intent, LabelledFrames, Patterns, Recording, Sample};
use regrasp_store::{Entry, StoredRecording};
use serde::Serialize;
use ts_rs::TS;

use super::learning::Kept;
use super::log::Log;

/// A cued recording that has ended.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct TakeView {
    /// Its place in the session, from 1.
    pub number: u32,
    /// What it was for.
    pub purpose: Purpose,
    /// Its condition.
    pub condition: Condition,
    /// What the therapist is told of it.
    pub verdict: String,
    /// Whether there is nothing to mend.
    pub is_good: bool,
    /// Whether it is used.
    pub is_kept: bool,
}

struct Take {
    number: u32,
    purpose: Purpose,
    condition: Condition,
    start: u64,
    /// Empty unless it is to be learned from, so that live control takes no more memory the longer it runs.
    samples: Vec<(u64, Sample)>,
    cues: Vec<Cue>,
    poor_samples: u64,
}

impl Take {
    fn is_cued(&self) -> bool {
        !matches!(self.purpose, Purpose::Practice | Purpose::Live)
    }
}

pub(super) struct Takes {
    format: Format,
    count: u32,
    current: Option<Take>,
    pub(super) ended: Vec<TakeView>,
    /// The typical envelope of each intent in the support set.
    pub(super) patterns: Option<[Frame; 3]>,
}

impl Takes {
    pub(super) fn new(format: Format, count: u32) -> Self {
        Self { format, count, current: None, ended: Vec::new(), patterns: None }
    }

    /// Takes back a recording of a resumed session.
    pub(super) fn restore(&mut self, stored: &StoredRecording) -> Kept {
        self.judge(stored.number, stored.purpose, stored.condition, &stored.recording, (0.0, 0.0))
    }

    pub(super) fn start(&mut self, purpose: Purpose, planned: Condition, sample: u64, log: &Log) {
        self.count += 1;
        // The motor counts as on only once it has been armed.
        let condition = Condition { motor: Motor::Off, ..planned };
        log.write_at(sample, Entry::RecordingStarted(self.count, purpose, planned));
        self.current = Some(Take {
            number: self.count,
            purpose,
            condition,
            start: sample,
            samples: Vec::new(),
            cues: Vec::new(),
            poor_samples: 0,
        });
    }

    pub(super) fn push(&mut self, index: u64, sample: Sample, has_contact: bool, is_armed: bool) {
        let Some(take) = self.current.as_mut().filter(|take| index >= take.start) else { return };
        if is_armed {
            take.condition.motor = Motor::On;
        }
        if take.is_cued() {
            take.samples.push((index, sample));
            take.poor_samples += u64::from(!has_contact);
        }
    }

    pub(super) fn start_cue(&mut self, intent: Intent, sample: u64, late: std::time::Duration, log: &Log) {
        let Some(take) = &mut self.current else { return };
        log.write_at(sample, Entry::CueStarted { recording: take.number, intent, late });
        take.cues.push(Cue { start: sample, end: sample, intent });
    }

    pub(super) fn end_cue(&mut self, sample: u64, log: &Log) {
        log.write_at(sample, Entry::CueEnded);
        if let Some(cue) = self.current.as_mut().and_then(|take| take.cues.last_mut()) {
            cue.end = sample.max(cue.start);
        }
    }

    /// Closes the recording, and gives it if it is to be learned from.
    pub(super) fn end(&mut self, sample: u64, discarded: Option<String>, log: &mut Log) -> Option<Kept> {
        let take = self.current.take()?;
        let Take { number, purpose, condition, .. } = take;
        // Its samples go first, so that no crash leaves a kept recording without its end.
        log.flush();
        let kept = match discarded {
            Some(reason) => {
                let verdict = format!("Not kept. {reason}");
                self.ended.push(TakeView { number, purpose, condition, verdict, is_good: false, is_kept: false });
                log.write(Entry::RecordingDiscarded(number, reason));
                None
            }
            None if take.is_cued() => {
                let (expected, arrived) = (sample.saturating_sub(take.start).max(1) as f64, take.samples.len() as f64);
                let shares = (1.0 - arrived / expected, take.poor_samples as f64 / expected);
                let recording = Recording::closed_up(self.format, &take.samples, &take.cues);
                Some(self.judge(number, purpose, condition, &recording, shares))
            }
            None => None,
        };
        let verdict = kept.as_ref().and(self.ended.last()).map(|ended| ended.verdict.clone());
        log.write_at(sample, Entry::RecordingEnded { number, condition, verdict });
        kept
    }

    /// Marks the recording that ended last as not to be used, and gives its number.
    pub(super) fn discard_last(&mut self, reason: &str, log: &Log) -> Option<u32> {
        let last = self.ended.last_mut()?;
        last.is_kept = false;
        log.write(Entry::RecordingDiscarded(last.number, format!("{reason} {}", last.verdict)));
        (last.verdict, last.is_good) = (format!("Not kept, and to be recorded again. {}", last.verdict), false);
        Some(last.number)
    }

    fn judge(
        &mut self,
        number: u32,
        purpose: Purpose,
        condition: Condition,
        recording: &Recording,
        (lost, poor): (f64, f64),
    ) -> Kept {
        let frames = LabelledFrames::from(recording);
        let patterns = Patterns::of(&frames);
        let verdict = Verdict::of(patterns.as_ref(), lost, poor);
        if purpose == Purpose::Support {
            self.patterns = patterns.map(|patterns| Intent::ALL.map(|intent| patterns.level(intent)));
        }
        let is_good = verdict == Verdict::Good;
        self.ended.push(TakeView { number, purpose, condition, verdict: verdict.to_string(), is_good, is_kept: true });
        Kept { number, purpose, condition, frames: frames.into() }
    }
}
