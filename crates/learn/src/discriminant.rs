//! A session's linear discriminant: [`Lda`] of the pods' levels, in arrays of fixed size that are quick to use and
//! store.

use std::array::from_fn;

use ndarray::Array2;
use regrasp_signal::{CHANNELS, Intent};
use serde::{Deserialize, Serialize};

use crate::PerIntent;
use crate::classical::Lda;
use crate::pods::{Levels, dot, squared_distance};

/// Added to the covariance, since one round understates how much a person varies.
pub(crate) const RIDGE: f32 = 0.05;
/// No frame counts for more than this distance, so that a twitch cannot outweigh the rest.
pub(crate) const DISTANCE_CAP: f32 = 30.0;

/// Weighted sums over labelled levels, from which a discriminant follows.
#[derive(Debug, Clone, Default)]
pub(crate) struct Moments {
    weights: PerIntent<f64>,
    sums: PerIntent<[f64; CHANNELS]>,
    products: PerIntent<Matrix>,
}

type Matrix = [[f64; CHANNELS]; CHANNELS];

impl Moments {
    pub(crate) fn add(&mut self, levels: &Levels, intent: Intent, weight: f32) {
        let levels = levels.map(f64::from);
        let weight = f64::from(weight);
        let intent = intent.index();
        self.weights[intent] += weight;
        for ((sum, products), level) in self.sums[intent].iter_mut().zip(&mut self.products[intent]).zip(levels) {
            *sum += weight * level;
            for (product, other) in products.iter_mut().zip(levels) {
                *product += weight * level * other;
            }
        }
    }

    pub(crate) fn means(&self) -> PerIntent<Levels> {
        from_fn(|intent| self.sums[intent].map(|sum| (sum / self.weights[intent]) as f32))
    }

    /// The discriminant under the pooled covariance with `ridge` added to its diagonal.
    pub(crate) fn discriminant(&self, ridge: f32) -> Discriminant {
        self.discriminant_of(&Intent::ALL, ridge)
    }

    /// The same under the covariance of only these intents.
    pub(crate) fn discriminant_of(&self, intents: &[Intent], ridge: f32) -> Discriminant {
        let intents = || intents.iter().map(|intent| intent.index());
        let total: f64 = intents().map(|intent| self.weights[intent]).sum();
        let scatter = |intent: usize, row: usize, column: usize| {
            self.products[intent][row][column]
                - self.sums[intent][row] * self.sums[intent][column] / self.weights[intent]
        };
        let covariance = Array2::from_shape_fn((CHANNELS, CHANNELS), |(row, column)| {
            let diagonal = if row == column { f64::from(ridge) } else { 0.0 };
            intents().map(|intent| scatter(intent, row, column)).sum::<f64>() / total + diagonal
        });
        // Without a factor every distance is NaN, from which nothing is decided.
        let exact = Lda::new(covariance).and_then(|lda| lda.whitening());
        let exact = exact.unwrap_or_else(|_| Array2::from_elem((CHANNELS, CHANNELS), f64::NAN));
        let whitening: [Levels; CHANNELS] = from_fn(|row| from_fn(|column| exact[(row, column)] as f32));
        Discriminant { whitening, centres: self.means().map(|mean| whitening.map(|row| dot(&row, &mean))) }
    }
}

/// Measures how far levels are from each intent, in units of the spread within an intent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Discriminant {
    whitening: [Levels; CHANNELS],
    /// The mean of each intent, whitened.
    pub(crate) centres: PerIntent<Levels>,
}

impl Discriminant {
    /// The levels in the space where the spread within an intent is 1 in every direction.
    pub(crate) fn whiten(&self, levels: &Levels) -> Levels {
        from_fn(|row| dot(&self.whitening[row], levels))
    }

    /// The logarithm of the covariance's determinant.
    pub(crate) fn log_volume(&self) -> f32 {
        -2.0 * (0..CHANNELS).map(|axis| self.whitening[axis][axis]).product::<f32>().ln()
    }

    /// The squared Mahalanobis distance to each intent.
    pub(crate) fn distances(&self, levels: &Levels) -> PerIntent<f32> {
        let point = self.whiten(levels);
        self.centres.map(|centre| squared_distance(&point, &centre))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distance_counts_little_along_the_direction_in_which_an_intent_varies() {
        let mut moments = Moments::default();
        for intent in Intent::ALL {
            for effort in [-1.0, 1.0] {
                moments.add(&[10.0 * intent.index() as f32 + effort; CHANNELS], intent, 1.0);
            }
        }
        // The covariance is 1 everywhere plus the ridge: its eigenvalues are 8.5 along the effort and 0.5 across it.
        let discriminant = moments.discriminant(0.5);
        let along = discriminant.distances(&[1.0; CHANNELS])[0];
        let across = discriminant.distances(&from_fn(|pod| [1.0, -1.0][pod % 2]))[0];
        assert!((along - 8.0 / 8.5).abs() < 1e-4, "{along}");
        assert!((across - 8.0 / 0.5).abs() < 1e-3, "{across}");
    }
}
