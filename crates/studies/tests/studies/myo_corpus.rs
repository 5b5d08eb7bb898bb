//! Reading the Myo readings for pretraining.

use std::fs;

use regrasp_learn::{CorpusSession, Unwatched};
use regrasp_signal::Intent;
use regrasp_studies::{StudyError, read_myo_corpus};

/// Reads a corpus in which every file of these sessions has these rows.
fn read(sessions: &[&str], rows: &str) -> Result<Vec<Vec<CorpusSession>>, StudyError> {
    let root = tempfile::tempdir().expect("a scratch folder");
    for session in sessions {
        let folder = root.path().join("myo-readings").join(session);
        fs::create_dir_all(&folder).expect("a new folder");
        for motion in 1..=7 {
            let text = format!("emg0,emg1,emg2,emg3,emg4,emg5,emg6,emg7,motion\n{rows}");
            fs::write(folder.join(format!("{motion}.csv")), text).expect("a new file");
        }
    }
    read_myo_corpus(root.path(), &Unwatched)
}

#[test]
fn sessions_are_grouped_by_person_and_frames_carry_their_cue() {
    let rows = "-1,0,0,0,0,0,0,0,0\n".repeat(4) + &"-6,0,0,0,0,0,0,0,2\n".repeat(4);
    let people = read(&["7-1", "7-2-left", "8-1"], &rows).unwrap();
    assert_eq!(people.iter().map(Vec::len).collect::<Vec<_>>(), [2, 1]);
    let motions = &people[0][0].motions;
    let resembles: Vec<_> = motions.iter().map(|motion| motion.resembles).collect();
    assert_eq!(resembles, [None, Some(Intent::Open), None, None, None, None, Some(Intent::Close)]);
    assert_eq!(motions[0].cued, [false, true]);
}

#[test]
fn a_damaged_row_is_refused_by_file_and_line() {
    let message = read(&["1-1"], "1,2,3,4,5,6,7,8,0\n1,2,3\n").unwrap_err().to_string();
    assert!(message.contains("1.csv: line 3 is not"), "{message}");
}
