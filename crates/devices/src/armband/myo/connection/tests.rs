//! The connection against a scripted radio, on virtual time.

use super::*;
use crate::testing::ms;

const RAW: Purpose = Purpose::Stream(Stream::Raw);

/// A radio with bands in range, run in steps of 10 ms.
struct Bench {
    connection: Connection,
    now: Duration,
    in_range: Vec<&'static str>,
    /// The call with this number never ends.
    hung_call: Option<usize>,
    refused: Vec<Call>,
    firmware_major: u8,
    sends_emg: bool,
    scanning: bool,
    started: bool,
    calls: Vec<Call>,
    notices: Vec<(Duration, Notice)>,
}

impl Bench {
    fn new(purpose: Purpose, address: Option<&str>) -> Self {
        Self {
            connection: Connection::new(purpose, address.map(str::to_owned)),
            now: ms(0),
            in_range: vec!["AA"],
            hung_call: None,
            refused: vec![],
            firmware_major: 1,
            sends_emg: true,
            scanning: false,
            started: false,
            calls: vec![],
            notices: vec![],
        }
    }

    fn run(&mut self, duration_ms: u64) {
        for _ in 0..duration_ms / 10 {
            self.now += ms(10);
            let mut reports = Vec::from_iter(self.connection.poll_call(self.now).and_then(|call| self.answer(call)));
            for &address in self.in_range.iter().filter(|_| self.scanning) {
                reports.push(Report::Seen(Advert { address: address.into(), name: None, rssi: None }));
            }
            reports.extend(self.started.then(|| Report::Notified(Attribute::Imu, vec![0; 20])));
            reports.extend((self.started && self.sends_emg).then(|| Report::Notified(Attribute::Raw(0), vec![0; 16])));
            reports.into_iter().for_each(|report| self.connection.handle_report(self.now, report));

            let notices = std::iter::from_fn(|| self.connection.poll_notice());
            self.notices.extend(notices.filter(|notice| !matches!(notice, Notice::Value(_))).map(|n| (self.now, n)));
        }
    }

    fn answer(&mut self, call: Call) -> Option<Report> {
        self.calls.push(call.clone());
        if self.hung_call == Some(self.calls.len() - 1) {
            return None;
        }
        if self.refused.contains(&call) {
            return Some(Report::Done(Err(DeviceError::band_link("refused"))));
        }
        self.scanning = call == Call::Scan;
        self.started = (self.started || matches!(call, Call::Write(Command::Start(_)))) && call != Call::Reset;
        Some(Report::Done(Ok(vec![self.firmware_major, 0, 5, 0, 2, 0, 2, 0])))
    }

    fn drop_link(&mut self) {
        self.started = false;
        self.connection.handle_report(self.now, Report::Dropped(DeviceError::band_link("out of range")));
    }

    /// Runs for 20 s, and gives how the start ended.
    fn outcome(&mut self) -> Result<Vec<String>, DeviceError> {
        self.run(20_000);
        let [(_, Notice::Outcome(outcome))] = &self.notices[..] else { panic!("{:?}", self.notices) };
        outcome.clone().map(|bands| bands.into_iter().map(|band| band.address).collect())
    }

    fn streaming() -> Self {
        let mut bench = Self::new(RAW, None);
        assert_eq!(bench.outcome(), Ok(vec!["AA".into()]));
        bench.notices.clear();
        bench
    }
}

#[test]
fn each_call_hung_in_turn_times_out_with_a_message() {
    for hung in 0..Bench::streaming().calls.len() {
        let mut bench = Bench { hung_call: Some(hung), ..Bench::new(RAW, None) };
        let error = bench.outcome().unwrap_err();
        assert!(matches!(error, DeviceError::RadioSilent | DeviceError::BandSilent { .. }), "{hung}: {error}");
        assert!(bench.connection.is_closed() && bench.calls[hung + 1..].ends_with(&[Call::Reset]));
    }
}

#[test]
fn each_call_hung_in_turn_only_delays_a_reconnect() {
    let set_up = Bench::streaming().calls;
    for hung in 0..set_up.len() {
        let mut bench = Bench { hung_call: Some(set_up.len() + hung), ..Bench::streaming() };
        bench.drop_link();
        bench.run(16_000);
        assert!(matches!(bench.notices[..], [(_, Notice::Lost(_)), (_, Notice::Reconnected)]), "{hung}");
        assert!(bench.calls.ends_with(&set_up));
    }
}

#[test]
fn closing_restores_sleep_and_is_prompt_whichever_call_hangs() {
    let mut bench = Bench::streaming();
    let set_up = bench.calls.len();
    bench.connection.close();
    bench.run(50);
    assert_eq!(bench.calls[set_up..], [Call::Write(Command::Stop), Call::Write(Command::SleepNormally), Call::Reset]);

    for hung in set_up..set_up + 3 {
        let mut bench = Bench { hung_call: Some(hung), ..Bench::streaming() };
        bench.connection.close();
        bench.run(650);
        assert!(bench.connection.is_closed() && bench.calls.ends_with(&[Call::Reset]), "{hung}");
    }
}

#[test]
fn emg_that_stops_with_no_event_is_lost_after_a_second_although_motion_data_flows() {
    let mut bench = Bench { sends_emg: false, ..Bench::streaming() };
    let stopped = bench.now;
    bench.run(60_000);
    assert_eq!(bench.notices, [(stopped + ms(1000), Notice::Lost(DeviceError::NoData))]);
    bench.sends_emg = true;
    bench.run(1000);
    assert!(matches!(bench.notices[1..], [(_, Notice::Reconnected)]));
}

#[test]
fn a_reconnect_never_takes_another_band() {
    let mut bench = Bench { in_range: vec!["BB"], ..Bench::streaming() };
    bench.drop_link();
    bench.run(60_000);
    assert!(!bench.calls.contains(&Call::Connect("BB".into())));
    bench.in_range.push("AA");
    bench.run(1000);
    assert!(matches!(bench.notices[..], [(_, Notice::Lost(_)), (_, Notice::Reconnected)]));
}

#[test]
fn of_two_bands_neither_is_taken_without_an_address() {
    let two = |purpose, address| Bench { in_range: vec!["AA", "BB"], ..Bench::new(purpose, address) }.outcome();
    assert_eq!(two(RAW, None), Err(DeviceError::SeveralBands { addresses: "AA, BB".into() }));
    assert_eq!(two(RAW, Some("bb")), Ok(vec!["BB".into()]));
    assert!(two(RAW, Some("CC")).unwrap_err().to_string().contains("No Myo with the address CC"));
    assert_eq!(two(Purpose::Survey(ms(2000)), None), Ok(vec!["AA".into(), "BB".into()]));
}

#[test]
fn a_refused_set_up_is_tried_three_times_but_a_hidden_battery_is_no_obstacle() {
    let never_sleep = Call::Write(Command::NeverSleep);
    let mut bench = Bench { refused: vec![never_sleep.clone()], ..Bench::new(RAW, None) };
    assert_eq!(bench.outcome(), Err(DeviceError::band_link("refused")));
    assert_eq!(bench.calls.iter().filter(|&call| *call == never_sleep).count(), 3);

    let refused = vec![Call::Read(Attribute::Battery), Call::Subscribe(Attribute::Battery)];
    assert!(Bench { refused, ..Bench::new(RAW, None) }.outcome().is_ok());
}

#[test]
fn firmware_that_needs_another_set_up_is_refused_before_any_command() {
    let mut bench = Bench { firmware_major: 0, ..Bench::new(RAW, None) };
    assert_eq!(bench.outcome(), Err(DeviceError::BandFirmware { version: "0.5.2".into() }));
    assert!(!bench.calls.iter().any(|call| matches!(call, Call::Write(_))));
}
