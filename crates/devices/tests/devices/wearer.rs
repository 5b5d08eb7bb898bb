//! The simulated wearer is repeatable, looks like a stroke survivor, and can be learnt.

use std::time::Duration;

use regrasp_devices::{Armband, ArmbandEvent, SimulatedWearer};
use regrasp_signal::Intent::{Close, Open, Relax};
use regrasp_signal::{Answer, CHANNELS, Cue, Format, Frame, Hand, Intent, LabelledFrames, Recording, measure};

/// Relax, then `count` rounds.
fn rounds(count: usize) -> Vec<Option<Intent>> {
    [vec![Relax], [Open, Relax, Close, Relax].repeat(count)].concat().into_iter().map(Some).collect()
}

/// Shows each cue for 5 s, and polls every `poll_ms` and at the end.
fn record(seed: u64, cues: &[Option<Intent>], poll_ms: u64) -> Recording {
    let (mut wearer, mut recorded) = (SimulatedWearer::new(seed), Vec::new());
    let end_ms = 5000 * cues.len() as u64;
    for now_ms in 0..=end_ms {
        let now = Duration::from_millis(now_ms + 321);
        if now_ms % 5000 == 0 && now_ms < end_ms {
            wearer.show_cue(now, cues[now_ms as usize / 5000]);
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

/// Learns from the first 25 s, then answers every frame. The hand follows an intent that has held for 300 ms.
fn answers(recording: &Recording) -> Vec<Answer> {
    let LabelledFrames { frames, labels, .. } = recording.into();
    let frames: Vec<Frame> = frames.iter().map(|frame| frame.map(f32::ln_1p)).collect();
    let model = Discriminant::fit(&frames[..1250], &labels[..1250]);
    let intents: Vec<Intent> = frames.iter().map(|frame| model.intent(frame)).collect();
    let mut hand = Hand::Closed;
    let answer = |frame: usize| {
        let intent = intents[frame];
        if intents[frame - 15..frame].iter().all(|&earlier| earlier == intent) {
            hand = intent.hand().unwrap_or(hand);
        }
        Answer { sample: 4 * frame as u64 + 3, intent, hand }
    };
    (1250..frames.len()).map(answer).collect()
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
