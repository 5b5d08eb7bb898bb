//! Moments in a session, as they are typed and printed.

/// Reads seconds, or minutes and seconds as the window shows them.
pub(super) fn parse(text: &str) -> Result<f64, &'static str> {
    let (minutes, seconds) = text.split_once(':').unwrap_or(("0", text));
    let parts = minutes.parse::<u32>().ok().zip(seconds.parse::<f64>().ok());
    let parts = parts.filter(|(_, seconds)| (0.0..1e9).contains(seconds));
    parts.map(|(minutes, seconds)| 60.0 * f64::from(minutes) + seconds).ok_or("write a time as 83.5 or as 1:23.5")
}

pub(super) fn show(time_s: f64) -> String {
    let hundredths = (time_s * 100.0).round() as u64;
    format!("{}:{:02}.{:02}", hundredths / 6000, hundredths / 100 % 60, hundredths % 100)
}
