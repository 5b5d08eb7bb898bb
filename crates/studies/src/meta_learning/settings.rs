//! The settings of the study, and of `regrasp meta-train`.

use regrasp_learn::metaemg::{Gradients, Schedule, Shape, Tuning};
use serde::{Deserialize, Serialize};

use crate::runner::settings::check_range;
use crate::{Result, Size};

/// Backpropagation through fine-tuning keeps 16 bytes for each parameter and step, so this is 800 MB on each core.
const MAX_PARAMETER_STEPS: usize = 50_000_000;
/// More tasks than any data set has, and so no limit.
const ALL: usize = 100_000;
/// The most windows in a batch of conventional pretraining.
const MAX_BATCH_WINDOWS: usize = 8192;

#[derive(Serialize, Deserialize)]
pub(crate) struct Settings {
    /// How many times everything is repeated from other starting weights.
    pub(super) seeds: usize,
    /// The most people that are taken from a data set.
    pub(super) people: usize,
    /// The most sessions that are taken of each.
    pub(super) sessions: usize,
    /// Past this many tasks in a data set, each session keeps an equal number, and at least one.
    pub(super) most_tasks: usize,
    /// The groups of people that subject adaptation leaves out by turns. Zero skips that experiment.
    pub(super) folds: usize,
    /// Up to this many people are left out one at a time instead.
    pub(super) few_people: usize,
    /// The shares of the support set that session adaptation also tries, besides the whole.
    pub(super) support_shares: Vec<f64>,
    /// The numbers of people to pretrain on.
    pub(super) pretraining_people: Vec<usize>,
    /// How many choices of those people each seed tries.
    pub(super) partitions: usize,
    /// The epochs of fine-tuning for the two converged baselines.
    pub(super) converged_epochs: usize,
    /// The time between the query windows that are scored.
    pub(super) scoring_stride_s: f64,
    pub(super) gradients: Gradients,
    pub(super) network: Shape,
    pub(super) tuning: Tuning,
    /// How MetaEMG is meta-trained.
    pub(super) meta: Schedule,
    /// How the conventional baseline is pretrained.
    pub(super) conventional: Schedule,
    pub(super) weights: MetaTrainSettings,
}

/// What only `meta_train` reads.
#[derive(Serialize, Deserialize)]
pub(super) struct MetaTrainSettings {
    /// The fine-tuning that a session will do.
    pub(super) tuning: Tuning,
    /// Whether meta-training on a store starts from the shipped weights. Its schedule is `meta`.
    pub(super) from_shipped: bool,
    /// The most people that are taken from the corpus.
    pub(super) people: usize,
    /// How many wearers are simulated from their recordings. Each gives one task.
    pub(super) wearers: usize,
    /// The schedule of meta-training on those tasks.
    pub(super) schedule: Schedule,
}

impl crate::runner::settings::Settings for Settings {
    fn preset(size: Size) -> Self {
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
            weights: MetaTrainSettings {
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
                weights: MetaTrainSettings { people: 1, wearers: 10, ..default.weights },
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
                    weights: MetaTrainSettings { tuning, from_shipped: false, ..default.weights },
                    ..default
                }
            }
        }
    }

    fn check(&self) -> Result<()> {
        check_range("seeds", self.seeds, 1..=20)?;
        check_range("people", self.people, 1..=1000)?;
        check_range("sessions", self.sessions, 1..=1000)?;
        check_range("most_tasks", self.most_tasks, 1..=ALL)?;
        check_range("folds", self.folds, 0..=1000)?;
        check_range("few_people", self.few_people, 0..=1000)?;
        check_range("partitions", self.partitions, 1..=20)?;
        check_range("converged_epochs", self.converged_epochs, 1..=1000)?;
        check_range("scoring_stride_s", self.scoring_stride_s, 0.02..=5.0)?;
        check_range("the number of support_shares", self.support_shares.len(), 0..=10)?;
        self.support_shares.iter().try_for_each(|&share| check_range("one of support_shares", share, 0.01..=0.99))?;
        check_range("the number of pretraining_people", self.pretraining_people.len(), 0..=20)?;
        self.pretraining_people
            .iter()
            .try_for_each(|&count| check_range("one of pretraining_people", count, 1..=1000))?;
        check_range("network.input_hz", self.network.input_hz, 1..=100)?;
        self.network.hidden.iter().try_for_each(|&neurons| check_range("one of network.hidden", neurons, 1..=2048))?;
        check_range("weights.people", self.weights.people, 1..=1000)?;
        check_range("weights.wearers", self.weights.wearers, 1..=10_000)?;
        check_tuning("tuning", self.tuning, self.network)?;
        check_tuning("weights.tuning", self.weights.tuning, self.network)?;
        check_schedule("meta", self.meta, ALL)?;
        check_schedule("weights.schedule", self.weights.schedule, ALL)?;
        check_schedule("conventional", self.conventional, MAX_BATCH_WINDOWS)
    }
}

fn check_tuning(name: &str, tuning: Tuning, network: Shape) -> Result<()> {
    check_range(&format!("{name}.epochs"), tuning.epochs, 1..=10)?;
    check_range(&format!("{name}.batches"), tuning.batches, 1..=64)?;
    check_range(&format!("{name}.stride_s"), tuning.stride_s, 0.02..=5.0)?;
    check_range(&format!("{name}.learning_rate"), tuning.learning_rate, 0.0..=1.0)?;
    check_range(&format!("{name}.epsilon"), tuning.epsilon, 1e-10..=1.0)?;
    let steps = format!("for a network of this size, {name}.epochs times {name}.batches");
    check_range(&steps, tuning.epochs * tuning.batches, 1..=MAX_PARAMETER_STEPS / network.parameters())
}

fn check_schedule(name: &str, schedule: Schedule, largest_batch: usize) -> Result<()> {
    check_range(&format!("{name}.epochs"), schedule.epochs, 1..=10_000)?;
    check_range(&format!("{name}.batch"), schedule.batch, 1..=largest_batch)?;
    check_range(&format!("{name}.stride_s"), schedule.stride_s, 0.02..=5.0)?;
    check_range(&format!("{name}.learning_rate"), schedule.learning_rate, 0.0..=1.0)?;
    check_range(&format!("{name}.decay"), schedule.decay, 0.0..=1.0)?;
    check_range(&format!("{name}.decay_epochs"), schedule.decay_epochs, 1..=10_000)
}
