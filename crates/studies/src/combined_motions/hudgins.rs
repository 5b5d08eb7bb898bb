//! Hudgins's four time-domain features.

use ndarray::Array2;

use super::person::Window;

/// Each is the sum of a term over every run of a few neighbouring samples.
#[derive(Clone, Copy)]
enum Feature {
    MeanAbsoluteValue,
    ZeroCrossings,
    SlopeSignChanges,
    WaveformLength,
}

const FEATURES: [Feature; 4] =
    [Feature::MeanAbsoluteValue, Feature::ZeroCrossings, Feature::SlopeSignChanges, Feature::WaveformLength];

impl Feature {
    /// How many neighbouring samples a term takes.
    fn span(self) -> usize {
        match self {
            Self::MeanAbsoluteValue => 1,
            Self::ZeroCrossings | Self::WaveformLength => 2,
            Self::SlopeSignChanges => 3,
        }
    }

    /// The term for the neighbours `x`, in a stretch of so many `samples`.
    fn term(self, x: &[f64], samples: usize) -> f64 {
        match self {
            Self::MeanAbsoluteValue => x[0].abs() / samples as f64,
            Self::ZeroCrossings => f64::from(x[0] * x[1] < 0.0),
            Self::SlopeSignChanges => f64::from((x[1] - x[0]) * (x[1] - x[2]) > 0.0),
            Self::WaveformLength => (x[1] - x[0]).abs(),
        }
    }
}

/// A row for each stretch of `samples`, `step` apart, with the four features of each channel in turn.
pub(super) fn features(window: &Window, samples: usize, step: usize) -> Array2<f32> {
    let stretches = (window.nrows() - samples) / step + 1;
    let mut rows = Array2::zeros((stretches, FEATURES.len() * window.ncols()));
    for (column, mut values) in rows.columns_mut().into_iter().enumerate() {
        let signal = window.column(column / FEATURES.len()).mapv(f64::from).to_vec();
        let feature = FEATURES[column % FEATURES.len()];
        // With running totals, the sum over any stretch is one subtraction.
        let mut totals = vec![0.0];
        for (index, neighbours) in signal.windows(feature.span()).enumerate() {
            totals.push(totals[index] + feature.term(neighbours, samples));
        }
        let terms = samples + 1 - feature.span();
        for (stretch, value) in values.iter_mut().enumerate() {
            *value = (totals[stretch * step + terms] - totals[stretch * step]) as f32;
        }
    }
    rows
}
