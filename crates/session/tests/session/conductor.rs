//! The protocol and its cue clock.

use std::time::Duration;

use proptest::prelude::*;
use regrasp_session::{ArmMovement, Condition, Conductor, Moment, Phase, Progress, Protocol, Purpose, Step};
use regrasp_signal::Intent::{self, Close, Open, Relax};
use regrasp_signal::{Cue, Format, Recording};

use crate::{ms, seeded};

fn built_in(name: &str) -> Protocol {
    Protocol::parse(Protocol::built_in(name).unwrap()).unwrap()
}

struct Run {
    conductor: Conductor,
    time: Duration,
    progress: Vec<Progress>,
}

impl Run {
    fn new(name: &str, first_step: usize) -> Self {
        Self { conductor: Conductor::new(&built_in(name), first_step), time: Duration::ZERO, progress: Vec::new() }
    }

    fn moment(&self) -> Moment {
        let sample = self.time.as_millis() as u64 / 5;
        Moment { time: self.time, received: sample, measuring: sample }
    }

    fn act(&mut self, action: impl FnOnce(&mut Conductor, Moment)) {
        let moment = self.moment();
        action(&mut self.conductor, moment);
        self.progress.extend(std::iter::from_fn(|| self.conductor.poll_progress()));
    }

    fn tick(&mut self, length: Duration) {
        self.time += length;
        self.act(|conductor, moment| conductor.handle_tick(moment, false));
    }

    fn wait(&mut self, seconds: u64) {
        (0..seconds * 100).for_each(|_| self.tick(ms(10)));
    }
}

fn cues(progress: &[Progress]) -> Vec<(Intent, u64)> {
    let cue = |progress: &Progress| match *progress {
        Progress::CueStarted { intent, sample, .. } => Some((intent, sample)),
        _ => None,
    };
    progress.iter().filter_map(cue).collect()
}

#[test]
fn a_support_set_is_relax_and_one_round_on_the_sample_clock() {
    let mut run = Run::new("quick", 2);
    run.wait(2);
    run.act(Conductor::proceed);
    run.wait(30);
    assert_eq!(cues(&run.progress), [(Relax, 400), (Open, 1400), (Relax, 2400), (Close, 3400), (Relax, 4400)]);
    assert!(run.progress.contains(&Progress::RecordingEnded { sample: 5400, discarded: None }));
    assert_eq!(run.conductor.step(), Some(Step::round(Purpose::Moving, Condition::MOVING)));
}

#[test]
fn uneven_ticks_never_add_up_over_the_standard_protocol() {
    let mut run = Run::new("standard", 0);
    for tick in 0.. {
        if run.conductor.step().is_none() {
            break;
        }
        run.act(Conductor::proceed);
        run.tick(ms(1 + tick * 7 % 45));
    }
    let (mut start, mut planned, mut moving_length, mut count) = (0, 0, 0, 0);
    for progress in &run.progress {
        match *progress {
            Progress::RecordingStarted { sample, purpose, .. } => {
                (start, planned, moving_length) = (sample, 0, if purpose == Purpose::Check { 800 } else { 1200 });
            }
            Progress::CueStarted { sample, late, movement, .. } => {
                assert!(late < ms(45) && sample - (start + planned) <= 9);
                (planned, count) = (planned + movement.map_or(1000, |_| moving_length), count + 1);
            }
            _ => {}
        }
    }
    assert_eq!(count, 3 * 5 + 8 * 13 + 13);
}

#[test]
fn a_pause_discards_a_cued_recording_and_holds_a_rest() {
    let mut run = Run::new("standard", 5);
    run.act(Conductor::proceed);
    run.wait(7);
    run.act(|conductor, moment| conductor.interrupt(moment, "why"));
    assert_eq!(run.progress.last(), Some(&Progress::RecordingEnded { sample: 1400, discarded: Some("why".into()) }));
    assert!(matches!(run.conductor.step(), Some(Step::Record { purpose: Purpose::Moving, .. })));

    run.act(Conductor::proceed);
    run.wait(40);
    run.act(|conductor, moment| conductor.interrupt(moment, ""));
    let left = run.conductor.left();
    run.wait(100);
    assert_eq!((run.conductor.phase(), run.conductor.left()), (Phase::Paused, left));
    run.act(Conductor::repeat);
    assert!(matches!(run.conductor.step(), Some(Step::Record { purpose: Purpose::Moving, .. })));
}

#[test]
fn after_a_resume_only_the_planned_recording_can_be_repeated() {
    let mut run = Run::new("quick", 3);
    run.conductor.recall_recording(Purpose::Train, Default::default());
    assert!(!run.conductor.can_repeat());
    run.conductor.recall_recording(Purpose::Support, Default::default());
    run.act(Conductor::repeat);
    assert!(matches!(run.conductor.step(), Some(Step::Record { purpose: Purpose::Support, .. })));
}

#[test]
fn the_moving_check_leads_each_movement_with_the_hand_open_and_then_closed() {
    let mut run = Run::new("quick", 6);
    assert!(run.conductor.set_movements(&[ArmMovement::Lift, ArmMovement::Reach]));
    run.act(Conductor::proceed);
    run.wait(60);
    let expected =
        [(Relax, 0), (Open, 1000), (Relax, 2000), (Relax, 4000), (Close, 6000), (Relax, 7000), (Relax, 9000)];
    assert_eq!(cues(&run.progress), expected);
}

#[test]
fn a_person_gets_four_movement_cues_in_each_checked_condition_and_no_more_than_the_protocol_lacks() {
    let rounds = |protocol: &Protocol| -> Vec<_> {
        let rounds =
            |step| if let Step::Record { purpose: Purpose::Check, rounds, .. } = step { Some(rounds) } else { None };
        Conductor::new(protocol, 0).planned_steps().filter_map(rounds).collect()
    };
    assert_eq!(rounds(&built_in("quick")), [2, 1]);
    assert_eq!(rounds(&built_in("standard")), [3, 3, 3, 3, 1]);
    let twice = Protocol::built_in("quick").unwrap().replace(r#""check", arm = "moving""#, r#""check""#);
    assert_eq!(rounds(&Protocol::parse(&twice).unwrap()), [1, 1]);
}

fn file(intents: &[Intent]) -> Recording {
    let cues = (0..).zip(intents).map(|(n, &intent)| Cue { start: n * 700, end: (n + 1) * 700, intent }).collect();
    Recording { format: Format::MYO_RAW, samples: vec![[0.0; 8]; intents.len() * 700], cues, times_s: Vec::new() }
}

#[test]
fn a_replay_deals_its_own_cues_to_support_check_and_live_and_waits_between_them() {
    let intents = [Relax, Open, Relax, Close, Relax, Open, Relax, Close, Relax, Open, Close];
    let mut conductor = Conductor::replaying(&built_in("quick"), &file(&intents)).unwrap();
    let (mut moment, mut limits) = (Moment::default(), Vec::new());
    while conductor.step().is_some() {
        assert_eq!(conductor.replay_limit(), 0);
        conductor.proceed(moment);
        limits.push(conductor.replay_limit());
        moment.received = moment.received.max(conductor.replay_limit());
        conductor.handle_tick(moment, false);
    }
    assert_eq!(limits, [3500, 0, 6300, 7700]);
    let progress: Vec<_> = std::iter::from_fn(|| conductor.poll_progress()).collect();
    assert_eq!(cues(&progress), intents.into_iter().zip((0..).step_by(700)).collect::<Vec<_>>());
}

#[test]
fn a_replay_without_an_intent_is_refused_by_its_name() {
    let refused = Conductor::replaying(&built_in("quick"), &file(&[Relax, Open, Relax])).unwrap_err();
    assert!(refused.to_string().starts_with("has no \"close\" cue"));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn whatever_the_operator_does_cues_nest_in_recordings_and_each_is_closed(
        actions in prop::collection::vec((0..10_u8, 0..40_000_u64), 0..150),
    ) {
        let mut run = Run::new("standard", 0);
        for (action, milliseconds) in actions {
            match action {
                0 | 1 => run.act(Conductor::proceed),
                2 => run.act(|conductor, moment| conductor.interrupt(moment, "paused")),
                3 => run.act(|conductor, moment| conductor.leave(moment, "skipped")),
                4 => run.act(Conductor::repeat),
                5 => run.act(|conductor, moment| conductor.insert(moment, &[Step::Rest { seconds: 5 }])),
                6 => run.act(|conductor, moment| conductor.start_afresh(moment, &built_in("quick").calibration())),
                _ => run.tick(ms(milliseconds)),
            }
        }
        run.act(|conductor, moment| conductor.halt(moment, "ended"));

        let (mut depth, mut latest) = (0, 0);
        for progress in &run.progress {
            let (before, after, sample) = match *progress {
                Progress::RecordingStarted { sample, .. } => (0, 1, sample),
                Progress::CueStarted { sample, .. } => (1, 2, sample),
                Progress::CueEnded { sample } => (2, 1, sample),
                Progress::RecordingEnded { sample, .. } => (1, 0, sample),
                Progress::Entered { .. } | Progress::Finished => (0, 0, latest),
            };
            prop_assert!(depth == before && sample >= latest, "{progress:?} at depth {depth}");
            (depth, latest) = (after, sample);
        }
        prop_assert_eq!(depth, 0);
    }
}
