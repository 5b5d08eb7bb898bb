//! From EMG to a moving motor.

use regrasp_devices::SimulatedController;
use regrasp_session::{ArmMovement, MovementTexts};
use regrasp_signal::Intent;
use regrasp_testbench::{FakeBand, FakeBluez, FakeDongle, FirmwareBoard, Plugged, PrivateBus};

use crate::common::{Folder, Running, eventually, stroke_recording};

#[test]
fn a_stroke_survivors_recording_opens_the_hand_once_and_releases_it_once() {
    let Some(recording) = stroke_recording() else { return };
    let (folder, controller) = (Folder::new(), Plugged::new(SimulatedController::default()));
    let mut command = folder.command("session --participant S4 --protocol quick --arm");
    command.args([format!("--armband=replay:{recording}"), format!("--orthosis=serial:{}", controller.path())]);
    Running::start(command, |_| {}).succeeds();

    // The file's clock starts at 2.03 s, and has 100 rows a second.
    let moves = folder.sql("SELECT position, 2.03 + sample / 100.0 FROM commands WHERE command = 'move'");
    let moves: Vec<_> = moves.iter().map(|row| row.split_once('|').unwrap()).collect();
    let [("500", opened), ("0", released)] = moves[..] else { panic!("{moves:?}") };
    assert!((47.0..49.5).contains(&opened.parse().unwrap()) && (55.7..58.2).contains(&released.parse().unwrap()));

    let heard = controller.heard_text();
    let target = |line: &str| line.split_once(",MOVE,")?.1.split_once('*')?.0.parse::<u16>().ok();
    let mut targets: Vec<_> = heard.lines().filter_map(target).collect();
    targets.dedup();
    let mut pulling: Vec<_> = targets.windows(2).map(|pair| pair[1] > pair[0]).collect();
    pulling.dedup();
    assert_eq!((pulling, targets.iter().max(), targets.last()), (vec![true, false], Some(&500), Some(&0)));
    assert!(heard.lines().last().unwrap().contains(",STOP*"));

    let session = &folder.json("sessions")[0];
    assert_eq!([&session["participant"], &session["status"]], ["S4", "complete"]);
    assert_eq!(session["samples"], 6118);
}

/// The wearer follows the cues that the terminal shows, and then opens and closes the hand once.
fn quick_session_to_the_firmware(band: &FakeBand, armband: &str, bus: Option<&str>) {
    let (folder, board) = (Folder::new(), Plugged::new(FirmwareBoard::start()));
    let devices = format!("--armband {armband} --orthosis serial:{}", board.path());
    let mut command = folder.command(&format!("session --participant P1 --protocol quick --arm {devices}"));
    command.envs(bus.map(|address| (PrivateBus::VARIABLE, address)));
    band.show_cue(Some(Intent::Relax));
    let wearer = band.clone();
    let mut session = Running::start(command, move |line| {
        let Some((_, words)) = line.split_once("Cue ").and_then(|(_, cue)| cue.split_once(": ")) else { return };
        let is_led = |&movement: &ArmMovement| words.starts_with(MovementTexts::english().of(movement));
        wearer.show_movement(ArmMovement::ALL.into_iter().find(is_led));
        wearer.show_cue(words.to_lowercase().parse().ok().or(Some(Intent::Relax)));
    });

    // In three waits, since each is bounded.
    session.until("the model", |session| session.said().contains("The model is ready"));
    session.until("the check", |session| session.said().contains("== Live control"));
    band.show_movement(None);
    session.until("arming", |session| session.said().contains("Motor armed"));
    assert!(board.with(|board| board.position()) < 20);
    band.show_cue(Some(Intent::Open));
    session.until("the opening", |_| board.with(|board| board.position()) > 480);
    band.show_cue(Some(Intent::Close));
    session.until("the release", |_| board.with(|board| board.position()) < 20);
    band.show_cue(Some(Intent::Relax));
    session.succeeds();

    let commands = folder.sql("SELECT command, position, cause FROM commands");
    assert_eq!(commands, ["arm||operator", "move|500|model", "move|0|model", "stop||step_ended"]);
    assert_eq!(folder.sql("SELECT count(*) > 0 FROM imu UNION ALL SELECT count(*) FROM gaps"), ["1", "0"]);
    assert!(folder.sql("SELECT value FROM settings WHERE name = 'armband'")[0].ends_with(FakeBand::ADDRESS));
    eventually("the band to be let go", || !band.is_connected());
}

// Side by side, since each takes five minutes and hardly any work.
#[test]
fn a_quick_session_runs_from_the_bluez_band_and_from_the_dongle_to_the_firmware_image() {
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let (bus, band) = (PrivateBus::start(), FakeBand::worn(1));
            let _bluez = FakeBluez::start(bus.address(), std::slice::from_ref(&band));
            quick_session_to_the_firmware(&band, "ble", Some(bus.address()));
        });
        let band = FakeBand::worn(2);
        let dongle = Plugged::new(FakeDongle::new(std::slice::from_ref(&band)));
        quick_session_to_the_firmware(&band, &format!("dongle:{}", dongle.path()), None);
    });
}
