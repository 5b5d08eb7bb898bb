//! Welch's estimate of power spectral density.

use std::f64::consts::TAU;

use realfft::RealFftPlanner;

/// Keeps the level of a flat signal finite.
const LEAST_POWER: f64 = 1e-6;

/// A one-sided power spectral density.
#[derive(Debug, Clone, PartialEq)]
pub struct Spectrum {
    /// From zero up to half the sample rate.
    pub frequencies_hz: Vec<f64>,
    /// At each of them, in squared units of the signal per hertz.
    pub power: Vec<f64>,
}

impl Spectrum {
    /// The mean periodogram of all half-overlapping segments of `signals`, each less its mean and under a Hann window.
    ///
    /// A signal that is shorter than a segment adds nothing.
    pub fn welch(signals: impl IntoIterator<Item: AsRef<[f32]>>, rate_hz: f64, segment: usize) -> Self {
        let segment = segment.max(2);
        let window: Vec<f64> = (0..segment).map(|at| 0.5 - 0.5 * (TAU * at as f64 / segment as f64).cos()).collect();
        let transform = RealFftPlanner::new().plan_fft_forward(segment);
        let mut bins = transform.make_output_vec();
        let (mut power, mut segments) = (vec![0.0; bins.len()], 0);
        for signal in signals {
            for piece in signal.as_ref().windows(segment).step_by(segment - segment / 2) {
                let mean = piece.iter().copied().map(f64::from).sum::<f64>() / segment as f64;
                let mut tapered: Vec<_> =
                    piece.iter().zip(&window).map(|(&value, weight)| (f64::from(value) - mean) * weight).collect();
                transform.process(&mut tapered, &mut bins).expect("the buffers have the lengths that were planned");
                power.iter_mut().zip(&bins).for_each(|(sum, bin)| *sum += bin.norm_sqr());
                segments += 1;
            }
        }
        let scale = rate_hz * window.iter().map(|weight| weight * weight).sum::<f64>() * f64::from(segments.max(1));
        for (bin, power) in power.iter_mut().enumerate() {
            let has_mirror = bin > 0 && 2 * bin < segment;
            *power *= if has_mirror { 2.0 } else { 1.0 } / scale;
        }
        Self { frequencies_hz: (0..power.len()).map(|bin| bin as f64 * rate_hz / segment as f64).collect(), power }
    }

    /// The power in decibels.
    pub fn decibels(&self) -> Vec<f64> {
        self.power.iter().map(|power| 10.0 * power.max(LEAST_POWER).log10()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_scipys_values_for_even_and_odd_segments() {
        let signal: Vec<f32> = (0..40).map(|at| (at * at % 11) as f32).collect();
        // scipy.signal.welch(signal, fs=50, nperseg=segment)
        let cases = [
            (8, vec![0.099_143, 0.665_582, 0.474_590, 0.099_163, 0.032_309]),
            (7, vec![0.137_361, 0.658_649, 0.348_263, 0.085_104]),
        ];
        for (segment, expected) in cases {
            let spectrum = Spectrum::welch([&signal], 50.0, segment);
            assert_eq!((spectrum.power.len(), spectrum.frequencies_hz[1]), (expected.len(), 50.0 / segment as f64));
            assert!(spectrum.power.iter().zip(expected).all(|(ours, theirs)| (ours - theirs).abs() < 1e-6));
        }
    }
}
