//! Learning from mistakes in use.

use std::sync::Arc;

use regrasp_learn::{
    Classifier, Correction, Mistake, Model, Parts, Sensitivity, Unwatched, evaluate, personalise,
    refine_with_corrections,
};
use regrasp_signal::Intent::{Close, Open, Relax};
use regrasp_signal::{Cue, Frame, Hand, Intent, LabelledFrames};

use crate::tasks::read_task;
use crate::toy::{ROUND, perform};
use crate::{MODELS, decide, decoder, recipe, shared_data};

/// 4 s.
const CORRECTION_FRAMES: usize = 200;

fn corrected(support: &LabelledFrames, corrections: &[Correction], classifier: Classifier) -> Model {
    let recordings = std::slice::from_ref(support);
    refine_with_corrections(Parts::default(), None, recordings, corrections, support, recipe(classifier), &Unwatched)
        .expect("a whole round")
        .model
}

fn ending_at(frames: &[Frame], end: usize, mistake: Mistake) -> Correction {
    Correction { frames: frames[end.saturating_sub(CORRECTION_FRAMES)..end].into(), mistake }
}

#[test]
fn a_correction_that_shows_no_attempt_or_the_opposite_effort_teaches_nothing() {
    let showing = |intent: Intent, mistake| ending_at(&perform(&[intent], 1).frames, CORRECTION_FRAMES, mistake);
    let useless = [
        showing(Relax, Mistake::DidNotOpen),
        showing(Relax, Mistake::DidNotClose),
        showing(Close, Mistake::DidNotOpen),
        showing(Open, Mistake::DidNotClose),
        showing(Close, Mistake::Opened),
        showing(Open, Mistake::Closed),
        Correction { frames: Vec::new(), mistake: Mistake::Opened },
        Correction { frames: vec![[f32::NAN; 8]; CORRECTION_FRAMES], mistake: Mistake::Closed },
    ];
    let support = perform(&ROUND, 0);
    assert!(corrected(&support, &useless, Classifier::Lda) == *MODELS[1]);
    assert!(corrected(&support, &[showing(Close, Mistake::DidNotClose)], Classifier::Lda) != *MODELS[1]);
}

/// The frames at which the hand opens under a relax cue, if it is closed again after each, as a therapist would.
fn drops(model: &Model, recording: &LabelledFrames) -> Vec<usize> {
    let (mut decoder, mut drops) = (decoder(&Arc::new(model.clone())), Vec::new());
    for (index, frame) in recording.frames.iter().enumerate() {
        if decoder.push(frame).hand == Hand::Open {
            decoder.release();
            let is_new = drops.last().is_none_or(|last| index - last > CORRECTION_FRAMES);
            let around = &recording.labels[index.saturating_sub(100)..recording.labels.len().min(index + 50)];
            drops.extend((is_new && !around.contains(&Some(Open))).then_some(index));
        }
    }
    drops
}

#[test]
fn correcting_every_other_drop_of_real_people_prevents_many_of_the_rest() {
    let (mut before, mut after, mut clean) = (0, 0, [0, 0]);
    for task in ["daily-life-cold/disco-11", "daily-life-cold/disco-5", "other-moves-cold/64917-1"] {
        let Some(folder) = shared_data(&format!("bench/{task}")) else { return };
        let task = read_task(&folder).unwrap();
        let first = personalise(&task.support, Default::default(), &Unwatched).unwrap();
        let dropped = drops(&first, &task.query);
        let pointed_out: Vec<_> = dropped.iter().copied().step_by(2).collect();
        let corrections: Vec<_> =
            pointed_out.iter().map(|&at| ending_at(&task.query.frames, at + 1, Mistake::Opened)).collect();
        let second = corrected(&task.support, &corrections, Classifier::Transformer);
        // Only drops that the model was not shown count.
        let is_unseen = |at: &&usize| pointed_out.iter().all(|shown| shown.abs_diff(**at) > CORRECTION_FRAMES);
        before += dropped.iter().filter(is_unseen).count();
        after += drops(&second, &task.query).iter().filter(is_unseen).count();
        for (clean, model) in clean.iter_mut().zip([&first, &second]) {
            *clean += evaluate(model, &task.query, Sensitivity::default()).clean_cues;
        }
    }
    println!("drops {before} -> {after}, clean cues {clean:?}");
    assert!(before >= 4 && 3 * after <= 2 * before, "{before} drops became {after}");
    // These drops look much like openings, so a few openings go with them. Refining checks for that before it switches.
    assert!(5 * clean[1] >= 4 * clean[0], "{clean:?}");
}

#[test]
fn a_manual_opening_teaches_a_real_persons_weaker_attempts() {
    let mut recognised = [0, 0];
    for task in ["cued/10101-1", "cued/64917-1", "stroke/mused-p1-day1"] {
        let Some(folder) = shared_data(&format!("bench/{task}")) else { return };
        let mut task = read_task(&folder).unwrap();
        let cues = Cue::from_labels(task.query.labels.iter().copied());
        let openings: Vec<_> =
            cues.iter().filter(|cue| cue.intent == Open).map(|cue| cue.start as usize..cue.end as usize).collect();
        // The person has tired, and opens with less than half the effort.
        for opening in &openings {
            task.query.frames[opening.clone()].as_flattened_mut().iter_mut().for_each(|level| *level *= 0.45);
        }
        let correction = ending_at(&task.query.frames, openings[0].end, Mistake::DidNotOpen);
        for (recognised, corrections) in recognised.iter_mut().zip([&[][..], &[correction]]) {
            let model = Arc::new(corrected(&task.support, corrections, Classifier::Transformer));
            let decisions = decide(&mut decoder(&model), &task.query.frames);
            let later = openings[1..].iter().flat_map(|opening| &decisions[opening.clone()]);
            *recognised += later.filter(|decision| decision.intent == Open).count();
        }
    }
    println!("frames recognised {recognised:?}");
    assert!(recognised[1] as f64 > 1.15 * recognised[0] as f64, "{recognised:?}");
}
