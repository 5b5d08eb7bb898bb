//! Exports, read back.

use regrasp_exchange::*;

use crate::sessions::*;

#[test]
fn every_export_folder_reads_back_as_its_recordings() {
    let record = session();
    for format in [FolderFormat::Csv, FolderFormat::Edf, FolderFormat::Bids] {
        let read = read_session(exported(&record, format).path(), &ReadOptions::default()).unwrap();
        assert!(read.recordings == record.recordings, "{format}");
        assert_eq!((read.format, read.channels), (record.format, Channel::myo()));
        assert_eq!(read.started_at.as_ref(), Some(&record.started_at));
    }
}
