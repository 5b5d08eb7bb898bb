//! The fixed-width header of EDF, EDF+ and BDF files.

use std::str::FromStr;

use encoding_rs::WINDOWS_1252;
use time::{Date, Time};

use crate::date;
use crate::error::{Problem, excerpt};
use crate::table::{MAX_COLUMNS, MAX_VALUE, rounded_rate_hz};

/// The size of the header's fixed part, and of its part for each signal.
pub(crate) const PART_BYTES: usize = 256;
/// The earliest date that the header can hold, which stands for one that is withheld.
pub(crate) const NO_DATE: &str = "01.01.85";
/// The header's two-digit years run from 1985 to 2084.
const FIRST_YEAR: u8 = 85;
/// The extremes of BDF's 24 bits, which contain EDF's 16.
const DIGITAL_EXTREMES: [f64; 2] = [-8_388_608.0, 8_388_607.0];
/// The higher bits of Status report on the amplifier, such as its battery.
const TRIGGER_BITS: i32 = 0xffff;
/// A signal may claim a far wider range than it uses.
const MAX_PHYSICAL: f64 = MAX_VALUE * 1e3;

pub(super) fn damaged(cause: impl Into<String>) -> Problem {
    Problem::Malformed("EDF or BDF file", cause.into())
}

pub(super) struct Header {
    /// 2 in EDF and 3 in BDF.
    pub sample_bytes: usize,
    /// The line about the recording, which ends with the equipment.
    pub recording: String,
    pub started_at: Option<String>,
    /// Whether time may pass between records.
    pub discontinuous: bool,
    /// None in a file that was never closed, whose header still has the -1 or 0 that it began with.
    pub records: Option<usize>,
    pub record_s: f64,
    pub signals: Vec<Signal>,
}

pub(super) struct Signal {
    pub label: String,
    pub unit: String,
    /// Whether it is a BDF file's Status signal, which holds bits and no measurement, whatever range it claims.
    pub is_status: bool,
    /// Samples in a record.
    pub samples: usize,
    /// Bytes before it in a record.
    pub offset: usize,
    gain: f64,
    physical_min: f64,
    digital_min: f64,
}

impl Header {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let sample_bytes = if bytes.starts_with(b"\xff") { 3 } else { 2 };
        let mut fields = Fields(bytes);
        let _version = fields.text(8)?;
        let _patient = fields.text(80)?;
        let recording = fields.text(80)?;
        let day = fields.text(8)?;
        let time = fields.text(8)?;
        let _header_bytes = fields.text(8)?;
        let variant = fields.text(44)?;
        let records: i64 = number(&fields.text(8)?, "the number of records")?;
        let record_s = number(&fields.text(8)?, "the length of a record")?;
        let signal_count: usize = number(&fields.text(4)?, "the number of signals")?;
        if signal_count > MAX_COLUMNS {
            return Err(Problem::TooWide(MAX_COLUMNS));
        }
        let signals = fields.signals(signal_count, sample_bytes)?;

        // The variant is EDF+D or BDF+D.
        let discontinuous = variant.get(3..5) == Some("+D");
        let is_date_withheld = day == NO_DATE || recording.starts_with("Startdate X");
        let started_at = start_time(&day, &time).filter(|_| !is_date_withheld);
        let records = usize::try_from(records).ok().filter(|&records| records > 0);
        Ok(Self { sample_bytes, recording, started_at, discontinuous, records, record_s, signals })
    }

    pub(super) fn bytes(&self) -> usize {
        PART_BYTES * (1 + self.signals.len())
    }

    pub(super) fn record_bytes(&self) -> usize {
        self.signals.iter().map(|signal| signal.samples * self.sample_bytes).sum()
    }

    pub(super) fn rate_hz(&self, signal: &Signal) -> f64 {
        rounded_rate_hz(signal.samples as f64, self.record_s)
    }

    /// A signal's part of a record.
    pub(super) fn part<'a>(&self, signal: &Signal, record: &'a [u8]) -> &'a [u8] {
        &record[signal.offset..][..signal.samples * self.sample_bytes]
    }

    /// One of a signal's samples in a record, in its physical unit or as a trigger code.
    pub(super) fn value(&self, signal: &Signal, record: &[u8], sample: usize) -> f64 {
        let bytes = &self.part(signal, record)[sample * self.sample_bytes..];
        let digital = match self.sample_bytes {
            2 => i32::from(i16::from_le_bytes([bytes[0], bytes[1]])),
            // The shift carries the sign of 24 bits into 32.
            _ => i32::from_le_bytes([0, bytes[0], bytes[1], bytes[2]]) >> 8,
        };
        if signal.is_status { f64::from(digital & TRIGGER_BITS) } else { signal.physical(f64::from(digital)) }
    }
}

impl Signal {
    pub(super) fn is_annotations(&self) -> bool {
        matches!(self.label.as_str(), "EDF Annotations" | "BDF Annotations")
    }

    /// Whether it has samples, and a range that makes usable numbers of them.
    pub(super) fn is_usable(&self) -> bool {
        let is_bounded = DIGITAL_EXTREMES.iter().all(|&digital| self.physical(digital).abs() <= MAX_PHYSICAL);
        self.samples > 0 && (self.is_status || (self.gain != 0.0 && is_bounded))
    }

    fn physical(&self, digital: f64) -> f64 {
        (digital - self.digital_min) * self.gain + self.physical_min
    }
}

/// What is still to be read of the header.
struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn text(&mut self, width: usize) -> Result<String, Problem> {
        let field = self.0.split_off(..width).ok_or_else(|| damaged("it ends inside its header"))?;
        // The standard allows ASCII alone, but a micro sign is common, in either encoding.
        let text = str::from_utf8(field).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(field).0, Into::into);
        Ok(text.trim_matches([' ', '\0']).to_owned())
    }

    /// The part about the signals, which gives one field of every signal, then the next field of every signal.
    fn signals(&mut self, count: usize, sample_bytes: usize) -> Result<Vec<Signal>, Problem> {
        let mut of_each = |width| (0..count).map(|_| self.text(width)).collect::<Result<Vec<_>, _>>();
        let labels = of_each(16)?;
        let _transducers = of_each(80)?;
        let units = of_each(8)?;
        let physical_mins = of_each(8)?;
        let physical_maxes = of_each(8)?;
        let digital_mins = of_each(8)?;
        let digital_maxes = of_each(8)?;
        let _filters = of_each(80)?;
        let sample_counts = of_each(8)?;
        let _reserved = of_each(32)?;

        let mut signals = Vec::new();
        let mut offset = 0;
        for (index, (label, unit)) in labels.into_iter().zip(units).enumerate() {
            let bound = |bounds: &[String]| number::<f64>(&bounds[index], "the range of a signal");
            let physical_min = bound(&physical_mins)?;
            let digital_min = bound(&digital_mins)?;
            let gain = (bound(&physical_maxes)? - physical_min) / (bound(&digital_maxes)? - digital_min);
            let samples: usize = number(&sample_counts[index], "the length of a signal")?;
            let is_status = sample_bytes == 3 && label.eq_ignore_ascii_case("Status");
            signals.push(Signal { label, unit, is_status, samples, offset, gain, physical_min, digital_min });
            offset += samples * sample_bytes;
        }
        Ok(signals)
    }
}

fn number<T: FromStr>(text: &str, what: &str) -> Result<T, Problem> {
    text.replace(',', ".").parse().map_err(|_| damaged(format!("{what} is {}", excerpt(text))))
}

/// The moment that `dd.mm.yy` and `hh.mm.ss` name, taken as UTC.
fn start_time(day: &str, time: &str) -> Option<String> {
    let parts = |text: &str| -> Option<[u8; 3]> {
        text.split(['.', ':']).map(|part| part.trim().parse().ok()).collect::<Option<Vec<u8>>>()?.try_into().ok()
    };
    let [day, month, year] = parts(day)?;
    let [hour, minute, second] = parts(time)?;
    let year = i32::from(year) + if year < FIRST_YEAR { 2000 } else { 1900 };
    let day = Date::from_calendar_date(year, month.try_into().ok()?, day).ok()?;
    Some(date::iso(day.with_time(Time::from_hms(hour, minute, second).ok()?).assume_utc()))
}
