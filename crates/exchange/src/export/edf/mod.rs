//! A recording as continuous EDF+, which more readers take than the discontinuous kind. All filler is annotated.

mod range;

use std::io::{self, Write};

use time::OffsetDateTime;

use super::error::Failure;
use super::recordings::start_of;
use crate::formats::edf::EQUIPMENT;
use crate::formats::edf::annotations::{DURATION_MARK, EXCLUDED, GAP, PADDING, REMARK, TEXT_MARK};
use crate::formats::edf::header::{NO_DATE, PART_BYTES};
use crate::table::check_size;
use crate::{Channel, RecordingRecord, SessionRecord};
use range::Range;

// The widths of the header's fields, in characters.
const LABEL_WIDTH: usize = 16;
const TEXT_WIDTH: usize = 80;
const SHORT_WIDTH: usize = 8;
const FILE_TYPE_WIDTH: usize = 44;
const SIGNAL_COUNT_WIDTH: usize = 4;
const RESERVED_WIDTH: usize = 32;
/// Leaves room in the patient's field for the three unknowns that follow the code.
const LONGEST_CODE: usize = 60;
/// The years that the header's two digits can mean.
const YEARS: std::ops::RangeInclusive<i32> = 1985..=2084;
/// Enough to make any rate with three decimals a whole number of samples.
const LONGEST_RECORD_S: u64 = 1000;

/// A stretch of a recording, counted in samples from its start.
pub(super) struct Mark {
    pub start: u64,
    pub length: u64,
    pub text: String,
}

/// A recording, laid out in records.
pub(super) struct Edf<'a> {
    record: &'a SessionRecord,
    start: OffsetDateTime,
    recording: &'a RecordingRecord,
    record_s: u64,
    per_record: u64,
    ranges: Vec<Range>,
}

impl<'a> Edf<'a> {
    pub(super) fn new(record: &'a SessionRecord, recording: &'a RecordingRecord) -> Result<Self, Failure> {
        let (format, channels) = (record.format, record.channels.len());
        let is_whole = |&seconds: &u64| {
            let samples = format.samples(seconds as f64);
            samples > 0 && (samples as f64 - format.rate_hz * seconds as f64).abs() < 1e-6
        };
        let record_s = (1..=LONGEST_RECORD_S).find(is_whole).ok_or(Failure::OddRate(format.rate_hz))?;
        let per_record = format.samples(record_s as f64);
        let length = usize::try_from(recording.length().max(per_record)).unwrap_or(usize::MAX);
        check_size(length, channels).map_err(|_| Failure::TooLong(recording.number))?;
        let ranges = (0..channels).map(|channel| Range::of(recording.rows(channels).map(|(_, row)| row[channel])));
        Ok(Self {
            record,
            start: start_of(record, recording)?,
            recording,
            record_s,
            per_record,
            ranges: ranges.collect(),
        })
    }

    /// The number of samples in the file, filler included.
    pub(super) fn length(&self) -> u64 {
        self.recording.length().next_multiple_of(self.per_record)
    }

    /// The cues, gaps, exclusions and padding, in order.
    pub(super) fn marks(&self) -> Vec<Mark> {
        let mark = |start, end, text: &str| Mark { start, length: end - start, text: text.into() };
        let cues = self.recording.own_cues().into_iter().map(|cue| mark(cue.start, cue.end, cue.intent.into()));
        let gaps = self.recording.gaps(self.ranges.len()).into_iter().map(|gap| mark(gap.start, gap.end, GAP));
        let excluded = self.recording.own_exclusions().into_iter().map(|span| mark(span.start, span.end, EXCLUDED));
        let padding = mark(self.recording.length(), self.length(), PADDING);
        let mut marks: Vec<Mark> =
            cues.chain(gaps).chain(excluded).chain([padding]).filter(|mark| mark.length > 0).collect();
        marks.sort_by_key(|mark| mark.start);
        marks
    }

    pub(super) fn write(&self, file: &mut impl Write) -> io::Result<()> {
        let annotations = self.annotations();
        let annotation_bytes = annotations.iter().map(String::len).max().unwrap_or_default().next_multiple_of(2);
        file.write_all(self.header(annotations.len(), annotation_bytes / 2).as_bytes())?;

        let per_record = self.per_record as usize;
        let mut rows = self.recording.rows(self.ranges.len()).peekable();
        for (number, lists) in (0..).zip(annotations) {
            let mut record = vec![[0; 2]; per_record * self.ranges.len()];
            while let Some((index, row)) = rows.next_if(|(index, _)| index / self.per_record == number) {
                for (channel, (range, &value)) in self.ranges.iter().zip(row).enumerate() {
                    record[channel * per_record + index as usize % per_record] = range.digital(value).to_le_bytes();
                }
            }
            let mut lists = lists.into_bytes();
            lists.resize(annotation_bytes, 0);
            file.write_all(record.as_flattened())?;
            file.write_all(&lists)?;
        }
        Ok(())
    }

    /// For each record, its time and then the annotations that start in it.
    fn annotations(&self) -> Vec<String> {
        let stamp = |number| format!("+{}{TEXT_MARK}{TEXT_MARK}\0", number * self.record_s);
        let mut records: Vec<String> = (0..self.length() / self.per_record).map(stamp).collect();
        let origin = self.record.origin;
        let largest_step = self.ranges.iter().filter_map(|range| range.step).reduce(f64::max);
        let remarks = [
            origin.is_artificial().then(|| format!("{origin} data, not from a person")),
            largest_step.map(|step| format!("rounded to steps of up to {step:.1e}")),
            self.recording.discarded.as_ref().map(|_| "discarded recording".into()),
        ];
        for remark in remarks.into_iter().flatten() {
            records[0] += &format!("+0{TEXT_MARK}{REMARK}{remark}{TEXT_MARK}\0");
        }
        for Mark { start, length, text } in self.marks() {
            let (onset, duration) = (self.seconds(start), self.seconds(length));
            let list = format!("+{onset}{DURATION_MARK}{duration}{TEXT_MARK}{text}{TEXT_MARK}\0");
            records[(start / self.per_record) as usize] += &list;
        }
        records
    }

    /// A number of samples as seconds, to the 100 ns that readers keep.
    pub(super) fn seconds(&self, samples: u64) -> f64 {
        (self.record.format.seconds(samples) * 1e7).round() / 1e7
    }

    fn header(&self, records: usize, annotation_samples: usize) -> String {
        let (record, signals) = (self.record, self.ranges.len() + 1);
        let start = self.start;
        let (long_date, short_date) = dates(start).filter(|_| !record.privacy.shift_dates).unzip();
        let code = ascii(&record.participant, LONGEST_CODE).replace(' ', "_");
        let long_date = long_date.as_deref().unwrap_or("X");
        let mut fields = vec![
            ("0".to_owned(), SHORT_WIDTH),
            (format!("{} X X X", if code.is_empty() { "X" } else { &code }), TEXT_WIDTH),
            (format!("Startdate {long_date} X X {EQUIPMENT} {} {}", record.format.stream, record.origin), TEXT_WIDTH),
            (short_date.unwrap_or(NO_DATE.into()), SHORT_WIDTH),
            (format!("{:02}.{:02}.{:02}", start.hour(), start.minute(), start.second()), SHORT_WIDTH),
            ((PART_BYTES * (signals + 1)).to_string(), SHORT_WIDTH),
            ("EDF+C".into(), FILE_TYPE_WIDTH),
            (records.to_string(), SHORT_WIDTH),
            (self.record_s.to_string(), SHORT_WIDTH),
            (signals.to_string(), SIGNAL_COUNT_WIDTH),
        ];
        let labels = labels(&record.channels);
        let mut column = |width: usize, of_channel: &dyn Fn(usize) -> String, of_annotations: &str| {
            fields.extend((0..signals - 1).map(of_channel).chain([of_annotations.into()]).map(|text| (text, width)));
        };
        // Label, transducer, unit, physical and digital range, filters, samples in a record, and a reserved field.
        column(LABEL_WIDTH, &|channel| labels[channel].clone(), "EDF Annotations");
        column(TEXT_WIDTH, &|_| String::new(), "");
        column(SHORT_WIDTH, &|channel| ascii(&record.channels[channel].unit, SHORT_WIDTH), "");
        column(SHORT_WIDTH, &|channel| self.ranges[channel].physical[0].clone(), "-1");
        column(SHORT_WIDTH, &|channel| self.ranges[channel].physical[1].clone(), "1");
        column(SHORT_WIDTH, &|channel| self.ranges[channel].digital[0].to_string(), "-32768");
        column(SHORT_WIDTH, &|channel| self.ranges[channel].digital[1].to_string(), "32767");
        column(TEXT_WIDTH, &|_| String::new(), "");
        column(SHORT_WIDTH, &|_| self.per_record.to_string(), &annotation_samples.to_string());
        column(RESERVED_WIDTH, &|_| String::new(), "");
        fields.iter().map(|(text, width)| format!("{text:<width$}")).collect()
    }
}

/// The channels' names as the header can hold them, each different.
pub(super) fn labels(channels: &[Channel]) -> Vec<String> {
    let mut labels: Vec<String> = Vec::new();
    for channel in channels {
        let numbered = (1..).map(|number| format!("{}_{number}", ascii(&channel.name, LABEL_WIDTH - 5)));
        let is_free = |label: &String| {
            !labels.contains(label) && !matches!(label.as_str(), "" | "n/a" | "EDF Annotations" | "BDF Annotations")
        };
        let label = [ascii(&channel.name, LABEL_WIDTH)].into_iter().chain(numbered).find(is_free);
        labels.extend(label);
    }
    labels
}

/// Text as the header can hold it. It is also safe in a table.
pub(super) fn ascii(text: &str, width: usize) -> String {
    let plain = super::text::cell(text).replace(['µ', 'μ'], "u");
    plain.chars().map(|c| if c.is_ascii() { c } else { '_' }).take(width).collect::<String>().trim_end().to_owned()
}

/// A day as `14-MAR-2026` and as `14.03.26`, if the header can hold it.
fn dates(start: OffsetDateTime) -> Option<(String, String)> {
    let (year, month, day) = start.to_calendar_date();
    let long = format!("{day:02}-{:.3}-{year}", month.to_string().to_uppercase());
    YEARS.contains(&year).then(|| (long, format!("{day:02}.{:02}.{:02}", u8::from(month), year % 100)))
}
