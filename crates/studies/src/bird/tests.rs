//! Generators refuse NaN, and classifiers an impossible class. So whatever can be spoiled without an error has reached
//! neither.

use ndarray::Array2;
use proptest::prelude::*;
use rand::{Rng, SeedableRng};
use regrasp_learn::Unwatched;

use super::folds::{self, Deal};
use super::signal::{Clip, Labelled};
use super::stream::{Stream, Tally};
use super::windows::{Envelope, Framing};
use super::*;
use crate::Random;

fn settings() -> Settings {
    crate::settings::settle(crate::Size::Tiny, "reaction_s = 0.0\nsynthetic_s = 4.0\ngenerator.steps = 2").unwrap()
}

/// Three people on two channels at 100 Hz, quiet and loud by turns of 3 s.
fn signal() -> Signal {
    let framing = Framing { rate_hz: 100.0, envelope: Envelope::AfterGenerators };
    let names = || vec!["one".to_owned(), "other".to_owned()];
    let mut signal = Signal::new(Modality::Emg, framing, names(), names()).unwrap();
    let (mut random, class) = (Random::seed_from_u64(1), |sample: usize| sample / 300 % 2);
    for name in ["A", "B", "C"] {
        let samples = Array2::from_shape_fn((1200, 2), |at| random.random_range(-1.0..1.0) * [1.0, 9.0][class(at.0)]);
        let recording = Labelled { samples, labels: (0..1200).map(|sample| Some(class(sample))).collect() };
        assert!(signal.add(name, &[recording], &settings(), &Shelf::new(&Unwatched)).unwrap());
    }
    signal
}

fn spoil_samples(clip: &mut Clip) {
    clip.samples.fill(f32::NAN);
}

fn spoil_windows(clip: &mut Clip) {
    clip.examples.iter_mut().for_each(|example| example.class = usize::MAX);
}

#[test]
fn a_folds_repetitions_reach_no_generator_and_no_classifier() {
    for (spoil, refusal) in [(spoil_samples as fn(&mut Clip), "finite"), (spoil_windows, "too high")] {
        let (mut signal, lab) = (signal(), Lab::new(0, &Unwatched, None));
        let deal = Deal::new(signal.clips.iter().map(|clip| clip.class), 3, &mut lab.random(""));
        let [_, held] = deal.split(&mut signal.clips, 0);
        held.into_iter().for_each(spoil);
        let run = |fold| {
            lab.stage("", 0.0, &[()], |(), task| {
                folds::clean(&signal, &deal.split(&signal.clips, fold), &settings(), task)
            })
        };
        assert!(run(0).is_ok());
        assert!(run(1).unwrap_err().to_string().contains(refusal));
    }
}

#[test]
fn of_unseen_people_only_the_first_repetitions_reach_a_classifier_and_nothing_a_generator() {
    let run = |signal: &Signal, group: &[usize]| {
        Lab::new(0, &Unwatched, None).stage("", 0.0, &[()], |(), task| unseen::meet(signal, group, &settings(), task))
    };
    let mut signal = signal();
    signal.clips.iter_mut().filter(|clip| clip.person > 0).for_each(spoil_samples);
    signal.clips.iter_mut().filter(|clip| clip.person > 0 && !clip.is_first).for_each(spoil_windows);
    assert!(run(&signal, &[1, 2]).is_ok());
    assert!(run(&signal, &[1]).unwrap_err().to_string().contains("finite"));
    signal.clips.iter_mut().filter(|clip| clip.person == 2).for_each(spoil_windows);
    assert!(run(&signal, &[1, 2]).unwrap_err().to_string().contains("too high"), "calibration is not learned from");
}

#[test]
fn a_streamed_decision_sees_no_later_sample() {
    let signal = signal();
    let mut samples = signal.people[0].streams[0].samples.clone();
    let before = signal.framing.live(samples.view(), 500);
    samples.slice_axis_mut(ndarray::Axis(0), (500..).into()).fill(99.0);
    assert_eq!(signal.framing.live(samples.view(), 500), before);
    assert_ne!(signal.framing.live(samples.view(), 501), before);
}

#[test]
fn a_stream_counts_its_errors_and_those_just_after_a_change() {
    let tally = Stream::new(&signal(), 0).tally(&[0, 0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1]);
    assert_eq!((tally.errors(), tally.errors_at_changes), (2, 1));
    assert_eq!(Tally::sum(&[&tally, &tally], 2).confusion, [[10, 2], [2, 10]]);
}

#[test]
fn the_papers_111_of_124_have_the_papers_interval() {
    let estimate = Tally::new(vec![vec![60, 4], vec![9, 51]], 0).accuracy.unwrap();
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
        let (deal, mut tested) = (Deal::new(classes.iter().copied(), folds, &mut Random::seed_from_u64(seed)), Vec::new());
        for &fold in &deal.folds {
            let [known, held] = deal.split(0..classes.len(), fold);
            prop_assert!(!held.is_empty() && held.iter().all(|item| !known.contains(item)));
            prop_assert!((0..counts.len()).all(|class| known.iter().any(|&item| classes[item] == class)));
            tested.extend(held);
        }
        tested.sort_unstable();
        prop_assert!(tested.into_iter().eq(0..classes.len()));
    }
}
