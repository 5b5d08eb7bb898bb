//! EDF, EDF+ and BDF: records of equal length, each with a part of every signal.
//!
//! The parser is ours because the format is a fixed header and plain integers, and the work lies in what a reader
//! that keeps to the standard would refuse or lose: files that were never closed, decimal commas and micro signs in the
//! header, and gaps between records. The `edf-rs` crate also lacks BDF.

pub(crate) mod annotations;
pub(crate) mod header;
mod signals;

use regrasp_record::{Channel, Origin};

use crate::error::{Problem, excerpt};
use crate::infer::columns::Unit;
use crate::infer::units;
use crate::input::bytes::check_unpacked;
use crate::options::ReadOptions;
use crate::preview::{ColumnRole, TablePreview};
use crate::table::{Labels, Metadata, RATES_HZ, SampleTable, Timestamps, check_size};
use annotations::Annotations;
use header::{Header, Signal, damaged};
use signals::SignalRoles;

/// The equipment in Regrasp's own files, with the version of their layout. The stream and the source follow it.
pub(crate) const EQUIPMENT: &str = "Regrasp_v1";

pub(super) fn read(bytes: &[u8], options: &ReadOptions, preview: &mut TablePreview) -> Result<SampleTable, Problem> {
    let header = Header::parse(bytes)?;
    let signals: Vec<&Signal> = header.signals.iter().filter(|signal| !signal.is_annotations()).collect();
    if signals.iter().all(|signal| signal.samples == 0) {
        return Err(Problem::NoSignals);
    }
    let mut notes = Vec::new();
    let records = whole_records(&header, &bytes[header.bytes()..], &mut notes)?;
    *preview = preview_of(&header, records, &signals);

    let roles = SignalRoles::of(&signals, header.recording.contains(EQUIPMENT), options)?;
    preview.assign(roles.channels.iter().copied(), ColumnRole::Channel);
    preview.assign(roles.cue.map(|cue| cue.index), ColumnRole::Cue);
    let unused = signals.iter().zip(&preview.columns).filter(|(_, column)| column.role == ColumnRole::Unused);
    let unused: Vec<String> = unused.map(|(signal, _)| excerpt(&signal.label)).collect();
    if !unused.is_empty() {
        notes.push(format!("not used: {}. --columns chooses others", unused.join(", ")));
    }
    let is_unused_status =
        |&index: &usize| signals[index].is_status && preview.columns[index].role == ColumnRole::Unused;
    if let Some(index) = (0..signals.len()).find(is_unused_status) {
        notes.push(format!("if the trigger codes in \"Status\" are the cues, pass --cues column={}", index + 1));
    }

    let annotations = Annotations::parse(&header, records)?;
    let mut table = rows(&header, records, &annotations, &signals, &roles)?;
    let rate_hz = table.metadata.rate_hz.unwrap_or_default();
    for signal in roles.channels.iter().map(|&index| signals[index]) {
        let own_hz = header.rate_hz(signal);
        if own_hz < rate_hz {
            let label = excerpt(&signal.label);
            notes.push(format!("{label} has {own_hz} Hz, so its values are held to make rows at {rate_hz} Hz"));
        }
    }
    let times_s = table.timestamps.as_ref().map_or(&[][..], |timestamps| &timestamps.values);
    let half_sample_s = 0.5 / rate_hz;
    let row_at = |time_s: f64| times_s.partition_point(|&row_s| row_s < time_s - half_sample_s) as u64;
    table.cues = annotations.cues(row_at, options.cue_codes(), &mut notes);
    add_metadata(&header, &annotations, &mut table.metadata);
    table.notes.splice(..0, notes);
    Ok(table)
}

/// The whole records among the bytes after the header.
fn whole_records<'a>(header: &Header, rest: &'a [u8], notes: &mut Vec<String>) -> Result<&'a [u8], Problem> {
    let present = rest.len() / header.record_bytes();
    let count = header.records.unwrap_or(present);
    if count > present || count == 0 {
        return Err(damaged(format!("it holds {present} records, and its header counts {count}")));
    }
    let (records, spare) = rest.split_at(count * header.record_bytes());
    if header.records.is_none() {
        notes.push(format!("the file was not closed properly. Its {count} whole records are read"));
    } else if !spare.is_empty() {
        notes.push(format!("{} bytes after the {count} records that the header counts are not read", spare.len()));
    }
    Ok(records)
}

fn preview_of(header: &Header, records: &[u8], signals: &[&Signal]) -> TablePreview {
    let value = |sample: usize, signal: &Signal| {
        let record = records.chunks_exact(header.record_bytes()).nth(sample / signal.samples)?;
        Some(header.value(signal, record, sample % signal.samples) as f32)
    };
    let cell = |row: usize, column: usize| {
        let signal = Some(signals[column]).filter(|signal| signal.is_usable());
        signal.and_then(|signal| value(row, signal)).map_or(String::new(), |value| value.to_string())
    };
    TablePreview::new(signals.iter().map(|signal| signal.label.as_str()), TablePreview::ROWS, cell)
}

/// Adds the date, and the stream and the origin that Regrasp's own files state.
fn add_metadata(header: &Header, annotations: &Annotations, metadata: &mut Metadata) {
    metadata.started_at = header.started_at.clone();
    let (_, after_equipment) = header.recording.split_once(EQUIPMENT).unwrap_or_default();
    metadata.stream = after_equipment.split(' ').find_map(|word| word.parse().ok());
    // A tool that saves the file again may keep the annotations and not the header.
    let remark_words = annotations.remarks().filter_map(|remark| remark.split(' ').next());
    let mut origins = after_equipment.split(' ').chain(remark_words).filter_map(|word| word.parse::<Origin>().ok());
    metadata.artificial_origin = origins.find(|origin| origin.is_artificial());
}

/// The channels at the rate of the fastest, less any filler.
fn rows(
    header: &Header,
    records: &[u8],
    annotations: &Annotations,
    signals: &[&Signal],
    roles: &SignalRoles,
) -> Result<SampleTable, Problem> {
    let channels: Vec<&Signal> = roles.channels.iter().map(|&index| signals[index]).collect();
    let fastest = channels.iter().max_by_key(|signal| signal.samples).ok_or(Problem::NoChannels)?;
    let rows_per_record = fastest.samples;
    let rate_hz = header.rate_hz(fastest);
    if !RATES_HZ.contains(&rate_hz) {
        return Err(Problem::UnusableRate(rate_hz));
    }
    let most_rows = annotations.record_starts_s.len() * rows_per_record;
    check_size(most_rows, channels.len())?;
    // Holding many slow signals to one fast one makes far more values than the file has.
    check_unpacked((most_rows * channels.len()) as u64, records.len())?;

    let described = channels.iter().map(|signal| Channel { name: signal.label.clone(), unit: signal.unit.clone() });
    let mut table = SampleTable::new(described.collect());
    table.metadata.rate_hz = Some(rate_hz);
    let factors = units::unify(&channels.iter().map(|signal| Unit::of(&signal.unit)).collect::<Vec<_>>(), &mut table);
    table.values.reserve(most_rows * channels.len());
    let cue_title = |index: usize| format!("signal {}", excerpt(&signals[index].label));
    table.labels = roles.cue.map(|cue| Labels::new(cue_title(cue.index), cue.numbering));

    let sample_at = |time_s: f64| (time_s * rate_hz).round();
    let mut times_s = Vec::with_capacity(most_rows);
    let mut filler_s = annotations.filler_s().peekable();
    let mut filler_end = 0.0f64;
    for (record, &start_s) in records.chunks_exact(header.record_bytes()).zip(&annotations.record_starts_s) {
        for row in 0..rows_per_record {
            let sample = sample_at(start_s) + row as f64;
            while let Some(range_s) = filler_s.next_if(|range_s| sample_at(range_s.start) <= sample) {
                filler_end = filler_end.max(sample_at(range_s.end));
            }
            if sample < filler_end {
                continue;
            }
            let value = |signal: &Signal| header.value(signal, record, row * signal.samples / rows_per_record);
            table.values.extend(channels.iter().zip(&factors).map(|(signal, factor)| (value(signal) * factor) as f32));
            times_s.push((sample / rate_hz).max(times_s.last().copied().unwrap_or_default()));
            let line = times_s.len() as u32;
            table.lines.push(line);
            if let Some((labels, cue)) = table.labels.as_mut().zip(roles.cue) {
                // Scaling a code to the digital range and back leaves it slightly off. Adding zero turns -0 into 0.
                labels.push(&(value(signals[cue.index]).round() + 0.0).to_string(), line);
            }
        }
    }
    if times_s.is_empty() {
        return Err(Problem::NoSignals);
    }
    table.timestamps = Some(Timestamps { values: times_s, per_second: Some(1.0) });
    Ok(table)
}
