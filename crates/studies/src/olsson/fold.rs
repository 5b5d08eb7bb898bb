//! One network, learned without some people and then tried on them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Settings;
use super::layout::Motion;
use super::person::{Person, Window};
use super::reading::Cohort;
use super::scoring::{Score, Sets};
use super::synthesiser::{Progress, Synthesiser};
use crate::Result;
use crate::lab::Task;

#[derive(Serialize, Deserialize)]
pub(super) struct Fold {
    pub(super) curve: Vec<Progress>,
    pub(super) people: Vec<Scored>,
    /// A window of the first person's first combined motion, from each set that has any.
    pub(super) example: Sets<Option<Window>>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Scored {
    pub(super) name: String,
    pub(super) sets: Sets<Score>,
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
        let (synthesiser, curve) = Synthesiser::learn(&others, layout, settings, task)?;

        let (mut people, mut example) = (Vec::new(), None);
        for person in &everyone[left_out.clone()] {
            let (known, tested) = person.split(settings.training_repetitions);
            let real = known.all().filter(|(motion, _)| motion.is_combined());
            let sums = |motion| known.pairs(motion).map(move |[first, second]| (motion, first + second));
            let combined: Sets<Vec<(Motion, Window)>> = Sets {
                complete: real.map(|(motion, window)| (motion, window.clone())).collect(),
                pruned: Vec::new(),
                deep: synthesiser.combine(&known, layout, task)?,
                additive: layout.combined().flat_map(sums).collect(),
            };
            let sets = combined.try_map(|combined| {
                task.report(0, 1)?;
                Score::of(&known, combined, &tested, settings)
            })?;
            people.push(Scored { name: person.name.clone(), sets });
            example.get_or_insert(combined.try_map(|windows| Ok(windows.first().map(|(_, window)| window.clone())))?);
        }
        Ok(Self { curve, people, example: example.expect("a fold leaves someone out") })
    }
}
