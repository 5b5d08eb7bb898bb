//! The statistical features of a window of signal, after Bird et al. (2021).

use ndarray::{Array2, ArrayView2, Axis};
use regrasp_signal::Spectrum;

use super::eigen::eigen;

/// Where each band starts, in cycles per window. A feature for every frequency would treble the width of a row.
const BAND_STARTS: [usize; 12] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
/// Eigenvalues are raised to this before their logarithm is taken, or to this share of their sum if that is more.
const MIN_EIGENVALUE: f64 = 1e-9;

/// The features of a window given by sample and channel. Their number depends on the channels alone: 496 for 8.
///
/// For each channel in turn:
/// - the mean, standard deviation, maximum, minimum, skewness and excess kurtosis;
/// - the change in the first four from the first half of the window to the second;
/// - the mean of each quarter and the six differences between those, then the same of the maxima and the minima;
/// - the root of the mean power under a Hann window in 12 bands, which start at 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48
///   and 64 cycles per window.
///
/// Then the upper triangle of the channels' covariance matrix, its eigenvalues from the lowest, and the upper triangle
/// of its logarithm. All are finite for a flat or very short window too.
pub fn statistics(window: ArrayView2<f32>) -> Vec<f32> {
    let mut features = Vec::new();
    for channel in window.columns() {
        let samples = channel.to_vec();
        features.extend(moments(&samples));
        features.extend(changes(&samples));
        features.extend(bands(&samples));
    }
    features.extend(covariance_features(window));
    features.into_iter().map(|feature| feature as f32).collect()
}

#[derive(Default)]
struct Summary {
    mean: f64,
    deviation: f64,
    highest: f64,
    lowest: f64,
}

impl Summary {
    fn of(samples: &[f32]) -> Self {
        if samples.is_empty() {
            return Self::default();
        }
        let values = || samples.iter().copied().map(f64::from);
        let mean = values().sum::<f64>() / samples.len() as f64;
        let variance = values().map(|value| (value - mean).powi(2)).sum::<f64>() / (samples.len() - 1).max(1) as f64;
        let highest = values().fold(f64::MIN, f64::max);
        let lowest = values().fold(f64::MAX, f64::min);
        Self { mean, deviation: variance.sqrt(), highest, lowest }
    }
}

/// The features of the whole window.
fn moments(samples: &[f32]) -> [f64; 6] {
    let Summary { mean, deviation, highest, lowest } = Summary::of(samples);
    let moment = |order| {
        samples.iter().map(|&value| ((f64::from(value) - mean) / deviation).powi(order)).sum::<f64>()
            / samples.len() as f64
    };
    let (skewness, kurtosis) = if highest > lowest { (moment(3), moment(4) - 3.0) } else { (0.0, 0.0) };
    [mean, deviation, highest, lowest, skewness, kurtosis]
}

/// The features of its halves and quarters.
fn changes(samples: &[f32]) -> Vec<f64> {
    let part = |at: usize, of: usize| Summary::of(&samples[samples.len() * at / of..samples.len() * (at + 1) / of]);
    let early = part(0, 2);
    let late = part(1, 2);
    let mut features = vec![
        late.mean - early.mean,
        late.deviation - early.deviation,
        late.highest - early.highest,
        late.lowest - early.lowest,
    ];
    let quarters = [0, 1, 2, 3].map(|at| part(at, 4));
    let measures: [fn(&Summary) -> f64; 3] = [|part| part.mean, |part| part.highest, |part| part.lowest];
    for measure in measures {
        let [a, b, c, d] = quarters.each_ref().map(measure);
        features.extend([a, b, c, d, a - b, a - c, a - d, b - c, b - d, c - d]);
    }
    features
}

/// The root of the mean power in each band.
fn bands(samples: &[f32]) -> [f64; BAND_STARTS.len()] {
    let power = Spectrum::welch([samples], samples.len().max(1) as f64, samples.len()).power;
    let edge = |band: usize| BAND_STARTS.get(band).map_or(power.len(), |&start| start.min(power.len()));
    std::array::from_fn(|band| {
        let bins = &power[edge(band)..edge(band + 1)];
        (bins.iter().sum::<f64>() / bins.len().max(1) as f64).sqrt()
    })
}

fn covariance_features(window: ArrayView2<f32>) -> Vec<f64> {
    let window = window.mapv(f64::from);
    let centred = &window - window.sum_axis(Axis(0)) / window.nrows().max(1) as f64;
    let covariance = centred.t().dot(&centred) / (window.nrows().max(2) - 1) as f64;
    let (values, vectors) = eigen(covariance.clone());
    let least = MIN_EIGENVALUE * values.sum().max(1.0);
    let logarithm = (&vectors * &values.mapv(|value| value.max(least).ln())).dot(&vectors.t());
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    upper_triangle(&covariance).chain(values).chain(upper_triangle(&logarithm)).collect()
}

fn upper_triangle(matrix: &Array2<f64>) -> impl Iterator<Item = f64> {
    matrix.indexed_iter().filter(|((row, column), _)| row <= column).map(|(_, &value)| value)
}
