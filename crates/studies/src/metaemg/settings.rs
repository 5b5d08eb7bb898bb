//! What sizes the study, and the making of weights.

use regrasp_learn::metaemg::{Gradients, Schedule, Shape, Tuning};
use serde::{Deserialize, Serialize};

use crate::Size;
use crate::settings::within;

/// The way back through fine-tuning keeps 16 bytes for each parameter and step, so this is 800 MB on each core.
const MOST_PARAMETER_STEPS: usize = 50_000_000;
const ALL: usize = 100_000;

#[derive(Serialize, Deserialize)]
pub(crate) struct Settings {
    pub(super) seeds: usize,
    /// The most people that are taken from a data set.
    pub(super) people: usize,
    /// The most sessions that are taken of each.
    pub(super) sessions: usize,
    /// Past this many tasks in a data set, each session keeps an equal number, and at least one.
    pub(super) most_tasks: usize,
    /// The groups of people that subject adaptation leaves out by turns. None skips it.
    pub(super) folds: usize,
    /// Up to this many people are left out one at a time instead.
    pub(super) few_people: usize,
    /// The cuts of the support set in session adaptation.
    pub(super) support_shares: Vec<f64>,
    /// The numbers of people to pretrain on.
    pub(super) pretraining_people: Vec<usize>,
    /// The choices of those people for each seed.
    pub(super) partitions: usize,
    /// The fine-tuning of the two converged baselines.
    pub(super) converged_epochs: usize,
    /// The time between the query windows that are scored.
    pub(super) scoring_stride_s: f64,
    pub(super) gradients: Gradients,
    pub(super) network: Shape,
    pub(super) tuning: Tuning,
    pub(super) meta: Schedule,
    pub(super) conventional: Schedule,
    pub(super) weights: Weights,
}

/// What only `meta_train` reads.
#[derive(Serialize, Deserialize)]
pub(super) struct Weights {
    /// The fine-tuning that a session will do.
    pub(super) tuning: Tuning,
    /// Whether meta-training on a store starts from the shipped weights. Its schedule is `meta`.
    pub(super) from_shipped: bool,
    /// The most people that are taken from the corpus.
    pub(super) people: usize,
    /// The episodes that are imagined from their recordings.
    pub(super) wearers: usize,
    /// Meta-training on those.
    pub(super) schedule: Schedule,
}

impl crate::settings::Settings for Settings {
    fn of(size: Size) -> Self {
        let tuning = Tuning { epochs: 3, batches: 2, stride_s: 0.3, learning_rate: 1e-4, epsilon: 1e-4 };
        let meta = Schedule { epochs: 50, batch: 4, stride_s: 1.0, learning_rate: 5e-4, decay: 0.9, decay_epochs: 10 };
        let default = Self {
            seeds: 3,
            people: 26,
            sessions: 2,
            most_tasks: 52,
            folds: 2,
            few_people: 3,
            support_shares: vec![0.75, 0.5, 0.25],
            pretraining_people: vec![1, 2, 4, 8],
            partitions: 1,
            converged_epochs: 50,
            scoring_stride_s: 0.2,
            gradients: Gradients::SecondOrder,
            network: Shape { input_hz: 10, hidden: [512, 128] },
            tuning,
            meta,
            conventional: Schedule { batch: 128, ..meta },
            weights: Weights {
                tuning: Tuning { batches: 4, stride_s: 0.15, ..tuning },
                from_shipped: true,
                people: 1000,
                wearers: 2000,
                schedule: Schedule { epochs: 4, stride_s: 0.5, decay: 0.5, decay_epochs: 1, ..meta },
            },
        };
        match size {
            Size::Default => default,
            Size::Tiny => Self {
                seeds: 1,
                people: 12,
                most_tasks: 24,
                support_shares: vec![0.25],
                pretraining_people: vec![1, 2],
                converged_epochs: 10,
                scoring_stride_s: 0.5,
                meta: Schedule { epochs: 10, batch: 1, ..meta },
                conventional: Schedule { epochs: 10, ..default.conventional },
                weights: Weights { people: 1, wearers: 10, ..default.weights },
                ..default
            },
            Size::Paper => {
                let tuning = Tuning { stride_s: 0.02, epsilon: 1e-8, ..tuning };
                Self {
                    people: 1000,
                    sessions: 1000,
                    most_tasks: ALL,
                    folds: 1000,
                    pretraining_people: vec![1, 2, 3, 4],
                    partitions: 5,
                    scoring_stride_s: 0.02,
                    network: Shape { input_hz: 100, ..default.network },
                    tuning,
                    meta: Schedule { batch: ALL, stride_s: 0.02, ..meta },
                    conventional: Schedule { stride_s: 0.02, ..default.conventional },
                    weights: Weights { tuning, from_shipped: false, ..default.weights },
                    ..default
                }
            }
        }
    }

    fn check(&self) -> Result<(), String> {
        within("seeds", self.seeds, 1..=20)?;
        within("people", self.people, 1..=1000)?;
        within("sessions", self.sessions, 1..=1000)?;
        within("most_tasks", self.most_tasks, 1..=ALL)?;
        within("folds", self.folds, 0..=1000)?;
        within("few_people", self.few_people, 0..=1000)?;
        within("partitions", self.partitions, 1..=20)?;
        within("converged_epochs", self.converged_epochs, 1..=1000)?;
        within("scoring_stride_s", self.scoring_stride_s, 0.02..=5.0)?;
        within("the number of support_shares", self.support_shares.len(), 0..=10)?;
        self.support_shares.iter().try_for_each(|&share| within("one of support_shares", share, 0.01..=0.99))?;
        within("the number of pretraining_people", self.pretraining_people.len(), 0..=20)?;
        self.pretraining_people.iter().try_for_each(|&count| within("one of pretraining_people", count, 1..=1000))?;
        within("network.input_hz", self.network.input_hz, 1..=100)?;
        self.network.hidden.iter().try_for_each(|&neurons| within("one of network.hidden", neurons, 1..=2048))?;
        within("weights.people", self.weights.people, 1..=1000)?;
        within("weights.wearers", self.weights.wearers, 1..=10_000)?;
        check_tuning("tuning", self.tuning, self.network)?;
        check_tuning("weights.tuning", self.weights.tuning, self.network)?;
        check_schedule("meta", self.meta, ALL)?;
        check_schedule("weights.schedule", self.weights.schedule, ALL)?;
        check_schedule("conventional", self.conventional, 8192)
    }
}

fn check_tuning(name: &str, tuning: Tuning, network: Shape) -> Result<(), String> {
    within(&format!("{name}.epochs"), tuning.epochs, 1..=10)?;
    within(&format!("{name}.batches"), tuning.batches, 1..=64)?;
    within(&format!("{name}.stride_s"), tuning.stride_s, 0.02..=5.0)?;
    within(&format!("{name}.learning_rate"), tuning.learning_rate, 0.0..=1.0)?;
    within(&format!("{name}.epsilon"), tuning.epsilon, 1e-10..=1.0)?;
    let steps = format!("for a network of this size, {name}.epochs times {name}.batches");
    within(&steps, tuning.epochs * tuning.batches, 1..=MOST_PARAMETER_STEPS / network.parameters())
}

fn check_schedule(name: &str, schedule: Schedule, largest_batch: usize) -> Result<(), String> {
    within(&format!("{name}.epochs"), schedule.epochs, 1..=10_000)?;
    within(&format!("{name}.batch"), schedule.batch, 1..=largest_batch)?;
    within(&format!("{name}.stride_s"), schedule.stride_s, 0.02..=5.0)?;
    within(&format!("{name}.learning_rate"), schedule.learning_rate, 0.0..=1.0)?;
    within(&format!("{name}.decay"), schedule.decay, 0.0..=1.0)?;
    within(&format!("{name}.decay_epochs"), schedule.decay_epochs, 1..=10_000)
}
