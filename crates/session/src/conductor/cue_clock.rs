//! The cues of one running step: shown by the time, and laid on the sample clock.

use std::collections::VecDeque;
use std::time::Duration;

use regrasp_signal::{Format, Intent};
use serde::Serialize;
use ts_rs::TS;

use super::cues::TimedCue;
use super::script::Passage;
use super::{Moment, Progress};
use crate::ArmMovement;

/// The cue on show.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
pub struct CueStatus {
    /// What is asked for.
    pub intent: Intent,
    /// The movement of the arm that is led meanwhile.
    pub movement: Option<ArmMovement>,
    /// How long it has been shown.
    pub shown_s: f64,
    /// How long it has left.
    pub left_s: f64,
    /// Its place in the step, from 1.
    pub number: usize,
    /// The cues in the step.
    pub count: usize,
    /// The cue after it.
    pub next: Option<Intent>,
    /// The movement of the cue after it.
    pub next_movement: Option<ArmMovement>,
}

#[derive(Debug, Clone, Copy)]
struct PlannedCue {
    intent: Intent,
    movement: Option<ArmMovement>,
    start: Duration,
    end: Duration,
}

/// Counts through one step. A replay's step is counted in its file's samples, and any other in time.
#[derive(Debug, Clone)]
pub(super) struct CueClock {
    cues: Vec<PlannedCue>,
    length: Duration,
    replayed: Option<(Format, u64)>,
    elapsed: Duration,
    last_tick: Duration,
    /// Cues before this one have ended.
    current: usize,
    showing: bool,
}

impl CueClock {
    pub(super) fn timed(now: Duration, cues: Vec<TimedCue>) -> Self {
        let mut clock = Self::uncued(now, Duration::ZERO);
        for TimedCue { intent, movement, length } in cues {
            clock.cues.push(PlannedCue { intent, movement, start: clock.length, end: clock.length + length });
            clock.length += length;
        }
        clock
    }

    pub(super) fn uncued(now: Duration, length: Duration) -> Self {
        Self {
            cues: Vec::new(),
            length,
            replayed: None,
            elapsed: Duration::ZERO,
            last_tick: now,
            current: 0,
            showing: false,
        }
    }

    pub(super) fn replayed(now: Duration, passage: &Passage) -> Self {
        let offset = |sample: u64| Duration::from_secs_f64(passage.format.seconds(sample - passage.samples.start));
        let planned = passage.cues.iter().map(|cue| PlannedCue {
            intent: cue.intent,
            movement: None,
            start: offset(cue.start),
            end: offset(cue.end),
        });
        Self {
            cues: planned.collect(),
            replayed: Some((passage.format, passage.samples.start)),
            ..Self::uncued(now, offset(passage.samples.end))
        }
    }

    /// Lets time pass without counting it.
    pub(super) fn hold(&mut self, now: Duration) {
        self.last_tick = now;
    }

    pub(super) fn advance(&mut self, moment: Moment, progress: &mut VecDeque<Progress>) {
        self.elapsed = match self.replayed {
            Some((format, first)) => Duration::from_secs_f64(format.seconds(moment.received.saturating_sub(first))),
            None => self.elapsed + moment.time.saturating_sub(self.last_tick),
        };
        self.last_tick = moment.time;

        while let Some(&cue) = self.cues.get(self.current).filter(|cue| cue.start <= self.elapsed) {
            if !self.showing {
                let late = self.elapsed - cue.start;
                let sample = self.sample_at(cue.start, moment.measuring);
                progress.push_back(Progress::CueStarted { intent: cue.intent, movement: cue.movement, sample, late });
                self.showing = true;
            }
            // The last cue ends with the recording, on a sample that has arrived.
            if cue.end > self.elapsed || cue.end == self.length {
                break;
            }
            progress.push_back(Progress::CueEnded { sample: self.sample_at(cue.end, moment.measuring) });
            (self.current, self.showing) = (self.current + 1, false);
        }
    }

    fn sample_at(&self, offset: Duration, measuring: u64) -> u64 {
        self.replayed.map_or(measuring, |(format, first)| first + format.samples(offset.as_secs_f64()))
    }

    pub(super) fn left(&self) -> Duration {
        self.length.saturating_sub(self.elapsed)
    }

    pub(super) fn cue(&self) -> Option<CueStatus> {
        let cue = self.cues.get(self.current).filter(|_| self.showing)?;
        Some(CueStatus {
            intent: cue.intent,
            movement: cue.movement,
            shown_s: self.elapsed.saturating_sub(cue.start).as_secs_f64(),
            left_s: cue.end.saturating_sub(self.elapsed).as_secs_f64(),
            number: self.current + 1,
            count: self.cues.len(),
            next: self.cues.get(self.current + 1).map(|next| next.intent),
            next_movement: self.cues.get(self.current + 1).and_then(|next| next.movement),
        })
    }
}
