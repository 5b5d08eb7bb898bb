//! The fixed-width header of EDF, EDF+ and BDF files.

use std::str::FromStr;

use encoding_rs::WINDOWS_1252;
use time::{Date, Time};

use super::damaged;
use crate::date;
use crate::error::{Problem, excerpt};
use crate::table::{MAX_COLUMNS, MAX_VALUE};

/// The size of the header's fixed part, and of its part for each signal.
pub(crate) const PART_BYTES: usize = 256;
/// The earliest date that the header can hold, which stands for one that is withheld.
pub(crate) const NO_DATE: &str = "01.01.85";

pub(super) struct Header {
    /// 2 in EDF and 3 in BDF.
    pub sample_bytes: usize,
    /// The line about the recording, which ends with the equipment.
    pub recording: String,
    pub started_at: Option<String>,
    /// Whether time may pass between records.
    pub discontinuous: bool,
    /// None in a file that was never closed.
    pub records: Option<usize>,
    pub record_s: f64,
    pub signals: Vec<Signal>,
}

pub(super) struct Signal {
    pub label: String,
    pub unit: String,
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
        let mut fields = Fields(bytes);
        let sample_bytes = if bytes.starts_with(b"\xff") { 3 } else { 2 };
        fields.text(88)?;
        let (recording, day, time) = (fields.text(80)?, fields.text(8)?, fields.text(8)?);
        fields.text(8)?;
        let discontinuous = fields.text(44)?.get(3..5) == Some("+D");
        let records: i64 = number(&fields.text(8)?, "the number of records")?;
        let record_s = number(&fields.text(8)?, "the length of a record")?;
        let count: usize = number(&fields.text(4)?, "the number of signals")?;
        if count > MAX_COLUMNS {
            return Err(Problem::TooWide(MAX_COLUMNS));
        }

        let mut column = |width| (0..count).map(|_| fields.text(width)).collect::<Result<Vec<_>, _>>();
        let (labels, _, units) = (column(16)?, column(80)?, column(8)?);
        let ranges = [column(8)?, column(8)?, column(8)?, column(8)?];
        let (_, lengths, _) = (column(80)?, column(8)?, column(32)?);
        let (mut signals, mut offset) = (Vec::new(), 0);
        for (place, (label, unit)) in labels.into_iter().zip(units).enumerate() {
            let bound = |at: usize| number::<f64>(&ranges[at][place], "the range of a signal");
            let (physical_min, digital_min) = (bound(0)?, bound(2)?);
            let gain = (bound(1)? - physical_min) / (bound(3)? - digital_min);
            let samples: usize = number(&lengths[place], "the length of a signal")?;
            signals.push(Signal { label, unit, samples, offset, gain, physical_min, digital_min });
            offset += samples * sample_bytes;
        }
        let started_at = start(&day, &time).filter(|_| day != NO_DATE && !recording.starts_with("Startdate X"));
        let records = usize::try_from(records).ok();
        Ok(Self { sample_bytes, recording, started_at, discontinuous, records, record_s, signals })
    }

    pub(super) fn bytes(&self) -> usize {
        PART_BYTES * (1 + self.signals.len())
    }

    pub(super) fn record_bytes(&self) -> usize {
        self.signals.iter().map(|signal| signal.samples * self.sample_bytes).sum()
    }

    /// A signal's part of a record.
    pub(super) fn part<'a>(&self, signal: &Signal, record: &'a [u8]) -> &'a [u8] {
        &record[signal.offset..][..signal.samples * self.sample_bytes]
    }

    /// One of a signal's samples in a record, in its physical unit.
    pub(super) fn value(&self, signal: &Signal, record: &[u8], sample: usize) -> f64 {
        let bytes = &self.part(signal, record)[sample * self.sample_bytes..];
        let digital = match self.sample_bytes {
            2 => i32::from(i16::from_le_bytes([bytes[0], bytes[1]])),
            _ => i32::from_le_bytes([0, bytes[0], bytes[1], bytes[2]]) >> 8,
        };
        signal.physical(f64::from(digital))
    }
}

impl Signal {
    pub(super) fn is_annotations(&self) -> bool {
        matches!(self.label.as_str(), "EDF Annotations" | "BDF Annotations")
    }

    /// Whether it has samples, and a range that makes usable numbers of them.
    pub(super) fn is_usable(&self) -> bool {
        let is_bounded = |digital: f64| self.physical(digital).abs() <= MAX_VALUE * 1e3;
        self.samples > 0 && self.gain != 0.0 && is_bounded(8_388_607.0) && is_bounded(-8_388_608.0)
    }

    fn physical(&self, digital: f64) -> f64 {
        (digital - self.digital_min) * self.gain + self.physical_min
    }
}

struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn text(&mut self, width: usize) -> Result<String, Problem> {
        let field = self.0.split_off(..width).ok_or_else(|| damaged("it ends inside its header"))?;
        // The standard allows ASCII alone, but a micro sign is common, in either encoding.
        let text = str::from_utf8(field).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(field).0, Into::into);
        Ok(text.trim_matches([' ', '\0']).to_owned())
    }
}

fn number<T: FromStr>(text: &str, what: &str) -> Result<T, Problem> {
    text.replace(',', ".").parse().map_err(|_| damaged(format!("{what} is {}", excerpt(text))))
}

fn start(day: &str, time: &str) -> Option<String> {
    let parts = |text: &str| -> Option<[u8; 3]> {
        text.split(['.', ':']).map(|part| part.trim().parse().ok()).collect::<Option<Vec<u8>>>()?.try_into().ok()
    };
    let ([day, month, year], [hour, minute, second]) = (parts(day)?, parts(time)?);
    let year = i32::from(year) + if year < 85 { 2000 } else { 1900 };
    let day = Date::from_calendar_date(year, month.try_into().ok()?, day).ok()?;
    Some(date::iso(day.with_time(Time::from_hms(hour, minute, second).ok()?).assume_utc()))
}
