//! The control loop's side of storing: it hands entries over, and never waits for them to be written.

use std::time::Duration;

use regrasp_signal::Sample;
use regrasp_store::{Entry, EventKind, ImuReading, Stamp, StoredDecision};
use tokio::sync::mpsc::UnboundedSender;

/// With the time that a write takes, a crash loses under a second.
pub(super) const FLUSH_EVERY: Duration = Duration::from_millis(500);

#[derive(Debug)]
pub(super) struct Log {
    writer: UnboundedSender<(Stamp, Entry)>,
    /// The present, with which entries are stamped.
    pub(super) now: Stamp,
    flushed_at: Duration,
    samples_from: Stamp,
    samples: Vec<Sample>,
    decisions: Vec<StoredDecision>,
    imu: Vec<ImuReading>,
}

impl Log {
    pub(super) fn new(writer: UnboundedSender<(Stamp, Entry)>, now: Stamp) -> Self {
        Self {
            writer,
            now,
            flushed_at: now.time,
            samples_from: now,
            samples: Vec::new(),
            decisions: Vec::new(),
            imu: Vec::new(),
        }
    }

    pub(super) fn write(&self, entry: Entry) {
        self.write_at(self.now.sample, entry);
    }

    pub(super) fn write_at(&self, sample: u64, entry: Entry) {
        self.send(Stamp { sample, ..self.now }, entry);
    }

    pub(super) fn event(&self, kind: EventKind, detail: impl ToString) {
        self.write(Entry::Event(kind, detail.to_string()));
    }

    pub(super) fn sample(&mut self, stamp: Stamp, sample: Sample) {
        if stamp.sample != self.samples_from.sample + self.samples.len() as u64 {
            self.flush();
        }
        if self.samples.is_empty() {
            self.samples_from = stamp;
        }
        self.samples.push(sample);
    }

    pub(super) fn decision(&mut self, decision: StoredDecision) {
        self.decisions.push(decision);
    }

    pub(super) fn imu(&mut self, reading: ImuReading) {
        self.imu.push(reading);
    }

    pub(super) fn flush_if_due(&mut self) {
        if self.now.time >= self.flushed_at + FLUSH_EVERY {
            self.flush();
        }
    }

    pub(super) fn flush(&mut self) {
        self.flushed_at = self.now.time;
        let samples = std::mem::take(&mut self.samples);
        if !samples.is_empty() {
            self.send(self.samples_from, Entry::Samples(samples));
        }
        let decisions = std::mem::take(&mut self.decisions);
        if let Some(first) = decisions.first() {
            self.write_at(first.sample, Entry::Decisions(decisions));
        }
        let imu = std::mem::take(&mut self.imu);
        if let Some(first) = imu.iter().map(|reading| reading.sample).min() {
            self.write_at(first, Entry::Imu(imu));
        }
    }

    fn send(&self, stamp: Stamp, entry: Entry) {
        // A writer that has gone shows as a failing store, which stops the motor.
        let _ = self.writer.send((stamp, entry));
    }

    pub(super) fn is_closed(&self) -> bool {
        self.writer.is_closed()
    }
}
