//! That nothing which is held out is learned from, and the envelope and its scaling.
use std::collections::BTreeSet;

use proptest::prelude::*;
use rand::{Rng, SeedableRng};
use regrasp_learn::Unwatched;
use regrasp_signal::{Format, LabelledFrames, Recording, Stream};

use super::movement::{Label, Movement};
use super::scaling::Scaling;
use super::series::Series;
use super::settings::Holdout;
use super::splits::{Split, splits};
use super::*;
use crate::matrix::Matrix;
use crate::runner::settings::resolve;
use crate::{Random, Size};

fn settings(changes: &str) -> Settings {
    resolve(Size::Tiny, &format!("{changes}\ngan = {{ clip_steps = 4, width = 4, batch = 4, updates = 3 }}")).unwrap()
}

/// Noise, with so many repetitions of each person's gestures. Odd people have a session for every three.
fn data(counts: &[Vec<usize>]) -> Repetitions {
    let mut random = Random::seed_from_u64(1);
    let mut all = Vec::new();
    let mut noise = |columns| Matrix::from_shape_simple_fn((40, columns), || random.random());
    for (person, own) in counts.iter().enumerate() {
        for (gesture, &count) in own.iter().enumerate() {
            let label = Label { person, gesture };
            all.extend((0..count).map(|at| Movement {
                label,
                session: person % 2 * at / 3,
                emg: noise(3),
                angles: noise(2),
            }));
        }
    }
    let names = |count: usize| (0..count).map(|index| index.to_string()).collect();
    Repetitions { people: names(counts.len()), gestures: names(counts[0].len()), all }
}

fn places(data: &Repetitions, movements: &[&Movement]) -> BTreeSet<usize> {
    (0..data.all.len()).filter(|&index| movements.iter().any(|&one| std::ptr::eq(one, &data.all[index]))).collect()
}

fn first_split<'a>(data: &'a Repetitions, settings: &Settings) -> Split<'a> {
    splits(data, settings, &mut Random::seed_from_u64(2)).remove(0)
}

#[test]
fn no_generator_or_scale_depends_on_what_is_held_out() {
    for holdout in ["repetitions", "later", "people", "gestures", "people_and_gestures"] {
        let settings = settings(&format!("protocols = ['{holdout}']"));
        let data = || data(&vec![vec![5; 3]; 3]);
        let gans = |changed: &BTreeSet<usize>| {
            let mut data = data();
            for &index in changed {
                data.all[index].emg *= 7.0;
                data.all[index].angles += 3.0;
            }
            let splits = [first_split(&data, &settings)];
            let trained = experiment::train(&splits, &settings, &Runner::new(0, &Unwatched)).unwrap();
            trained.into_iter().map(|trained| trained.gan).collect::<Vec<_>>()
        };
        let data = data();
        let Split { generator, classifier, test, familiar, holdout } = first_split(&data, &settings);
        let unseen = if holdout.hides_gestures() { classifier } else { Vec::new() };
        let untouched = gans(&BTreeSet::new());
        assert!(gans(&places(&data, &[test, familiar, unseen].concat())) == untouched, "{holdout:?}");
        assert!(gans(&places(&data, &generator[..1])) != untouched, "{holdout:?}");
    }
}

#[test]
fn the_envelope_of_any_number_of_channels_is_the_products() {
    let mut random = Random::seed_from_u64(3);
    let values = Matrix::from_shape_simple_fn((403, 11), || random.random_range(-50.0..50.0));
    let series = Series { rate_hz: 200.0, values };
    let samples = series.values.outer_iter().map(|row| std::array::from_fn(|pod| row[3 + pod])).collect();
    let expected = LabelledFrames::from(&Recording::evenly_timed(Format::MYO_RAW, samples, Vec::new())).frames;
    let ours: Vec<_> =
        series.envelope(series.stream()).outer_iter().map(|frame| frame.to_vec()[3..].to_vec()).collect();
    assert_eq!(series.stream(), Stream::Raw);
    assert_eq!(ours, expected);
    assert_eq!(series.frame_samples()[..2], [3, 7]);
}

#[test]
fn the_scale_gives_an_envelope_back_and_keeps_wild_levels_in_range() {
    let data = data(&[vec![4]]);
    let scale = Scaling::fit(&data.all.iter().collect::<Vec<_>>()).unwrap();
    let emg = &data.all[0].emg;
    assert!((scale.envelope(scale.levels(emg.view()).view()) - emg).iter().all(|gap| gap.abs() < 1e-5));
    let wild = ndarray::array![[f32::NAN, f32::INFINITY, -1e30]];
    assert!(scale.envelope(wild.view()).iter().all(|level| (0.0..=1.0).contains(level)));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_split_keeps_apart_what_its_name_says(
        counts in prop::collection::vec(prop::collection::vec(0..8usize, 4), 1..6),
        folds in 1..=5usize,
    ) {
        let data = data(&counts);
        let mut tested = BTreeSet::new();
        for split in splits(&data, &settings(&format!("folds = {folds}")), &mut Random::seed_from_u64(2)) {
            let Split { holdout, generator, classifier, test, familiar } = &split;
            let teaching = [&generator[..], classifier].concat();
            let testing = [&test[..], familiar].concat();
            prop_assert!(places(&data, &teaching).is_disjoint(&places(&data, &testing)));
            prop_assert!(places(&data, test).into_iter().all(|index| tested.insert((*holdout, index))));
            let share = |one: &[&Movement], other: &[&Movement], key: fn(&Label) -> usize| {
                one.iter().any(|one| other.iter().any(|other| key(&one.label) == key(&other.label)))
            };
            if matches!(holdout, Holdout::People | Holdout::PeopleAndGestures) {
                prop_assert!(!share(&teaching, &testing, |label| label.person));
            }
            if holdout.hides_gestures() {
                prop_assert!(!share(generator, &[&test[..], classifier].concat(), |label| label.gesture));
            }
            if *holdout == Holdout::Later {
                let is_before = |late: &&Movement| {
                    let own = teaching.iter().filter(|early| early.label == late.label);
                    own.map(|early| places(&data, &[early]).pop_first()).max() < Some(places(&data, &[late]).pop_first())
                };
                prop_assert!(test.iter().all(is_before));
            }
        }
    }
}
