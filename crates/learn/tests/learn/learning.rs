use std::sync::Mutex;

use regrasp_learn::{
    Classifier, LearnError, Monitor, Parts, Recipe, Sensitivity, Step, Synthesis, Unwatched, evaluate, personalise,
    personalise_from, refine,
};
use regrasp_signal::Intent::{Close, Open, Relax};
use regrasp_signal::{LabelledFrames, Stream};

use crate::toy::{CUE_FRAMES, ROUND, perform};
use crate::{CLASSIFIERS, MODELS, recipe, turned};

/// Keeps every report, and cancels once it has seen `cancel_at`.
#[derive(Default)]
struct Watcher {
    reports: Mutex<Vec<(Step, f32)>>,
    cancel_at: Option<Step>,
}

impl Monitor for Watcher {
    fn progress(&self, step: Step, fraction: f32) {
        self.reports.lock().expect("no panic while locked").push((step, fraction));
    }

    fn cancelled(&self) -> bool {
        self.reports.lock().expect("no panic while locked").iter().any(|&(step, _)| Some(step) == self.cancel_at)
    }
}

#[test]
fn a_seed_fixes_the_model_and_another_seed_changes_its_decisions() {
    let support = perform(&ROUND, 0);
    for (classifier, model) in CLASSIFIERS.into_iter().zip(MODELS.iter()) {
        assert!(personalise(&support, recipe(classifier), &Unwatched).unwrap().to_bytes() == model.to_bytes());
    }
    let other = personalise(&support, Recipe { seed: 1, ..Recipe::default() }, &Unwatched).unwrap();
    let first_decision = |model| crate::decoder(model).push(&support.frames[0]);
    assert_ne!(first_decision(&other.into()), first_decision(&MODELS[0]));
}

#[test]
fn only_the_transformer_learns_from_synthetic_signal_unless_asked() {
    assert!(MODELS[0].synthetic_s() >= 300.0 && MODELS[1..].iter().all(|model| model.synthetic_s() == 0.0));
    let (support, query) = (perform(&ROUND, 0), perform(&ROUND, 1));
    for classifier in CLASSIFIERS {
        for synthesis in [Synthesis::None, Synthesis::Augment, Synthesis::Prompted] {
            let model = personalise(&support, Recipe { classifier, synthesis, seed: 0 }, &Unwatched).unwrap();
            assert_eq!(model.synthetic_s() == 0.0, synthesis == Synthesis::None);
            assert_eq!(evaluate(&model, &query, Sensitivity::default()).clean_cues, 2, "{classifier} {synthesis}");
        }
    }
}

#[test]
fn progress_rises_to_one_through_each_step() {
    let watcher = Watcher::default();
    refine(Parts::default(), None, &[perform(&ROUND, 0)], &perform(&ROUND, 1), Recipe::default(), &watcher).unwrap();
    let (mut steps, fractions): (Vec<_>, Vec<_>) = watcher.reports.into_inner().unwrap().into_iter().unzip();
    steps.dedup();
    assert_eq!(steps, [Step::Preparing, Step::Synthesising, Step::Training, Step::Checking]);
    assert!(fractions.is_sorted() && fractions[0] == 0.0 && fractions.last() == Some(&1.0), "{fractions:?}");
}

#[test]
fn cancelling_ends_any_step_at_its_next_report() {
    for step in [Step::Preparing, Step::Synthesising, Step::Training] {
        let watcher = Watcher { cancel_at: Some(step), ..Watcher::default() };
        assert_eq!(personalise(&perform(&ROUND, 0), Recipe::default(), &watcher).unwrap_err(), LearnError::Cancelled);
        assert_eq!(watcher.reports.into_inner().unwrap().iter().filter(|report| report.0 == step).count(), 1);
    }
}

#[test]
fn every_classifier_reports_its_training_and_can_be_cancelled_in_it() {
    let support = perform(&ROUND, 0);
    for classifier in CLASSIFIERS {
        let watcher = Watcher::default();
        personalise(&support, recipe(classifier), &watcher).unwrap();
        let reports = watcher.reports.into_inner().unwrap();
        assert!(reports.is_sorted_by_key(|report| report.1), "{classifier}: {reports:?}");
        assert_eq!(reports.last(), Some(&(Step::Training, 1.0)), "{classifier}");

        let watcher = Watcher { cancel_at: Some(Step::Training), ..Watcher::default() };
        assert_eq!(personalise(&support, recipe(classifier), &watcher).unwrap_err(), LearnError::Cancelled);
    }
}

#[test]
fn an_unusable_support_set_is_refused_with_its_cause() {
    let refusal = |spoil: fn(&mut LabelledFrames)| {
        let mut support = perform(&[Relax, Open, Close], 0);
        spoil(&mut support);
        personalise(&support, Recipe::default(), &Unwatched).unwrap_err()
    };
    assert_eq!(refusal(|support| support.labels[2 * CUE_FRAMES..].fill(None)), LearnError::MissingIntent(Close));
    assert_eq!(
        refusal(|support| support.labels[2 * CUE_FRAMES + 25..].fill(None)),
        LearnError::ShortIntent { intent: Close, seconds: 0.5, needed_s: 1.0 }
    );
    assert_eq!(refusal(|support| support.frames.fill([42.0; 8])), LearnError::FlatSignal);
    assert_eq!(refusal(|support| support.frames[100][3] = f32::NAN), LearnError::NonFinite { at_s: 2.0 });
    assert_eq!(refusal(|support| support.frames.clear()), LearnError::UnevenLabels { frames: 0, labels: 750 });
}

#[test]
fn a_dead_pod_and_scraps_of_cues_still_give_a_working_model() {
    let with_dead_pod = |mut recording: LabelledFrames| {
        recording.frames.iter_mut().for_each(|frame| frame[0] = 0.0);
        recording
    };
    let mut support = with_dead_pod(perform(&ROUND, 0));
    support.labels.iter_mut().enumerate().filter(|(index, _)| index % 4 != 0).for_each(|(_, label)| *label = None);
    for classifier in CLASSIFIERS {
        let model = personalise(&support, recipe(classifier), &Unwatched).unwrap();
        assert_eq!(evaluate(&model, &with_dead_pod(perform(&ROUND, 1)), Sensitivity::default()).clean_cues, 2);
    }
}

#[test]
fn earlier_sessions_are_turned_to_todays_placement_and_unusable_ones_left_out() {
    let (support, lda) = (perform(&ROUND, 0), recipe(Classifier::Lda));
    let with =
        |earlier: LabelledFrames| personalise_from(Parts::default(), &support, &[earlier], lda, &Unwatched).unwrap();
    assert!(with(turned(perform(&ROUND, 1), 3)) == with(perform(&ROUND, 1)));
    assert!(with(perform(&ROUND, 1)) != *MODELS[1]);
    assert!(with(LabelledFrames { stream: Stream::Envelope, ..perform(&ROUND, 1) }) == *MODELS[1]);
    assert!(with(LabelledFrames { frames: vec![[0.0; 8]; 5 * CUE_FRAMES], ..perform(&ROUND, 1) }) == *MODELS[1]);
}

#[test]
fn a_returning_participant_is_understood_in_a_way_of_opening_that_only_their_earlier_session_showed() {
    let opening_otherwise = |seed| {
        let mut recording = perform(&ROUND, seed);
        recording.frames[CUE_FRAMES..2 * CUE_FRAMES].iter_mut().for_each(|frame| frame[6] *= 30.0);
        recording
    };
    let earlier = [opening_otherwise(1)];
    let returning =
        personalise_from(Parts::default(), &perform(&ROUND, 0), &earlier, Recipe::default(), &Unwatched).unwrap();
    let clean_cues = |model| evaluate(model, &opening_otherwise(2), Sensitivity::default()).clean_cues;
    assert_eq!((clean_cues(&MODELS[0]), clean_cues(&returning)), (0, 2));
}

#[test]
fn a_refined_model_is_better_only_when_it_does_better_on_the_held_out_round() {
    let lda = recipe(Classifier::Lda);
    // With the band half way round, the model in use is lost and a new one is not.
    let moved = |seed| turned(perform(&ROUND, seed), 4);
    let after_move =
        refine(Parts::default(), Some(&MODELS[1]), &[perform(&ROUND, 0), moved(1)], &moved(2), lda, &Unwatched)
            .unwrap();
    assert!(after_move.better && after_move.measures.clean_cues == 2);
    assert!(after_move.current_measures.unwrap().clean_cues < 2);

    for (recording, case) in [(moved(1), "worse"), (perform(&ROUND, 0), "the same")] {
        assert!(
            !refine(Parts::default(), Some(&MODELS[1]), &[recording], &perform(&ROUND, 2), lda, &Unwatched)
                .unwrap()
                .better,
            "{case}"
        );
    }
}

#[test]
fn refining_needs_recordings_of_one_stream_and_a_movement_to_check() {
    let round = perform(&ROUND, 0);
    let refusal = |recordings: &[LabelledFrames], held_out| {
        refine(Parts::default(), None, recordings, held_out, Recipe::default(), &Unwatched).unwrap_err()
    };
    assert_eq!(refusal(&[], &round), LearnError::NoRecordings);
    let rectified = LabelledFrames { stream: Stream::Envelope, ..round.clone() };
    assert_eq!(refusal(&[rectified], &round), LearnError::MixedStreams(Stream::Envelope, Stream::Raw));
    assert_eq!(refusal(std::slice::from_ref(&round), &perform(&[Relax], 1)), LearnError::NothingToCheck);
}

#[test]
fn more_real_data_wins_a_tie() {
    let rounds = [perform(&ROUND, 0), perform(&ROUND, 1)];
    let refined =
        refine(Parts::default(), Some(&MODELS[1]), &rounds, &perform(&ROUND, 2), recipe(Classifier::Lda), &Unwatched)
            .unwrap();
    let current = refined.current_measures.unwrap();
    assert!(refined.measures.clean_cues == current.clean_cues && refined.measures.accuracy < current.accuracy + 0.005);
    assert!(refined.better);
}

#[test]
fn a_recording_of_relax_alone_keeps_the_placement_of_the_one_before_it() {
    // It looks like rest with the band turned, so matching it to rest would turn it.
    let moving = turned(perform(&[Relax; 2], 1), 1);
    let model = |older_pods| {
        let recordings =
            [turned(perform(&ROUND, 0), older_pods), turned(moving.clone(), older_pods), perform(&ROUND, 2)];
        refine(Parts::default(), None, &recordings, &perform(&ROUND, 3), recipe(Classifier::Lda), &Unwatched)
            .unwrap()
            .model
    };
    assert!(model(0) == model(3));
}
