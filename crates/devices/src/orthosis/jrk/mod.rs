//! The Pololu Jrk G2. It knows targets and errors only, so arming, limits and stalls are kept here, on the host.

mod wire;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use regrasp_session::{ControllerFault, ControllerState, Limits, Reply, Request};

use self::wire::{Settings, Status, StatusReader};
use super::link::Link;
use super::log::DriverLog;
use super::ramp::{self, Progress};
use super::{NO_LIMITS_YET, Orthosis, RELEASED, WATCHDOG};
use crate::DeviceError;

const HANDSHAKE_TRIES: u32 = 8;
const HANDSHAKE_WAIT: Duration = Duration::from_millis(250);
/// Between requests while dropping, when nobody else keeps the Jrk's timeout away.
const PERIOD: Duration = Duration::from_millis(50);
/// A release that takes longer is jammed, and driving on would only heat the motor.
const RELEASE_WITHIN: Duration = Duration::from_secs(5);
/// A jammed release is tried again for this long, after a rest that lets the motor cool.
const RETRY_FOR: Duration = Duration::from_secs(1);
const REST_FOR: Duration = Duration::from_secs(2);
/// While dropping, a Jrk that is silent for this long is given up on.
const UNHEARD_FOR: Duration = Duration::from_millis(1500);
/// Near enough to 0 to switch the motor off.
const HOME: u16 = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Mode {
    Armed {
        last_move: Duration,
    },
    /// Switching the motor off would leave the tendon pulled, so it is driven home first.
    Releasing {
        since: Option<Duration>,
    },
    /// The release failed. The motor rests and tries again by turns, so that a freed hand is still let go.
    Jammed {
        since: Duration,
    },
    Off,
}

/// A Jrk whose settings have been checked.
pub(super) struct Jrk<L: Link> {
    link: L,
    log: DriverLog,
    /// Each query is tagged with its request, and whether that left the motor armed.
    reader: StatusReader<(Request, bool)>,
    mode: Mode,
    limits: Limits,
    fault: Option<ControllerFault>,
    target: u16,
    /// Known only from a status read since the last release began.
    position: Option<u16>,
    /// The last position that the sensor gave while it worked.
    last_good_position: u16,
    has_lost_feedback: bool,
    progress: Progress,
    clock: Duration,
    last_heard: Duration,
}

impl<L: Link> Jrk<L> {
    /// Reads the settings, and refuses any under which the motor would not be safe.
    pub(super) fn connect(mut link: L, cancel: &AtomicBool) -> Result<Self, DeviceError> {
        for _ in 0..HANDSHAKE_TRIES {
            if cancel.load(Ordering::Relaxed) {
                return Err(DeviceError::Cancelled);
            }
            link.write(Duration::ZERO, Settings::QUERY.as_flattened())?;
            link.pause(HANDSHAKE_WAIT);
            let Some(settings) = Settings::decode(&link.read(Duration::ZERO)?) else { continue };
            if let Some((problem, remedy)) = settings.flaw() {
                return Err(DeviceError::JrkSetUp { port: link.name().into(), problem, remedy });
            }
            return Ok(Self {
                link,
                log: DriverLog::start()?,
                reader: StatusReader::new(settings.enabled_errors),
                mode: Mode::Releasing { since: None },
                limits: NO_LIMITS_YET,
                fault: None,
                target: 0,
                position: None,
                last_good_position: 0,
                has_lost_feedback: false,
                progress: Progress::default(),
                clock: Duration::ZERO,
                last_heard: Duration::ZERO,
            });
        }
        Err(DeviceError::JrkSilent { port: link.name().into() })
    }

    fn is_armed(&self) -> bool {
        matches!(self.mode, Mode::Armed { .. })
    }

    fn release(&mut self, fault: Option<ControllerFault>) {
        self.fault = fault.or(self.fault);
        if !matches!(self.mode, Mode::Releasing { .. } | Mode::Jammed { .. }) {
            (self.mode, self.target, self.position) = (Mode::Releasing { since: None }, 0, None);
        }
    }

    fn obey(&mut self, now: Duration, request: Request) {
        if matches!(self.mode, Mode::Armed { last_move } if now.saturating_sub(last_move) >= WATCHDOG) {
            self.release(Some(ControllerFault::Watchdog));
        }
        match (request, self.mode) {
            (Request::Stop, _) => self.release(None),
            (Request::Move(position), Mode::Armed { last_move }) => {
                self.target = ramp::step(self.target, position, now.saturating_sub(last_move), self.limits);
                self.mode = Mode::Armed { last_move: now };
            }
            (_, Mode::Armed { .. }) | (Request::Move(_) | Request::Poll, _) => {}
            (Request::Limits(limits), _) => self.limits = limits,
            (Request::Arm, _) if self.failure().is_some() => {}
            (Request::Arm, _) => {
                (self.mode, self.fault, self.progress.time) = (Mode::Armed { last_move: now }, None, now);
            }
        }
    }

    /// A fault that lasts for as long as its cause, and forbids arming.
    fn failure(&self) -> Option<ControllerFault> {
        let is_jammed = matches!(self.mode, Mode::Jammed { .. });
        (self.has_lost_feedback.then_some(ControllerFault::PositionSensor))
            .or(is_jammed.then_some(ControllerFault::NotReleased))
    }

    fn follow_release(&mut self, now: Duration) {
        let is_within = |limit| self.position.is_some_and(|position| position <= limit);
        let (is_home, is_slack) = (is_within(HOME), is_within(RELEASED));
        self.mode = match self.mode {
            Mode::Releasing { .. } if is_home => Mode::Off,
            Mode::Releasing { since: None } => Mode::Releasing { since: Some(now) },
            Mode::Releasing { since: Some(since) } if now.saturating_sub(since) >= RELEASE_WITHIN => {
                if is_slack {
                    Mode::Off
                } else {
                    Mode::Jammed { since: now }
                }
            }
            Mode::Jammed { .. } if is_slack => Mode::Releasing { since: Some(now) },
            mode => mode,
        };
    }

    fn motor_command(&mut self, now: Duration) -> Vec<u8> {
        self.follow_release(now);
        let is_off = match self.mode {
            Mode::Jammed { since } => {
                now.saturating_sub(since).as_millis() % (REST_FOR + RETRY_FOR).as_millis() < REST_FOR.as_millis()
            }
            mode => mode == Mode::Off,
        };
        if is_off { wire::MOTOR_OFF.into() } else { wire::set_target(self.target).into() }
    }

    fn watch(&mut self, now: Duration, Status { position, errors }: Status) {
        if errors & wire::SERIAL_TIMEOUT != 0 {
            self.release(Some(ControllerFault::Watchdog));
        } else if errors & wire::OVERCURRENT != 0 {
            self.release(Some(ControllerFault::Force));
        } else if errors & !wire::AWAITING_COMMAND != 0 {
            self.log.warn(format!("the Jrk stopped its motor with error flags {errors:#06x}"), Some(errors));
            self.release(None);
        } else if self.progress.has_stalled(now, position, self.target) {
            self.release(Some(ControllerFault::Stall));
        }
    }
}

impl<L: Link> Orthosis for Jrk<L> {
    fn name(&self) -> &str {
        "Pololu Jrk G2"
    }

    fn releases_without_host(&self) -> bool {
        false
    }

    fn send(&mut self, now: Duration, request: Request) -> Result<(), DeviceError> {
        let was_armed = self.is_armed();
        self.clock = now;
        self.obey(now, request);
        // A latched error would stop the release too. It is cleared only behind a target that pulls nothing.
        let clear_errors = !was_armed || !self.is_armed();
        let bytes = [self.motor_command(now), self.reader.ask(now, clear_errors, (request, self.is_armed()))].concat();
        self.link.write(now, &bytes)
    }

    fn poll(&mut self, now: Duration) -> Result<Vec<Reply>, DeviceError> {
        let mut replies = Vec::new();
        for ((request, was_armed), status) in self.reader.push(now, &self.link.read(now)?) {
            self.last_heard = now;
            self.has_lost_feedback = status.errors & wire::FEEDBACK_LOST != 0;
            if !self.has_lost_feedback {
                self.last_good_position = status.position;
            }
            if was_armed && self.is_armed() {
                self.watch(now, status);
            } else if !was_armed {
                self.position = Some(status.position).filter(|_| !self.has_lost_feedback);
            }
            let state = ControllerState {
                armed: was_armed && self.is_armed(),
                position: self.last_good_position,
                force_dn: None,
                button: false,
                fault: self.failure().or(self.fault),
            };
            replies.push(Reply { request, state });
        }
        Ok(replies)
    }
}

impl<L: Link> Drop for Jrk<L> {
    /// Stays until the hand is released, since the Jrk's timeout would stop the motor halfway.
    fn drop(&mut self) {
        let (mut now, mut request) = (self.clock, Request::Stop);
        self.last_heard = now;
        let is_releasing = |jrk: &Self| matches!(jrk.mode, Mode::Releasing { .. });
        // A jam may have been freed since the last try, and after this there is no other.
        if matches!(self.mode, Mode::Jammed { .. }) {
            self.mode = Mode::Releasing { since: None };
        }
        while self.send(now, request).is_ok() && is_releasing(self) && now - self.last_heard < UNHEARD_FOR {
            self.link.pause(PERIOD);
            (now, request) = (now + PERIOD, Request::Poll);
            let _ = self.poll(now);
        }
    }
}

#[cfg(test)]
mod tests {
    use regrasp_testbench::{FakeJrk, Peer};

    use super::*;
    use crate::testing::ms;

    /// A link on virtual time to a Jrk that outlives the driver.
    struct Wire<'a> {
        jrk: &'a mut FakeJrk,
        now: &'a mut Duration,
        unread: Vec<u8>,
    }

    impl Link for Wire<'_> {
        fn name(&self) -> &str {
            "COM4"
        }

        fn write(&mut self, _now: Duration, bytes: &[u8]) -> Result<(), DeviceError> {
            self.unread.extend(self.jrk.exchange(*self.now, bytes));
            Ok(())
        }

        fn read(&mut self, _now: Duration) -> Result<Vec<u8>, DeviceError> {
            Ok(std::mem::take(&mut self.unread))
        }

        fn pause(&mut self, duration: Duration) {
            *self.now += duration;
        }
    }

    /// Opens the hand fully and drops the driver. Gives the Jrk, and how long the drop took.
    fn dropped_while_open(blocked: bool) -> (FakeJrk, Duration) {
        let (mut fake, mut now) = (FakeJrk::default(), ms(0));
        let wire = Wire { jrk: &mut fake, now: &mut now, unread: Vec::new() };
        let mut jrk = Jrk::connect(wire, &AtomicBool::new(false)).unwrap();
        let limits = Limits { max_position: 1000, max_speed_per_s: 800, max_force_dn: 200 };
        for request in [Request::Limits(limits), Request::Arm].into_iter().chain([Request::Move(1000); 30]) {
            jrk.send(*jrk.link.now, request).unwrap();
            jrk.poll(*jrk.link.now).unwrap();
            jrk.link.pause(PERIOD);
        }
        assert_eq!(jrk.link.jrk.position(), 1000);
        jrk.link.jrk.blocked = blocked;
        let dropped = *jrk.link.now;
        drop(jrk);
        (fake, now - dropped)
    }

    #[test]
    fn dropping_the_driver_stays_until_the_hand_is_released_although_that_outlasts_the_jrks_timeout() {
        let (jrk, took) = dropped_while_open(false);
        assert!(jrk.position() <= HOME && jrk.is_off());
        assert!((ms(1000)..ms(1200)).contains(&took), "{took:?}");
    }

    #[test]
    fn a_jammed_release_is_given_up_after_five_seconds_with_the_motor_off() {
        let (jrk, took) = dropped_while_open(true);
        assert_eq!((jrk.is_off(), took), (true, ms(5000)));
    }
}
