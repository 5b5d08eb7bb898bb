//! Frames out: joins the supervisor to the orthosis driver, and stores what passes between them.

use std::sync::atomic::AtomicBool;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use regrasp_devices::{DeviceError, Orthosis, OrthosisSpec, connect_orthosis};
use regrasp_session::{Cause, ControllerFault, ControllerState, Hazard, Limits, MotorMode, Order, Release, Supervisor};
use regrasp_store::{Entry, EventKind};
use serde::Serialize;
use ts_rs::TS;

use super::log::Log;

const NO_RELEASE: &str =
    "This controller cannot release the hand if the computer stops. Stay within reach of the tendon while it is armed.";
const NO_FORCE: &str =
    "This controller measures no force, so the force limit does not apply. Keep the travel limit low.";
const GRIPPER: &str = "Arming closes the gripper, the first time after a full stroke, and Stop only holds it still. \
                       Keep fingers out of it.";

/// The orthosis, as the therapist sees it.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct MotorView {
    /// Whether it can move.
    pub mode: MotorMode,
    /// What the controller reports, unless it is silent.
    pub controller: Option<ControllerState>,
    /// Where the motor is heading.
    pub goal: u16,
    /// The participant's limits.
    pub limits: Limits,
    /// Whether the travel limit has been found by jogging today.
    pub is_fitted: bool,
    /// Whether it is simulated.
    pub simulated: bool,
    /// What the operator must know of this controller before arming it.
    pub cautions: Vec<&'static str>,
    /// Whether opening must wait, after too many movements in a minute.
    pub resting: bool,
    /// Why it last stopped by itself, until it is armed again.
    pub fault: Option<String>,
    /// Whether it pulls on a person's fingers.
    pub is_worn: bool,
    /// How long the hand may be held open at a stretch.
    pub longest_hold_s: u16,
    /// The time until the hand is released, while it is pulled.
    pub hold_left_s: Option<f64>,
    /// Why the supervisor let go of the hand, until it is opened again.
    pub released: Option<String>,
    /// Whether a release is overdue, so that someone must free the hand.
    pub not_released: bool,
    /// Whether the therapist has answered the alarm for that.
    pub is_alarm_silenced: bool,
}

/// Something that the supervisor did of its own accord.
pub(super) enum MotorNews {
    Fault(String),
    Released(Release),
}

type Connecting = JoinHandle<Result<Box<dyn Orthosis>, DeviceError>>;

pub(super) struct MotorLink {
    pub(super) supervisor: Supervisor,
    pub(super) limits: Limits,
    pub(super) is_fitted: bool,
    pub(super) fault: Option<String>,
    released: Option<Release>,
    news: Vec<MotorNews>,
    spec: OrthosisSpec,
    orthosis: Option<Box<dyn Orthosis>>,
    connecting: Option<Connecting>,
    releases_without_host: bool,
    stored_state: Option<(u16, Option<u16>)>,
}

impl MotorLink {
    pub(super) fn new(participant: i64, limits: Limits, spec: OrthosisSpec, orthosis: Box<dyn Orthosis>) -> Self {
        let is_gripper = matches!(spec, OrthosisSpec::Robotiq(_));
        Self {
            supervisor: if is_gripper { Supervisor::for_gripper(participant) } else { Supervisor::new(participant) },
            released: None,
            news: Vec::new(),
            limits,
            is_fitted: false,
            fault: None,
            spec,
            releases_without_host: orthosis.releases_without_host(),
            orthosis: Some(orthosis),
            connecting: None,
            stored_state: None,
        }
    }

    /// Whether it pulls on a person's fingers.
    pub(super) fn is_worn(&self) -> bool {
        self.spec.is_worn()
    }

    fn cautions(&self, now: Duration) -> Vec<&'static str> {
        if matches!(self.spec, OrthosisSpec::Robotiq(_)) {
            return vec![GRIPPER];
        }
        let has_no_force = self
            .supervisor
            .controller(now)
            .is_some_and(|state| state.force_dn.is_none() && state.fault != Some(ControllerFault::ForceSensor));
        [(!self.releases_without_host).then_some(NO_RELEASE), has_no_force.then_some(NO_FORCE)]
            .into_iter()
            .flatten()
            .collect()
    }

    pub(super) fn is_disarmed(&self) -> bool {
        self.supervisor.mode() == MotorMode::Disarmed
    }

    /// Takes the controller's replies.
    pub(super) fn receive(&mut self, now: Duration, log: &Log) {
        if let Some(connecting) = self.connecting.take_if(|connecting| connecting.is_finished()) {
            match connecting.join() {
                Ok(Ok(orthosis)) => {
                    (self.orthosis, self.fault) = (Some(orthosis), None);
                    self.supervisor.handle_hazard(now, Hazard::ControllerSilent, false);
                }
                Ok(Err(error)) => self.fault = Some(error.to_string()),
                Err(_) => self.fault = Some(Hazard::ControllerSilent.to_string()),
            }
        }
        match self.orthosis.as_mut().map(|orthosis| orthosis.poll(now)) {
            Some(Ok(replies)) => replies.into_iter().for_each(|reply| self.supervisor.handle_reply(now, reply)),
            Some(Err(error)) => self.lose_port(now, &error, log),
            None => {}
        }
        let state = self.supervisor.controller(now).map(|state| (state.position, state.force_dn));
        if let Some((position, force_dn)) = state.filter(|_| state != self.stored_state) {
            self.stored_state = state;
            log.write(Entry::MotorState(position, force_dn));
        }
    }

    /// Writes the request that is due, and stores every change of command.
    pub(super) fn transmit(&mut self, now: Duration, log: &Log) {
        if let (Some(request), Some(orthosis)) = (self.supervisor.poll_request(now), &mut self.orthosis)
            && let Err(error) = orthosis.send(now, request)
        {
            self.lose_port(now, &error, log);
        }
        while let Some(command) = self.supervisor.poll_command() {
            log.write(Entry::Command(command));
            match (command.cause, command.order) {
                (Cause::Hazard(hazard), _) => self.report_fault(hazard.to_string(), log),
                (Cause::Release(release), _) => {
                    log.event(EventKind::Released, release);
                    self.released = Some(release);
                    self.news.push(MotorNews::Released(release));
                }
                (_, Order::Move(0)) => {}
                _ => self.released = None,
            }
        }
    }

    pub(super) fn take_news(&mut self) -> Vec<MotorNews> {
        std::mem::take(&mut self.news)
    }

    fn report_fault(&mut self, message: String, log: &Log) {
        log.event(EventKind::Fault, &message);
        self.fault = Some(message.clone());
        self.news.push(MotorNews::Fault(message));
    }

    fn lose_port(&mut self, now: Duration, error: &DeviceError, log: &Log) {
        self.report_fault(error.to_string(), log);
        self.supervisor.handle_hazard(now, Hazard::ControllerSilent, true);
        // Closing a driver may wait for its port.
        let orthosis = self.orthosis.take();
        thread::spawn(move || drop(orthosis));
    }

    pub(super) fn can_reconnect(&self, now: Duration) -> bool {
        let is_silent = self.orthosis.is_none() || self.supervisor.controller(now).is_none();
        self.spec.is_real() && is_silent && self.connecting.is_none() && self.is_disarmed()
    }

    /// Opens the port again. Only a person asks for this, since another device may have taken the port's name.
    pub(super) fn reconnect(&mut self, now: Duration) {
        self.supervisor.handle_hazard(now, Hazard::ControllerSilent, true);
        let (old, spec) = (self.orthosis.take(), self.spec.clone());
        self.connecting = Some(thread::spawn(move || {
            drop(old);
            connect_orthosis(&spec, &AtomicBool::new(false))
        }));
    }

    pub(super) fn view(&self, now: Duration, is_alarm_silenced: bool) -> MotorView {
        let not_released = self.supervisor.is_stuck();
        MotorView {
            mode: self.supervisor.mode(),
            controller: self.supervisor.controller(now).filter(|_| self.orthosis.is_some()),
            goal: self.supervisor.goal(),
            limits: self.limits,
            is_fitted: self.is_fitted,
            simulated: !self.spec.is_real(),
            cautions: self.cautions(now),
            resting: self.supervisor.is_resting(now),
            fault: if not_released { Some(Hazard::NotReleased.to_string()) } else { self.fault.clone() },
            is_worn: self.is_worn(),
            longest_hold_s: self.supervisor.longest_hold().seconds(),
            hold_left_s: self.supervisor.hold_left(now).map(|left| left.as_secs_f64()),
            released: self.released.map(|release| release.to_string()),
            not_released,
            is_alarm_silenced,
        }
    }
}
