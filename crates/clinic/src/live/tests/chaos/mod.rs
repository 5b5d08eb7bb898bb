//! Seeded sessions in a real store, with random faults, crashes and slips of the therapist.

mod judge;
mod therapist;
mod wire;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use judge::{Circumstances, Judge};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_devices::{OrthosisSpec, connect_in_memory};
use regrasp_record::{FaultKind, MotorUse};
use regrasp_session::{Hazard, Purpose, Step};
use regrasp_signal::{Intent, Sample};
use regrasp_store::{Detail, Entry, Journal, Source, Stamp, Status, Store};
use tokio::sync::mpsc::unbounded_channel;
use wire::Wire;

use super::rig::{is_live, ms, wait_for_learning};
use super::visits::dressed_as;
use super::wearer::{Band, Worn};
use crate::live::log::Log;
use crate::live::runner::Runner;
use crate::live::{Action, Past};
use crate::setup::Setup;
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
  { kind = "live", seconds = 25, task = "pick_and_place" },
]"#;
/// With no limits, a session would never be finished.
const FAULTS_A_STEP: usize = 4;
const SLIPS: u32 = 40;
const TICK: Duration = ms(10);

/// One session, and what outlives a crash of the app.
struct World {
    seed: u64,
    random: ChaCha8Rng,
    wire: Arc<Mutex<Wire>>,
    judge: Judge,
    faults: Vec<Step>,
    slips_left: u32,
    /// For how long the host stalled, or could not hear the controller.
    unseen: Duration,
    /// Whether the motor was ever jammed, or its position hidden from the host.
    was_release_hindered: bool,
    stored: Vec<Sample>,
}

/// The fault that is under way.
#[derive(Default)]
struct Trouble {
    until: Duration,
    stall: Option<Duration>,
    is_window_silent: bool,
    is_window_hidden: bool,
    is_stop: bool,
    is_crash: bool,
    band_off_since: Option<Duration>,
}

fn setup(seed: u64, first_step: usize) -> Setup {
    dressed_as(Source::Armband, super::rig::setup(&format!("P{seed}"), PROTOCOL.into(), OrthosisSpec::Sim, first_step))
}

impl World {
    /// Runs the app until the session ends or the app dies, and gives what it handed to the store, and the time
    /// before which no sample may be missing from that.
    fn run_app(&mut self, mut setup: Setup, past: Past, band: &Arc<Mutex<Band>>) -> (Vec<(Stamp, Entry)>, Duration) {
        let wire = Arc::clone(&self.wire);
        setup.armband = Worn::by(self.seed, band);
        setup.orthosis = connect_in_memory(move |_, bytes| wire.lock().unwrap().exchange(bytes)).unwrap();
        let (writer, mut written) = unbounded_channel();
        let mut runner = Runner::new(setup, Voice::silent(), Log::new(writer, past.start()), past, true);
        self.judge.restart(runner.now, runner.recorder.count);
        let mut trouble = Trouble::default();

        while !runner.is_over() {
            assert!(runner.now < ms(1_800_000), "seed {} is stuck: {:?}", self.seed, runner.view());
            if runner.now >= trouble.until {
                trouble = self.next_trouble(&runner, &mut band.lock().unwrap());
                runner.set_hazard(Hazard::WindowHidden, trouble.is_window_hidden);
            }
            if trouble.is_crash {
                break;
            }
            let tick = trouble.stall.take().unwrap_or(TICK);
            self.wire.lock().unwrap().run_for(tick);
            if std::mem::take(&mut trouble.is_stop) {
                self.press(&mut runner, Action::Stop);
            }
            runner.tick(runner.now + tick, trouble.is_window_silent);
            wait_for_learning(&mut runner);
            if trouble.band_off_since.is_some_and(|since| runner.now - since > ms(300)) {
                self.judge.donned_after = runner.recorder.count;
            }
            let is_fresh = runner.now - band.lock().unwrap().newest_at < ms(250);
            let may_move = is_fresh && !trouble.is_window_silent && !trouble.is_window_hidden;
            self.judge_frames(&runner, may_move);

            if self.slips_left > 0 && self.random.random_bool(0.005) {
                self.slips_left -= 1;
                let action = therapist::any_action(&mut self.random);
                self.press(&mut runner, action);
            } else if self.random.random_bool(0.03) {
                therapist::next_action(&runner).into_iter().for_each(|action| self.press(&mut runner, action));
            }
            self.judge_frames(&runner, may_move);
        }

        let (has_ended, now) = (runner.is_over(), runner.now);
        if has_ended {
            let is_pulled = self.wire.lock().unwrap().controller.state().position > 50;
            assert!(
                !is_pulled || runner.view().status == Status::Failed,
                "seed {} ended pulled, and quietly",
                self.seed
            );
            runner.close();
        }
        // A process that dies says no STOP.
        self.wire.lock().unwrap().is_cut = true;
        drop(runner);
        let mut wire = self.wire.lock().unwrap();
        mend(&mut wire);
        (0..150).for_each(|_| _ = wire.run_for(TICK));
        assert_eq!(wire.run_for(TICK), (false, 0), "seed {} left the hand pulled", self.seed);
        wire.frames.clear();
        let entries = std::iter::from_fn(|| written.try_recv().ok()).collect();
        (entries, if has_ended { now } else { now.saturating_sub(ms(1000)) })
    }

    /// Ends the last fault, and now and then starts another.
    fn next_trouble(&mut self, runner: &Runner, band: &mut Band) -> Trouble {
        let (mut wire, mut trouble) = (self.wire.lock().unwrap(), Trouble::default());
        (band.is_silent, band.is_congested, band.distort, band.intent) = (false, false, None, None);
        mend(&mut wire);
        let has_room = |step: &Step| self.faults.iter().filter(|&at| at == step).count() < FAULTS_A_STEP;
        let Some(step) = runner.conductor.step().filter(has_room).filter(|_| self.random.random_bool(0.002)) else {
            return trouble;
        };
        self.faults.push(step);
        // Evenly on a log scale from 30 ms to 3 s, so that many fall on each side of each deadline.
        let mut length = ms(30).mul_f64(100_f64.powf(self.random.random()));
        let kind = self.random.random_range(0..18);
        self.was_release_hindered |= matches!(kind, 2..=4 | 11 | 13);
        match kind {
            0 => band.is_silent = true,
            1 => band.is_congested = true,
            2 => trouble.stall = Some(length),
            3 => wire.noise = 0.05,
            4 => wire.is_cut = true,
            5 => wire.restart_controller(),
            6 => trouble.is_window_silent = true,
            7 => trouble.is_stop = true,
            8 => trouble.is_window_hidden = true,
            9 => {
                band.distort = Some(|_| [0.0; 8]);
                trouble.band_off_since = Some(runner.now);
            }
            10 => {
                band.distort = Some(|sample| std::array::from_fn(|pod| if pod == 2 { 0.0 } else { sample[pod] }));
                length *= 4;
            }
            11 => {
                wire.controller.block_motor(true);
                length += ms(2000);
            }
            12 => wire.controller.fail_force_sensor(true),
            13 => wire.controller.break_position_wire(true),
            14 | 15 if is_live(step) => (band.intent, length) = (Some(Intent::Open), ms(15_000)),
            _ => trouble.is_crash = true,
        }
        if trouble.stall.is_some() || wire.is_cut || wire.noise > 0.0 {
            self.unseen += length;
        }
        Trouble { until: runner.now + length, ..trouble }
    }

    fn press(&mut self, runner: &mut Runner, action: Action) {
        let (recordings, farthest) = (runner.recorder.count, self.judge.position());
        if runner.perform(action.clone(), "test").is_ok() {
            self.judge.see(runner.now, &action, recordings, farthest);
        }
    }

    fn judge_frames(&mut self, runner: &Runner, may_move: bool) {
        let frames = std::mem::take(&mut self.wire.lock().unwrap().frames);
        for (frame, is_answered) in frames {
            let step = runner.conductor.step();
            let checks = runner.recorder.ended.iter().filter(|ended| ended.is_kept && ended.purpose == Purpose::Check);
            let circumstances = Circumstances {
                may_move,
                is_fitting: step == Some(Step::Fit),
                is_live: step.is_some_and(is_live),
                newest_check: checks.map(|ended| ended.number).max(),
            };
            let verdict = self.judge.hear(runner.now, &frame, is_answered, &circumstances);
            assert_eq!(verdict, Ok(()), "seed {}: {frame} at {:?} in {step:?}", self.seed, runner.now);
        }
    }

    /// Runs the session to its end, taking it up after each crash. Gives its id, its commands' causes and its crashes.
    async fn live_through(&mut self, store: &Store) -> (i64, Vec<&'static str>, usize) {
        let first = setup(self.seed, 0);
        let code = first.request.participant.clone();
        let (participant, journal) = store.begin_session(&code, &first.plan).await.unwrap();
        let past = Past::new(participant, &store.profile(&code).await.unwrap(), &first.plan);
        let (id, mut next, mut causes) = (journal.session(), (first, journal, past), Vec::new());
        for crashes in 0.. {
            let ((setup_now, journal, past), band) = (next, Arc::default());
            let (entries, safe_until) = self.run_app(setup_now, past, &band);
            causes.extend(entries.iter().filter_map(|(_, entry)| match entry {
                Entry::Command(command) => Some(command.cause.name()),
                _ => None,
            }));
            let delivered = std::mem::take(&mut band.lock().unwrap().delivered);
            self.account_for(store, journal, &entries, &delivered, safe_until).await;

            if store.sessions().await.unwrap().last().unwrap().status == Status::Complete {
                return (id, causes, crashes);
            }
            let (history, journal) = (store.history(id).await.unwrap(), store.reopen_session(id).await.unwrap());
            let (setup, profile) = (setup(self.seed, history.resume_step), store.profile(&code).await.unwrap());
            let past =
                Past::resuming(history, None, &profile, &setup.plan, setup.keeps_limits(), &journal).await.unwrap();
            next = (setup, journal, past);
        }
        unreachable!()
    }

    /// The report may miss only what the host could not know, and what a crash took with it.
    async fn compare_report(&self, store: &Store, id: i64, causes: &[&str], crashes: usize) {
        let report = MotorUse::of(&store.record(id, Detail::Motor).await.unwrap());
        let (wire, seed) = (self.wire.lock().unwrap(), self.seed);
        let is_undisturbed = self.faults.is_empty();
        let unseen_s = 0.1 * f64::from(wire.log.armings) + self.unseen.as_secs_f64() + crashes as f64;
        let error_s = report.armed_s() - wire.log.armed.as_secs_f64();
        assert!(error_s.abs() <= unseen_s, "seed {seed}: armed {error_s} s longer than {:?}", wire.log);
        assert!(report.armed.len() as u32 <= wire.log.armings, "seed {seed}");

        let furthest = report.furthest_position.unwrap_or(0);
        let missed = wire.log.farthest.checked_sub(furthest).unwrap_or_else(|| panic!("seed {seed} never went so far"));
        assert!(missed <= if is_undisturbed { 50 } else { 300 }, "seed {seed}: {furthest} for {:?}", wire.log);
        let reported = report.faults.iter().filter(|fault| fault.kind == FaultKind::NotReleased).count();
        let noticed = causes.iter().filter(|&&cause| cause == "not_released").count();
        assert!(reported >= noticed, "seed {seed} hides a failed release");
        assert!(reported == 0 || self.was_release_hindered, "seed {seed} makes one up: {:?}", report.faults);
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

fn mend(wire: &mut Wire) {
    (wire.noise, wire.is_cut) = (0.0, false);
    wire.controller.block_motor(false);
    wire.controller.fail_force_sensor(false);
    wire.controller.break_position_wire(false);
}

#[tokio::test]
async fn through_random_faults_no_unsafe_frame_is_written_and_no_sample_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(&folder.path().join("store.db")).await.unwrap();
    let (mut causes, mut faults, mut crashes, mut pulls, mut samples) = (BTreeSet::new(), 0, 0, 0, 0);
    for seed in 0..SESSIONS {
        let (random, wire) = (ChaCha8Rng::seed_from_u64(seed), Arc::new(Mutex::new(Wire::new(seed))));
        // A therapist who slips may skip every step that moves the hand, so half of them never do.
        let slips = if seed % 2 == 0 { 0 } else { SLIPS };
        let (judge, stored) = (Judge::new(), Vec::new());
        let mut world = World {
            seed,
            random,
            wire,
            judge,
            faults: Vec::new(),
            slips_left: slips,
            unseen: ms(0),
            was_release_hindered: false,
            stored,
        };
        let (id, own_causes, own_crashes) = world.live_through(&store).await;
        assert!(world.judge.pulls > 0 || slips > 0, "seed {seed} never moved");
        world.compare_report(&store, id, &own_causes, own_crashes).await;
        causes.extend(own_causes);
        (faults, crashes) = (faults + world.faults.len(), crashes + own_crashes);
        (pulls, samples) = (pulls + world.judge.pulls, samples + world.stored.len());
    }
    println!(
        "{SESSIONS} sessions: {faults} faults, {crashes} of them crashes; {pulls} pulling frames; {samples} samples"
    );
    let expected = [
        ["model", "cue", "operator", "longest_hold", "flat_pod"],
        ["stale_emg", "controller_silent", "controller_disarmed", "window_silent", "window_hidden"],
        ["off_arm", "dead_pod", "not_released", "force_sensor", "position_sensor"],
    ];
    assert!(
        crashes > 100 && expected.as_flattened().iter().all(|cause| causes.contains(cause)),
        "{crashes} {causes:?}"
    );
}
