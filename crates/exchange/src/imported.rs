//! A file as it was understood.

use std::path::{Path, PathBuf};

use regrasp_signal::{CHANNELS, Cue, Format, Recording, Stream};

use crate::ReadOptions;
use crate::clock::Clock;
use crate::counts::{Opening, Scale};
use crate::error::{Problem, ReadError};
use crate::table::Table;

/// The samples, clock and cues of a file with any number of channels.
#[derive(Debug, Clone)]
pub struct Imported {
    path: PathBuf,
    channels: usize,
    values: Vec<f32>,
    scale: Option<Scale>,
    stream: Stream,
    clock: Clock,
    cues: Result<Vec<Cue>, String>,
    notes: Vec<String>,
}

impl Imported {
    pub(crate) fn new(path: &Path, mut table: Table, options: &ReadOptions) -> Result<Self, Problem> {
        let mut notes = std::mem::take(&mut table.notes);
        let opening = Opening::of(&table);
        let assumed_hz = opening.assumed_rate_hz(&table);
        let clock = Clock::new(table.stamps.take(), &table.lines, options.rate_hz, assumed_hz, &mut notes)?;
        let stream = opening.stream(clock.rate_hz);
        let scale = match options.scale {
            Some(factor) => Some(Scale::Factor(factor)),
            None if table.channels == CHANNELS => Scale::of(&table, &opening, stream, &mut notes),
            None => None,
        };
        let cues = table.labels.map_or(Ok(Vec::new()), |labels| labels.cues(options.cues.as_ref(), &mut notes));
        notes.extend(cues.as_ref().err().cloned());
        let Table { channels, values, .. } = table;
        Ok(Self { path: path.to_owned(), channels, values, scale, stream, clock, cues, notes })
    }

    /// The number of channels.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The number of rows read.
    pub fn samples(&self) -> usize {
        self.clock.times_s.len()
    }

    /// The stream, and the rate of the rows: a 50 Hz stream held at 100 Hz has 100.
    pub fn format(&self) -> Format {
        Format { stream: self.stream, rate_hz: self.clock.rate_hz }
    }

    /// The cues in order. Empty if the file has none, or none that are understood.
    pub fn cues(&self) -> &[Cue] {
        self.cues.as_deref().unwrap_or_default()
    }

    /// Why the file's cue column gave no cues, with the remedy. It is also one of the notes.
    pub fn cue_problem(&self) -> Option<&str> {
        self.cues.as_ref().err().map(String::as_str)
    }

    /// When a cue starts and ends, on the file's own clock.
    pub fn cue_times_s(&self, cue: &Cue) -> (f64, f64) {
        (self.clock.start_s(cue.start as usize), self.clock.end_s(cue.end as usize))
    }

    /// The mean of each channel, in the file's own unit.
    pub fn channel_means(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.channels];
        for row in self.values.chunks(self.channels) {
            sums.iter_mut().zip(row).for_each(|(sum, &value)| *sum += f64::from(value));
        }
        sums.into_iter().map(|sum| sum / self.samples() as f64).collect()
    }

    /// What the person should be told: skipped rows, assumptions and gaps in time.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The file as a Myo recording: 8 channels, in counts.
    pub fn into_recording(self) -> Result<Recording, ReadError> {
        if self.channels != CHANNELS {
            return Err(Problem::NotEightChannels(self.channels).in_file(&self.path));
        }
        let scale = self.scale.ok_or_else(|| Problem::UnknownScale.in_file(&self.path))?;
        let (rows, _) = self.values.as_chunks::<CHANNELS>();
        Ok(Recording {
            format: self.format(),
            samples: rows.iter().map(|row| row.map(|value| scale.counts(value))).collect(),
            times_s: self.clock.times_s,
            cues: self.cues.unwrap_or_default(),
        })
    }
}
