//! A file as it was understood.

use std::path::{Path, PathBuf};

use regrasp_record::{Channel, Origin, RecordingRecord, Stretch};
use regrasp_signal::{CHANNELS, Cue, Format, Recording, Stream};

use crate::date;
use crate::error::{Problem, ReadError};
use crate::formats::manifest::Listed;
use crate::formats::{libemg, read_file};
use crate::infer::clock::Clock;
use crate::infer::offsets::Offsets;
use crate::infer::scale::Scale;
use crate::infer::stream::SignalProfile;
use crate::infer::{cues, faults, junk_rows};
use crate::options::ReadOptions;
use crate::preview::TablePreview;
use crate::table::{Metadata, SampleTable};

/// How the note starts which says that nobody's muscles made a file.
pub(super) const ARTIFICIAL_NOTE: &str = "the file is marked as";

/// Reads a recording from delimited text, xlsx, xls, ods, MAT, EDF, BDF or a LibEMG folder.
///
/// Its content decides the format, never its name.
pub fn read_recording(path: &Path, options: &ReadOptions) -> Result<Imported, ReadError> {
    let mut preview = TablePreview::default();
    read(path, options, &mut preview).map_err(|problem| problem.in_file(path).with_preview(preview))
}

fn read(path: &Path, options: &ReadOptions, preview: &mut TablePreview) -> Result<Imported, Problem> {
    options.check()?;
    let table = if path.is_dir() { libemg::read(path, options, preview)? } else { read_file(path, options, preview)? };
    Imported::new(path, table, options, preview.clone())
}

/// The samples, clock and cues of a file with any number of channels.
#[derive(Debug, Clone)]
pub struct Imported {
    path: PathBuf,
    channels: usize,
    /// Row after row, in the file's own unit.
    values: Vec<f32>,
    /// None where the values cannot be turned into a Myo's counts.
    scale: Option<Scale>,
    offsets: Option<Offsets>,
    stream: Stream,
    clock: Clock,
    cues: Vec<Cue>,
    cue_problem: Option<String>,
    notes: Vec<String>,
    metadata: Metadata,
    /// What an export's manifest says of the file, if it is part of one.
    listed: Option<Listed>,
    preview: TablePreview,
}

/// Where a run of rows without a gap starts, in the file and on the session's clock.
struct StretchStart {
    row: usize,
    sample: u64,
}

impl Imported {
    /// Works out the clock, the stream, the scale and the cues, where neither the file nor the options state them.
    fn new(path: &Path, mut table: SampleTable, options: &ReadOptions, preview: TablePreview) -> Result<Self, Problem> {
        junk_rows::drop_leading(&mut table);
        let mut notes = std::mem::take(&mut table.notes);
        let profile = SignalProfile::of(&table);

        let timestamps = table.timestamps.take();
        let stated_hz = table.metadata.rate_hz.filter(|&stated_hz| options.rate_hz.is_none_or(|hz| hz == stated_hz));
        let clock = match stated_hz {
            Some(rate_hz) => Clock::exact(rate_hz, timestamps, table.row_count(), &mut notes),
            None => {
                Clock::infer(timestamps, &table.lines, options.rate_hz, profile.assumed_rate_hz(&table), &mut notes)?
            }
        };
        let stream = table.metadata.stream.unwrap_or_else(|| profile.stream(clock.rate_hz));

        let in_counts = table.metadata.channels.iter().all(|channel| channel.unit == Channel::COUNT);
        let scale = match options.scale {
            Some(factor) => Some(Scale::Factor(factor)),
            None if in_counts => Some(Scale::Factor(1.0)),
            None if table.channels == CHANNELS => Scale::of(&table, &profile, stream, &mut notes),
            None => None,
        };

        let is_raw_band = stream == Stream::Raw && table.channels == CHANNELS;
        let offsets = scale.filter(|_| is_raw_band).and_then(|scale| Offsets::of(table.values.as_chunks().0, scale));
        if offsets.is_some() {
            notes.push(
                "the values look raw but do not centre on zero. Their offsets are removed for training, prediction \
                 and replay, and an import keeps them"
                    .into(),
            );
        }
        notes.extend(faults::notes(&table, &channel_names(&table.metadata), stream, clock.rate_hz));

        let cues = match &table.labels {
            Some(labels) => cues::from_labels(labels, options.cue_codes(), clock.rate_hz, &mut notes),
            None => table.cues,
        };
        let cue_problem = cues.as_ref().err().map(ToString::to_string);
        notes.extend(cue_problem.clone());
        if let Some(origin) = table.metadata.artificial_origin {
            notes.push(format!("{ARTIFICIAL_NOTE} {origin}, not recorded from a person"));
        }
        Ok(Self {
            path: path.to_owned(),
            channels: table.channels,
            values: table.values,
            scale,
            offsets,
            stream,
            clock,
            cues: cues.unwrap_or_default(),
            cue_problem,
            notes,
            metadata: table.metadata,
            listed: None,
            preview,
        })
    }

    /// Adds what the list of an export folder says about this file.
    pub(super) fn describe(&mut self, listed: Listed, session_started_at: &str) {
        self.metadata.started_at = date::parse(session_started_at).map(date::iso);
        self.listed = Some(listed);
    }

    /// Where the recording started on its session's clock, if it is part of an export.
    pub(super) fn listed_start(&self) -> Option<u64> {
        self.listed.as_ref().map(|listed| listed.start_sample)
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the values are a Myo's eight channels, in a unit that could not be turned into counts.
    pub(super) fn lacks_scale(&self) -> bool {
        self.channels == CHANNELS && self.scale.is_none()
    }

    /// The number of channels.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The name of each channel, and the unit of its values in [`Self::to_record`].
    pub(super) fn channel_list(&self) -> Vec<Channel> {
        let described = channel_names(&self.metadata).into_iter().zip(&self.metadata.channels).map(
            |(name, Channel { unit, .. })| Channel {
                name,
                unit: if self.scale.is_some() { Channel::COUNT.into() } else { unit.clone() },
            },
        );
        described.collect()
    }

    /// Simulated or synthetic if the file is marked so, and otherwise imported.
    pub fn origin(&self) -> Origin {
        self.metadata.artificial_origin.unwrap_or(Origin::Imported)
    }

    /// When its session began, like `2026-03-14T09:30:00Z`, if the file says. A time without a zone is taken as UTC.
    pub(super) fn started_at(&self) -> Option<&str> {
        self.metadata.started_at.as_deref()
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
        &self.cues
    }

    /// Why the file's cue column gave no cues, with the remedy. It is also one of the notes.
    pub fn cue_problem(&self) -> Option<&str> {
        self.cue_problem.as_deref()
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
    pub(super) fn to_record(&self, number: u32, first_sample: u64) -> RecordingRecord {
        let mut starts = vec![StretchStart { row: 0, sample: first_sample }];
        let mut lost_samples = 0;
        for gap in &self.clock.gaps {
            lost_samples += u64::from(gap.lost_samples);
            starts.push(StretchStart { row: gap.row, sample: first_sample + gap.row as u64 + lost_samples });
        }
        let end_rows = starts.iter().skip(1).map(|start| start.row).chain([self.samples()]);
        let stretches = starts.iter().zip(end_rows).filter(|&(start, end)| start.row < end).map(|(start, end)| {
            let values = self.values[start.row * self.channels..end * self.channels].iter();
            let values = values.map(|&value| self.scale.map_or(value, |scale| scale.counts(value)));
            Stretch { first_sample: start.sample, values: values.collect() }
        });
        let sample_of = |row: u64| {
            let start = &starts[starts.partition_point(|start| start.row as u64 <= row) - 1];
            start.sample + row - start.row as u64
        };
        let on_session_clock = |cue: &Cue| Cue { start: sample_of(cue.start), end: sample_of(cue.end - 1) + 1, ..*cue };
        let cues = self.cues.iter().map(on_session_clock);
        let mut record = RecordingRecord {
            number,
            purpose: None,
            condition: None,
            discarded: None,
            span: first_sample..first_sample + self.samples() as u64 + lost_samples,
            stretches: stretches.collect(),
            cues: cues.collect(),
            excluded: Vec::new(),
        };
        if let Some(listed) = &self.listed {
            listed.complete(&mut record, self.channels);
        }
        record
    }

    /// The file as a Myo recording: 8 channels, in counts around zero if they are raw.
    pub fn into_recording(self) -> Result<Recording, ReadError> {
        if self.channels != CHANNELS {
            return Err(Problem::NotEightChannels(self.channels).in_file(&self.path));
        }
        let scale = self.scale.ok_or_else(|| Problem::UnknownScale.in_file(&self.path))?;
        let (rows, _) = self.values.as_chunks::<CHANNELS>();
        let mut samples: Vec<_> = rows.iter().map(|row| row.map(|value| scale.counts(value))).collect();
        if let Some(offsets) = self.offsets {
            offsets.remove(&mut samples, self.clock.rate_hz);
        }
        Ok(Recording { format: self.format(), samples, times_s: self.clock.times_s, cues: self.cues })
    }
}

/// A channel that the file leaves unnamed is named by its place, from `emg0`.
fn channel_names(metadata: &Metadata) -> Vec<String> {
    let name = |(place, channel): (usize, &Channel)| match channel.name.as_str() {
        "" => format!("emg{place}"),
        name => name.to_owned(),
    };
    metadata.channels.iter().enumerate().map(name).collect()
}
