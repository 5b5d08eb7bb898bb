//! The statistical features of a window.

use ndarray::Array2;
use regrasp_learn::classical::statistics;

const PER_CHANNEL: usize = 52;

fn window(samples: usize, channels: usize) -> Array2<f32> {
    Array2::from_shape_fn((samples, channels), |(at, channel)| {
        ((at * at * (channel + 3) + at * (7 * channel + 5) + 11 * channel) % 101 + at * at % 13 * channel) as f32
    })
}

#[test]
fn they_are_scipys() {
    let expected: [&[f32]; 9] = [
        // Of the last channel. `stats.skew` and `stats.kurtosis` are rescaled to the sample's standard deviation.
        &[61.3, 31.584, 121.0, 2.0, 0.064_134_6, -1.175_12],
        &[-0.5, -1.382, -1.0, -1.0],
        &[65.96, 57.14, 64.84, 57.26, 8.82, 1.12, 8.7, -7.7, -0.12, 7.58],
        &[117.0, 121.0, 120.0, 111.0, -4.0, -3.0, 6.0, 1.0, 10.0, 9.0],
        &[3.0, 5.0, 14.0, 2.0, -2.0, -11.0, 1.0, -9.0, 3.0, 12.0],
        // From `signal.periodogram(x, fs=200, window="hann")`.
        &[2.8332, 5.2483, 2.8345, 1.0359, 1.5478, 2.1589, 4.4245, 5.1237, 4.4623, 2.1422, 2.5565, 2.9559],
        // `numpy.cov`, and its `linalg.eigvalsh` and `linalg.logm`.
        &[938.628, -52.4131, 72.6136, 930.584, 209.064, 997.548],
        &[717.897, 971.029, 1177.83],
        &[6.839_21, -0.065_772_4, 0.082_692_5, 6.808_74, 0.223_375, 6.878_17],
    ];
    let (ours, expected) = (statistics(window(200, 3).view()), expected.concat());
    assert_eq!(ours.len(), 2 * PER_CHANNEL + expected.len());
    for (ours, theirs) in ours[2 * PER_CHANNEL..].iter().zip(expected) {
        assert!((ours / theirs - 1.0).abs() < 1e-4, "{ours} is not {theirs}");
    }
}

#[test]
fn a_flat_or_short_window_of_any_channels_gives_as_many_and_all_finite() {
    for (channels, features) in [(0, 0), (1, 55), (4, 232), (8, 496)] {
        for samples in [0, 1, 2, 3, 5, 256] {
            for window in [window(samples, channels), Array2::from_elem((samples, channels), 0.1)] {
                let ours = statistics(window.view());
                assert!(ours.len() == features && ours.iter().all(|value| value.is_finite()), "{window}");
            }
        }
    }
}

#[test]
fn a_broken_sample_leaves_the_other_channels_features_as_they_were() {
    let mut broken = window(200, 3);
    broken[(50, 2)] = f32::NAN;
    let (ours, whole) = (statistics(broken.view()), statistics(window(200, 3).view()));
    assert_eq!((ours.len(), &ours[..2 * PER_CHANNEL]), (whole.len(), &whole[..2 * PER_CHANNEL]));
    assert!(ours[2 * PER_CHANNEL].is_nan());
}
