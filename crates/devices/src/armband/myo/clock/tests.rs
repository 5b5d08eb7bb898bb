//! The sample clock against bands and links of known behaviour, on virtual time.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_signal::Stream;

use super::*;

/// What the caller got with one event. Each sample holds its own true number.
#[derive(Debug)]
struct Delivery {
    first: u64,
    numbers: Vec<u64>,
    age_s: f64,
    true_age_s: f64,
    margin_s: f64,
    at_s: f64,
}

struct Bench {
    clock: SampleClock,
    true_rate_hz: f64,
    per_packet: u64,
    deliveries: Vec<Delivery>,
    warnings: Vec<String>,
}

impl Bench {
    fn new(format: Format, true_rate_hz: f64) -> Self {
        let per_packet = if format.stream == Stream::Raw { 2 } else { 1 };
        Self { clock: SampleClock::new(format), true_rate_hz, per_packet, deliveries: vec![], warnings: vec![] }
    }

    fn raw() -> Self {
        Self::new(Format::MYO_RAW, 200.0)
    }

    fn measured_s(&self, packet: u64) -> f64 {
        1.0 + ((packet + 1) * self.per_packet) as f64 / self.true_rate_hz
    }

    fn arrive(&mut self, packet: u64, at_s: f64) {
        let samples = (0..self.per_packet).map(|place| [(packet * self.per_packet + place) as f32; 8]).collect();
        let slot = (self.per_packet == 2).then_some((packet + 3) as u8 % 4);
        self.clock.handle_packet(Duration::from_secs_f64(at_s), Packet { slot, samples });
        self.collect(at_s);
    }

    fn collect(&mut self, at_s: f64) {
        for event in self.clock.poll_events(Duration::from_secs_f64(at_s)) {
            match event {
                ArmbandEvent::Samples { first, samples, age } => {
                    let numbers: Vec<u64> = samples.iter().map(|sample| sample[0] as u64).collect();
                    let true_age_s = at_s - self.measured_s(numbers.last().unwrap() / self.per_packet);
                    let margin_s = self.clock.age_margin().as_secs_f64();
                    self.deliveries.push(Delivery {
                        first,
                        numbers,
                        age_s: age.as_secs_f64(),
                        true_age_s,
                        margin_s,
                        at_s,
                    });
                }
                ArmbandEvent::Warning(warning) => self.warnings.push(warning),
                other => panic!("{other:?}"),
            }
        }
    }

    /// Each packet arrives when `arrival` says, given when it was measured.
    fn send(&mut self, packets: impl IntoIterator<Item = u64>, mut arrival: impl FnMut(f64) -> f64) {
        packets.into_iter().for_each(|packet| self.arrive(packet, arrival(self.measured_s(packet))));
    }

    /// Each sample's index and true number.
    fn indexed(&self) -> impl Iterator<Item = (u64, u64)> {
        self.deliveries.iter().flat_map(|delivery| (delivery.first..).zip(delivery.numbers.iter().copied()))
    }

    fn assert_placed_exactly(&self, count: usize) {
        assert_eq!(self.indexed().find(|(index, number)| index != number), None);
        assert_eq!(self.indexed().count(), count);
    }

    fn worst_age_error_s(&self, skipping: usize) -> f64 {
        self.deliveries[skipping..].iter().map(|it| (it.age_s - it.true_age_s).abs()).fold(0.0, f64::max)
    }
}

/// A link that delivers at connection events `interval_s` apart.
fn every(interval_s: f64) -> impl Fn(f64) -> f64 {
    move |measured_s| (measured_s / interval_s).ceil() * interval_s
}

#[test]
fn bursts_of_one_to_six_packets_give_the_same_samples_as_even_delivery() {
    let (mut bench, mut rng, mut next) = (Bench::raw(), ChaCha8Rng::seed_from_u64(1), 0);
    while next < 6000 {
        let end = (next + rng.random_range(1..=6)).min(6000);
        let at_s = bench.measured_s(end - 1);
        bench.send(next..end, |_| at_s);
        next = end;
    }
    bench.assert_placed_exactly(12_000);
    assert!(bench.worst_age_error_s(10) < 0.002 && bench.warnings.is_empty());
}

#[test]
fn a_loss_of_any_length_becomes_a_gap_in_the_right_place() {
    for interval_s in [0.0075, 0.015, 0.03, 0.06] {
        for lost in (1..=24).chain([80, 95]) {
            let mut bench = Bench::raw();
            bench.send((0..101).chain(101 + lost..401 + lost), every(interval_s));
            bench.clock.handle_interruption();
            bench.collect(10.0);
            let misplaced = bench.indexed().filter(|(index, number)| index != number).count();
            // Within one bunch, nothing shows where four packets went missing.
            let bunch = if interval_s < 0.02 { 0 } else { (200.0 * interval_s) as usize };
            assert!(misplaced <= bunch, "{misplaced} misplaced after {lost} lost, at {interval_s} s");
            assert_eq!(bench.indexed().count(), 802);
        }
    }
}

#[test]
fn a_swapped_pair_is_put_back_and_is_no_loss() {
    let mut bench = Bench::raw();
    for (place, packet) in (0..).zip([0, 1, 3, 2, 4, 6, 5, 8, 7, 9]) {
        bench.arrive(packet, bench.measured_s(packet.max(place)));
    }
    bench.assert_placed_exactly(20);
}

#[test]
fn a_backlog_is_delivered_whole_with_its_true_age() {
    for speed_up in [1.3, 3.0, 1000.0] {
        let mut bench = Bench::raw();
        bench.send(0..100, |measured_s| measured_s);
        bench.send(100..600, |measured_s| measured_s.max(2.9 + (measured_s - 2.0) / speed_up));
        bench.assert_placed_exactly(1200);
        assert!(bench.worst_age_error_s(0) < 0.03, "{speed_up}: {}", bench.worst_age_error_s(0));
    }
}

#[test]
fn a_queue_that_keeps_growing_is_not_passed_off_as_fresh() {
    for share in [0.5, 0.8] {
        let mut bench = Bench::raw();
        bench.send(0..3000, |measured_s| measured_s / share);
        let first_s = bench.deliveries[0].true_age_s;
        let old: Vec<_> = bench.deliveries.iter().filter(|delivery| delivery.true_age_s - first_s > 0.5).collect();
        assert!(old.len() > 100);
        assert!(old.iter().all(|delivery| delivery.age_s > 0.25), "{share}: {:?}", old[0]);
    }
}

#[test]
fn ninety_minutes_of_drift_make_no_gap_and_leave_ages_true() {
    let (raw, rectified) = (Format::MYO_RAW, Format::MYO_ENVELOPE);
    for (format, true_rate_hz) in [(raw, 199.5), (raw, 200.5), (rectified, 49.7), (rectified, 50.2)] {
        let (mut bench, mut rng) = (Bench::new(format, true_rate_hz), ChaCha8Rng::seed_from_u64(2));
        let packets = (5400.0 * true_rate_hz) as u64 / bench.per_packet;
        bench.send(0..packets, |measured_s| every(0.0075)(measured_s) + rng.random_range(0.0..0.002));
        bench.assert_placed_exactly((packets * bench.per_packet) as usize);
        println!("{true_rate_hz} Hz: worst age error {:.4} s", bench.worst_age_error_s(0));
        assert!(bench.worst_age_error_s(0) < 0.01);
    }
}

#[test]
fn drift_on_a_slow_link_makes_no_gap_either() {
    for (format, true_rate_hz) in [(Format::MYO_RAW, 199.5), (Format::MYO_ENVELOPE, 49.7)] {
        for interval_s in [0.015, 0.03, 0.045, 0.06] {
            let mut bench = Bench::new(format, true_rate_hz);
            bench.send(0..30_000, every(interval_s));
            assert_eq!(bench.indexed().find(|(index, number)| index != number), None, "at {interval_s} s");
            assert!(bench.worst_age_error_s(10) < 0.025, "{} at {interval_s} s", bench.worst_age_error_s(10));
        }
    }
}

#[test]
fn cues_stay_aligned_through_ninety_minutes_of_drift_loss_and_reconnects() {
    let (mut bench, mut rng) = (Bench::new(Format::MYO_RAW, 199.5), ChaCha8Rng::seed_from_u64(3));
    let (mut next, mut sent) = (0, 0);
    while bench.measured_s(next) < 5400.0 {
        let run = rng.random_range(300..3000);
        bench.send(next..next + run, every(0.015));
        (next, sent) = (next + run, sent + 2 * run as usize);
        if rng.random_bool(0.05) {
            bench.clock.handle_interruption();
            next += rng.random_range(200..3000);
        } else {
            next += rng.random_range(1..60);
        }
    }
    assert_eq!(bench.indexed().count(), sent);
    assert!(bench.indexed().is_sorted_by(|a, b| a.0 < b.0));
    // A cue is placed by the newest sample's index and age, so the error of the age is the error of the cue.
    println!("worst age error {:.4} s", bench.worst_age_error_s(0));
    assert!(bench.worst_age_error_s(0) < 0.025);
    let (index, number) = bench.indexed().last().unwrap();
    assert!(index.abs_diff(number) < 200, "{index} for {number}");
}

#[test]
fn the_rectified_stream_shows_its_losses_by_the_clock_alone() {
    let mut bench = Bench::new(Format::MYO_ENVELOPE, 50.0);
    bench.send((0..100).chain(102..300).chain(325..500), every(0.0075));
    bench.assert_placed_exactly(473);
}

#[test]
fn a_half_rate_stream_raises_one_warning_until_it_recovers() {
    let mut bench = Bench::raw();
    bench.send((0..2000).step_by(2), every(0.0075));
    assert!(
        matches!(&bench.warnings[..], [warning] if warning.contains("only 100 of its 200")),
        "{:?}",
        bench.warnings
    );
    bench.send((2000..3500).chain((3500..5000).filter(|packet| packet % 8 < 4)), every(0.0075));
    assert_eq!(bench.warnings.len(), 2);
}

#[test]
fn with_a_third_of_the_packets_lost_five_seconds_span_five_seconds_of_the_sample_clock() {
    for (seed, interval_s) in (0..).zip([0.0075, 0.015, 0.03].repeat(3)) {
        let (mut bench, mut rng) = (Bench::raw(), ChaCha8Rng::seed_from_u64(seed));
        // They go one at a time, in pairs, or in fours, which only the clock can see.
        let runs = (0..30_000).collect::<Vec<u64>>();
        let kept = runs.chunks(1 << (seed / 3)).filter(|_| rng.random_bool(2.0 / 3.0));
        bench.send(kept.flatten().copied(), every(interval_s));
        // A cue is placed at the newest sample, plus the time since that was measured.
        let worst_span_error_s = |age_s: fn(&Delivery) -> f64| {
            let place_s = |cue_s: f64| {
                let newest = &bench.deliveries[bench.deliveries.partition_point(|it| it.at_s <= cue_s) - 1];
                (newest.first + newest.numbers.len() as u64) as f64 / 200.0 + age_s(newest) + cue_s - newest.at_s
            };
            (20..2900)
                .map(|tenth| f64::from(tenth) / 10.0)
                .map(|at_s| (place_s(at_s + 5.0) - place_s(at_s) - 5.0).abs())
                .fold(0.0, f64::max)
        };
        let (with_margin, without) =
            (worst_span_error_s(|it| it.age_s), worst_span_error_s(|it| it.age_s - it.margin_s));
        println!("{interval_s} s: worst error {without:.3} s, and {with_margin:.3} s with the margin");
        assert!(without < 0.05, "{without} at {interval_s} s");
    }
}
