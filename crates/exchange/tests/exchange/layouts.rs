//! Finding the table and its columns.

use regrasp_exchange::{ColumnList, ReadOptions};

use crate::fixture::*;

#[test]
fn the_clean_file_reads_without_a_note() {
    let imported = read(clean_text());
    assert_eq!((imported.channels(), imported.samples(), imported.notes()), (8, ROWS, &[][..]));
    let times: Vec<_> = imported.cues().iter().map(|cue| imported.cue_times_s(cue)).collect();
    assert_eq!(times, [(0.0, 1.5), (1.5, 3.0), (3.0, 4.5)]);
    assert_eq!(imported.channel_means()[3], (0..ROWS).map(|row| f64::from(raw(row)[3])).sum::<f64>() / 900.0);
    assert_clean(&clean_text());
}

#[test]
fn headers_are_understood_however_they_are_spelled() {
    for header in [
        "Time (s),Label,EMG 1,EMG 2,EMG 3,EMG 4,EMG 5,EMG 6,EMG 7,EMG 8",
        "# t,cue,ch0,ch1,ch2,ch3,ch4,ch5,ch6,ch7",
        "timestamp,intent,emg[0],emg[1],emg[2],emg[3],emg[4],emg[5],emg[6],emg[7]",
        "seconds,gt,0,1,2,3,4,5,6,7",
        "Zeit,class,Muskel_01,Muskel_02,Muskel_03,Muskel_04,Muskel_05,Muskel_06,Muskel_07,Muskel_08",
        "time,gt,a,b,c,d,e,f,g,h",
        "0,1,2,3,4,5,6,7,8,9",
        "V1,V2,V3,V4,V5,V6,V7,V8,V9,V10",
    ] {
        assert_clean(&with_line(&clean_text(), 1, header));
    }
}

#[test]
fn channels_follow_their_numbers_and_not_their_places() {
    let reversed = |line: &str| line.rsplit(',').collect::<Vec<_>>().join(",") + "\n";
    assert_clean(&clean_text().lines().map(reversed).collect::<String>());
}

#[test]
fn a_labs_own_columns_are_left_out_and_named() {
    let text = table(&format!("idx,gt,time_elapsed,current_time,current_task,{EMG},motor_position,futek"), |row| {
        let stamp = 20_240_105_093_000_000 + 5 * row as u64;
        format!("{row},{},{},{stamp},\"a, b\",{},{},0.5", cue(row), seconds(row), emg(row), row * 3)
    });
    assert_clean(&text);
    assert_noted(&read(text), &["not used: columns 4-5,14-15"]);
}

#[test]
fn row_numbers_that_the_header_leaves_out_shift_nothing() {
    let row = |row| format!("\"{}\",{},{},{}", row + 1, seconds(row), cue(row), emg(row));
    assert_clean(&table(&format!("time,gt,{EMG}"), row));
}

#[test]
fn without_a_header_the_columns_are_told_by_content() {
    assert_clean(&table("", |row| format!("{},{}", emg(row), cue(row))));
    assert_clean(&table("", |row| format!("{},{}", cue(row), emg(row))));
    assert_clean(&table("", |row| format!("{},{}", emg(row), ["Rest", "Hand_Open", "fist"][cue(row)])));
    assert_clean(&table("", |row| format!("{row},{},{},{}", row * 5, emg(row), cue(row))));
    assert_clean(&table("Left arm", |row| format!("{},{},{}", seconds(row), cue(row), emg(row))));
    let bare = recording(table("", emg));
    assert_eq!((bare.samples, bare.cues), (clean().samples, vec![]));
}

#[test]
fn a_dead_last_pod_is_not_taken_for_a_label() {
    let imported = read(table("", |row| cells(std::array::from_fn(|pod| if pod == 7 { 0.0 } else { raw(row)[pod] }))));
    assert_eq!((imported.channels(), imported.cues().len()), (8, 0));
}

#[test]
fn seven_unnamed_channels_and_a_label_are_not_eight_channels() {
    let row = |row: usize| format!("{},{}", emg(row).rsplit_once(',').unwrap().0, usize::from(row >= 700));
    let imported = try_read(table("", row), &at_rate(200.0)).unwrap();
    assert_eq!((imported.channels(), imported.cues().len()), (7, 2));
    assert_noted(&imported, &["behaves like a label", "--columns"]);
}

#[test]
fn a_quoted_cell_may_span_lines() {
    let remark = |row| if row == 10 { "\"band slipped,\r\n\"\"moved\"\" it\"" } else { "" };
    let text = table(&format!("time,remark,gt,{EMG}"), |row| {
        format!("{},{},{},{}", seconds(row), remark(row), cue(row), emg(row))
    });
    assert_clean(&text);
    assert_noted(&read(with_line(&text, 50, "broken")), &["line 50: skipped"]);
}

#[test]
fn two_bands_are_sixteen_channels_until_one_is_chosen() {
    let text = table("", |row| format!("{},{}", emg(row + 7), emg(row)));
    assert_eq!(try_read(&text, &at_rate(200.0)).unwrap().channels(), 16);
    let message = try_read(&text, &at_rate(200.0)).unwrap().into_recording().unwrap_err().to_string();
    assert_says(&message, &["lab.csv", "16 channels", "--columns"]);

    let choosing = |list: &str| ReadOptions { columns: Some(list.parse().unwrap()), ..at_rate(200.0) };
    assert_eq!(try_read(&text, &choosing("9,10-16")).unwrap().into_recording().unwrap().samples, clean().samples);
    assert_says(&try_read(&text, &choosing("10-17")).unwrap_err().to_string(), &["column 17", "has 16"]);
    for list in ["", "0-7", "5-2", "1-4,4-7", "emg"] {
        assert!(list.parse::<ColumnList>().is_err(), "{list}");
    }
}

#[test]
fn titles_units_and_footers_are_reported_with_their_lines() {
    let header = format!("Study 12\n\nRate,200\ntime,gt,{EMG}\ns,-,-,-,-,-,-,-,-,-");
    let text = with_line(&clean_text(), 1, &header) + ",,,,\nEnd of export";
    assert_clean(&text);
    assert_noted(&read(text), &["line 1: skipped", "line 3: skipped", "line 5: skipped", "line 907: skipped"]);
}

#[test]
fn a_damaged_row_is_skipped_and_reported_with_its_line() {
    for (damaged, reason) in [
        ("0.5,0,1,2,NaN,4,5,6,7,8", "\"NaN\" in column \"emg2\""),
        ("0.5,0,1,2,3,4,5,6,7,1e99", "\"1e99\" in column \"emg7\""),
        ("0.5,0,1,,3,4,5,6,7,8", "\"emg1\" is empty"),
        ("soon,0,1,2,3,4,5,6,7,8", "\"soon\""),
        ("0.5,0,\"1,2,3,4,5,6,7,8", "\"emg0\""),
        ("0.5,0,1,2,3,4,5,6,7", "has 9"),
        ("0.5,0,1,2,3,4,5,6,7,8,9", "has 11"),
    ] {
        for line in [2, 102, 901] {
            let imported = read(with_line(&clean_text(), line, damaged));
            assert_noted(&imported, &[&format!("line {line}: skipped"), reason]);
            let mut expected = clean().samples;
            expected.remove(line - 2);
            assert_eq!(imported.into_recording().unwrap().samples, expected, "{damaged} on line {line}");
        }
    }
}

#[test]
fn a_remark_beside_one_row_loses_nothing() {
    assert_clean(&with_line(&clean_text(), 12, &format!("0.05,0,{},band slipped", emg(10))));
}
