//! Files that must not be read, each with its cause and remedy.

use std::fs::File;

use regrasp_exchange::{ReadOptions, read_recording};

use crate::fixture::*;

#[test]
fn a_missing_file_a_folder_and_an_oversized_file_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = |name| read_recording(&folder.path().join(name), &ReadOptions::default()).unwrap_err().to_string();
    assert_says(&refusal("absent.csv"), &["absent.csv", "no such file"]);
    assert_says(&refusal("."), &["is a folder"]);
    File::create(folder.path().join("sparse.csv")).unwrap().set_len((4 << 30) + 1).unwrap();
    assert_says(&refusal("sparse.csv"), &["limit of 4 GiB", "split it"]);
}

#[test]
fn files_without_samples_are_refused() {
    for empty in [&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b" \r\n\r\n", &gzip(b"")] {
        assert_refused(empty, &["is empty"]);
    }
    assert_refused(format!("time,gt,{EMG}\n"), &["no rows"]);
}

#[test]
fn a_file_cut_before_the_last_cell_of_a_row_is_truncated() {
    let text = clean_text();
    for line in [2, 3, 50, 901] {
        let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        let last_cell = start + text.lines().nth(line - 1).unwrap().rfind(',').unwrap() + 1;
        for length in start + 1..=last_cell {
            assert_refused(&text[..length], &["truncated", &format!("line {line}.")]);
        }
    }
    assert_clean(text.trim_end());
}

#[test]
fn a_cut_inside_the_last_cell_is_refused_where_it_shows_and_noted_where_it_may() {
    let fixed = table(&format!("time,{EMG}"), |row| {
        format!("{},{}", seconds(row), raw(row).map(|count| format!("{:.4}", count / 128.0)).join(","))
    });
    assert_eq!(read(fixed.trim_end()).samples(), ROWS);
    assert_refused(&fixed[..fixed.len() - 3], &["truncated", "line 901."]);
    assert_noted(&read(clean_text() + "4.5,2,1,2,3,4,5,6,7,-1"), &["line 902 has no line end", "\"-1\""]);
}

#[test]
fn a_cut_or_altered_gzip_is_refused() {
    let mut packed = gzip(clean_text().as_bytes());
    for length in [2, 12, packed.len() / 2, packed.len() - 8, packed.len() - 1] {
        assert_refused(&packed[..length], &["gzip", "truncated"]);
    }
    let checksum = packed.len() - 6;
    packed[checksum] ^= 1;
    assert_refused(packed, &["gzip", "damaged"]);
}

#[test]
fn a_gzip_that_unpacks_too_large_is_stopped() {
    let mebibyte = gzip(format!("1,-2,3,4,5,6,7,8,{}\n", "x".repeat(1006)).repeat(1024).as_bytes());
    assert_refused(mebibyte.repeat(5000), &["unpacks too large"]);
}

#[test]
fn formats_that_are_not_read_are_named_by_their_first_bytes() {
    for (start, name) in [
        (&b"\xd0\xcf\x11\xe0\xa1"[..], "xls workbook"),
        (b"\x89HDF\r\n", "HDF5"),
        (b"\x93NUMPY\x01", "NumPy"),
        (b"Regrasp bundle, version 1\n", "Import it"),
        (b"\x7fELF\x02\x01\x01\x00", "not a text file"),
    ] {
        assert_refused(start, &[name, "CSV"]);
        assert_refused(gzip(start), &[name, "CSV"]);
    }
}

#[test]
fn tables_whose_columns_cannot_be_trusted_are_refused() {
    assert_refused(clean_text().replace('.', ","), &["line 1 names 10 columns", "have 11"]);
    assert_refused(clean_text().replace("emg3", "emg8"), &["\"emg2\" to \"emg4\"", "--columns"]);
    assert_refused(clean_text().replace("emg3", "emg2"), &["\"emg2\" to \"emg2\""]);
    assert_refused("3,1,".repeat(600) + "\n", &["over 1024 columns"]);
    assert_refused("7".repeat(2 << 20), &["line 1 is longer"]);
}

#[test]
fn a_file_that_loses_many_rows_is_refused() {
    let row = |row| if row % 5 == 4 { "1,2,3,4,5,6,7,n/a".to_owned() } else { emg(row) };
    assert_refused(table(EMG, row), &["180 of 900 rows", "line 6", "\"n/a\""]);
}
