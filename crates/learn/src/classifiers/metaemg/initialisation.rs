//! The network before it meets a participant, its file, and the copy that ships inside the binary.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::parameters::Parameters;
use super::windows::{batch, spaced};
use super::{Episode, Shape, Tuning};
use crate::monitor::Progress;
use crate::probability::likeliest;
use crate::sealed::Seal;
use crate::{LearnError, Monitor, Random, Step};

const SEAL: Seal = Seal { magic: b"REGRASPI", format: 1 };
/// Bounds the memory that a long query takes.
const SCORING_BATCH: usize = 256;

/// Windows that are scored start half a stride in, so that the score does not depend on chance.
const MID_STRIDE: f64 = 0.5;

static SHIPPED: LazyLock<Initialisation> = LazyLock::new(|| {
    Initialisation::from_bytes(include_bytes!("../../../../../assets/weights/metaemg.bin"))
        .expect("the shipped weights are tested")
});

/// The network before it meets a participant, with the fine-tuning that it is meant for.
#[derive(Debug, Clone, PartialEq)]
pub struct Initialisation(pub(super) Contents);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Contents {
    pub(super) shape: Shape,
    pub(super) tuning: Tuning,
    pub(super) parameters: Parameters,
}

impl Initialisation {
    /// The one inside this binary.
    pub fn shipped() -> &'static Self {
        &SHIPPED
    }

    /// One that has learned nothing.
    pub fn untrained(shape: Shape, tuning: Tuning, random: &mut Random) -> Result<Self, LearnError> {
        if !shape.is_sound() {
            return Err(LearnError::Unfit(format!(
                "{shape:?} is too large or small; use 1 to 100 Hz and 1 to 2,048 neurons"
            )));
        }
        Ok(Self(Contents { shape, tuning: checked(tuning)?, parameters: Parameters(shape.random_parameters(random)) }))
    }

    /// The shipped one, to be meta-trained further for this fine-tuning. `shape` must be its own.
    pub fn continuing_shipped(shape: Shape, tuning: Tuning) -> Result<Self, LearnError> {
        let shipped = &Self::shipped().0;
        if shape != shipped.shape {
            let Shape { input_hz, hidden } = shipped.shape;
            return Err(LearnError::Unfit(format!(
                "the shipped network reads {input_hz} Hz into {hidden:?} neurons; \
                 use those sizes, or set weights.from_shipped to false"
            )));
        }
        Ok(Self(Contents { tuning: checked(tuning)?, ..shipped.clone() }))
    }

    /// Its file.
    pub fn to_bytes(&self) -> Vec<u8> {
        SEAL.close(&self.0)
    }

    /// Reads what [`Initialisation::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LearnError> {
        let is_sound = |contents: &Contents| contents.parameters.suit(contents.shape) && contents.tuning.is_sound();
        let cause = match SEAL.open(bytes) {
            Ok(contents) if is_sound(&contents) => return Ok(Self(contents)),
            Err(LearnError::ForeignModel) => "these are not MetaEMG weights",
            Err(LearnError::NewerModel { .. }) => "the weights are from a later Regrasp",
            _ => "the weights are damaged or cut short",
        };
        Err(LearnError::Unfit(format!("{cause}; choose a file made by this version's `regrasp meta-train`")))
    }

    /// Fine-tunes a copy on the support set, and gives its accuracy on one window of the query every `stride_s`.
    pub fn accuracy(
        &self,
        episode: &Episode,
        tuning: Tuning,
        stride_s: f64,
        random: &mut Random,
        monitor: &dyn Monitor,
    ) -> Result<f64, LearnError> {
        let shape = self.0.shape;
        let [support, query] = episode.windows();
        let support = spaced(&support, tuning.stride_s, MID_STRIDE);
        let query = spaced(&query, stride_s, MID_STRIDE);
        let progress = Progress::new(monitor).part(Step::Training, 0.0, 1.0);
        let parameters = checked(tuning)?.fine_tune(shape, &self.0.parameters.0, support, random, progress)?;
        let mut correct = 0;
        for windows in query.chunks(SCORING_BATCH) {
            progress.report(1, 1)?;
            let (_, probabilities) = shape.forward(&parameters, batch(shape, windows).inputs);
            let answers = probabilities.rows().into_iter().map(|row| likeliest([row[0], row[1], row[2]]));
            correct += answers.zip(windows).filter(|(answer, window)| *answer == window.intent).count();
        }
        Ok(correct as f64 / query.len() as f64)
    }
}

fn checked(tuning: Tuning) -> Result<Tuning, LearnError> {
    let refusal = || LearnError::Unfit(format!("{tuning:?} cannot be used; keep each value within its range"));
    tuning.is_sound().then_some(tuning).ok_or_else(refusal)
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::Weights;

    fn refusal(bytes: &[u8]) -> String {
        Initialisation::from_bytes(bytes).expect_err("a bad file").to_string()
    }

    #[test]
    fn a_file_reads_back_unless_it_is_foreign_newer_or_damaged() {
        let shape = Shape { input_hz: 1, hidden: [3, 2] };
        let tuning = Initialisation::shipped().0.tuning;
        let start = Initialisation::untrained(shape, tuning, &mut Random::seed_from_u64(0)).expect("sound sizes");
        let bytes = start.to_bytes();
        assert_eq!(Initialisation::from_bytes(&bytes).as_ref(), Ok(&start));
        assert!(refusal(&Weights::shipped().to_bytes()).contains("not MetaEMG weights"));
        assert!(refusal(&Seal { format: 2, ..SEAL }.close(&start.0)).contains("later Regrasp"));
        assert!((SEAL.magic.len()..bytes.len()).all(|end| refusal(&bytes[..end]).contains("damaged")));

        let unsound = [
            Contents { shape: Shape { hidden: [usize::MAX, 2], ..shape }, ..start.0.clone() },
            Contents { shape: Shape { input_hz: 2, ..shape }, ..start.0.clone() },
            Contents { tuning: Tuning { batches: 0, ..tuning }, ..start.0.clone() },
            Contents { parameters: Parameters(vec![f32::NAN; shape.parameters()]), ..start.0 },
        ];
        assert!(unsound.iter().all(|contents| refusal(&SEAL.close(contents)).contains("damaged")));
    }
}
