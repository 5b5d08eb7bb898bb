//! The shipped generator, on stroke survivors, whom it never saw.

use regrasp_learn::{COMPLETION_FRAMES, PROMPT_FRAMES, Prompt, Weights};
use regrasp_signal::{CHANNELS, Cue, Frame};

use crate::shared_data;
use crate::tasks::read_suite;

/// A prompt from the settled middle of a cue, and what really followed it.
struct Case {
    prompt: Prompt,
    real: Vec<Frame>,
    recording: usize,
}

fn cases() -> Option<Vec<Case>> {
    let tasks = read_suite(&shared_data("bench/stroke")?, 1).expect("readable tasks");
    let mut cases = Vec::new();
    for (recording, task) in tasks.iter().enumerate() {
        for cue in Cue::from_labels(task.query.labels.iter().copied()) {
            let settled = &task.query.frames[cue.start as usize..cue.end as usize][80..];
            if let Some((&frames, rest)) = settled.split_first_chunk()
                && let Some(real) = rest.get(..COMPLETION_FRAMES)
            {
                cases.push(Case { prompt: Prompt { intent: cue.intent, frames }, real: real.into(), recording });
            }
        }
    }
    Some(cases)
}

fn complete(cases: &[Case], seed: u64) -> Vec<Vec<Frame>> {
    Weights::shipped().generator().complete(&cases.iter().map(|case| case.prompt.clone()).collect::<Vec<_>>(), seed)
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// The root mean square difference of log levels.
fn gap(left: &[Frame], right: &[Frame]) -> f32 {
    let pairs = left.as_flattened().iter().zip(right.as_flattened());
    mean(pairs.map(|(a, b)| ((21.0 + a) / (21.0 + b)).ln().powi(2))).sqrt()
}

fn pattern(frames: &[Frame]) -> [Frame; 1] {
    [std::array::from_fn::<_, CHANNELS, _>(|pod| mean(frames.iter().map(|frame| frame[pod])))]
}

#[test]
fn completions_keep_the_pattern_of_their_own_recording_and_intent_about_as_well_as_real_signal_does() {
    let Some(cases) = cases() else { return };
    let share_matched = |continuations: Vec<&[Frame]>| {
        mean(cases.iter().zip(continuations).map(|(own, frames)| {
            let distance = |case: &&Case| gap(&pattern(&case.prompt.frames), &pattern(frames));
            let nearest = cases.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
            f32::from((nearest.recording, nearest.prompt.intent) == (own.recording, own.prompt.intent))
        }))
    };
    let generated = share_matched(complete(&cases, 0).iter().map(Vec::as_slice).collect());
    let real = share_matched(cases.iter().map(|case| &case.real[..]).collect());
    eprintln!("matched of {}: generated {generated:.2}, real {real:.2}", cases.len());
    assert!(generated > 0.8 && generated > real - 0.1);
}

#[test]
fn completions_are_no_nearer_to_a_stretch_of_their_prompt_than_real_signal_is() {
    let Some(cases) = cases() else { return };
    let nearest = |case: &Case, frames: &[Frame]| {
        let starts = 0..=PROMPT_FRAMES - COMPLETION_FRAMES;
        starts.map(|start| gap(&case.prompt.frames[start..], frames)).fold(f32::INFINITY, f32::min)
    };
    let generated = mean(cases.iter().zip(complete(&cases, 0)).map(|(case, frames)| nearest(case, &frames)));
    let real = mean(cases.iter().map(|case| nearest(case, &case.real)));
    eprintln!("gap to the prompt: generated {generated:.3}, real {real:.3}");
    assert!(generated > 0.75 * real);
}

#[test]
fn completions_neither_collapse_nor_blow_up() {
    let Some(cases) = cases() else { return };
    let (first, second) = (complete(&cases, 0), complete(&cases, 1));
    assert_eq!(first, complete(&cases, 0));
    let late_motion = |frames: &[Frame]| gap(&frames[25..], &frames[30..]);
    let generated = mean(first.iter().map(|frames| late_motion(frames)));
    let real = mean(cases.iter().map(|case| late_motion(&case.real)));
    let between_seeds = mean(first.iter().zip(&second).map(|(a, b)| gap(a, b)));
    eprintln!("change in 100 ms: generated {generated:.3}, real {real:.3}; between seeds {between_seeds:.3}");
    assert!((0.75..1.33).contains(&(generated / real)) && between_seeds > 0.75 * real);
}
