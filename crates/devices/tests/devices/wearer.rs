//! The simulated wearer is repeatable, looks like a stroke survivor, and can be learnt.

use std::time::Duration;

use regrasp_devices::{Armband, ArmbandEvent, SimulatedWearer};
use regrasp_session::{ArmMovement, Verdict};
use regrasp_signal::Intent::{Close, Open, Relax};
use regrasp_signal::{
    Answer, CHANNELS, Cue, Format, Frame, Hand, Intent, LabelledFrames, Patterns, Recording, measure,
};

/// Relax, then `count` rounds.
fn rounds(count: usize) -> Vec<Option<Intent>> {
    [vec![Relax], [Open, Relax, Close, Relax].repeat(count)].concat().into_iter().map(Some).collect()
}

fn record(seed: u64, cues: &[Option<Intent>], poll_ms: u64) -> Recording {
    record_moving(SimulatedWearer::new(seed), cues, &[], poll_ms)
}

fn rehearsing(seed: u64) -> SimulatedWearer {
    let mut wearer = SimulatedWearer::new(seed);
    wearer.expect_rehearsal();
    wearer
}

/// Shows each cue, with the movement in the same place, for 5 s. Polls every `poll_ms` and at the end.
fn record_moving(
    mut wearer: SimulatedWearer,
    cues: &[Option<Intent>],
    movements: &[Option<ArmMovement>],
    poll_ms: u64,
) -> Recording {
    let mut recorded = Vec::new();
    let end_ms = 5000 * cues.len() as u64;
    for now_ms in 0..=end_ms {
        let now = Duration::from_millis(now_ms + 321);
        if now_ms % 5000 == 0 && now_ms < end_ms {
            wearer.show_cue(now, cues[now_ms as usize / 5000]);
            wearer.show_movement(now, movements.get(now_ms as usize / 5000).copied().flatten());
        }
        if now_ms % poll_ms == 0 || now_ms == end_ms {
            for event in wearer.poll(now) {
                let ArmbandEvent::Samples { first, samples, age } = event else { panic!("{event:?}") };
                assert!(first == recorded.len() as u64 && age < Duration::from_millis(5));
                recorded.extend(samples);
            }
        }
    }
    let labels = cues.iter().flat_map(|&cue| [cue; 1000]);
    Recording::evenly_timed(Format::MYO_RAW, recorded, Cue::from_labels(labels))
}

/// Linear discriminant analysis of the log envelope.
struct Discriminant([(Frame, f32); 3]);

impl Discriminant {
    fn fit(frames: &[Frame], labels: &[Option<Intent>]) -> Self {
        let of = |intent| frames.iter().zip(labels).filter(move |(_, label)| **label == Some(intent)).map(|(x, _)| x);
        let means = Intent::ALL.map(|intent| -> Frame {
            std::array::from_fn(|pod| of(intent).map(|x| x[pod]).sum::<f32>() / of(intent).count() as f32)
        });
        let mut covariance = [[0.0; CHANNELS]; CHANNELS];
        for (intent, mean) in Intent::ALL.into_iter().zip(means) {
            for (x, (a, b)) in of(intent).flat_map(|x| (0..64).map(move |cell| (x, (cell / 8, cell % 8)))) {
                covariance[a][b] += (x[a] - mean[a]) * (x[b] - mean[b]) / frames.len() as f32;
            }
        }
        Self(means.map(|mean| {
            // Gauss-Seidel iteration, which converges for any covariance.
            let mut weights = [0.0; CHANNELS];
            for pod in (0..CHANNELS).cycle().take(8000) {
                weights[pod] += (mean[pod] - dot(&covariance[pod], &weights)) / covariance[pod][pod];
            }
            (weights, -dot(&weights, &mean) / 2.0)
        }))
    }

    fn intent(&self, frame: &Frame) -> Intent {
        let score = |intent: &Intent| dot(&self.0[intent.index()].0, frame) + self.0[intent.index()].1;
        Intent::ALL.into_iter().max_by(|a, b| score(a).total_cmp(&score(b))).unwrap()
    }
}

fn dot(a: &Frame, b: &Frame) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn answers(recording: &Recording) -> Vec<Answer> {
    answers_after(recording, 1250)
}

/// Learns from the first `learnt` frames, then answers the rest. The hand follows an intent that has held for 300 ms.
fn answers_after(recording: &Recording, learnt: usize) -> Vec<Answer> {
    let LabelledFrames { frames, labels, .. } = recording.into();
    let frames: Vec<Frame> = frames.iter().map(|frame| frame.map(f32::ln_1p)).collect();
    let model = Discriminant::fit(&frames[..learnt], &labels[..learnt]);
    let intents: Vec<Intent> = frames.iter().map(|frame| model.intent(frame)).collect();
    let mut hand = Hand::Closed;
    let answer = |frame: usize| {
        let intent = intents[frame];
        if intents[frame - 15..frame].iter().all(|&earlier| earlier == intent) {
            hand = intent.hand().unwrap_or(hand);
        }
        Answer { sample: 4 * frame as u64 + 3, intent, hand }
    };
    (learnt..frames.len()).map(answer).collect()
}

#[test]
fn samples_depend_on_the_seed_and_not_on_how_the_polls_fall() {
    let cues = [Some(Relax), Some(Open), None, None, Some(Close)];
    let even = record(7, &cues, 10);
    assert_eq!(even.samples.len(), 5000);
    assert!(even.samples.as_flattened().iter().all(|value| value.fract() == 0.0 && (-128.0..=127.0).contains(value)));
    assert!(even == record(7, &cues, 3) && even == record(7, &cues, 7919));
    assert!(even != record(8, &cues, 10));
}

#[test]
fn one_round_teaches_a_plain_discriminant_nearly_every_wearer_but_not_every_frame() {
    let measures: Vec<_> = (0..100)
        .map(|seed| record(seed, &rounds(3), 1000))
        .map(|recording| measure(recording.format, &recording.cues[5..], &answers(&recording)))
        .collect();
    let flawless = measures.iter().filter(|result| result.clean_cues == 4 && result.wrong_moves == 0).count();
    let accuracy = measures.iter().map(|result| result.accuracy).sum::<f64>() / 100.0;
    println!("{flawless} of 100 wearers flawless, mean accuracy {accuracy:.3}");
    assert!(flawless >= 95, "{flawless}");
    assert!((0.7..0.9).contains(&accuracy), "{accuracy}");
}

#[test]
fn with_no_cue_the_wearer_opens_and_closes_at_their_own_pace() {
    let answers = answers(&record(1, &[rounds(1), vec![None; 24]].concat(), 1000));
    let moves = answers.windows(2).filter(|pair| pair[0].hand != pair[1].hand).count();
    assert!((12..=18).contains(&moves), "{moves} moves in two minutes");
}

/// The mean envelope over all pods in the last 3 s of each 5 s.
fn levels(recording: &Recording) -> Vec<f32> {
    let frames = LabelledFrames::from(recording).frames;
    let mean = |frames: &[Frame]| frames.as_flattened().iter().sum::<f32>() / frames.as_flattened().len() as f32;
    frames.chunks(250).map(|cue| mean(&cue[100..])).collect()
}

#[test]
fn in_a_rehearsal_the_first_opening_is_caught_as_faint_and_the_second_is_good() {
    for seed in 0..100 {
        let LabelledFrames { stream, frames, labels } =
            (&record_moving(rehearsing(seed), &rounds(2), &[], 1000)).into();
        let verdicts = [0..1250, 1000..frames.len()].map(|span| {
            let round = LabelledFrames { stream, frames: frames[span.clone()].to_vec(), labels: labels[span].to_vec() };
            Verdict::of(Patterns::of(&round).as_ref(), 0.0, 0.0)
        });
        assert_eq!(verdicts, [Verdict::OpenLikeRelax, Verdict::Good], "seed {seed}");
    }
}

#[test]
fn each_movement_adds_to_whatever_the_hand_does_and_ends_when_told() {
    let cues = [Relax, Relax, Open, Relax].map(Some);
    let still = levels(&record(3, &cues, 1000));
    for movement in ArmMovement::ALL.map(Some) {
        let moving = levels(&record_moving(SimulatedWearer::new(3), &cues, &[None, movement, movement, None], 1000));
        let gains: Vec<f32> = moving.iter().zip(&still).map(|(moving, still)| moving / still).collect();
        assert!(gains[0] == 1.0 && gains[1] > 1.25 && gains[2] > 1.05 && gains[3] < 1.01, "{movement:?}: {gains:?}");
    }
}

#[test]
fn a_moving_arm_depends_on_the_seed_and_not_on_how_the_polls_fall() {
    let cues = [Some(Open), Some(Relax), None, None, None];
    let polled = |poll_ms| record_moving(rehearsing(7), &cues, &[None, Some(ArmMovement::Lift)], poll_ms);
    assert!(polled(10) == polled(3) && polled(10) == polled(7919));
}

#[test]
fn a_model_of_the_still_arm_drops_things_once_the_wearer_carries_them() {
    let cues = [rounds(1), vec![None; 24]].concat();
    let frames_open = |movements: &[Option<ArmMovement>]| -> usize {
        let answers =
            (0..10).flat_map(|seed| answers(&record_moving(SimulatedWearer::new(seed), &cues, movements, 1000)));
        answers.filter(|answer| answer.intent == Open).count()
    };
    let one_reach = [None, None, None, None, None, Some(ArmMovement::Reach)];
    let (still, moving) = (frames_open(&[]), frames_open(&one_reach));
    assert!(moving > still + still / 4, "{moving} frames read as open, and {still} with a still arm");
}

#[test]
fn a_plain_discriminant_that_has_seen_the_movements_as_relax_ignores_them_with_the_hand_closed_and_open() {
    let moving = [Some(Relax); 5].to_vec();
    let cues = [rounds(1), moving.clone(), moving.clone(), vec![Some(Open)], moving, vec![Some(Close)]].concat();
    let all = ArmMovement::ALL.map(Some).to_vec();
    let movements = [vec![None; 5], all.clone(), all.clone(), vec![None], all].concat();
    let flawless = (0..100).filter(|&seed| {
        let recording = record_moving(SimulatedWearer::new(seed), &cues, &movements, 1000);
        let result = measure(recording.format, &recording.cues[5..], &answers_after(&recording, 2500));
        result.clean_cues == 2 && result.wrong_moves == 0
    });
    let flawless = flawless.count();
    println!("{flawless} of 100 moving wearers flawless");
    assert!(flawless >= 95, "{flawless}");
}
