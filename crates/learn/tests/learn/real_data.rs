//! Floors on public recordings of real people.

use std::sync::Arc;

use regrasp_learn::{Classifier, Parts, Score, Sensitivity, Unwatched, evaluate, personalise, refine};
use regrasp_signal::{Cue, FRAME_RATE_HZ, Hand, Intent, LabelledFrames};

use crate::tasks::{Task, read_frames, read_suite};
use crate::{CLASSIFIERS, decide, decoder, recipe, shared_data};

fn score(tasks: &[Task], classifier: Classifier) -> Score {
    let measure = |task: &Task| {
        let model = personalise(&task.support, recipe(classifier), &Unwatched).expect(&task.name);
        evaluate(&model, &task.query, Sensitivity::default())
    };
    Score::of(&tasks.iter().map(measure).collect::<Vec<_>>())
}

#[test]
fn on_stroke_the_default_holds_its_floor_and_is_cleaner_than_the_reference() {
    let Some(folder) = shared_data("bench/stroke") else { return };
    let tasks = read_suite(&folder, 1).unwrap();
    let (default, lda) = (score(&tasks, Classifier::Transformer), score(&tasks, Classifier::Lda));
    // An independent NumPy implementation of the reference gives 79.5, 78.6 and 0.47.
    assert!((lda.accuracy_percent - 79.5).abs() < 0.15 && (lda.clean_percent - 78.6).abs() < 0.1, "{lda:?}");
    assert!(default.accuracy_percent >= 80.0 && default.wrong_per_min <= 0.2, "{default:?}");
    assert!(default.clean_percent >= lda.clean_percent + 4.0, "{default:?}");
}

#[test]
fn on_a_few_tasks_of_each_other_suite_the_default_holds_its_floor() {
    // One of the three cued tasks is of a person who answers up to 3 s late.
    let floors = [("cued", 8, 81.0, 87.0), ("open-hand", 6, 95.0, 93.0), ("shift", 4, 94.0, 93.0)];
    for (suite, every, accuracy_percent, clean_percent) in floors {
        let Some(folder) = shared_data(&format!("bench/{suite}")) else { return };
        let default = score(&read_suite(&folder, every).unwrap(), Classifier::Transformer);
        assert!(default.accuracy_percent >= accuracy_percent, "{suite}: {default:?}");
        assert!(default.clean_percent >= clean_percent && default.wrong_per_min <= 0.3, "{suite}: {default:?}");
    }
}

#[test]
fn on_a_few_tasks_of_a_moving_arm_the_default_keeps_hold_and_never_finds_it_unfamiliar_for_long() {
    // The supervisor releases the hand after 3 s of unfamiliar signal.
    const LONGEST_UNFAMILIAR_FRAMES: usize = 100;
    let floors = [
        ("daily-life", 3, 90.0, 0.1),
        ("daily-life-cold", 3, 75.0, 0.35),
        ("other-moves", 3, 85.0, 0.2),
        ("other-moves-cold", 3, 80.0, 0.2),
        ("posture", 3, 93.0, 0.25),
        ("stroke-tone", 2, 74.0, 0.1),
    ];
    for (suite, every, clean_percent, drops_per_min) in floors {
        let Some(folder) = shared_data(&format!("bench/{suite}")) else { return };
        let measure = |task: &Task| {
            let model = Arc::new(personalise(&task.support, Default::default(), &Unwatched).unwrap());
            let decisions = decide(&mut decoder(&model), &task.query.frames);
            let longest = decisions.split(|decision| !decision.unfamiliar).map(<[_]>::len).max();
            assert!(longest < Some(LONGEST_UNFAMILIAR_FRAMES), "{suite} {}: {longest:?}", task.name);
            evaluate(&model, &task.query, Sensitivity::default())
        };
        let score = Score::of(&read_suite(&folder, every).unwrap().iter().map(measure).collect::<Vec<_>>());
        assert!(score.clean_percent >= clean_percent && score.drops_per_min <= drops_per_min, "{suite}: {score}");
    }
}

#[test]
fn on_cued_tasks_every_other_classifier_is_far_better_than_always_answering_relax() {
    let Some(folder) = shared_data("bench/cued") else { return };
    let tasks = read_suite(&folder, 4).unwrap();
    let relax_percent = |task: &Task| {
        let relaxed = task.query.labels.iter().filter(|&&label| label == Some(Intent::Relax)).count();
        100.0 * relaxed as f64 / task.query.labels.len() as f64
    };
    let always_relax = tasks.iter().map(relax_percent).sum::<f64>() / tasks.len() as f64;
    for &classifier in &CLASSIFIERS[1..] {
        let score = score(&tasks, classifier);
        assert!(score.accuracy_percent > always_relax + 25.0 && score.clean_percent > 60.0, "{classifier}: {score}");
    }
}

#[test]
fn more_rounds_of_a_stroke_survivor_give_a_more_accurate_model() {
    let Some(folder) = shared_data("bench/stroke") else { return };
    let compare = |task: &Task| {
        let [more, held_out] = task.query_halves();
        let first = personalise(&task.support, Default::default(), &Unwatched).unwrap();
        let refined = refine(
            Parts::default(),
            Some(&first),
            &[task.support.clone(), more],
            &held_out,
            first.recipe(),
            &Unwatched,
        )
        .unwrap();
        (refined.current_measures.unwrap(), refined.measures)
    };
    let (before, after): (Vec<_>, Vec<_>) = read_suite(&folder, 2).unwrap().iter().map(compare).unzip();
    let (before, after) = (Score::of(&before), Score::of(&after));
    assert!(after.accuracy_percent > before.accuracy_percent, "{after} after {before}");
}

#[test]
fn a_stroke_survivors_first_round_controls_their_second_and_third() {
    let Some(path) = shared_data("formats/myhand/p7_131.csv") else { return };
    let whole = read_frames(&path).unwrap();
    let cues = Cue::from_labels(whole.labels.iter().copied());
    let starts = |intent| cues.iter().filter(move |cue| cue.intent == intent).map(|cue| cue.start as usize);
    let (opens, closes): (Vec<_>, Vec<_>) = (starts(Intent::Open).collect(), starts(Intent::Close).collect());
    let first_round = LabelledFrames {
        stream: whole.stream,
        frames: whole.frames[..opens[1]].into(),
        labels: whole.labels[..opens[1]].into(),
    };
    let mut decoder = decoder(&Arc::new(personalise(&first_round, Default::default(), &Unwatched).unwrap()));

    for (round, end) in [(1, opens[2]), (2, whole.frames.len())] {
        decoder.release();
        let hands: Vec<_> =
            decide(&mut decoder, &whole.frames[opens[round]..end]).iter().map(|made| made.hand).collect();
        let moves: Vec<_> = (1..hands.len()).filter(|&frame| hands[frame] != hands[frame - 1]).collect();
        assert!(hands[0] == Hand::Closed && moves.len() == 2, "round {round}: {moves:?}");
        for (frame, cue) in moves.into_iter().zip([opens[round], closes[round]]) {
            let delay_s = ((opens[round] + frame) as f64 - cue as f64) / FRAME_RATE_HZ;
            assert!((0.0..2.0).contains(&delay_s), "round {round}: {delay_s} s");
        }
    }
}
