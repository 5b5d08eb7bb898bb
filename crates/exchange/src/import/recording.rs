//! A file as it was understood.

use std::path::{Path, PathBuf};

use regrasp_signal::{CHANNELS, Cue, Format, Recording, Stream};

use crate::error::{Problem, ReadError};
use crate::formats::manifest::Listed;
use crate::infer::clock::Clock;
use crate::infer::scale::{Opening, Scale};
use crate::table::{Declared, Table};
use crate::{Channel, Origin, ReadOptions, RecordingRecord, Stretch, TablePreview};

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
    declared: Declared,
    listed: Option<Listed>,
    preview: TablePreview,
}

impl Imported {
    pub(crate) fn new(
        path: &Path,
        mut table: Table,
        options: &ReadOptions,
        preview: TablePreview,
    ) -> Result<Self, Problem> {
        let mut notes = std::mem::take(&mut table.notes);
        let opening = Opening::of(&table);
        let stamps = table.stamps.take();
        let clock = match table.declared.rate_hz.filter(|&own_hz| options.rate_hz.is_none_or(|hz| hz == own_hz)) {
            Some(rate_hz) => Clock::exact(rate_hz, stamps, table.lines.len(), &mut notes),
            None => Clock::new(stamps, &table.lines, options.rate_hz, opening.assumed_rate_hz(&table), &mut notes)?,
        };
        let stream = table.declared.stream.unwrap_or_else(|| opening.stream(clock.rate_hz));
        let in_counts = table.declared.channels.iter().all(|channel| channel.unit == Channel::COUNT);
        let scale = match options.scale {
            Some(factor) => Some(Scale::Factor(factor)),
            None if in_counts => Some(Scale::Factor(1.0)),
            None if table.channels == CHANNELS => Scale::of(&table, &opening, stream, &mut notes),
            None => None,
        };
        let cues = table.labels.map_or(table.cues, |labels| labels.cues(options.cue_codes(), &mut notes));
        notes.extend(cues.as_ref().err().cloned());
        notes.extend(
            table.declared.mark.map(|mark| format!("the file is marked as {mark}, not recorded from a person")),
        );
        let Table { channels, values, declared, .. } = table;
        let path = path.to_owned();
        Ok(Self { path, channels, values, scale, stream, clock, cues, notes, declared, listed: None, preview })
    }

    /// Adds what the list of an export folder says about this file.
    pub(crate) fn describe(&mut self, listed: Listed, session_started_at: &str) {
        self.declared.started_at = crate::date::parse(session_started_at).map(crate::date::iso);
        self.listed = Some(listed);
    }

    /// Where the recording started on its session's clock, if it is part of an export.
    pub(crate) fn listed_start(&self) -> Option<u64> {
        self.listed.as_ref().map(|listed| listed.start_sample)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the values are a Myo's eight channels, in a unit that could not be turned into counts.
    pub(crate) fn lacks_scale(&self) -> bool {
        self.channels == CHANNELS && self.scale.is_none()
    }

    /// The number of channels.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The name of each channel, and the unit of its values in [`Self::to_record`].
    pub(crate) fn channel_list(&self) -> Vec<Channel> {
        let described = self.declared.channels.iter().enumerate().map(|(place, Channel { name, unit })| Channel {
            name: if name.is_empty() { format!("emg{place}") } else { name.clone() },
            unit: if self.scale.is_some() { Channel::COUNT.into() } else { unit.clone() },
        });
        described.collect()
    }

    /// Simulated or synthetic if the file is marked so, and otherwise imported.
    pub fn origin(&self) -> Origin {
        self.declared.mark.unwrap_or(Origin::Imported)
    }

    /// When its session began, like `2026-03-14T09:30:00Z`, if the file says. A time without a zone is taken as UTC.
    pub(crate) fn started_at(&self) -> Option<&str> {
        self.declared.started_at.as_deref()
    }

    /// The first rows, and what each column was taken for.
    pub fn preview(&self) -> &TablePreview {
        &self.preview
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

    /// The file as a session's recording that starts at `first_sample`, with its gaps left open.
    ///
    /// The values are counts where the file is a Myo's, and otherwise the file's own.
    pub(crate) fn to_record(&self, number: u32, first_sample: u64) -> RecordingRecord {
        // The first row of each stretch, and its index on the session's clock.
        let (mut starts, mut lost) = (vec![(0, first_sample)], 0);
        for &(row, count) in &self.clock.gaps {
            lost += u64::from(count);
            starts.push((row, first_sample + row as u64 + lost));
        }
        let index = |row: u64| {
            let (first_row, first_index) = starts[starts.partition_point(|&(first, _)| first as u64 <= row) - 1];
            first_index + row - first_row as u64
        };
        let ends = starts.iter().skip(1).map(|&(row, _)| row).chain([self.samples()]);
        let stretches = starts.iter().zip(ends).filter(|&(start, end)| start.0 < end).map(|(start, end)| {
            let values = self.values[start.0 * self.channels..end * self.channels].iter();
            let values = values.map(|&value| self.scale.map_or(value, |scale| scale.counts(value)));
            Stretch { first_sample: start.1, values: values.collect() }
        });
        let cues = self.cues().iter().map(|cue| Cue { start: index(cue.start), end: index(cue.end - 1) + 1, ..*cue });
        let mut record = RecordingRecord {
            number,
            purpose: None,
            condition: None,
            discarded: None,
            span: first_sample..first_sample + self.samples() as u64 + lost,
            stretches: stretches.collect(),
            cues: cues.collect(),
            excluded: Vec::new(),
        };
        if let Some(listed) = &self.listed {
            listed.complete(&mut record, self.channels);
        }
        record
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
