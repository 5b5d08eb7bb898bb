//! Scores the default with one thing at a time left out, changed or added, and prints a row for each.
//!
//! `cargo run --release --example ablations -- BENCH [EVERY] [SUITE...]`, where BENCH holds a folder of tasks for each
//! suite, and every EVERYth task is used.

#[path = "../tests/learn/tasks.rs"]
mod tasks;

use std::error::Error;
use std::path::Path;

use regrasp_learn::{
    LearnError, Model, Parts, Recipe, Score, Sensitivity, Synthesis, Unwatched, evaluate, personalise_from, refine,
};
use regrasp_signal::{CHANNELS, LabelledFrames, Measures};

use crate::tasks::{Task, opening_starts, part, read_suite};

const SUITES: [&str; 6] = ["daily-life", "other-moves", "posture", "stroke", "stroke-tone", "shift"];
/// The suite that holds several sessions of a person, in tasks whose names differ in the last character.
const REPEATED_SUITE: &str = "stroke";
const USAGE: &str = "give the folder that holds the benchmark's suites, then perhaps a step between tasks, and suites";

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let bench = arguments.next().ok_or(USAGE)?;
    let every = arguments.next().map_or(Some(1), |every| every.parse().ok().filter(|&every| every > 0)).ok_or(USAGE)?;
    let chosen: Vec<_> = arguments.collect();
    for suite in if chosen.is_empty() { SUITES.map(String::from).into() } else { chosen } {
        let tasks = read_suite(&Path::new(&bench).join(&suite), every).map_err(|error| format!("{error}; {USAGE}"))?;
        println!("{suite}");
        let models = fit(&tasks, Parts::default(), Recipe::default())?;
        for sensitivity in [1, 3, 5].into_iter().filter_map(Sensitivity::new) {
            print(&format!("sensitivity {}", sensitivity.level()), &measure(&tasks, &models, sensitivity));
        }
        leave_parts_out(&tasks)?;
        kill_a_pod(&tasks)?;
        if suite == REPEATED_SUITE {
            learn_from_each_round(&tasks)?;
            add_rounds(&tasks, &models)?;
            add_last_session(&tasks, &models)?;
        }
    }
    Ok(())
}

fn leave_parts_out(tasks: &[Task]) -> Result<(), LearnError> {
    let whole = Parts::default();
    for (name, parts, synthesis) in [
        ("no generator", whole, Synthesis::Augment),
        ("no drift tracking", Parts { drift_tracking: false, ..whole }, Synthesis::Default),
        ("no pretraining", Parts { pretrained: false, ..whole }, Synthesis::Default),
    ] {
        let models = fit(tasks, parts, Recipe { synthesis, ..Recipe::default() })?;
        print(name, &measure(tasks, &models, Sensitivity::default()));
    }
    Ok(())
}

/// Silences one pod in each task, another from task to task.
fn kill_a_pod(tasks: &[Task]) -> Result<(), LearnError> {
    let kill = |(task, pod): (&Task, usize)| {
        let [support, query] = [&task.support, &task.query].map(|recording| {
            let mut recording = recording.clone();
            recording.frames.iter_mut().for_each(|frame| frame[pod] = 0.0);
            recording
        });
        Task { name: task.name.clone(), support, query }
    };
    print_default("one dead pod", &tasks.iter().zip((0..CHANNELS).cycle()).map(kill).collect::<Vec<_>>())
}

/// Takes each later round as the support set, and all the other rounds as the query.
fn learn_from_each_round(tasks: &[Task]) -> Result<(), LearnError> {
    let mut rotated = Vec::new();
    for Task { name, support, query } in tasks {
        let whole = joined([support, query]);
        let starts = opening_starts(&whole);
        for (round, &start) in starts.iter().enumerate().skip(1) {
            let end = starts.get(round + 1).copied().unwrap_or(whole.frames.len());
            // Each round runs from one opening to the next, so the last borrows the rest that came before the first.
            let rest = part(&whole, 0..if end == whole.frames.len() { starts[0] } else { 0 });
            let others = [part(&whole, starts[0]..start), part(&whole, end..whole.frames.len())];
            let support = joined([&part(&whole, start..end), &rest]);
            rotated.push(Task { name: name.clone(), support, query: joined([&others[0], &others[1]]) });
        }
    }
    print_default("each later round", &rotated)
}

/// Refines on the first half of each query, and judges on the second.
fn add_rounds(tasks: &[Task], models: &[Model]) -> Result<(), LearnError> {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for (task, model) in tasks.iter().zip(models) {
        let [more, held_out] = task.query_halves();
        let recordings = [task.support.clone(), more];
        let refinement = refine(Parts::default(), Some(model), &recordings, &held_out, model.recipe(), &Unwatched)?;
        before.extend(refinement.current_measures);
        after.push(refinement.measures);
    }
    print("second half, one round", &before);
    print("second half, more rounds", &after);
    Ok(())
}

/// Gives each returning participant the whole of their session before.
fn add_last_session(tasks: &[Task], models: &[Model]) -> Result<(), LearnError> {
    let person = |task: &Task| task.name.trim_end_matches(char::is_numeric).to_owned();
    let (mut afresh, mut returning) = (Vec::new(), Vec::new());
    for ((last, task), model) in tasks.iter().zip(tasks.iter().skip(1)).zip(models.iter().skip(1)) {
        if person(last) == person(task) {
            let earlier = [last.support.clone(), last.query.clone()];
            let informed = personalise_from(Parts::default(), &task.support, &earlier, model.recipe(), &Unwatched)?;
            afresh.push(evaluate(model, &task.query, Sensitivity::default()));
            returning.push(evaluate(&informed, &task.query, Sensitivity::default()));
        }
    }
    print("return, afresh", &afresh);
    print("return, with last session", &returning);
    Ok(())
}

fn joined([first, second]: [&LabelledFrames; 2]) -> LabelledFrames {
    LabelledFrames {
        stream: first.stream,
        frames: [&first.frames[..], &second.frames].concat(),
        labels: [&first.labels[..], &second.labels].concat(),
    }
}

fn fit(tasks: &[Task], parts: Parts, recipe: Recipe) -> Result<Vec<Model>, LearnError> {
    tasks.iter().map(|task| personalise_from(parts, &task.support, &[], recipe, &Unwatched)).collect()
}

fn measure(tasks: &[Task], models: &[Model], sensitivity: Sensitivity) -> Vec<Measures> {
    tasks.iter().zip(models).map(|(task, model)| evaluate(model, &task.query, sensitivity)).collect()
}

fn print_default(name: &str, tasks: &[Task]) -> Result<(), LearnError> {
    print(name, &measure(tasks, &fit(tasks, Parts::default(), Recipe::default())?, Sensitivity::default()));
    Ok(())
}

fn print(name: &str, measures: &[Measures]) {
    if !measures.is_empty() {
        println!("  {name:26} tasks {:2}  {}", measures.len(), Score::of(measures));
    }
}
