use regrasp_signal::Intent::{Close, Open, Relax};

use super::*;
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
fn a_little_pretraining_halves_the_loss_on_new_episodes() {
    let corpus = corpus(4);
    let donors = donors(&corpus).unwrap();
    let loss = |weights: Weights| -> f32 {
        let random = &mut Random::seed_from_u64(9);
        let sequences: Vec<_> = (0..16).map(|_| practise(&donors[0], &weights.generator, random).unwrap()).collect();
        sequence::loss(&Trainer::new(&weights.classifier), &sequences.iter().collect::<Vec<_>>(), 0.0, random)
            .into_scalar()
    };
    let (trained, untrained) = (loss(weights(1, 100)), loss(weights(1, 0)));
    assert!(trained < 0.5 * untrained, "{trained} against {untrained}");
}

#[test]
fn a_practice_task_holds_every_intent_in_its_support_set_and_its_query() {
    for (support, query) in practice_tasks(&corpus(4), 8, 9).unwrap() {
        assert!(Examples::new(&support).is_ok() && Examples::new(&query).is_ok());
    }
}

#[test]
fn a_corpus_without_whole_trials_is_refused() {
    for corpus in [&corpus(2)[..], &corpus(0), &[]] {
        assert_eq!(pretrain(corpus, Pretraining::default(), &Unwatched).unwrap_err(), LearnError::EmptyCorpus);
    }
}
