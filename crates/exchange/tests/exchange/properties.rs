//! What holds for every file.

use proptest::prelude::*;
use proptest::sample::select;
use regrasp_exchange::{ReadOptions, decode_text};

use crate::fixture::*;

/// Pieces of tables, so that random files get past the first check.
const PIECES: [&str; 30] = [
    ",",
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\n",
    "\r",
    "\"",
    "'",
    "0",
    "1",
    "-7",
    "0.005",
    "1e308",
    "1e-320",
    "2,5",
    "time",
    "gt",
    "emg1",
    "emg2",
    "open",
    "12:30:01",
    "−",
    "é",
    "(",
    ")",
    "sep=",
    "\u{feff}",
    "1,2,-3,4,5,6,7,8\n",
];

pub(crate) fn assert_sound_or_refused(bytes: &[u8], options: &ReadOptions) {
    let _ = decode_text(bytes);
    let Ok(imported) = try_read(bytes, options) else { return };
    assert!(imported.format().rate_hz >= 1.0 && imported.format().rate_hz.is_finite());
    assert!(imported.channel_means().iter().all(|mean| mean.is_finite()));
    assert!(imported.cues().iter().map(|cue| imported.cue_times_s(cue)).all(|(start_s, end_s)| start_s <= end_s));
    let Ok(recording) = imported.into_recording() else { return };
    assert_eq!(recording.samples.len(), recording.times_s.len());
    assert!(recording.times_s.is_sorted() && recording.times_s.iter().all(|time_s| time_s.is_finite()));
    assert!(recording.samples.as_flattened().iter().all(|value| value.is_finite()));
}

pub(crate) fn config(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn any_bytes_are_read_soundly_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        assert_sound_or_refused(&bytes, &ReadOptions::default());
    }

    #[test]
    fn any_jumble_of_cells_is_read_soundly_or_refused(pieces in prop::collection::vec(select(&PIECES[..]), 0..40)) {
        assert_sound_or_refused(pieces.concat().as_bytes(), &at_rate(200.0));
    }

    #[test]
    fn any_damage_is_read_soundly_or_refused(
        edits in prop::collection::vec((0..600usize, select(&PIECES[..])), 1..8),
        length in 0..700usize,
    ) {
        let mut bytes = clean_text().into_bytes();
        for (at, piece) in edits {
            bytes.splice(at..=at, piece.bytes());
        }
        assert_sound_or_refused(&bytes[..length], &ReadOptions::default());
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn any_rendering_of_a_table_reads_the_same(
        separator in select(&[",", ", ", ";", "\t", " ", "   ", "|"][..]),
        line_end in select(&["\n", "\r\n", "\r", "\r\r\n"][..]),
        per_second in select(&[1.0, 1e3, 1e6, 1e9][..]),
        encoding in 0..4,
        [header, title, quotes, decimal_comma, words, label_last, from_one, upper_case] in any::<[bool; 8]>(),
        [volts, row_numbers, packed] in any::<[bool; 3]>(),
    ) {
        let decimal_comma = decimal_comma && (quotes || !separator.contains(','));
        let line = |number: String, time: String, cue: String, mut cells: Vec<String>| {
            cells.insert(if label_last { 8 } else { 0 }, cue);
            cells.insert(0, time);
            cells.splice(..0, row_numbers.then_some(number));
            let spell = |cell: &String| {
                let cell = if decimal_comma { cell.replace('.', ",") } else { cell.clone() };
                if quotes { format!("\"{cell}\"") } else { cell }
            };
            cells.iter().map(spell).collect::<Vec<_>>().join(separator) + line_end
        };
        let mut text = if title { format!("Visit 2, left arm{line_end}{line_end}") } else { String::new() };
        if header {
            let names = (0..8).map(|pod| format!("emg{}", pod + usize::from(from_one))).collect();
            text += &line("idx".into(), "time".into(), "gt".into(), names);
        }
        for row in 0..ROWS {
            let cue = if words { ["relax", "open", "close"] } else { ["0", "1", "2"] }[cue(row)];
            let values = raw(row).map(|count| if volts { format!("{:.6}", count / 128.0) } else { count.to_string() });
            text += &line(row.to_string(), (row as f64 * per_second / 200.0).to_string(), cue.into(), values.into());
        }
        let text = if upper_case { text.to_uppercase() } else { text };
        let marked = format!("\u{feff}{text}");
        let bytes = match encoding {
            0 => text.into_bytes(),
            1 => marked.into_bytes(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        };
        let bytes = if packed { gzip(&bytes) } else { bytes };
        prop_assert!(recording(bytes) == clean());
    }
}
