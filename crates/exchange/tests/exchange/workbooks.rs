//! Workbooks in xlsx, xls and ods, written here cell by cell.

#![allow(clippy::unwrap_used, reason = "test helpers")]

use std::io::{Cursor, Write};

use flate2::Crc;

use crate::fixture::*;

#[derive(Clone)]
pub(crate) enum Cell {
    Empty,
    Number(f64),
    Text(&'static str),
}

pub(crate) type Sheet = Vec<Vec<Cell>>;

/// A header and rows of the known recording.
pub(crate) fn sheet(rows: usize) -> Sheet {
    let header = ["time", "gt"].into_iter().chain(EMG.split(',')).map(Cell::Text).collect();
    let row = |row| {
        let values = [seconds(row), cue(row) as f64].into_iter().chain(raw(row).map(f64::from));
        values.map(Cell::Number).collect()
    };
    [header].into_iter().chain((0..rows).map(row)).collect()
}

pub(crate) fn words(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// A zip archive without compression. Its last part may claim another size than its own.
fn zip(parts: &[(String, String)], claimed_bytes: Option<u32>) -> Vec<u8> {
    let (mut archive, mut list) = (Vec::new(), Vec::new());
    for (index, (name, text)) in parts.iter().enumerate() {
        let mut crc = Crc::new();
        crc.update(text.as_bytes());
        let size = claimed_bytes.filter(|_| index + 1 == parts.len()).unwrap_or(crc.amount());
        let sizes = words(&[crc.sum(), crc.amount(), size, name.len() as u32]);
        let offset = words(&[archive.len() as u32]);
        list.extend([&b"PK\x01\x02"[..], &[0; 12], &sizes, &[0; 10], &offset, name.as_bytes()].concat());
        archive.extend([&b"PK\x03\x04"[..], &[0; 10], &sizes, name.as_bytes(), text.as_bytes()].concat());
    }
    let counts = parts.len() as u32 * 0x1_0001;
    let end = [&b"PK\x05\x06"[..], &words(&[0, counts, list.len() as u32, archive.len() as u32]), &[0; 2]].concat();
    [archive, list, end].concat()
}

/// Its last sheet may claim another size than its own.
pub(crate) fn xlsx(sheets: &[Sheet], claimed_bytes: Option<u32>) -> Vec<u8> {
    let each = |write: fn(usize) -> String| (1..=sheets.len()).map(write).collect::<String>();
    let names = each(|n| format!(r#"<sheet name="Sheet{n}" r:id="{n}"/>"#));
    let targets = each(|n| format!(r#"<Relationship Id="{n}" Type="/worksheet" Target="{n}.xml"/>"#));
    let root = r#"<Relationship Type="/relationships/officeDocument" Target="xl/workbook.xml"/>"#;
    let mut parts = vec![
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml".into(), format!("<workbook><sheets>{names}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{targets}</Relationships>")),
    ];
    let cell = |cell: &Cell| match cell {
        Cell::Empty => "<c/>".to_owned(),
        Cell::Number(number) => format!("<c><v>{number}</v></c>"),
        Cell::Text(text) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    for (sheet, n) in sheets.iter().zip(1..) {
        let rows = sheet.iter().map(|row| format!("<row>{}</row>", row.iter().map(cell).collect::<String>()));
        parts.push((format!("xl/{n}.xml"), format!("<sheetData>{}</sheetData>", rows.collect::<String>())));
    }
    zip(&parts, claimed_bytes)
}

pub(crate) fn ods(sheets: &[Sheet]) -> Vec<u8> {
    ods_of(&sheets.iter().map(|sheet| ods_rows(sheet)).collect::<Vec<_>>())
}

fn ods_rows(sheet: &[Vec<Cell>]) -> String {
    let cell = |cell: &Cell| match cell {
        Cell::Empty => "<table:table-cell/>".to_owned(),
        Cell::Number(number) => format!(r#"<table:table-cell office:value="{number}"/>"#),
        Cell::Text(text) => format!(r#"<table:table-cell office:string-value="{text}"/>"#),
    };
    let row = |row: &Vec<Cell>| row.iter().map(cell).collect::<String>();
    sheet.iter().map(|cells| format!("<table:table-row>{}</table:table-row>", row(cells))).collect()
}

fn ods_of(sheets: &[String]) -> Vec<u8> {
    let table = |(rows, n)| format!(r#"<table:table table:name="Sheet{n}">{rows}</table:table>"#);
    let parts = [
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), "<manifest:manifest/>".into()),
        ("content.xml".into(), sheets.iter().zip(1..).map(table).collect()),
    ];
    zip(&parts, None)
}

// The types of an xls file's records.
const BEGIN: u16 = 0x809;
const END: u16 = 0xa;
const SHEET: u16 = 0x85;
const NUMBER: u16 = 0x203;
const TEXT: u16 = 0x204;
const MERGED_CELLS: u16 = 0xe5;
const PASSWORD: u16 = 0x2f;

fn halves(numbers: &[u16]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn record(kind: u16, data: &[u8]) -> Vec<u8> {
    [&halves(&[kind, data.len() as u16]), data].concat()
}

fn cell_record(row: u16, column: u16, cell: &Cell) -> Vec<u8> {
    let place = halves(&[row, column, 0]);
    match cell {
        Cell::Empty => Vec::new(),
        Cell::Number(number) => record(NUMBER, &[&place[..], &number.to_le_bytes()].concat()),
        Cell::Text(text) => record(TEXT, &[&place[..], &[text.len() as u8, 0, 0], text.as_bytes()].concat()),
    }
}

pub(crate) fn xls(sheets: &[Sheet]) -> Vec<u8> {
    let records = |sheet: &Sheet| {
        let cells = sheet.iter().zip(0..).flat_map(|(cells, row)| cells.iter().zip(0..).map(move |cell| (row, cell)));
        cells.flat_map(|(row, (cell, column))| cell_record(row, column, cell)).collect()
    };
    xls_of(&[], &sheets.iter().map(records).collect::<Vec<_>>())
}

/// From the records of the workbook as a whole, and those of each sheet.
fn xls_of(globals: &[u8], sheets: &[Vec<u8>]) -> Vec<u8> {
    let section = |records: &[u8]| [&record(BEGIN, &halves(&[0x600, 5, 0, 0])), records, &record(END, &[])].concat();
    let entry =
        |start: usize, n: u8| record(SHEET, &[&words(&[start as u32])[..], b"\0\0\x06\0Sheet", &[b'0' + n]].concat());
    let first_start = section(globals).len() + sheets.len() * entry(0, 1).len();
    let (mut list, mut body) = (globals.to_vec(), Vec::new());
    for (records, n) in sheets.iter().zip(1..) {
        list.extend(entry(first_start + body.len(), n));
        body.extend(section(records));
    }
    compound_file("Workbook", &[section(&list), body].concat())
}

fn compound_file(stream: &str, content: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap().write_all(content).unwrap();
    file.into_inner().into_inner()
}

fn in_every_format(sheets: &[Sheet]) -> [Vec<u8>; 3] {
    [xlsx(sheets, None), xls(sheets), ods(sheets)]
}

#[test]
fn every_format_gives_the_same_recording() {
    for bytes in in_every_format(&[sheet(ROWS)]) {
        assert_eq!(read(&bytes).notes(), &[] as &[String]);
        assert!(recording(&bytes) == clean());
    }
}

#[test]
fn notes_and_flags_count_rows_and_columns_as_the_sheet_does() {
    let mut rows = sheet(ROWS);
    rows[100][4] = Cell::Text("lost");
    rows.splice(..0, [vec![], vec![Cell::Text("Visit 2")]]);
    rows.iter_mut().for_each(|row| row.insert(0, Cell::Empty));
    for bytes in in_every_format(&[rows]) {
        let imported = read(bytes);
        assert_noted(&imported, &["line 2: skipped", "line 103: skipped, as \"lost\" in column \"emg2\""]);
        assert_eq!((imported.samples(), imported.preview().columns[3].name.as_str()), (ROWS - 1, "emg0"));
    }
}

#[test]
fn the_largest_sheet_is_read_and_named() {
    for bytes in in_every_format(&[sheet(30), sheet(ROWS), vec![], sheet(ROWS)]) {
        assert_noted(&read(&bytes), &["of 4 sheets the largest, \"Sheet2\""]);
        assert!(recording(&bytes) == clean());
    }
}

#[test]
fn times_of_day_in_an_ods_workbook_are_a_clock() {
    let mut rows = ods_rows(&sheet(ROWS));
    for row in 0..ROWS {
        let number = format!(r#"<table:table-row><table:table-cell office:value="{}""#, seconds(row));
        let time = format!(r#"<table:table-row><table:table-cell office:time-value="PT01H02M{:06.3}S""#, seconds(row));
        rows = rows.replacen(&number, &time, 1);
    }
    let read = recording(ods_of(&[rows]));
    assert_eq!((read.format, read.times_s[200]), (clean().format, 3721.0));
}

#[test]
fn a_changed_digit_fails_the_checksum() {
    for mut bytes in [xlsx(&[sheet(ROWS)], None), ods(&[sheet(ROWS)])] {
        let digit = bytes.windows(5).position(|text| text == b"2.005").unwrap();
        bytes[digit] = b'3';
        assert_refused(bytes, &["truncated or damaged", "checksum"]);
    }
}

#[test]
fn a_few_cells_that_stand_for_gigabytes_are_refused() {
    let row = |rows: u32, cells: &str| {
        format!(r#"<table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row>"#)
    };
    let cells =
        |columns: u32, value: &str| format!(r#"<table:table-cell table:number-columns-repeated="{columns}" {value}/>"#);
    let one = r#"office:value="1""#;
    for rows in [
        row(1_000_000, &cells(90, one)),
        row(1, &cells(16_000, one)).repeat(3000),
        row(1, &cells(16_000, "").repeat(2)).repeat(3000),
        row(100_000, &cells(1, &format!(r#"office:string-value="{}""#, "x".repeat(50_000)))),
    ] {
        assert_refused(ods_of(&[rows]), &["unpacks too large"]);
    }
    let corners = [0, 9000].map(|at| cell_record(at, at, &Cell::Number(1.0))).concat();
    assert_refused(xls_of(&[], &[corners]), &["unpacks too large"]);

    // Spreadsheets do fill out a sheet with empty cells.
    let padding = row(1_000_000, &cells(16_384, ""));
    assert!(recording(ods_of(&[ods_rows(&sheet(ROWS)) + &padding])) == clean());
}

#[test]
fn a_panic_inside_the_library_becomes_a_refusal() {
    let counts_more_than_it_holds = record(MERGED_CELLS, &halves(&[5]));
    assert_refused(xls_of(&[], &[counts_more_than_it_holds]), &["xls workbook", "do not fit together", "CSV"]);
}

#[test]
fn a_password_is_named() {
    assert_refused(xls_of(&record(PASSWORD, &halves(&[1])), &[]), &["has a password"]);
    assert_refused(compound_file("EncryptedPackage", b"?"), &["has a password"]);
}

#[test]
fn another_zip_archive_is_named() {
    assert_refused(zip(&[("emg.csv".into(), clean_text())], None), &["a zip archive that is not", "CSV"]);
}
