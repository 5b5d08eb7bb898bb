//! The session's recordings: the one under way, and what became of those before it.

use std::time::Duration;

use regrasp_session::{Arm, Condition, Motor, Purpose, Verdict};
use regrasp_signal::{Cue, EffortMeter, Format, Frame, Intent, LabelledFrames, Patterns, Recording, Sample};
use regrasp_store::{Entry, StoredRecording};
use serde::Serialize;
use ts_rs::TS;

use super::feed::Arrival;
use super::learning::Kept;
use super::log::Log;

/// A cued recording that has ended.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct EndedRecording {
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
    /// Whether the first model would learn from a poor attempt, so that the round is better made again.
    pub offers_another_round: bool,
}

/// The shares of a recording's samples that were lost, and that had a pod without contact.
#[derive(Clone, Copy, Default)]
struct Flaws {
    lost_share: f64,
    poor_contact_share: f64,
}

struct OpenRecording {
    number: u32,
    purpose: Purpose,
    condition: Condition,
    start: u64,
    /// Empty unless it is to be learned from, so that live control takes no more memory the longer it runs.
    samples: Vec<(u64, Sample)>,
    cues: Vec<Cue>,
    poor_samples: u64,
    effort: Option<EffortMeter>,
}

pub(super) struct Recorder {
    format: Format,
    /// The number of the newest recording, which may be under way.
    pub(super) count: u32,
    current: Option<OpenRecording>,
    pub(super) ended: Vec<EndedRecording>,
    /// The typical envelope of each intent in the support set.
    pub(super) patterns: Option<[Frame; 3]>,
    /// A good rehearsal, with its number, for the support set to be held against.
    rehearsal: Option<(u32, Patterns)>,
}

impl Recorder {
    pub(super) fn new(format: Format, count: u32) -> Self {
        Self { format, count, current: None, ended: Vec::new(), patterns: None, rehearsal: None }
    }

    /// Takes back a recording of a resumed session.
    pub(super) fn restore(&mut self, stored: &StoredRecording) -> Kept {
        self.keep(stored.number, stored.purpose, stored.condition, &stored.recording, Flaws::default())
    }

    pub(super) fn is_recording(&self) -> bool {
        self.current.is_some()
    }

    /// How hard the wearer is trying, during a rehearsal.
    pub(super) fn effort(&self) -> Option<f32> {
        Some(self.current.as_ref()?.effort.as_ref()?.effort())
    }

    pub(super) fn start(&mut self, purpose: Purpose, planned: Condition, sample: u64, log: &Log) {
        self.count += 1;
        log.write_at(sample, Entry::RecordingStarted(self.count, purpose, planned));
        self.current = Some(OpenRecording {
            number: self.count,
            purpose,
            // The motor counts as on only once it has been armed.
            condition: Condition { motor: Motor::Off, ..planned },
            start: sample,
            samples: Vec::new(),
            cues: Vec::new(),
            poor_samples: 0,
            effort: (purpose == Purpose::Rehearsal).then(EffortMeter::default),
        });
    }

    pub(super) fn push(&mut self, arrival: &Arrival, has_contact: bool, is_armed: bool) {
        let Some(recording) = self.current.as_mut().filter(|recording| arrival.index >= recording.start) else {
            return;
        };
        if is_armed {
            recording.condition.motor = Motor::On;
        }
        if recording.purpose.is_cued() {
            recording.samples.push((arrival.index, arrival.sample));
            recording.poor_samples += u64::from(!has_contact);
        }
        if let Some(meter) = &mut recording.effort {
            let is_attempt = recording.cues.last().is_some_and(|cue| cue.intent != Intent::Relax);
            arrival.frames.iter().for_each(|frame| meter.push(frame, is_attempt));
        }
    }

    pub(super) fn start_cue(&mut self, intent: Intent, sample: u64, late: Duration, log: &Log) {
        let Some(recording) = &mut self.current else { return };
        log.write_at(sample, Entry::CueStarted { recording: recording.number, intent, late });
        recording.cues.push(Cue { start: sample, end: sample, intent });
    }

    pub(super) fn end_cue(&mut self, sample: u64, log: &Log) {
        log.write_at(sample, Entry::CueEnded);
        if let Some(cue) = self.current.as_mut().and_then(|recording| recording.cues.last_mut()) {
            cue.end = sample.max(cue.start);
        }
    }

    /// Closes the recording, and gives it if it is to be learned from.
    pub(super) fn end(&mut self, sample: u64, discarded: Option<String>, log: &mut Log) -> Option<Kept> {
        let OpenRecording { number, purpose, condition, start, samples, cues, poor_samples, .. } =
            self.current.take()?;
        // Its samples go first, so that no crash leaves a kept recording without its end.
        log.flush();
        let kept = match discarded {
            Some(reason) => {
                self.ended.push(EndedRecording {
                    number,
                    purpose,
                    condition,
                    verdict: format!("Not kept. {reason}"),
                    is_good: false,
                    is_kept: false,
                    offers_another_round: false,
                });
                log.write(Entry::RecordingDiscarded(number, reason));
                None
            }
            None if purpose.is_cued() => {
                let expected = sample.saturating_sub(start).max(1) as f64;
                let flaws = Flaws {
                    lost_share: 1.0 - samples.len() as f64 / expected,
                    poor_contact_share: poor_samples as f64 / expected,
                };
                Some(self.keep(number, purpose, condition, &Recording::closed_up(self.format, &samples, &cues), flaws))
            }
            None => None,
        };
        let verdict = kept.as_ref().and(self.ended.last()).map(|ended| ended.verdict.clone());
        log.write_at(sample, Entry::RecordingEnded { number, condition, verdict });
        kept
    }

    /// Marks the newest recording that was kept as not to be used, and gives its number.
    pub(super) fn discard_last(&mut self, reason: &str, log: &Log) -> Option<u32> {
        let last = self.ended.iter_mut().rfind(|ended| ended.is_kept)?;
        log.write(Entry::RecordingDiscarded(last.number, format!("{reason} {}", last.verdict)));
        last.verdict = format!("Not kept, and to be recorded again. {}", last.verdict);
        (last.is_kept, last.is_good, last.offers_another_round) = (false, false, false);
        self.rehearsal.take_if(|(number, _)| *number == last.number);
        Some(last.number)
    }

    fn keep(&mut self, number: u32, purpose: Purpose, condition: Condition, made: &Recording, flaws: Flaws) -> Kept {
        let frames = LabelledFrames::from(made);
        let patterns = Patterns::of(&frames);
        let verdict = self.judge(purpose, condition, patterns.as_ref(), flaws);
        match purpose {
            Purpose::Rehearsal => {
                self.rehearsal = patterns.filter(|_| verdict.is_good()).map(|patterns| (number, patterns));
            }
            Purpose::Support => {
                self.patterns = patterns.map(|patterns| Intent::ALL.map(|intent| patterns.level(intent)));
            }
            _ => {}
        }
        self.ended.push(EndedRecording {
            number,
            purpose,
            condition,
            verdict: verdict.to_string(),
            is_good: verdict.is_good(),
            is_kept: true,
            offers_another_round: !verdict.is_good() && matches!(purpose, Purpose::Rehearsal | Purpose::Support),
        });
        Kept { number, purpose, condition, frames: frames.into() }
    }

    fn judge(&self, purpose: Purpose, condition: Condition, patterns: Option<&Patterns>, flaws: Flaws) -> Verdict {
        if condition.arm == Arm::Moving {
            return Verdict::of_moving(flaws.lost_share, flaws.poor_contact_share);
        }
        let rehearsed = self.rehearsal.as_ref().map(|(_, patterns)| patterns);
        match (Verdict::of(patterns, flaws.lost_share, flaws.poor_contact_share), patterns, purpose) {
            (Verdict::Good, Some(patterns), Purpose::Rehearsal) => Verdict::of_attempts(patterns, None),
            (Verdict::Good, Some(patterns), Purpose::Support) => Verdict::of_attempts(patterns, rehearsed),
            (verdict, ..) => verdict,
        }
    }
}
