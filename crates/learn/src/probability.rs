//! From scores to the probability of each intent, and from those to one intent.

use regrasp_signal::Intent;

use crate::PerIntent;

/// The probability of each intent under equal priors, from squared distances.
pub(crate) fn posterior(distances: PerIntent<f32>) -> PerIntent<f32> {
    softmax(distances.map(|distance| -0.5 * distance))
}

/// Probabilities from scores. They are all NaN if any score is not finite.
pub(crate) fn softmax(scores: PerIntent<f32>) -> PerIntent<f32> {
    if !scores.iter().all(|score| score.is_finite()) {
        return [f32::NAN; 3];
    }
    let top = scores.into_iter().fold(f32::MIN, f32::max);
    let odds = scores.map(|score| (score - top).exp());
    let total: f32 = odds.iter().sum();
    odds.map(|value| value / total)
}

/// The intent with the highest probability: relax in a tie, or when there is no telling.
pub(crate) fn likeliest(probabilities: PerIntent<f32>) -> Intent {
    let higher = |best: Intent, next: Intent| {
        if probabilities[next.index()] > probabilities[best.index()] { next } else { best }
    };
    Intent::ALL.into_iter().fold(Intent::Relax, higher)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_infinite_score_spoils_every_probability() {
        assert!(softmax([0.0, f32::NEG_INFINITY, 1.0]).iter().all(|value| value.is_nan()));
    }
}
