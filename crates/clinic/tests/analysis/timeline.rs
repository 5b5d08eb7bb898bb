//! The timeline shows the samples truly at every zoom.

use std::ops::Range;
use std::sync::Arc;

use regrasp_clinic::{Recipe, ReviewError};
use regrasp_learn::Unwatched;

use crate::fixture::Fixture;

const SAMPLES: u64 = 5003;
const LOST: Range<u64> = 2000..2300;

fn value(index: u64, channel: u64) -> f32 {
    ((index * index * 7 + channel * 131 + index * channel) % 251) as f32 - 125.0
}

fn table(channels: u64) -> String {
    let names: String = (0..channels).map(|channel| format!(",emg{channel}")).collect();
    let row = |index| {
        let values: String = (0..channels).map(|channel| format!(",{}", value(index, channel))).collect();
        format!("{}{values}\n", index as f64 / 200.0)
    };
    format!("time_s{names}\n{}", (0..SAMPLES).filter(|index| !LOST.contains(index)).map(row).collect::<String>())
}

#[tokio::test]
async fn each_column_holds_the_extremes_of_its_samples_whether_from_the_summary_or_not() {
    for channels in [8, 3] {
        let fixture = Fixture::new().await;
        let timeline = fixture.clinic.timeline(fixture.import(table(channels)).await).await.unwrap();
        for step in [1, 7, 16, 48, 100, 1024, 8192] {
            let trace = timeline.trace(3.33, 99.0, step as f64 / 200.0).await.unwrap();
            let starts: Vec<u64> = (666 / step * step..SAMPLES).step_by(step as usize).collect();
            assert_eq!(
                (trace.start_s, trace.lost.len(), trace.low.len()),
                (starts[0] as f64 / 200.0, starts.len(), channels as usize)
            );
            for (column, start) in starts.into_iter().enumerate() {
                let indices = start..SAMPLES.min(start + step);
                assert_eq!(trace.lost[column], indices.clone().any(|index| LOST.contains(&index)));
                for (channel, (low, high)) in (0..).zip(trace.low.iter().zip(&trace.high)) {
                    let values =
                        || indices.clone().filter(|index| !LOST.contains(index)).map(|index| value(index, channel));
                    assert_eq!((low[column], high[column]), (values().reduce(f32::min), values().reduce(f32::max)));
                }
            }
        }
    }
}

#[tokio::test]
async fn a_view_that_makes_no_sense_gives_few_columns_or_none() {
    let fixture = Fixture::new().await;
    let timeline = fixture.clinic.timeline(fixture.import(table(8)).await).await.unwrap();
    for (from_s, to_s, step_s) in
        [(9.0, 3.0, 0.1), (1e300, f64::INFINITY, 0.08), (f64::NAN, f64::NAN, f64::NAN), (-5.0, 9.0, 1e300)]
    {
        assert!(timeline.trace(from_s, to_s, step_s).await.unwrap().lost.len() <= 1);
    }
}

#[tokio::test]
async fn a_session_that_no_model_can_use_says_why() {
    let fixture = Fixture::new().await;
    let (uncued, narrow) = (fixture.import(table(8)).await, fixture.import(table(3)).await);
    let compare = async |id| fixture.clinic.compare(id, Recipe::default(), Arc::new(Unwatched)).await;
    assert!(matches!(compare(uncued).await, Err(ReviewError::NoSupportSet(_))));
    assert!(matches!(compare(narrow).await, Err(ReviewError::NotEightChannels { channels: 3, .. })));
    assert!(matches!(fixture.clinic.verify(uncued, Arc::new(Unwatched)).await, Err(ReviewError::NoDecisions(_))));
}
