//! Workbooks, MAT and EDF files that are cut, altered or made to unpack too large.
//!
//! `tests/exports` reads sound ones that other programs wrote.

#![allow(clippy::unwrap_used, reason = "test helpers")]

use std::io::Write;
use std::sync::LazyLock;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use proptest::prelude::*;
use regrasp_exchange::{FolderFormat, ReadOptions};

use crate::fixture::*;
use crate::properties::{assert_sound_or_refused, config};
use crate::sessions::{exported, files, session};
use crate::workbooks::{ods, sheet, words, xls, xlsx};

const SAMPLES: usize = 40;

static SOUND: LazyLock<[Vec<u8>; 5]> =
    LazyLock::new(|| [workbook(None), mat(&matrix()), edf(), ods(&[sheet(SAMPLES)]), xls(&[sheet(SAMPLES)])]);

fn workbook(claimed_bytes: Option<u32>) -> Vec<u8> {
    xlsx(&[sheet(SAMPLES)], claimed_bytes)
}

/// The variable `emg`, in signed bytes.
fn matrix() -> Vec<u8> {
    let values = (0..8).flat_map(|pod| (0..SAMPLES).map(move |row| (raw(row)[pod] as i8).cast_unsigned()));
    let (rows, name) = (SAMPLES as u32, u32::from_le_bytes(*b"emg\0"));
    words(&[14, 48 + 8 * rows, 6, 8, 8, 0, 5, 8, rows, 8, 0x3_0001, name, 1, 8 * rows])
        .into_iter()
        .chain(values)
        .collect()
}

fn mat(elements: &[u8]) -> Vec<u8> {
    [format!("{:124}\0\x01IM", "MATLAB 5.0 MAT-file").as_bytes(), elements].concat()
}

fn edf() -> Vec<u8> {
    let mut record = session();
    record.recordings.truncate(1);
    record.recordings[0].span = 0..SAMPLES as u64;
    record.recordings[0].stretches[0].first_sample = 0;
    record.recordings[0].stretches[0].values = (0..SAMPLES).flat_map(raw).collect();
    std::fs::read(&files(exported(&record, FolderFormat::Edf).path())[0]).unwrap()
}

#[test]
fn each_is_read_whole_gzipped_or_not_and_refused_when_cut() {
    for bytes in &*SOUND {
        for whole in [bytes.clone(), gzip(bytes)] {
            assert_eq!(recording(whole).samples, clean().samples[..SAMPLES]);
        }
        // An xls file is filled out to a whole sector, and cutting that filler loses nothing.
        let filler = if bytes.starts_with(b"\xd0\xcf") { 512 } else { 8 };
        for length in (200..bytes.len() - filler).step_by(37) {
            assert_refused(&bytes[..length], &["truncated or damaged"]);
        }
    }
}

#[test]
fn content_that_would_unpack_too_large_is_refused_by_the_size_that_it_claims() {
    assert_refused(workbook(Some(1 << 30)), &["unpacks too large"]);
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(&words(&[14, 1 << 30])).unwrap();
    let packed = encoder.finish().unwrap();
    assert_refused(mat(&[words(&[15, packed.len() as u32]), packed].concat()), &["unpacks too large"]);
}

#[test]
fn a_sheet_that_is_larger_than_it_claims_is_refused() {
    assert_refused(workbook(Some(100)), &["damaged"]);
}

#[test]
fn a_mat_file_in_hdf5_is_refused_with_the_way_to_save_it() {
    assert_refused(format!("{:124}\0\x02IM", "MATLAB 7.3 MAT-file"), &["7.3", "-v7"]);
}

#[test]
fn an_array_of_three_dimensions_is_named_and_no_smaller_variable_stands_in() {
    let bytes = |name: &[u8; 4], shape: [u32; 3]| {
        let count = shape.iter().product::<u32>();
        let [rows, columns, pages] = shape;
        let head =
            [14, 56 + count, 6, 8, 8, 0, 5, 12, rows, columns, pages, 0, 0x4_0001, u32::from_le_bytes(*name), 1, count];
        words(&head).into_iter().chain((0..count as usize).map(|index| noise(index, 256) as u8)).collect::<Vec<u8>>()
    };
    let date = bytes(b"date", [1, 8, 1]);
    assert_refused(mat(&[date.clone(), bytes(b"data", [40, 8, 3])].concat()), &["\"data\"", "40 by 8 by 3", "emg"]);
    let one_page = read(mat(&[date, bytes(b"data", [1, 8, 40])].concat()));
    assert_eq!((one_page.channels(), one_page.samples()), (8, 40));
}

proptest! {
    #![proptest_config(config(5000))]

    #[test]
    fn any_altered_file_is_read_soundly_or_refused(
        kind in 0..SOUND.len(),
        edits in prop::collection::vec(
            (any::<prop::sample::Index>(), prop_oneof![any::<u8>(), prop::sample::select(&b"0199-.e+ \0\xff\x14"[..])]),
            1..6,
        ),
    ) {
        let mut bytes = SOUND[kind].clone();
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        assert_sound_or_refused(&bytes, &ReadOptions::default());
    }
}
