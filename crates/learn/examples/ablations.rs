//! Scores the default with one thing at a time left out, changed or added, and prints a row for each.
//!
//! `cargo run --release --example ablations -- BENCH [SEED]`, where BENCH holds a folder of tasks for each suite.

#[path = "../tests/learn/tasks.rs"]
mod tasks;

use std::error::Error;
use std::path::Path;

use regrasp_learn::{
    LearnError, Model, Parts, Recipe, Score, Sensitivity, Synthesis, Unwatched, evaluate, personalise_from, refine,
};
use regrasp_signal::Measures;

use crate::tasks::{Task, read_suite};

const SUITES: [&str; 4] = ["stroke", "cued", "open-hand", "shift"];
/// The suites that hold several sessions of a person, in tasks whose names differ in the last character.
const REPEATED_SUITES: [&str; 2] = ["stroke", "cued"];
const USAGE: &str = "give the folder that holds the benchmark's suites, and a seed if not 0";

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let bench = arguments.next().ok_or(USAGE)?;
    let seed = arguments.next().map_or(Ok(0), |seed| seed.parse()).map_err(|_| USAGE)?;
    let recipe = Recipe { seed, ..Recipe::default() };
    for suite in SUITES {
        let tasks = read_suite(&Path::new(&bench).join(suite), 1).map_err(|error| format!("{error}; {USAGE}"))?;
        println!("{suite}");
        let models = fit(&tasks, Parts::default(), recipe)?;
        for sensitivity in (1..=5).filter_map(Sensitivity::new) {
            print(&format!("sensitivity {}", sensitivity.level()), &measure(&tasks, &models, sensitivity));
        }
        leave_parts_out(&tasks, recipe)?;
        if REPEATED_SUITES.contains(&suite) {
            add_rounds(&tasks, &models)?;
            add_last_session(&tasks, &models)?;
        }
    }
    Ok(())
}

fn leave_parts_out(tasks: &[Task], recipe: Recipe) -> Result<(), LearnError> {
    let whole = Parts::default();
    for (name, parts, synthesis) in [
        ("no synthesis", whole, Synthesis::None),
        ("splicing alone", whole, Synthesis::Augment),
        ("generator alone", whole, Synthesis::Prompted),
        ("no drift tracking", Parts { drift_tracking: false, ..whole }, Synthesis::Default),
        ("no pretraining", Parts { pretrained: false, ..whole }, Synthesis::Default),
    ] {
        print(name, &measure(tasks, &fit(tasks, parts, Recipe { synthesis, ..recipe })?, Sensitivity::default()));
    }
    Ok(())
}

/// Refines on the first half of each query, and judges on the second.
fn add_rounds(tasks: &[Task], models: &[Model]) -> Result<(), LearnError> {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for (task, model) in tasks.iter().zip(models) {
        let [more, held_out] = task.query_halves();
        let refinement = refine(
            Parts::default(),
            Some(model),
            &[task.support.clone(), more],
            &held_out,
            model.recipe(),
            &Unwatched,
        )?;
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

fn fit(tasks: &[Task], parts: Parts, recipe: Recipe) -> Result<Vec<Model>, LearnError> {
    tasks.iter().map(|task| personalise_from(parts, &task.support, &[], recipe, &Unwatched)).collect()
}

fn measure(tasks: &[Task], models: &[Model], sensitivity: Sensitivity) -> Vec<Measures> {
    tasks.iter().zip(models).map(|(task, model)| evaluate(model, &task.query, sensitivity)).collect()
}

fn print(name: &str, measures: &[Measures]) {
    println!("  {name:26} tasks {:2}  {}", measures.len(), Score::of(measures));
}
