//! What `regrasp_signal` exported in 0.1.0.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use regrasp_signal::{
    Answer, CHANNELS, ChannelState, Contact, ContactMonitor, Cue, Envelope, FRAME_RATE_HZ, Format, Frame, Hand, Intent,
    LabelledFrames, Measures, Patterns, Recording, Sample, Spectrum, Stream, measure, signed_rank_p, wilson_interval,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use strum::ParseError;

fn constants_and_aliases() {
    let _: usize = CHANNELS;
    let _: f64 = FRAME_RATE_HZ;
    let _: fn(Frame) -> [f32; 8] = |same| same;
    let _: fn(Sample) -> [f32; 8] = |same| same;
}

fn functions() {
    let _: fn(Format, &[Cue], &[Answer]) -> Measures = measure;
    let _: fn(&[f64]) -> f64 = signed_rank_p;
    let _: fn(f64, f64, f64) -> (f64, f64) = wilson_interval;
}

fn answer(value: &Answer) {
    implements!(Answer: Copy + Debug + Eq + Send + Sync);
    let _: u64 = value.sample;
    let _: Intent = value.intent;
    let _: Hand = value.hand;
}

fn channel_state() {
    implements!(ChannelState: Copy + Debug + Default + Eq + Send + Serialize + Sync);
    let _ = [ChannelState::Good, ChannelState::Flat, ChannelState::Railing];
}

fn contact(value: &Contact) {
    implements!(Contact: Copy + Debug + Default + Eq + Send + Sync);
    let _: [ChannelState; 8] = value.0;
    let _: fn(&Contact) -> bool = Contact::is_off_arm;
    let _: fn(&Contact) -> bool = Contact::is_railing;
    let _: fn(&Contact) -> bool = Contact::is_good;
}

fn contact_monitor() {
    implements!(ContactMonitor: Clone + Debug + Send + Sync);
    let _: fn(Format) -> ContactMonitor = ContactMonitor::new;
    let _: fn(&mut ContactMonitor, &Sample) = ContactMonitor::push;
    let _: fn(&ContactMonitor) -> Option<Contact> = ContactMonitor::contact;
}

fn cue(value: &Cue) {
    implements!(Cue: Copy + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: u64 = value.start;
    let _: u64 = value.end;
    let _: Intent = value.intent;
    let _: fn(&[Cue], u64) -> Option<Intent> = Cue::intent_at;
    fn from_labels(labels: impl IntoIterator<Item = Option<Intent>>) -> Vec<Cue> {
        Cue::from_labels(labels)
    }
}

fn envelope() {
    implements!(Envelope: Clone + Debug + Send + Sync);
    let _: fn(Format) -> Envelope = Envelope::new;
    fn push(this: &mut Envelope, sample: &Sample) -> impl Iterator<Item = Frame> {
        Envelope::push(this, sample)
    }
}

fn format(value: &Format) {
    implements!(Format: Copy + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: Stream = value.stream;
    let _: f64 = value.rate_hz;
    let _: Format = Format::MYO_RAW;
    let _: Format = Format::MYO_ENVELOPE;
    let _: fn(Format, u64) -> f64 = Format::seconds;
    let _: fn(Format, f64) -> u64 = Format::samples;
}

fn hand() {
    implements!(&'static str: From<&'static Hand> + From<Hand>);
    implements!(Hand: Copy + Debug + Default + DeserializeOwned + Display);
    implements!(Hand: Eq + FromStr<Err = ParseError> + Send + Serialize);
    implements!(Hand: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Hand::Closed, Hand::Open];
}

fn intent() {
    implements!(&'static str: From<&'static Intent> + From<Intent>);
    implements!(Intent: Copy + Debug + DeserializeOwned + Display + Eq);
    implements!(Intent: FromStr<Err = ParseError> + Hash + Send + Serialize);
    implements!(Intent: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Intent::Relax, Intent::Open, Intent::Close];
    let _: [Intent; 3] = Intent::ALL;
    let _: fn(Intent) -> usize = Intent::index;
    let _: fn(Intent) -> Option<Hand> = Intent::hand;
}

fn labelled_frames(value: &LabelledFrames) {
    implements!(LabelledFrames: Clone + Debug + From<&'static Recording> + PartialEq + Send + Sync);
    let _: Stream = value.stream;
    let _: Vec<Frame> = value.frames;
    let _: Vec<Option<Intent>> = value.labels;
}

fn measures(value: &Measures) {
    implements!(Measures: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: f64 = value.accuracy;
    let _: u32 = value.movement_cues;
    let _: u32 = value.clean_cues;
    let _: u32 = value.wrong_moves;
    let _: Vec<f64> = value.delays_s;
    let _: f64 = value.duration_s;
    let _: fn(&Measures) -> Option<f64> = Measures::median_delay_s;
}

fn patterns() {
    implements!(Patterns: Clone + Debug + PartialEq + Send + Sync);
    let _: fn(&LabelledFrames) -> Option<Patterns> = Patterns::of;
    let _: fn(&Patterns, Intent) -> Frame = Patterns::level;
    let _: fn(&Patterns, Intent, Intent) -> f32 = Patterns::separation;
}

fn recording(value: &Recording) {
    implements!(LabelledFrames: From<&'static Recording>);
    implements!(Recording: Clone + Debug + PartialEq + Send + Sync);
    let _: Format = value.format;
    let _: Vec<Sample> = value.samples;
    let _: Vec<f64> = value.times_s;
    let _: Vec<Cue> = value.cues;
    let _: fn(Format, Vec<Sample>, Vec<Cue>) -> Recording = Recording::evenly_timed;
    let _: fn(Format, &[(u64, Sample)], &[Cue]) -> Recording = Recording::closed_up;
}

fn spectrum(value: &Spectrum) {
    implements!(Spectrum: Clone + Debug + PartialEq + Send + Sync);
    let _: Vec<f64> = value.frequencies_hz;
    let _: Vec<f64> = value.power;
    let _: fn(&Spectrum) -> Vec<f64> = Spectrum::decibels;
    fn welch(signals: impl IntoIterator<Item: AsRef<[f32]>>, rate_hz: f64, segment: usize) -> Spectrum {
        Spectrum::welch(signals, rate_hz, segment)
    }
}

fn stream() {
    implements!(&'static str: From<&'static Stream> + From<Stream>);
    implements!(Stream: Copy + Debug + DeserializeOwned + Display + Eq);
    implements!(Stream: FromStr<Err = ParseError> + Send + Serialize);
    implements!(Stream: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Stream::Raw, Stream::Envelope];
}
