//! Checks the zip archive around an xlsx or ods workbook before calamine opens it.
//!
//! calamine unpacks a part whatever its size, and stops reading before the checksum that would show damage.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::guard::{WorkbookFormat, guarded};
use crate::error::Problem;
use crate::input::bytes::check_unpacked;

const XLSX_WORKBOOK: &[u8] = b"xl/workbook.xml";
const ODS_CONTENT: &str = "content.xml";
/// An ods file starts with a part of this name and content, which is not compressed.
const ODS_MARK: &[u8] = b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet";
/// Where the name of an archive's first part starts.
const FIRST_NAME_OFFSET: usize = 30;

/// A workbook's archive in which every part has the size and the checksum that it claims, within the limits.
pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    format: WorkbookFormat,
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Problem> {
        // The list of parts is at the end, so in a file that was cut short only the start tells the format.
        let starts_as_ods = bytes.get(FIRST_NAME_OFFSET..).is_some_and(|rest| rest.starts_with(ODS_MARK));
        let likely = if starts_as_ods { WorkbookFormat::Ods } else { WorkbookFormat::Xlsx };
        let zip = guarded(likely, || ZipArchive::new(Cursor::new(bytes)))?;

        let has = |part: &[u8]| zip.file_names_raw().any(|name| name.eq_ignore_ascii_case(part));
        let format = if has(XLSX_WORKBOOK) {
            WorkbookFormat::Xlsx
        } else if has(ODS_CONTENT.as_bytes()) {
            WorkbookFormat::Ods
        } else {
            return Err(Problem::Binary("a zip archive that is not an xlsx workbook or an ods one"));
        };
        let mut archive = Self { zip, format };
        check_unpacked(archive.claimed_bytes()?, bytes.len())?;
        guarded(format, || archive.verify_parts())?;
        Ok(archive)
    }

    pub(super) fn format(&self) -> WorkbookFormat {
        self.format
    }

    /// The XML that holds every sheet of an ods workbook.
    pub(super) fn ods_content(&mut self) -> Result<impl Read, Problem> {
        self.zip.by_name(ODS_CONTENT).map_err(|error| self.format.damaged(error))
    }

    fn claimed_bytes(&mut self) -> Result<u64, Problem> {
        let mut total = 0u64;
        for index in 0..self.zip.len() {
            let size = guarded(self.format, || self.zip.by_index_raw(index).map(|part| part.size()))?;
            total = total.saturating_add(size);
        }
        Ok(total)
    }

    fn verify_parts(&mut self) -> io::Result<()> {
        for index in 0..self.zip.len() {
            let part = self.zip.by_index(index)?;
            let claimed = part.size();
            // Reading past the end is what tests the checksum.
            if io::copy(&mut part.take(claimed + 1), &mut io::sink())? != claimed {
                return Err(io::Error::other("a part is not as long as it claims"));
            }
        }
        Ok(())
    }
}
