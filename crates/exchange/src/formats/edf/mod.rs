//! EDF, EDF+ and BDF: records of equal length, each with a part of every signal.

pub(crate) mod annotations;
pub(crate) mod header;

use regrasp_signal::CHANNELS;

use crate::error::{Problem, excerpt};
use crate::infer::columns::{Name, Role, Unit};
use crate::infer::cues::{Labels, Numbering};
use crate::input::bytes;
use crate::table::{Declared, Stamps, Table, check_size};
use crate::{Channel, ColumnRole, Origin, ReadOptions, TablePreview};
use annotations::Annotations;
use header::{Header, Signal};

/// The equipment in Regrasp's own files, with the version of their layout. The stream and the source follow it.
pub(crate) const EQUIPMENT: &str = "Regrasp_v1";

fn damaged(cause: impl Into<String>) -> Problem {
    Problem::Malformed("EDF or BDF file", cause.into())
}

pub(crate) fn read(bytes: &[u8], options: &ReadOptions, preview: &mut TablePreview) -> Result<Table, Problem> {
    let header = Header::parse(bytes)?;
    let mut notes = Vec::new();
    let signals: Vec<&Signal> = header.signals.iter().filter(|signal| !signal.is_annotations()).collect();
    if signals.iter().all(|signal| signal.samples == 0) {
        return Err(Problem::NoSignals);
    }
    let records = records(&header, &bytes[header.bytes()..], &mut notes)?;
    *preview =
        TablePreview::new(signals.iter().map(|signal| signal.label.as_str()), TablePreview::ROWS, |row, column| {
            let signal = signals[column];
            let record = records.chunks_exact(header.record_bytes()).nth(row / signal.samples.max(1));
            let record = record.filter(|_| signal.is_usable());
            record
                .map_or(String::new(), |record| (header.value(signal, record, row % signal.samples) as f32).to_string())
        });

    let own: Option<Vec<&str>> = header.recording.split_once(EQUIPMENT).map(|(_, rest)| rest.split(' ').collect());
    let (places, cue) = choose(&signals, own.is_some(), options)?;
    preview.assign(places.iter().copied(), ColumnRole::Channel);
    preview.assign(cue.map(|(place, _)| place), ColumnRole::Cue);
    let unused = signals.iter().zip(&preview.columns).filter(|(_, column)| column.role == ColumnRole::Unused);
    let unused: Vec<String> = unused.map(|(signal, _)| excerpt(&signal.label)).collect();
    notes.extend((!unused.is_empty()).then(|| format!("not used: {}. --columns chooses others", unused.join(", "))));

    let channels: Vec<&Signal> = places.iter().map(|&place| signals[place]).collect();
    let cue = cue.map(|(place, numbering)| (signals[place], numbering));
    let annotations = Annotations::parse(&header, records)?;
    let mut table = rows(&header, records, &annotations, &channels, cue)?;
    let rate_hz = table.declared.rate_hz.unwrap_or_default();
    for signal in channels.iter().filter(|signal| signal_rate_hz(&header, signal) < rate_hz) {
        let (label, own_hz) = (excerpt(&signal.label), signal_rate_hz(&header, signal));
        notes.push(format!("{label} has {own_hz} Hz, so its values are held to make rows at {rate_hz} Hz"));
    }
    let times_s = table.stamps.as_ref().map_or(&[][..], |stamps| &stamps.values);
    let row_at = |time_s: f64| times_s.partition_point(|&at_s| at_s < time_s - 0.5 / rate_hz) as u64;
    table.cues = annotations.cues(row_at, options.cue_codes(), &mut notes);

    let words = own.iter().flatten().copied();
    table.declared.stream = words.clone().find_map(|word| word.parse().ok());
    // A tool that saves the file again may keep the annotations and not the header.
    let mut words = words.chain(annotations.remarks().filter_map(|remark| remark.split(' ').next()));
    table.declared.mark = words.find_map(|word| word.parse().ok().filter(|&origin| Origin::is_artificial(origin)));
    table.declared.started_at = header.started_at.clone();
    Ok(Table { notes, ..table })
}

/// The whole records among the bytes after the header.
fn records<'a>(header: &Header, rest: &'a [u8], notes: &mut Vec<String>) -> Result<&'a [u8], Problem> {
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

type CueSignal<T> = Option<(T, Numbering)>;

/// The places of the signals that are channels, and of one that holds cues.
fn choose(signals: &[&Signal], is_own: bool, options: &ReadOptions) -> Result<(Vec<usize>, CueSignal<usize>), Problem> {
    let names: Vec<Name> = signals.iter().map(|signal| Name::new(&signal.label)).collect();
    let those = |test: &dyn Fn(usize) -> bool| (0..signals.len()).filter(|&place| test(place)).collect::<Vec<_>>();
    // BioSemi's Status signal holds trigger bits.
    let measures = |place: usize| {
        !matches!(names[place].role, Role::Cue(_) | Role::Time | Role::Bookkeeping) && signals[place].label != "Status"
    };
    let most_samples = those(&measures).into_iter().map(|place| signals[place].samples).max();
    let fastest = those(&|place| measures(place) && Some(signals[place].samples) == most_samples);
    let emg = those(&|place| measures(place) && signals[place].label.to_lowercase().contains("emg"));
    let given_cue = options.cue_column(signals.len())?;
    let mut channels = match &options.columns {
        Some(list) => list.within(signals.len())?,
        None if is_own => those(&|_| true),
        None if !emg.is_empty() => emg,
        None if fastest.len() == CHANNELS => fastest,
        None => those(&measures),
    };
    channels.retain(|&place| Some(place) != given_cue);
    if channels.is_empty() {
        return Err(Problem::NoChannels);
    }
    let cue = (0..signals.len()).filter(|place| !channels.contains(place)).find_map(|place| match names[place].role {
        Role::Cue(numbering) => Some((place, numbering)),
        _ => None,
    });
    let cue = given_cue.map(|place| (place, Numbering::Likely)).or(cue);
    match channels.iter().copied().chain(cue.map(|(place, _)| place)).find(|&place| !signals[place].is_usable()) {
        Some(place) => Err(damaged(format!("{} has no samples or no range", excerpt(&signals[place].label)))),
        None => Ok((channels, cue)),
    }
}

fn signal_rate_hz(header: &Header, signal: &Signal) -> f64 {
    // Dividing by a length like 0.1 s leaves a trace of rounding.
    (signal.samples as f64 / header.record_s * 1e9).round() / 1e9
}

/// The channels at the rate of the fastest, less any filler.
fn rows(
    header: &Header,
    records: &[u8],
    annotations: &Annotations,
    channels: &[&Signal],
    cue: CueSignal<&Signal>,
) -> Result<Table, Problem> {
    let fastest = channels.iter().max_by_key(|signal| signal.samples).ok_or(Problem::NoChannels)?;
    let (per_record, rate_hz) = (fastest.samples, signal_rate_hz(header, fastest));
    if !(1.0..=1e5).contains(&rate_hz) {
        return Err(Problem::UnusableRate(rate_hz));
    }
    let rows = annotations.record_starts_s.len() * per_record;
    check_size(rows, channels.len())?;
    bytes::check_unpacked((rows * channels.len()) as u64, records.len())?;

    let (mut values, mut times_s) = (Vec::with_capacity(rows * channels.len()), Vec::with_capacity(rows));
    let mut labels =
        cue.map(|(signal, numbering)| Labels::new(format!("signal {}", excerpt(&signal.label)), numbering));
    let (mut filler, mut filler_end) = (annotations.filler_s().peekable(), 0.0f64);
    for (record, start_s) in records.chunks_exact(header.record_bytes()).zip(&annotations.record_starts_s) {
        for row in 0..per_record {
            let index = (start_s * rate_hz).round() + row as f64;
            while let Some(range_s) = filler.next_if(|range_s| (range_s.start * rate_hz).round() <= index) {
                filler_end = filler_end.max((range_s.end * rate_hz).round());
            }
            if index < filler_end {
                continue;
            }
            let value = |signal: &Signal| header.value(signal, record, row * signal.samples / per_record);
            values.extend(channels.iter().map(|signal| value(signal) as f32));
            times_s.push((index / rate_hz).max(times_s.last().copied().unwrap_or_default()));
            if let Some((labels, (signal, _))) = labels.as_mut().zip(cue) {
                // Scaling a code to the digital range and back leaves it slightly off.
                labels.push(&(value(signal).round() + 0.0).to_string(), times_s.len() as u32);
            }
        }
    }
    if times_s.is_empty() {
        return Err(Problem::NoSignals);
    }
    let described = channels.iter().map(|signal| Channel { name: signal.label.clone(), unit: signal.unit.clone() });
    Ok(Table {
        channels: channels.len(),
        values,
        volts: channels.iter().any(|signal| Unit::of(&signal.unit) == Some(Unit::Volts)),
        lines: (1..=times_s.len() as u32).collect(),
        stamps: Some(Stamps { values: times_s, per_second: Some(1.0) }),
        labels,
        cues: Ok(Vec::new()),
        notes: Vec::new(),
        declared: Declared { channels: described.collect(), rate_hz: Some(rate_hz), ..Declared::default() },
    })
}
