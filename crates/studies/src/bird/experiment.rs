//! All the experiments on one signal, in stages.

use regrasp_learn::classical::Kind;
use serde::Serialize;

use super::Settings;
use super::bench::{Bench, GENERATOR_WORK, Pair, Scores};
use super::folds::{self, Deal, Exchange, Fold};
use super::likeness::Likeness;
use super::signal::{Signal, examples};
use super::stream::Tally;
use super::unseen::{self, Newcomer};
use crate::Result;
use crate::lab::Lab;

/// A signal's part of the JSON.
#[derive(Debug, Serialize)]
pub(super) struct Results {
    classifiers: Vec<Kind>,
    classes: Vec<String>,
    people: Vec<String>,
    windows: usize,
    synthetic_windows: usize,
    pub(super) likeness: Vec<Likeness>,
    pub(super) folds: Vec<Fold>,
    pub(super) leaky_folds: Vec<Pair<Scores>>,
    pub(super) leaky_exchange: Exchange,
    pub(super) unseen: Vec<Newcomer>,
    /// For each classifier, over all unseen people.
    pub(super) streamed: Pair<Vec<Tally>>,
}

/// `share` is its part of the whole run.
pub(super) fn run(signal: &Signal, settings: &Settings, lab: &Lab, share: f32) -> Result<Results> {
    let title = |stage: &str| format!("{}: {stage}", signal.modality);
    let clips: Vec<_> = signal.clips.iter().collect();
    let (real, classes) = (examples(&clips), (0..signal.classes.len()).collect::<Vec<_>>());

    let made = lab.stage(&title("a generator for each class"), 0.05 * share, &classes, |&class, task| {
        let (made, examples) = Bench::new(settings, task, GENERATOR_WORK).imitate_class(signal, &clips, class)?;
        Ok((Likeness::new(signal, class, &made), examples))
    })?;
    let (likeness, synthetic): (Vec<_>, Vec<_>) = made.into_iter().unzip();
    let synthetic: Vec<_> = synthetic.into_iter().flatten().collect();

    let mut leaky_exchange = lab.stage(&title("real to synthetic and back"), 0.01 * share, &[()], |(), task| {
        let bench = Bench::new(settings, task, 2);
        folds::exchange(&bench, &bench.panel(&real)?, &synthetic, &real)
    })?;

    let deal = Deal::new(real.iter().map(|example| example.class), settings.folds, &mut lab.random(&title("windows")));
    let leaky_folds = lab.stage(&title("the paper's folds"), 0.09 * share, &deal.folds, |&fold, task| {
        folds::leaky(&Bench::new(settings, task, 2), &deal.split(real.iter().copied(), fold), &synthetic)
    })?;

    let deal = Deal::new(clips.iter().map(|clip| clip.class), settings.folds, &mut lab.random(&title("repetitions")));
    let folds = lab.stage(&title("folds of whole repetitions"), 0.52 * share, &deal.folds, |&fold, task| {
        folds::clean(signal, &deal.split(&signal.clips, fold), settings, task)
    })?;

    let groups = unseen::groups(signal, settings);
    let unseen = lab.stage(&title("unseen people"), 0.33 * share, &groups, |group, task| {
        unseen::meet(signal, group, settings, task)
    })?;
    let unseen: Vec<_> = unseen.into_iter().flatten().collect();
    let pooled = |side: fn(&Newcomer) -> &Vec<Tally>| {
        let sum =
            |kind: usize| Tally::sum(&unseen.iter().map(|own| &side(own)[kind]).collect::<Vec<_>>(), classes.len());
        (0..Kind::ALL.len()).map(sum).collect()
    };

    Ok(Results {
        classifiers: Kind::ALL.to_vec(),
        classes: signal.classes.clone(),
        people: signal.people.iter().map(|person| person.name.clone()).collect(),
        windows: real.len(),
        synthetic_windows: synthetic.len(),
        likeness,
        folds,
        leaky_folds,
        leaky_exchange: leaky_exchange.remove(0),
        streamed: Pair { real: pooled(|own| &own.streamed.real), mixed: pooled(|own| &own.streamed.mixed) },
        unseen,
    })
}
