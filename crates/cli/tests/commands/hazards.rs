//! Hazards as the terminal meets them: on a stroke survivor's recording, and from an earlier visit's forms.

use crate::common::{Folder, public_data};
use crate::{QUICK, SIMULATED};

const REPLAY: &str =
    "session --participant P1 --orthosis sim --speed 1000 --arm --reason=Test --armband replay:day.csv";
const EMG_FROM_COLUMN: usize = 2;

/// Writes one day's rounds as one file, with `harm` done to the pods from sample `from` on.
fn write_day(folder: &Folder, from: usize, harm: impl Fn(&mut [&str])) -> Option<()> {
    let read =
        |name| Some(std::fs::read_to_string(public_data(&format!("bench/stroke/mused-p1-day2/{name}.csv"))?).unwrap());
    let (support, query) = (read("support")?, read("query")?);
    let mut lines = vec![support.lines().next().unwrap().to_owned()];
    for (sample, line) in support.lines().skip(1).chain(query.lines().skip(1)).enumerate() {
        let mut cells: Vec<_> = line.split(',').collect();
        if sample >= from {
            harm(&mut cells[EMG_FROM_COLUMN..]);
        }
        lines.push(format!("{:.3},{}", sample as f64 / 200.0, cells[1..].join(",")));
    }
    folder.write("day.csv", lines.join("\n"));
    Some(())
}

fn first(folder: &Folder, query: &str) -> usize {
    folder.sql(query)[0].parse().unwrap()
}

#[test]
fn whichever_pod_goes_flat_under_a_pulled_hand_it_is_released_within_a_second() {
    let folder = Folder::new();
    let Some(()) = write_day(&folder, usize::MAX, |_| {}) else { return };
    let session = format!("{REPLAY} --protocol quick --classifier lda");
    folder.output(&session);
    let flat_from = 100 + first(&folder, "SELECT sample FROM commands WHERE position > 0");
    for pod in 0..8 {
        write_day(&folder, flat_from, |pods| pods[pod] = "0");
        folder.refuses(&session, &[&format!("Pod {} reads nothing", pod + 1)]);
        let later = format!("FROM commands WHERE session_id = {} AND sample >= {flat_from}", pod + 2);
        assert!(first(&folder, &format!("SELECT sample {later} AND position = 0")) <= flat_from + 200);
        assert_eq!(first(&folder, &format!("SELECT count(*) {later} AND position > 0")), 0);
    }
}

#[test]
fn a_band_that_is_upside_down_or_half_a_turn_round_after_the_check_never_pulls_against_closing() {
    let protocol = r#"format = 1
        name = "another round"
        cue_s = 5
        round = ["open", "relax", "close", "relax"]
        [[stage]]
        title = "All of it"
        minutes = 5
        steps = [
          { kind = "record", purpose = "support" },
          { kind = "personalise" },
          { kind = "record", purpose = "check" },
          { kind = "record", purpose = "train" },
          { kind = "live", seconds = 600 },
        ]"#;
    let folder = Folder::new();
    let Some(()) = write_day(&folder, usize::MAX, |_| {}) else { return };
    folder.write("round.toml", protocol);
    let session = format!("{REPLAY} --protocol round.toml");
    folder.output(&session);
    let moved_at = first(&folder, "SELECT start_sample FROM recordings WHERE purpose = 'train'");

    let harms: [fn(&mut [&str]); 2] = [|pods| pods.reverse(), |pods| pods.rotate_left(4)];
    for harm in harms {
        write_day(&folder, moved_at, harm);
        folder.command(&session).output().unwrap();
    }
    let pulls = |cue: &str| {
        format!(
            "SELECT count(*) FROM commands JOIN cues USING (session_id)
             WHERE position > 0 AND intent = '{cue}' AND sample BETWEEN start_sample AND end_sample"
        )
    };
    assert!(first(&folder, &pulls("open")) > 0);
    assert_eq!((first(&folder, "SELECT count(*) FROM sessions"), first(&folder, &pulls("close"))), (3, 0));
}

#[test]
fn an_earlier_visits_flag_needs_a_reason_and_its_refused_consent_allows_no_session() {
    let folder = Folder::new();
    folder.output(QUICK);
    folder.sql("INSERT INTO form_entries VALUES (1, 'contracture', 'yes')");
    folder.refuses(&format!("{QUICK} --arm"), &["Contracture", "--reason"]);
    assert_eq!(folder.sql("SELECT count(*) FROM commands"), ["0"]);
    folder.output(&format!("{QUICK} --arm --reason=Mild"));
    assert_eq!(folder.sql("SELECT value FROM form_entries WHERE field = 'screening_reason'"), ["Mild"]);

    folder.sql("INSERT INTO form_entries VALUES (3, 'consent', 'no')");
    folder.refuses(&format!("{SIMULATED} --protocol standard --arm --reason=Any"), &["refused consent"]);
    assert_eq!(folder.sql("SELECT count(*) FROM sessions"), ["3"]);
}
