//! A runner whose clock, armband and controller are in the test's hands.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use regrasp_devices::{
    Armband, ArmbandEvent, DeviceError, Orthosis, OrthosisSpec, SimulatedController, SimulatedWearer,
};
use regrasp_learn::{Classifier, Recipe};
use regrasp_session::{Command, Limits, MotorMode, Phase, Protocol, Reply, Request, Step};
use regrasp_signal::{Format, Intent, Sample};
use regrasp_store::{Entry, Participant, Stamp};
use regrasp_testbench::{Peer, Plugged};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use crate::SessionRequest;
use crate::live::log::Log;
use crate::live::runner::Runner;
use crate::live::{Action, Past};
use crate::setup::{ProtocolSource, Setup};
use crate::voice::Voice;

pub(super) const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

/// What is done to the simulated wearer and their band.
#[derive(Default)]
pub(super) struct Band {
    /// What the wearer does, whatever the cue.
    pub(super) intent: Option<Intent>,
    pub(super) distort: Option<fn(Sample) -> Sample>,
    /// Samples are lost.
    pub(super) is_silent: bool,
    /// Samples pile up, to come late.
    pub(super) is_congested: bool,
    /// Every sample that has reached the host, and when.
    pub(super) delivered: Vec<(Duration, Sample)>,
    /// When the last of them was measured.
    pub(super) newest_at: Duration,
}

pub(super) struct Worn {
    wearer: SimulatedWearer,
    band: Arc<Mutex<Band>>,
    cue: Option<Intent>,
    acting: Option<Option<Intent>>,
    queued: Vec<(Duration, ArmbandEvent)>,
}

impl Worn {
    pub(super) fn by(seed: u64, band: &Arc<Mutex<Band>>) -> Box<Self> {
        let (wearer, band) = (SimulatedWearer::new(seed), Arc::clone(band));
        Box::new(Self { wearer, band, cue: None, acting: None, queued: Vec::new() })
    }
}

impl Armband for Worn {
    fn format(&self) -> Format {
        self.wearer.format()
    }

    fn poll(&mut self, now: Duration) -> Vec<ArmbandEvent> {
        let mut band = self.band.lock().unwrap();
        let intent = band.intent.or(self.cue);
        if self.acting.replace(intent) != Some(intent) {
            self.wearer.show_cue(now, intent);
        }
        self.queued.extend(self.wearer.poll(now).into_iter().filter(|_| !band.is_silent).map(|event| (now, event)));
        let due = if band.is_congested { Vec::new() } else { std::mem::take(&mut self.queued) };
        let deliver = |(at, event): (Duration, _)| match event {
            ArmbandEvent::Samples { first, samples, age } => {
                let samples: Vec<_> = samples.into_iter().map(band.distort.unwrap_or(|sample| sample)).collect();
                band.delivered.extend(samples.iter().map(|&sample| (now, sample)));
                band.newest_at = at - age;
                ArmbandEvent::Samples { first, samples, age: age + (now - at) }
            }
            other => other,
        };
        due.into_iter().map(deliver).collect()
    }

    fn show_cue(&mut self, _now: Duration, cue: Option<Intent>) {
        self.cue = cue;
    }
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
    plug: Option<Arc<Plugged<FarEnd>>>,
    written: UnboundedReceiver<(Stamp, Entry)>,
    entries: Vec<(Stamp, Entry)>,
}

impl Rig {
    /// A session of a built-in protocol, with the simulated orthosis.
    pub(super) fn new(protocol: &str) -> Self {
        Self::over(Protocol::built_in(protocol).unwrap().into(), None)
    }

    /// The quick protocol with shorter cues, and a controller behind a real port.
    pub(super) fn on_the_wire() -> Self {
        let protocol = Protocol::built_in("quick").unwrap().replace("cue_s = 5", "cue_s = 4");
        Self::over(protocol, Some(Arc::new(Plugged::on_virtual_time(FarEnd::default()))))
    }

    fn over(protocol: String, plug: Option<Arc<Plugged<FarEnd>>>) -> Self {
        let request = SessionRequest {
            orthosis: plug.as_ref().map_or(OrthosisSpec::Sim, |plug| OrthosisSpec::Serial(plug.path().into())),
            recipe: Recipe { classifier: Classifier::Lda, ..Recipe::default() },
            ..SessionRequest::practice("P1".parse().unwrap(), String::new())
        };
        let protocol = ProtocolSource::parse("test", protocol, None).unwrap();
        let mut setup = Setup::connect(request, protocol, 0, &AtomicBool::new(false)).unwrap();
        let band = Arc::<Mutex<Band>>::default();
        setup.armband = Worn::by(1, &band);
        if let Some(plug) = plug.clone() {
            setup.orthosis = Box::new(InStep { driver: setup.orthosis, plug, replies: Vec::new() });
        }
        let participant = Participant { id: 1, code: "P1".into(), side: None, limits: Limits::INITIAL };
        let (writer, written) = unbounded_channel();
        let past = Past { participant, earlier: Vec::new(), sensitivity: None, history: None };
        let runner = Runner::new(setup, Voice::silent(), Log::new(writer, Stamp::default()), past);
        Self { runner, band, is_window_silent: false, tick: ms(10), plug, written, entries: Vec::new() }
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
            while self.runner.learning.is_working() && self.runner.ending.is_none() {
                std::thread::sleep(ms(1));
                self.runner.settle();
            }
            self.turn();
        }
        self.runner.now - since
    }

    #[track_caller]
    pub(super) fn act(&mut self, action: Action) {
        self.runner.perform(action, "test").unwrap();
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
            self.act(Action::SetField { key: "consent".into(), value: "yes".into() });
        }
        if self.runner.steps_entered == serial && self.runner.conductor.phase() == Phase::Ready {
            self.act(if step.uses_motor() && step != Step::Fit {
                Action::Arm { reason: None }
            } else {
                Action::Proceed
            });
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

    pub(super) fn commands(&mut self) -> Vec<(Stamp, Command)> {
        let command = |(stamp, entry): &(Stamp, Entry)| match entry {
            Entry::Command(command) => Some((*stamp, *command)),
            _ => None,
        };
        self.entries().iter().filter_map(command).collect()
    }
}
