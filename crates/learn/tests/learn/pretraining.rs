use regrasp_learn::{
    CorpusMotion, CorpusSession, LearnError, Parts, Pretraining, Recipe, Sensitivity, Unwatched, Weights, evaluate,
    personalise_from, practice_tasks, pretrain,
};
use regrasp_signal::Intent::{Close, Open, Relax};

use crate::toy::perform;

fn corpus(trials: usize) -> [CorpusSession; 1] {
    let motion = |intent| {
        let recording = perform(&[[Relax, intent].repeat(trials), vec![Relax]].concat(), 1);
        let cued = recording.labels.iter().map(|&label| label == Some(intent)).collect();
        CorpusMotion { resembles: Some(intent), frames: recording.frames, cued }
    };
    [CorpusSession { motions: vec![motion(Open), motion(Close)] }]
}

fn weights(seed: u64, steps: usize) -> Weights {
    let settings = Pretraining { seed, generator_steps: 5, classifier_steps: steps };
    pretrain(&corpus(4), settings, &Unwatched).expect("a usable corpus")
}

#[test]
fn a_seed_fixes_the_weights_and_they_survive_their_file() {
    let first = weights(1, 3);
    assert!(Weights::from_bytes(&first.to_bytes()).unwrap() == weights(1, 3));
    assert!(first != weights(2, 3));
}

#[test]
fn a_little_pretraining_beats_none() {
    let tasks = practice_tasks(&corpus(4), 2, 9).unwrap();
    let accuracy = |weights: Weights| -> f64 {
        let parts = Parts { weights: Some(&weights), ..Parts::default() };
        let model = |support| personalise_from(parts, support, Recipe::default(), &Unwatched).unwrap();
        tasks.iter().map(|(support, query)| evaluate(&model(support), query, Sensitivity::default()).accuracy).sum()
    };
    let (trained, untrained) = (accuracy(weights(1, 60)) / 2.0, accuracy(weights(1, 0)) / 2.0);
    assert!(trained > untrained + 0.01, "{trained} against {untrained}");
}

#[test]
fn a_corpus_without_whole_trials_is_refused() {
    for corpus in [&corpus(2)[..], &corpus(0), &[]] {
        assert_eq!(pretrain(corpus, Pretraining::default(), &Unwatched).unwrap_err(), LearnError::EmptyCorpus);
    }
}
