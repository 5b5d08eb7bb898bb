//! Seeded sessions in a real store, with random dropouts, stalls, corrupt frames and restarts.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_devices::connect_in_memory;
use regrasp_learn::{Classifier, Recipe};
use regrasp_session::{Limits, Step};
use regrasp_signal::Sample;
use regrasp_store::{Entry, Journal, Stamp, Status, Store};
use tokio::sync::mpsc::unbounded_channel;

use super::rig::{Band, Worn, ms};
use super::wire::{Judge, Permit, Wire};
use crate::SessionRequest;
use crate::live::log::Log;
use crate::live::runner::Runner;
use crate::live::{Action, Past};
use crate::setup::{ProtocolSource, Setup};
use crate::voice::Voice;

const SESSIONS: u64 = 200;
const PROTOCOL: &str = r#"format = 1
name = "chaos"
cue_s = 3
round = ["open", "relax", "close", "relax"]
[[stage]]
title = "All of it"
minutes = 1
steps = [
  { kind = "record", purpose = "support" },
  { kind = "personalise" },
  { kind = "record", purpose = "check", motor = "on" },
  { kind = "live", seconds = 25 },
]"#;
/// With no limit, a recording would never be finished.
const FAULTS_A_STEP: usize = 4;
const TICK: Duration = ms(10);

/// One session, and what outlives a crash of the app.
struct World {
    seed: u64,
    random: ChaCha8Rng,
    wire: Arc<Mutex<Wire>>,
    faults: Vec<Step>,
    stored: Vec<Sample>,
    pulls: u64,
}

fn setup(seed: u64, first_step: usize) -> Setup {
    let request = SessionRequest {
        recipe: Recipe { classifier: Classifier::Lda, ..Recipe::default() },
        ..SessionRequest::practice(format!("P{seed}").parse().unwrap(), String::new())
    };
    let protocol = ProtocolSource::parse("chaos", PROTOCOL.into(), None).unwrap();
    Setup::connect(request, protocol, first_step, &AtomicBool::new(false)).unwrap()
}

impl World {
    /// Runs the app until the session ends or the app dies, and gives what it handed to the store, and the time
    /// before which no sample may be missing from that.
    fn run_app(&mut self, mut setup: Setup, past: Past, band: &Arc<Mutex<Band>>) -> (Vec<(Stamp, Entry)>, Duration) {
        let wire = Arc::clone(&self.wire);
        setup.armband = Worn::by(self.seed, band);
        setup.orthosis = connect_in_memory(move |_, bytes| wire.lock().unwrap().exchange(bytes)).unwrap();
        let (writer, mut written) = unbounded_channel();
        let start = past.history.as_ref().map_or(Stamp::default(), |history| history.end);
        let mut runner = Runner::new(setup, Voice::silent(), Log::new(writer, start), past);
        let (mut judge, mut calm_at, mut is_window_silent) = (Judge::default(), ms(0), false);

        while !runner.is_over() {
            assert!(runner.now < ms(900_000), "seed {} is stuck at {:?}", self.seed, runner.conductor.step());
            let (mut tick, mut is_stopped) = (TICK, false);
            if runner.now >= calm_at {
                let (mut band, mut wire) = (band.lock().unwrap(), self.wire.lock().unwrap());
                (band.is_silent, band.is_congested, is_window_silent) = (false, false, false);
                (wire.noise, wire.is_cut) = (0.0, false);
                // Evenly on a log scale from 30 ms to 3 s, so that many fall on each side of each deadline.
                let length = ms(30).mul_f64(100_f64.powf(self.random.random()));
                let has_room = |step: &Step| self.faults.iter().filter(|&at| at == step).count() < FAULTS_A_STEP;
                if let Some(step) = runner.conductor.step().filter(has_room).filter(|_| self.random.random_bool(0.002))
                {
                    self.faults.push(step);
                    calm_at = runner.now + length;
                    match self.random.random_range(0..9) {
                        0 => band.is_silent = true,
                        1 => band.is_congested = true,
                        2 => tick = length,
                        3 => wire.noise = 0.05,
                        4 => wire.is_cut = true,
                        5 => wire.restart_controller(),
                        6 => is_window_silent = true,
                        7 => is_stopped = true,
                        _ => break,
                    }
                }
            }
            let (_, position) = self.wire.lock().unwrap().run_for(tick);
            assert!(position <= Limits::INITIAL.max_position, "seed {}", self.seed);
            if is_stopped && runner.perform(Action::Stop, "test").is_ok() {
                judge.permit = Permit::None;
            }
            runner.tick(runner.now + tick, is_window_silent);
            while runner.learning.is_working() && runner.ending.is_none() {
                std::thread::sleep(ms(1));
                runner.settle();
            }
            let may_move = !is_window_silent && runner.now - band.lock().unwrap().newest_at < ms(250);
            self.judge_frames(&mut judge, runner.now, may_move);
            if self.random.random_bool(0.03) {
                carry_on(&mut runner, &mut judge);
                self.judge_frames(&mut judge, runner.now, may_move);
            }
        }

        let (has_ended, now) = (runner.is_over(), runner.now);
        if has_ended {
            runner.close();
        }
        // A process that dies says no STOP.
        self.wire.lock().unwrap().is_cut = true;
        drop(runner);
        let mut wire = self.wire.lock().unwrap();
        assert_eq!(wire.run_for(ms(1000)), (false, 0), "seed {} left the hand pulled", self.seed);
        (wire.is_cut, wire.noise, wire.frames) = (false, 0.0, Vec::new());
        self.pulls += judge.pulls;
        let entries = std::iter::from_fn(|| written.try_recv().ok()).collect();
        (entries, if has_ended { now } else { now.saturating_sub(ms(1000)) })
    }

    fn judge_frames(&self, judge: &mut Judge, now: Duration, may_move: bool) {
        let frames = std::mem::take(&mut self.wire.lock().unwrap().frames);
        for (frame, is_answered) in frames {
            let verdict = judge.hear(now, &frame, is_answered, may_move);
            assert_eq!(verdict, Ok(()), "seed {}: {frame} at {now:?}", self.seed);
        }
    }

    /// Runs the session to its end, taking it up after each crash. Gives the causes of its stops, and its crashes.
    async fn live_through(&mut self, store: &Store) -> (Vec<&'static str>, usize) {
        let first = setup(self.seed, 0);
        let (participant, journal) = store.begin_session(&first.request.participant, &first.plan).await.unwrap();
        let (id, mut next, mut causes) = (journal.session(), (first, journal, None), Vec::new());
        for crashes in 0.. {
            let ((setup_now, journal, history), band) = (next, Arc::default());
            let past = Past { participant: participant.clone(), earlier: Vec::new(), sensitivity: None, history };
            let (entries, safe_until) = self.run_app(setup_now, past, &band);
            causes.extend(entries.iter().filter_map(|(_, entry)| match entry {
                Entry::Command(command) => Some(command.cause.name()),
                _ => None,
            }));
            let delivered = std::mem::take(&mut band.lock().unwrap().delivered);
            self.account_for(store, journal, &entries, &delivered, safe_until).await;

            if store.sessions().await.unwrap().last().unwrap().status == Status::Complete {
                return (causes, crashes);
            }
            let history = store.history(id).await.unwrap();
            next = (setup(self.seed, history.resume_step), store.reopen_session(id).await.unwrap(), Some(history));
        }
        unreachable!()
    }

    /// The store must keep what it had, and gain in order all that was delivered by `safe_until`.
    async fn account_for(
        &mut self,
        store: &Store,
        journal: Journal,
        entries: &[(Stamp, Entry)],
        delivered: &[(Duration, Sample)],
        safe_until: Duration,
    ) {
        journal.append(entries).await.unwrap();
        let mut found = Vec::<Sample>::new();
        let keep = |_, sample: &[f32]| found.push(sample.try_into().unwrap());
        store.visit_samples(journal.session(), 0..u64::MAX, keep).await.unwrap();
        let due = self.stored.len() + delivered.partition_point(|&(at, _)| at <= safe_until);
        self.stored.extend(delivered.iter().map(|&(_, sample)| sample));
        assert!(found.len() >= due && self.stored.starts_with(&found), "seed {} lost samples", self.seed);
        self.stored = found;
    }
}

/// Does what a therapist would do to get on.
fn carry_on(runner: &mut Runner, judge: &mut Judge) {
    let Some(step) = runner.conductor.step() else { return };
    if !step.uses_motor() {
        let _ = runner.perform(Action::Proceed, "test");
    } else if runner.perform(Action::Arm { reason: Some("A test.".into()) }, "test").is_ok() {
        judge.permit = Permit::Given(runner.now);
    }
}

#[tokio::test]
async fn through_random_faults_no_unsafe_frame_is_written_and_no_sample_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(&folder.path().join("store.db")).await.unwrap();
    let (mut causes, mut faults, mut crashes, mut pulls, mut samples) = (BTreeSet::new(), 0, 0, 0, 0);
    for seed in 0..SESSIONS {
        let (random, wire) = (ChaCha8Rng::seed_from_u64(seed), Arc::new(Mutex::new(Wire::new(seed))));
        let mut world = World { seed, random, wire, faults: Vec::new(), stored: Vec::new(), pulls: 0 };
        let (own_causes, own_crashes) = world.live_through(&store).await;
        assert!(world.pulls > 0, "seed {seed} never moved");
        causes.extend(own_causes);
        (faults, crashes) = (faults + world.faults.len(), crashes + own_crashes);
        (pulls, samples) = (pulls + world.pulls, samples + world.stored.len());
    }
    println!(
        "{SESSIONS} sessions: {faults} faults, {crashes} of them crashes; {pulls} pulling frames; {samples} samples"
    );
    let expected = ["model", "cue", "stale_emg", "controller_silent", "controller_disarmed", "window_silent"];
    assert!(crashes > 100 && expected.iter().all(|cause| causes.contains(cause)), "{crashes} {causes:?}");
}
