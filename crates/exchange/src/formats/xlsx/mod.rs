//! Excel workbooks. A sheet's rows become lines of text, so that it may vary in every way that text may.

mod sheet;
mod xml;
mod zip;

use std::collections::HashMap;

use crate::error::{Problem, excerpt};
use crate::formats::delimited;
use crate::table::Table;
use crate::{ReadOptions, TablePreview};
use sheet::SheetLines;
use xml::{Piece, Xml, attribute};
use zip::{Archive, Entry};

const WORKBOOK: &str = "xl/workbook.xml";
const RELATIONSHIPS: &str = "xl/_rels/workbook.xml.rels";
const SHARED_STRINGS: &str = "xl/sharedStrings.xml";
/// Of each kind that is looked for in a workbook's lists.
const MAX_ELEMENTS: usize = 4096;

fn damaged(cause: impl Into<String>) -> Problem {
    Problem::Malformed("xlsx workbook", cause.into())
}

pub(crate) fn read(bytes: &[u8], options: &ReadOptions, preview: &mut TablePreview) -> Result<Table, Problem> {
    let archive = Archive::new(bytes)?;
    if archive.entry(WORKBOOK).is_none() {
        return Err(Problem::Binary("a zip archive that is not an xlsx workbook"));
    }
    let sheets = sheets(&archive)?;
    // Reversed, so that the first of equals is taken.
    let largest = sheets.iter().rev().max_by_key(|(_, entry)| entry.unpacked_bytes);
    let (name, entry) = largest.ok_or_else(|| damaged("it has no sheet"))?;
    let strings = match archive.entry(SHARED_STRINGS) {
        Some(entry) => sheet::shared_strings(Xml::new(archive.open(entry)?))?,
        None => Vec::new(),
    };
    let lines = SheetLines::new(Xml::new(archive.open(entry)?), strings, bytes.len());
    let mut table = delimited::read(lines, options, preview)?;
    if sheets.len() > 1 {
        let (count, name) = (sheets.len(), excerpt(name));
        table.notes.push(format!("of {count} sheets the largest, {name}, is read. To read another, save it alone"));
    }
    Ok(table)
}

/// The name and the part of each sheet.
fn sheets<'a>(archive: &'a Archive) -> Result<Vec<(String, &'a Entry<'a>)>, Problem> {
    let targets: HashMap<_, _> = pairs(archive, RELATIONSHIPS, "Relationship", ["Id", "Target"])?.into_iter().collect();
    let part = |id: &String| {
        let target = targets.get(id)?;
        archive.entry(&target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned))
    };
    let sheets = pairs(archive, WORKBOOK, "sheet", ["name", "id"])?.into_iter();
    sheets.map(|(name, id)| Ok((name, part(&id).ok_or_else(|| damaged("a sheet is missing"))?))).collect()
}

/// Two attributes of every element of one name in a part.
fn pairs(archive: &Archive, part: &str, element: &str, keys: [&str; 2]) -> Result<Vec<(String, String)>, Problem> {
    let entry = archive.entry(part).ok_or_else(|| damaged(format!("{part} is missing")))?;
    let (mut xml, mut pairs) = (Xml::new(archive.open(entry)?), Vec::new());
    while let Some(piece) = xml.next()? {
        if let Piece::Start(tag) = piece
            && xml::name(&tag) == element
        {
            pairs.extend(attribute(&tag, keys[0]).zip(attribute(&tag, keys[1])));
        }
        if pairs.len() > MAX_ELEMENTS {
            return Err(Problem::TooLarge(format!("{MAX_ELEMENTS} sheets")));
        }
    }
    Ok(pairs)
}
