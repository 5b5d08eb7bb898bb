//! How sure a result is.

/// Wilson's interval for `share` of so many independent trials. A `quantile` of 1.96 gives the 95% interval.
pub fn wilson_interval(share: f64, trials: f64, quantile: f64) -> (f64, f64) {
    let pull = quantile * quantile / trials;
    let centre = (share + pull / 2.0) / (1.0 + pull);
    let reach = (pull * share * (1.0 - share) + pull * pull / 4.0).sqrt() / (1.0 + pull);
    ((centre - reach).clamp(0.0, share), (centre + reach).clamp(share, 1.0))
}

/// The exact two-sided p-value of Wilcoxon's signed-rank test on paired differences.
///
/// Zeros are left out and ties share their ranks. The work grows with the cube of the number of pairs.
pub fn signed_rank_p(differences: &[f64]) -> f64 {
    let mut sorted: Vec<f64> = differences.iter().copied().filter(|difference| difference.abs() > 0.0).collect();
    sorted.sort_by(|one, other| one.abs().total_cmp(&other.abs()));
    // Ranks are doubled, which makes the shared ones whole. `chances` is by the sum of those with a plus sign.
    let (mut chances, mut observed, mut ranked) = (vec![1.0], 0, 0);
    for tied in sorted.chunk_by(|one, other| one.abs() == other.abs()) {
        let rank = 2 * ranked + tied.len() + 1;
        ranked += tied.len();
        for difference in tied {
            observed += if *difference > 0.0 { rank } else { 0 };
            chances.resize(chances.len() + rank, 0.0);
            for sum in (0..chances.len()).rev() {
                chances[sum] = f64::midpoint(chances[sum], sum.checked_sub(rank).map_or(0.0, |less| chances[less]));
            }
        }
    }
    let nearer_end = observed.min(chances.len() - 1 - observed);
    (2.0 * chances[..=nearer_end].iter().sum::<f64>()).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wilsons_interval_is_scipys() {
        // scipy.stats.binomtest(17, 20).proportion_ci(method="wilson")
        let (low, high) = wilson_interval(0.85, 20.0, 1.959_964);
        assert!((low - 0.639_581).abs() < 1e-6 && (high - 0.947_631).abs() < 1e-6, "{low} to {high}");
    }

    #[test]
    fn the_signed_rank_test_is_scipys_with_and_without_ties() {
        // scipy.stats.wilcoxon(differences)
        let cases = [
            (vec![1.5, -0.5, 2.5, 3.0, 4.0, -2.0, 5.0, 6.0, 0.7, 8.0], 0.019_531),
            (vec![1.0, 1.0, -1.0, 0.0, 2.0, 2.0, 3.0, -4.0, 5.0], 0.250_000),
        ];
        for (differences, expected) in cases {
            assert!((signed_rank_p(&differences) - expected).abs() < 1e-6, "{differences:?}");
        }
        assert_eq!(signed_rank_p(&[0.0; 4]), 1.0);
    }
}
