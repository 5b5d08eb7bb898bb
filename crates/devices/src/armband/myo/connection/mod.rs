//! Finds a band, sets it up, watches it and gets it back, with a time limit on every call. No I/O and no clock.

#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::time::Duration;

use regrasp_signal::Stream;

use super::gatt::{Attribute, Command, Value};
use super::radio::{Advert, Call, Report};
use crate::DeviceError;

const CALL_LIMIT: Duration = Duration::from_secs(3);
/// Connecting includes the discovery of services, which takes seconds on a slow link.
const CONNECT_LIMIT: Duration = Duration::from_secs(15);
/// Short, because someone is waiting for the driver to stop.
const CLOSING_CALL_LIMIT: Duration = Duration::from_millis(600);
const SEARCH: Duration = Duration::from_secs(6);
/// With no address given, how long to listen for a second band after hearing the first.
const LISTEN_FOR_OTHERS: Duration = Duration::from_secs(1);
const FIRST_DATA: Duration = Duration::from_secs(2);
/// A link may die with no event at all, so silence this long counts as its end.
const SILENCE: Duration = Duration::from_secs(1);
const RETRY_PAUSE: Duration = Duration::from_millis(250);
/// Bluetooth connections often fail once for no lasting reason.
const FIRST_ATTEMPTS: u32 = 3;
/// Disconnecting at once could cut the vibration short.
const VIBRATION: Duration = Duration::from_millis(600);

/// What a connection is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Only listen for bands, for this long.
    Survey(Duration),
    Vibrate,
    Stream(Stream),
}

/// Something that the connection's owner must know.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Notice {
    /// How the start ended, told once: with the bands heard by a survey, or the one that vibrated or now streams.
    Outcome(Result<Vec<Advert>, DeviceError>),
    Value(Value),
    Lost(DeviceError),
    Reconnected,
}

/// What is being waited for once the calls in hand are done. A stage's time runs from the last of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Searching,
    Vibrating,
    AwaitingData,
    Streaming,
    Pausing,
    Closing,
}

/// One band's connection, through any number of reconnects.
#[derive(Debug)]
pub(super) struct Connection {
    purpose: Purpose,
    /// Fixed by the first band chosen, so that a reconnect can never pick up another person's arm.
    address: Option<String>,
    stage: Stage,
    since: Duration,
    calls: VecDeque<Call>,
    awaited: Option<(Call, Duration)>,
    seen: Vec<Advert>,
    first_seen: Option<Duration>,
    attempts: u32,
    has_streamed: bool,
    notices: VecDeque<Notice>,
}

impl Connection {
    pub(super) fn new(purpose: Purpose, address: Option<String>) -> Self {
        Self {
            purpose,
            address,
            stage: Stage::Searching,
            since: Duration::ZERO,
            calls: [Call::Reset, Call::Scan].into(),
            awaited: None,
            seen: Vec::new(),
            first_seen: None,
            attempts: 1,
            has_streamed: false,
            notices: VecDeque::new(),
        }
    }

    /// Leaves the band as it was found: silent, free to sleep and disconnected.
    pub(super) fn close(&mut self) {
        match self.stage {
            Stage::Closing => {}
            Stage::AwaitingData | Stage::Streaming if self.awaited.is_none() && self.calls.is_empty() => {
                self.enter(
                    Stage::Closing,
                    [Call::Write(Command::Stop), Call::Write(Command::SleepNormally), Call::Reset],
                );
            }
            _ => self.enter(Stage::Closing, [Call::Reset]),
        }
    }

    pub(super) fn is_closed(&self) -> bool {
        self.stage == Stage::Closing && !self.is_calling()
    }

    pub(super) fn handle_report(&mut self, now: Duration, report: Report) {
        match report {
            Report::Done(result) => {
                let Some((call, _)) = self.awaited.take() else { return };
                self.since = now;
                match (call, result) {
                    (Call::Read(attribute), Ok(bytes)) => self.handle_value(now, attribute, &bytes),
                    // Some versions of BlueZ keep the battery service to themselves.
                    (_, Ok(_)) | (Call::Read(Attribute::Battery) | Call::Subscribe(Attribute::Battery), _) => {}
                    (_, Err(error)) => self.fail(now, error),
                }
            }
            Report::Seen(advert) if self.stage == Stage::Searching => {
                self.first_seen.get_or_insert(now);
                self.seen.retain(|earlier| earlier.address != advert.address);
                self.seen.push(advert);
            }
            Report::Notified(attribute, bytes) => self.handle_value(now, attribute, &bytes),
            Report::Dropped(error) if !matches!(self.stage, Stage::Pausing | Stage::Closing) => self.fail(now, error),
            Report::Seen(_) | Report::Dropped(_) => {}
        }
    }

    /// Lets time pass, and gives the call to begin now if there is one.
    pub(super) fn poll_call(&mut self, now: Duration) -> Option<Call> {
        if let Some((call, _)) = self.awaited.take_if(|(_, deadline)| now >= *deadline) {
            self.fail(now, overdue(&call));
        } else if !self.is_calling() {
            self.advance(now);
        }
        if self.awaited.is_some() {
            return None;
        }
        let call = self.calls.pop_front()?;
        let limit = match call {
            _ if self.stage == Stage::Closing => CLOSING_CALL_LIMIT,
            Call::Connect(_) => CONNECT_LIMIT,
            _ => CALL_LIMIT,
        };
        self.awaited = Some((call.clone(), now + limit));
        Some(call)
    }

    pub(super) fn poll_notice(&mut self) -> Option<Notice> {
        self.notices.pop_front()
    }

    fn is_calling(&self) -> bool {
        self.awaited.is_some() || !self.calls.is_empty()
    }

    fn enter(&mut self, stage: Stage, calls: impl IntoIterator<Item = Call>) {
        (self.stage, self.calls, self.awaited) = (stage, calls.into_iter().collect(), None);
    }

    fn advance(&mut self, now: Duration) {
        let waited = now.saturating_sub(self.since);
        match (self.stage, self.purpose) {
            (Stage::Searching, Purpose::Survey(duration)) if waited >= duration => self.finish(Ok(self.seen.clone())),
            (Stage::Searching, Purpose::Vibrate | Purpose::Stream(_)) => self.choose_band(now, waited),
            (Stage::Vibrating, _) if waited >= VIBRATION => self.finish(Ok(self.seen.clone())),
            (Stage::AwaitingData, _) if waited >= FIRST_DATA => self.fail(now, DeviceError::NoData),
            (Stage::Streaming, _) if waited >= SILENCE => self.fail(now, DeviceError::NoData),
            (Stage::Pausing, _) if waited >= RETRY_PAUSE => self.search_again(),
            _ => {}
        }
    }

    fn search_again(&mut self) {
        (self.seen, self.first_seen) = (Vec::new(), None);
        self.attempts = self.attempts.saturating_add(1);
        self.enter(Stage::Searching, [Call::Reset, Call::Scan]);
    }

    fn choose_band(&mut self, now: Duration, waited: Duration) {
        if let Some(wanted) = &self.address {
            self.seen.retain(|advert| advert.address.eq_ignore_ascii_case(wanted));
        } else if self.first_seen.is_some_and(|at| now.saturating_sub(at) < LISTEN_FOR_OTHERS) {
            return;
        }
        match &self.seen[..] {
            [] if waited < SEARCH => {}
            [] => self.fail(now, DeviceError::band_absent(self.address.as_deref())),
            [band] => self.set_up(band.address.clone()),
            bands => {
                let addresses = bands.iter().map(|band| band.address.as_str()).collect::<Vec<_>>().join(", ");
                self.fail(now, DeviceError::SeveralBands { addresses });
            }
        }
    }

    /// The band forgets all of this at a disconnect, so every connection gets the whole of it.
    fn set_up(&mut self, address: String) {
        let mut calls = vec![Call::Connect(address.clone())];
        self.address = Some(address);
        if let Purpose::Stream(stream) = self.purpose {
            calls.extend([Attribute::Firmware, Attribute::Battery].map(Call::Read));
            calls.extend([Attribute::Battery, Attribute::Imu].map(Call::Subscribe));
            calls.extend(Attribute::carrying(stream).into_iter().map(Call::Subscribe));
            calls.extend([Command::Start(stream), Command::NeverSleep].map(Call::Write));
            self.enter(Stage::AwaitingData, calls);
        } else {
            calls.push(Call::Write(Command::Vibrate));
            self.enter(Stage::Vibrating, calls);
        }
    }

    fn handle_value(&mut self, now: Duration, attribute: Attribute, bytes: &[u8]) {
        let (Stage::AwaitingData | Stage::Streaming, Purpose::Stream(stream)) = (self.stage, self.purpose) else {
            return;
        };
        match Value::decode(attribute, bytes) {
            Some(Value::Firmware([0, minor, patch])) => {
                self.fail(now, DeviceError::BandFirmware { version: format!("0.{minor}.{patch}") });
            }
            // Only EMG of the kind asked for shows that the link works: motion data flows without it.
            Some(emg @ Value::Emg(_)) if !self.is_calling() && Attribute::carrying(stream).contains(&attribute) => {
                if self.stage == Stage::AwaitingData {
                    let first = Notice::Outcome(Ok(self.seen.clone()));
                    self.notices.push_back(if self.has_streamed { Notice::Reconnected } else { first });
                }
                (self.stage, self.since, self.has_streamed) = (Stage::Streaming, now, true);
                self.notices.push_back(Notice::Value(emg));
            }
            Some(motion @ Value::Imu(_)) if self.stage == Stage::Streaming => {
                self.notices.push_back(Notice::Value(motion));
            }
            Some(battery @ Value::Battery(_)) => self.notices.push_back(Notice::Value(battery)),
            _ => {}
        }
    }

    fn fail(&mut self, now: Duration, error: DeviceError) {
        tracing::debug!(stage = ?self.stage, "{error}");
        let may_pass = matches!(error, DeviceError::BandLink { .. }) && self.attempts < FIRST_ATTEMPTS;
        match self.stage {
            Stage::Closing => self.calls.retain(|call| *call == Call::Reset),
            Stage::Streaming => {
                self.notices.push_back(Notice::Lost(error));
                self.search_again();
            }
            _ if self.has_streamed || may_pass => {
                self.since = now;
                self.enter(Stage::Pausing, []);
            }
            _ => self.finish(Err(error)),
        }
    }

    fn finish(&mut self, outcome: Result<Vec<Advert>, DeviceError>) {
        self.notices.push_back(Notice::Outcome(outcome));
        self.close();
    }
}

fn overdue(call: &Call) -> DeviceError {
    match call {
        Call::Reset | Call::Scan => DeviceError::RadioSilent,
        Call::Connect(_) => DeviceError::BandSilent { step: "connecting" },
        Call::Read(_) | Call::Subscribe(_) | Call::Write(_) => DeviceError::BandSilent { step: "being set up" },
    }
}
