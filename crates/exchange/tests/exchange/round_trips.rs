//! Exports, read back.

use regrasp_exchange::*;

use crate::sessions::*;

#[test]
fn an_export_folder_reads_back_as_its_recordings() {
    let record = session();
    let folder = exported(&record, ExportFormat::Csv, ExportOptions::default());
    let files = read_recordings(folder.path(), &ReadOptions::default()).unwrap();
    assert_eq!(files.len(), 4);
    for (file, recording) in files.iter().zip(&record.recordings) {
        assert!(file.to_record(recording.number, recording.span.start) == *recording);
        assert_eq!((file.format(), file.channel_list()), (record.format, Channel::myo()));
    }
}
