//! A runner whose clock, armband and controller are in the test's hands.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use regrasp_devices::{DeviceError, Orthosis, OrthosisSpec, SimulatedController};
use regrasp_learn::{Classifier, Recipe};
use regrasp_session::{Command, Limits, MotorMode, Phase, Protocol, Purpose, Reply, Request, Step};
use regrasp_signal::Intent;
use regrasp_store::{Entry, EventKind, Journal, Participant, Profile, Stamp};
use regrasp_testbench::{Peer, Plugged};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use super::wearer::{Band, Worn};
use crate::SessionRequest;
use crate::live::autopilot::Autopilot;
use crate::live::log::Log;
use crate::live::runner::Runner;
use crate::live::{Action, Past};
use crate::setup::{ProtocolSource, Setup};
use crate::voice::{Alert, Sound, Voice};

pub(super) const ARM: Action = Action::Arm { reason: None };

pub(super) const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

pub(super) fn is_live(step: Step) -> bool {
    matches!(step, Step::Live { .. })
}

pub(super) fn is_record(wanted: Purpose) -> impl Fn(Step) -> bool {
    move |step| matches!(step, Step::Record { purpose, .. } if purpose == wanted)
}

/// A protocol as release 0.1.0 would have it, with these steps after its check.
pub(super) fn short_protocol(last_steps: &str) -> String {
    format!(
        r#"format = 1
        name = "short"
        cue_s = 4
        round = ["open", "relax", "close", "relax"]
        [[stage]]
        title = "All of it"
        minutes = 3
        steps = [
          {{ kind = "signal_check" }},
          {{ kind = "record", purpose = "support" }},
          {{ kind = "personalise" }},
          {{ kind = "record", purpose = "check" }},
          {last_steps}
        ]"#
    )
}

/// Simulated devices and the quickest classifier, from the protocol's step `first_step` on.
pub(super) fn setup(code: &str, protocol: String, orthosis: OrthosisSpec, first_step: usize) -> Setup {
    let request = SessionRequest {
        orthosis,
        recipe: Recipe { classifier: Classifier::Lda, ..Recipe::default() },
        ..SessionRequest::practice(code.parse().unwrap(), String::new())
    };
    let protocol = ProtocolSource::parse("test", protocol, None).unwrap();
    Setup::connect(request, protocol, first_step, &AtomicBool::new(false)).unwrap()
}

/// A controller whose replies can be cut off.
#[derive(Default)]
pub(super) struct FarEnd {
    pub(super) controller: SimulatedController,
    pub(super) is_mute: bool,
    pub(super) lines: Vec<String>,
    partial: String,
}

impl Peer for FarEnd {
    fn exchange(&mut self, now: Duration, bytes: &[u8]) -> Vec<u8> {
        self.partial += &String::from_utf8_lossy(bytes);
        while let Some(end) = self.partial.find('\n') {
            self.lines.push(self.partial.drain(..=end).collect());
        }
        let replies = self.controller.exchange(now, bytes);
        if self.is_mute { Vec::new() } else { replies }
    }
}

/// The real driver, held until each request has crossed the wire and been answered, so that no real time counts.
struct InStep {
    driver: Box<dyn Orthosis>,
    plug: Arc<Plugged<FarEnd>>,
    replies: Vec<Reply>,
}

impl Orthosis for InStep {
    fn name(&self) -> &str {
        self.driver.name()
    }

    fn releases_without_host(&self) -> bool {
        self.driver.releases_without_host()
    }

    fn send(&mut self, now: Duration, request: Request) -> Result<(), DeviceError> {
        let (heard, answered) = (self.plug.with(|end| end.lines.len()), self.replies.len());
        self.driver.send(now, request)?;
        let started = Instant::now();
        while !self.plug.with(|end| end.lines.len() > heard && (end.is_mute || self.replies.len() > answered)) {
            assert!(started.elapsed() < ms(20_000), "{request:?} was not answered");
            std::thread::sleep(Duration::from_micros(200));
            self.replies.extend(self.driver.poll(now)?);
        }
        Ok(())
    }

    fn poll(&mut self, _now: Duration) -> Result<Vec<Reply>, DeviceError> {
        Ok(std::mem::take(&mut self.replies))
    }
}

pub(super) struct Rig {
    pub(super) runner: Runner,
    pub(super) band: Arc<Mutex<Band>>,
    pub(super) is_window_silent: bool,
    pub(super) tick: Duration,
    pub(super) sounds: mpsc::Receiver<Sound>,
    pub(super) journal: Option<Journal>,
    plug: Option<Arc<Plugged<FarEnd>>>,
    written: UnboundedReceiver<(Stamp, Entry)>,
    entries: Vec<(Stamp, Entry)>,
}

impl Rig {
    /// A session of a built-in protocol, with the simulated orthosis.
    pub(super) fn new(protocol: &str) -> Self {
        Self::over(Protocol::built_in(protocol).unwrap().into(), None)
    }

    /// The shortest way to these steps, with the simulated orthosis.
    pub(super) fn short(last_steps: &str) -> Self {
        Self::over(short_protocol(last_steps), None)
    }

    /// The shortest way to live control, with a controller behind a real port.
    pub(super) fn on_the_wire() -> Self {
        let protocol = short_protocol(r#"{ kind = "live", seconds = 120 }"#);
        Self::over(protocol, Some(Arc::new(Plugged::on_virtual_time(FarEnd::default()))))
    }

    /// On the wire, with the hand pulled open by the model.
    pub(super) fn opened() -> Self {
        let mut rig = Self::on_the_wire();
        rig.go_to(is_live);
        rig.open_hand();
        rig
    }

    fn over(protocol: String, plug: Option<Arc<Plugged<FarEnd>>>) -> Self {
        let orthosis = plug.as_ref().map_or(OrthosisSpec::Sim, |plug| OrthosisSpec::Serial(plug.path().into()));
        let mut setup = setup("P1", protocol, orthosis, 0);
        if let Some(plug) = plug.clone() {
            setup.orthosis = Box::new(InStep { driver: setup.orthosis, plug, replies: Vec::new() });
        }
        let participant = Participant { id: 1, code: "P1".into(), side: None, limits: Limits::INITIAL };
        let past = Past::new(participant, &Profile::default(), &setup.plan);
        Self { plug, ..Self::with(setup, past, false) }
    }

    pub(super) fn with(mut setup: Setup, past: Past, has_window: bool) -> Self {
        let band = Arc::<Mutex<Band>>::default();
        setup.armband = Worn::by(1, &band);
        let ((writer, written), (voice, sounds)) = (unbounded_channel(), Voice::recording());
        let runner = Runner::new(setup, voice, Log::new(writer, past.start()), past, has_window);
        let (journal, plug, entries) = (None, None, Vec::new());
        Self { runner, band, is_window_silent: false, tick: ms(10), sounds, journal, plug, written, entries }
    }

    /// One turn of the control loop.
    pub(super) fn turn(&mut self) {
        let now = self.runner.now + self.tick;
        self.plug.iter().for_each(|plug| plug.advance_to(now));
        self.runner.tick(now, self.is_window_silent);
    }

    pub(super) fn run_for(&mut self, length: Duration) {
        let end = self.runner.now + length;
        self.run_until(|rig| rig.runner.now >= end);
    }

    /// Gives how long it took. Time stands still while the model learns.
    #[track_caller]
    pub(super) fn run_until(&mut self, is_done: impl Fn(&Self) -> bool) -> Duration {
        let since = self.runner.now;
        while !is_done(self) {
            assert!(self.runner.now - since < ms(900_000), "it did not happen at {:?}", self.step());
            wait_for_learning(&mut self.runner);
            self.turn();
        }
        self.runner.now - since
    }

    pub(super) fn run_silent_for(&mut self, length: Duration) {
        self.wear(|band| band.is_silent = true);
        self.run_for(length);
        self.wear(|band| band.is_silent = false);
    }

    /// Runs to the end as the terminal does with `--arm`.
    pub(super) fn run_unattended(&mut self, reason: Option<&str>) {
        self.run_unattended_with(reason, |_| {});
    }

    pub(super) fn run_unattended_with(&mut self, reason: Option<&str>, each_turn: impl Fn(&Self)) {
        let mut autopilot = Autopilot::new(true, reason.map(Into::into));
        self.runner.has_window = false;
        while !self.runner.is_over() {
            self.run_for(self.tick);
            each_turn(self);
            autopilot.steer(&mut self.runner);
        }
    }

    #[track_caller]
    pub(super) fn arm_at_rest(&mut self) {
        self.wear(|band| band.intent = Some(Intent::Relax));
        self.act(ARM);
        self.run_for(ms(1000));
    }

    /// Arms, and has the wearer open the hand and keep up the effort.
    #[track_caller]
    pub(super) fn open_hand(&mut self) {
        self.arm_at_rest();
        self.wear(|band| band.intent = Some(Intent::Open));
        assert!(self.run_until(|rig| rig.position() == rig.runner.motor.limits.max_position) < ms(4000));
    }

    #[track_caller]
    pub(super) fn set(&mut self, key: &str, value: &str) {
        self.act(Action::SetField { key: key.into(), value: value.into() });
    }

    #[track_caller]
    pub(super) fn act(&mut self, action: Action) {
        let outcome = self.runner.perform(action, "test");
        assert_eq!(
            outcome,
            Ok(()),
            "at {:?}, with {:?}",
            self.step(),
            self.runner.learning.check().map(|it| it.conditions)
        );
    }

    pub(super) fn step(&self) -> Option<Step> {
        self.runner.conductor.step()
    }

    pub(super) fn mode(&self) -> MotorMode {
        self.runner.motor.supervisor.mode()
    }

    pub(super) fn position(&self) -> u16 {
        self.runner.motor.supervisor.controller(self.runner.now).map_or(0, |state| state.position)
    }

    /// Does what a therapist would do with the step, and runs until it is over.
    pub(super) fn take_step(&mut self) {
        let (step, serial) = (self.step().unwrap(), self.runner.steps_entered);
        self.run_for(ms(500));
        if step == Step::Intake {
            self.set("consent", "yes");
        }
        if self.runner.steps_entered == serial && self.runner.conductor.phase() == Phase::Ready {
            self.act(if step.uses_motor() && step != Step::Fit { ARM } else { Action::Proceed });
        }
        self.run_until(|rig| rig.runner.steps_entered > serial || rig.step().is_none());
    }

    pub(super) fn go_to(&mut self, is_there: impl Fn(Step) -> bool) {
        self.run_for(ms(500));
        while !is_there(self.step().unwrap()) {
            self.take_step();
        }
        self.run_for(ms(500));
    }

    pub(super) fn wear(&self, change: impl FnOnce(&mut Band)) {
        change(&mut self.band.lock().unwrap());
    }

    pub(super) fn far_end<T>(&self, action: impl FnOnce(&mut FarEnd) -> T) -> T {
        self.plug.as_ref().unwrap().with(action)
    }

    /// All that has been handed to the store.
    pub(super) fn entries(&mut self) -> &[(Stamp, Entry)] {
        self.runner.log.flush();
        self.entries.extend(std::iter::from_fn(|| self.written.try_recv().ok()));
        &self.entries
    }

    /// The details of the events of one kind.
    pub(super) fn events(&mut self, wanted: EventKind) -> Vec<String> {
        let detail = |(_, entry): &(Stamp, Entry)| match entry {
            Entry::Event(kind, detail) if *kind == wanted => Some(detail.clone()),
            _ => None,
        };
        self.entries().iter().filter_map(detail).collect()
    }

    /// The recordings that each model learned from.
    pub(super) fn models(&mut self) -> Vec<Vec<u32>> {
        let trained_on = |(_, entry): &(_, Entry)| match entry {
            Entry::Model(model) => Some(model.trained_on.clone()),
            _ => None,
        };
        self.entries().iter().filter_map(trained_on).collect()
    }

    /// The alerts since the last call.
    pub(super) fn alerts(&self) -> Vec<Alert> {
        let alert = |sound| if let Sound::Alert(alert) = sound { Some(alert) } else { None };
        self.sounds.try_iter().filter_map(alert).collect()
    }

    pub(super) fn commands(&mut self) -> Vec<(Stamp, Command)> {
        let command = |(stamp, entry): &(Stamp, Entry)| match entry {
            Entry::Command(command) => Some((*stamp, *command)),
            _ => None,
        };
        self.entries().iter().filter_map(command).collect()
    }
}

/// Time stands still while the model learns.
pub(super) fn wait_for_learning(runner: &mut Runner) {
    while runner.learning.is_working() && runner.ending.is_none() {
        std::thread::sleep(ms(1));
        runner.settle();
    }
}
