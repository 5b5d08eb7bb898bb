//! How soon a 90-minute session opens for review, and how fast its timeline pans.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use regrasp_clinic::{Classifier, Clinic, Conduct, Operator, Recipe, SessionRequest};

/// A model decides and the motor moves for nearly all of it, which is the most that 90 minutes can hold.
const PROTOCOL: &str = r#"format = 1
name = "ninety minutes"
cue_s = 5
round = ["open", "relax", "close", "relax"]
[[stage]]
title = "All of it"
minutes = 90
steps = [
  { kind = "signal_check" },
  { kind = "record", purpose = "support" },
  { kind = "personalise" },
  { kind = "record", purpose = "check", rounds = 12 },
  { kind = "record", purpose = "check", rounds = 12, arm = "off_table" },
  { kind = "live", seconds = 1630 },
  { kind = "live", seconds = 1630 },
  { kind = "live", seconds = 1630 },
]"#;
const OPENINGS: usize = 7;
/// About as many as the window asks for.
const COLUMNS: f64 = 1500.0;
const PLACES: u32 = 40;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let (store, protocol) = (folder.path().join("store.db"), folder.path().join("protocol.toml"));
    std::fs::write(&protocol, PROTOCOL)?;
    let request = SessionRequest {
        recipe: Recipe { classifier: Classifier::Lda, ..Recipe::default() },
        ..SessionRequest::practice("DEMO".parse()?, protocol.display().to_string())
    };
    let operator = Operator::Terminal { arm: true, reason: Some("A benchmark.".into()) };
    let clinic = Clinic::open(Some(&store)).await?;
    let session = clinic.start(request, Conduct { operator, speed: Some("1000000".parse()?) }, Arc::default()).await?;
    let stored = session.finished().await?;
    clinic.close().await;
    let megabytes = std::fs::metadata(&store)?.len() as f64 / 1e6;
    println!("A session of {:.1} minutes: {} samples, {megabytes:.0} MB", stored.duration_s / 60.0, stored.samples);

    let mut openings = Vec::new();
    for _ in 0..OPENINGS {
        let started = Instant::now();
        let clinic = Clinic::open(Some(&store)).await?;
        let (review, timeline) = (clinic.review(stored.id).await?, clinic.timeline(stored.id).await?);
        let whole = timeline.trace(0.0, review.length_s, column_s(review.length_s)).await?;
        std::hint::black_box(serde_json::to_vec(&(review, whole))?);
        openings.push(started.elapsed().as_secs_f64());
        clinic.close().await;
    }
    print_times("Open, measure and summarise", openings);

    let clinic = Clinic::open(Some(&store)).await?;
    let timeline = clinic.timeline(stored.id).await?;
    for width_s in [1800.0, 120.0, 60.0, 5.0] {
        let mut pans = Vec::new();
        for place in 0..PLACES {
            let (from_s, started) =
                ((stored.duration_s - width_s) * f64::from(place) / f64::from(PLACES), Instant::now());
            std::hint::black_box(serde_json::to_vec(
                &timeline.trace(from_s, from_s + width_s, column_s(width_s)).await?,
            )?);
            pans.push(started.elapsed().as_secs_f64());
        }
        print_times(&format!("Fetch a view of {width_s} s"), pans);
    }
    clinic.close().await;
    Ok(())
}

/// A power of two of samples, as the window chooses.
fn column_s(width_s: f64) -> f64 {
    (width_s * 200.0 / COLUMNS).log2().ceil().max(0.0).exp2() / 200.0
}

fn print_times(what: &str, mut times_s: Vec<f64>) {
    times_s.sort_by(f64::total_cmp);
    let (median, worst) = (times_s[times_s.len() / 2], times_s[times_s.len() - 1]);
    println!("{what:32} median {:6.1} ms, worst {:6.1} ms", 1e3 * median, 1e3 * worst);
}
