//! One fold of the cross-validation: a network that is trained without some people, and then tested on them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::layout::Motion;
use super::person::{Person, Window};
use super::reading::Cohort;
use super::scoring::{Metrics, TrainingSets};
use super::settings::Settings;
use super::synthesiser::{LossPoint, Synthesiser};
use crate::Result;
use crate::runner::Task;

#[derive(Serialize, Deserialize)]
pub(super) struct Fold {
    /// The network's learning curve.
    pub(super) curve: Vec<LossPoint>,
    /// Those who were left out.
    pub(super) people: Vec<PersonMetrics>,
    /// A window of the first person's first combined motion, from each set that has any.
    pub(super) example: TrainingSets<Option<Window>>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct PersonMetrics {
    pub(super) name: String,
    pub(super) sets: TrainingSets<Metrics>,
}

impl Fold {
    /// The people whom each network leaves out. Of a small cohort it keeps at least three in five to learn from.
    pub(super) fn plan(people: usize, settings: &Settings) -> Vec<Range<usize>> {
        let size = settings.people_per_fold.min(2 * people / 5).max(1);
        (0..people).step_by(size).map(|first| first..people.min(first + size)).take(settings.most_folds).collect()
    }

    pub(super) fn run(cohort: &Cohort, left_out: &Range<usize>, settings: &Settings, task: &mut Task) -> Result<Self> {
        let Cohort { layout, people: everyone } = cohort;
        let others: Vec<&Person> = everyone[..left_out.start].iter().chain(&everyone[left_out.end..]).collect();
        let (synthesiser, curve) = Synthesiser::train(&others, layout, settings, task)?;

        let mut people = Vec::new();
        let mut example = None;
        for person in &everyone[left_out.clone()] {
            let (training, test) = person.split(settings.training_repetitions);
            let real = training.all().filter(|(motion, _)| motion.is_combined());
            let sums = |motion| training.pairs(motion).map(move |[first, second]| (motion, first + second));
            // The combined motions that each set adds to the person's single ones.
            let combined: TrainingSets<Vec<(Motion, Window)>> = TrainingSets {
                complete: real.map(|(motion, window)| (motion, window.clone())).collect(),
                pruned: Vec::new(),
                deep: synthesiser.combine(&training, layout, task)?,
                additive: layout.combined().flat_map(sums).collect(),
            };
            let sets = combined.try_map(|combined| {
                task.check_cancelled()?;
                Metrics::of(&training, combined, &test, settings)
            })?;
            people.push(PersonMetrics { name: person.name.clone(), sets });
            if example.is_none() {
                example = Some(combined.try_map(|windows| Ok(windows.first().map(|(_, window)| window.clone())))?);
            }
        }
        Ok(Self { curve, people, example: example.expect("a fold leaves someone out") })
    }
}
