//! That nothing which is tested on is learned from, and the scoring of streams.
//!
//! Generators refuse NaN, and classifiers an impossible class. So data that can be spoiled in those ways without an
//! error has reached neither.

use ndarray::Array2;
use proptest::prelude::*;
use rand::{Rng, SeedableRng};
use regrasp_learn::Unwatched;

use super::cohort::{LabelledSignal, Repetition};
use super::cross_validation::{StratifiedFolds, clean_fold};
use super::stream::{Stream, StreamScore};
use super::windows::{EnvelopeStage, Windowing};
use super::*;
use crate::Random;

fn settings() -> Settings {
    crate::runner::settings::resolve(crate::Size::Tiny, "reaction_s = 0.0\nsynthetic_s = 4.0\ngenerator.steps = 2")
        .unwrap()
}

/// Three people on two channels at 100 Hz, quiet and loud by turns of 3 s.
fn cohort() -> Cohort {
    let windowing = Windowing { rate_hz: 100.0, envelope: EnvelopeStage::AfterGenerators };
    let names = || vec!["one".to_owned(), "other".to_owned()];
    let mut cohort = Cohort::new(Modality::Emg, windowing, names(), names()).unwrap();
    let mut random = Random::seed_from_u64(1);
    let class = |sample: usize| sample / 300 % 2;
    for name in ["A", "B", "C"] {
        let samples = Array2::from_shape_fn((1200, 2), |at| random.random_range(-1.0..1.0) * [1.0, 9.0][class(at.0)]);
        let recording = LabelledSignal { samples, labels: (0..1200).map(|sample| Some(class(sample))).collect() };
        assert!(cohort.add(name, &[recording], &settings(), &DataLoader::new(&Unwatched)).unwrap());
    }
    cohort
}

fn spoil_samples(repetition: &mut Repetition) {
    repetition.samples.fill(f32::NAN);
}

fn spoil_windows(repetition: &mut Repetition) {
    repetition.examples.iter_mut().for_each(|example| example.class = usize::MAX);
}

#[test]
fn a_folds_repetitions_reach_no_generator_and_no_classifier() {
    for (spoil, refusal) in [(spoil_samples as fn(&mut Repetition), "finite"), (spoil_windows, "too high")] {
        let mut cohort = cohort();
        let runner = Runner::new(0, &Unwatched);
        let folds = StratifiedFolds::new(
            cohort.repetitions.iter().map(|repetition| repetition.class),
            3,
            &mut runner.random(""),
        );
        let [_, held] = folds.split(&mut cohort.repetitions, 0);
        held.into_iter().for_each(spoil);
        let run = |fold| {
            runner.single_task("", 0.0, |task| {
                clean_fold(&cohort, &folds.split(&cohort.repetitions, fold), &settings(), task)
            })
        };
        assert!(run(0).is_ok());
        assert!(run(1).unwrap_err().to_string().contains(refusal));
    }
}

#[test]
fn of_unseen_people_only_the_first_repetitions_reach_a_classifier_and_nothing_a_generator() {
    let run = |cohort: &Cohort, group: &[usize]| {
        Runner::new(0, &Unwatched).single_task("", 0.0, |task| unseen::evaluate(cohort, group, &settings(), task))
    };
    let mut cohort = cohort();
    cohort.repetitions.iter_mut().filter(|repetition| repetition.person > 0).for_each(spoil_samples);
    cohort
        .repetitions
        .iter_mut()
        .filter(|repetition| repetition.person > 0 && !repetition.is_first)
        .for_each(spoil_windows);
    assert!(run(&cohort, &[1, 2]).is_ok());
    assert!(run(&cohort, &[1]).unwrap_err().to_string().contains("finite"));
    cohort.repetitions.iter_mut().filter(|repetition| repetition.person == 2).for_each(spoil_windows);
    assert!(run(&cohort, &[1, 2]).unwrap_err().to_string().contains("too high"), "calibration is not learned from");
}

#[test]
fn a_streamed_decision_sees_no_later_sample() {
    let cohort = cohort();
    let mut samples = cohort.people[0].streams[0].samples.clone();
    let before = cohort.windowing.causal_features(samples.view(), 500);
    samples.slice_axis_mut(ndarray::Axis(0), (500..).into()).fill(99.0);
    assert_eq!(cohort.windowing.causal_features(samples.view(), 500), before);
    assert_ne!(cohort.windowing.causal_features(samples.view(), 501), before);
}

#[test]
fn a_stream_counts_its_errors_and_those_just_after_a_change() {
    let tally = Stream::new(&cohort(), 0).score(&[0, 0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1]);
    assert_eq!((tally.errors(), tally.errors_at_changes), (2, 1));
    assert_eq!(StreamScore::sum(&[&tally, &tally], 2).confusion, [[10, 2], [2, 10]]);
}

#[test]
fn the_papers_111_of_124_have_the_papers_interval() {
    let estimate = StreamScore::new(vec![vec![60, 4], vec![9, 51]], 0).accuracy.unwrap();
    assert!((estimate.low - 0.8289).abs() < 1e-4 && (estimate.high - 0.9377).abs() < 1e-4, "{estimate:?}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_item_is_held_out_once_and_no_fold_takes_a_whole_class(
        counts in prop::collection::vec(2..9usize, 2..5), folds in 2..12usize, seed: u64,
    ) {
        let classes: Vec<_> = counts.iter().enumerate().flat_map(|(class, &count)| vec![class; count]).collect();
        let folds = StratifiedFolds::new(classes.iter().copied(), folds, &mut Random::seed_from_u64(seed));
        let mut tested = Vec::new();
        for &fold in &folds.folds {
            let [known, held] = folds.split(0..classes.len(), fold);
            prop_assert!(!held.is_empty() && held.iter().all(|item| !known.contains(item)));
            prop_assert!((0..counts.len()).all(|class| known.iter().any(|&item| classes[item] == class)));
            tested.extend(held);
        }
        tested.sort_unstable();
        prop_assert!(tested.into_iter().eq(0..classes.len()));
    }
}
