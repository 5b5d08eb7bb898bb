//! Workbooks in xlsx, xls and ods, parsed by calamine.
//!
//! A sheet's rows become lines of text, so that a sheet may vary in every way that delimited text may.

mod archive;
mod guard;
mod ods_size;
mod sheet;

use std::cmp::Reverse;
use std::fmt::Display;
use std::io::Cursor;

use calamine::{Cell, Data, DataType, Ods, Reader, SheetType, Xls, XlsError, XlsOptions, Xlsx};

use super::delimited;
use crate::error::{Problem, excerpt};
use crate::input::bytes::{check_unpacked, content_too_large, max_unpacked_bytes};
use crate::options::ReadOptions;
use crate::preview::TablePreview;
use crate::table::SampleTable;
use archive::Archive;
use guard::{WorkbookFormat, guarded};
use sheet::SheetLines;

const MAX_SHEETS: usize = 4096;

/// Reads an xlsx or an ods workbook.
pub(super) fn read_zip(
    bytes: &[u8],
    options: &ReadOptions,
    preview: &mut TablePreview,
) -> Result<SampleTable, Problem> {
    let mut archive = Archive::open(bytes)?;
    let format = archive.format();
    if format == WorkbookFormat::Xlsx {
        return read_xlsx(bytes, options, preview);
    }
    check_unpacked(ods_size::expanded_bytes(archive.ods_content()?)?, bytes.len())?;
    let workbook = guarded(format, || Ods::new(Cursor::new(bytes)))?;
    read_loaded(workbook, format, bytes.len(), options, preview)
}

pub(super) fn read_xls(
    bytes: &[u8],
    options: &ReadOptions,
    preview: &mut TablePreview,
) -> Result<SampleTable, Problem> {
    // calamine allocates the whole rectangle around a sheet's cells, however few they are.
    let mut limits = XlsOptions::default();
    limits.max_cells = max_unpacked_bytes(bytes.len() as u64) as usize / size_of::<Data>();
    let opened = guarded(WorkbookFormat::Xls, || match Xls::new_with_options(Cursor::new(bytes), limits) {
        Err(XlsError::Password) => Ok(Err(Problem::Password)),
        Err(XlsError::CellLimitExceeded { .. }) => Ok(Err(content_too_large())),
        Err(XlsError::Cfb(_)) if is_encrypted_xlsx(bytes) => Ok(Err(Problem::Password)),
        other => other.map(Ok),
    })?;
    read_loaded(opened?, WorkbookFormat::Xls, bytes.len(), options, preview)
}

/// Excel puts an xlsx workbook with a password into a compound file, under this name in UTF-16.
fn is_encrypted_xlsx(bytes: &[u8]) -> bool {
    let name: Vec<u8> = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes).collect();
    bytes.windows(name.len()).any(|window| window == name)
}

/// Streams the cells, so that a long sheet is never in memory as cells.
fn read_xlsx(bytes: &[u8], options: &ReadOptions, preview: &mut TablePreview) -> Result<SampleTable, Problem> {
    let format = WorkbookFormat::Xlsx;
    let mut workbook = guarded(format, || Xlsx::new(Cursor::new(bytes)))?;
    let sheets = worksheet_names(&workbook)?;
    let mut cells_seen = 0;
    let name = largest(&sheets, format, |name| {
        let mut cells = guarded(format, || workbook.worksheet_cells_reader(name))?;
        let mut filled = 0;
        while let Some(cell) = guarded(format, || cells.next_cell())? {
            filled += usize::from(!cell.get_value().is_empty());
            cells_seen += 1;
        }
        // Many sheets can share one part of the archive.
        check_unpacked(cells_seen, bytes.len())?;
        Ok(filled)
    })?;

    let mut reader = guarded(format, || workbook.worksheet_cells_reader(name))?;
    // Fused, as calamine fails if it is asked again after the last cell.
    let cells = std::iter::from_fn(|| guarded(format, || reader.next_cell()).transpose()).fuse();
    let cells = cells.map(|cell| cell.map(|cell| Cell::new(cell.get_position(), cell.get_value().clone().into())));
    let mut table = delimited::read_lines(SheetLines::new(cells, format, bytes.len()), options, preview)?;
    table.notes.extend(choice_note(&sheets, name));
    Ok(table)
}

/// Reads a workbook that calamine has loaded whole, as it does xls and ods.
fn read_loaded<'a>(
    mut workbook: impl Reader<Cursor<&'a [u8]>, Error: Display>,
    format: WorkbookFormat,
    file_bytes: usize,
    options: &ReadOptions,
    preview: &mut TablePreview,
) -> Result<SampleTable, Problem> {
    let sheets = worksheet_names(&workbook)?;
    let mut sheet = |name: &str| guarded(format, || workbook.worksheet_range(name));
    let name = largest(&sheets, format, |name| Ok(sheet(name)?.used_cells().count()))?;

    let range = sheet(name)?;
    let (top, left) = range.start().unwrap_or_default();
    let cells = range.used_cells().map(|(row, column, value)| {
        let position = (top + row as u32, left + column as u32);
        Ok(Cell::new(position, value.clone()))
    });
    let mut table = delimited::read_lines(SheetLines::new(cells, format, file_bytes), options, preview)?;
    table.notes.extend(choice_note(&sheets, name));
    Ok(table)
}

/// The sheets that have cells, which a chart on a sheet of its own has not.
fn worksheet_names<'a>(workbook: &impl Reader<Cursor<&'a [u8]>>) -> Result<Vec<String>, Problem> {
    let sheets = workbook.sheets_metadata();
    if sheets.len() > MAX_SHEETS {
        return Err(Problem::TooLarge(format!("{MAX_SHEETS} sheets")));
    }
    Ok(sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(|sheet| sheet.name.clone()).collect())
}

/// The first of the sheets with the most filled cells.
fn largest(
    sheets: &[String],
    format: WorkbookFormat,
    mut filled_cells: impl FnMut(&str) -> Result<usize, Problem>,
) -> Result<&str, Problem> {
    if let [only] = sheets {
        return Ok(only);
    }
    let sizes: Vec<usize> = sheets.iter().map(|name| filled_cells(name)).collect::<Result<_, _>>()?;
    let largest = sheets.iter().zip(sizes).min_by_key(|&(_, size)| Reverse(size));
    largest.map(|(name, _)| name.as_str()).ok_or_else(|| format.damaged("it has no sheet"))
}

fn choice_note(sheets: &[String], chosen: &str) -> Option<String> {
    let count = sheets.len();
    (count > 1)
        .then(|| format!("of {count} sheets the largest, {}, is read. To read another, save it alone", excerpt(chosen)))
}
