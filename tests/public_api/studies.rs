//! What `regrasp_studies` exported in 0.1.0.

use std::fmt::{Debug, Display};
use std::io;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use regrasp_exchange::{Document, ExportError, ReadError, SessionRecord};
use regrasp_learn::LearnError;
use regrasp_learn::metaemg::Initialisation;
use regrasp_studies::{
    DataSummary, Effect, Input, Order, Outcome, Plan, Size, Source, Study, StudyError, Synthetic, Watcher, meta_train,
    train_combined,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use strum::{ParseError, VariantArray, VariantNames};

fn functions() {
    let _: fn(&Source, &Plan, &dyn Watcher) -> Result<Initialisation, StudyError> = meta_train;
    let _: fn(&Source, &Plan, &dyn Watcher) -> Result<Vec<u8>, StudyError> = train_combined;
}

fn data_summary(value: &DataSummary) {
    implements!(DataSummary: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: String = value.sha256;
    let _: usize = value.recordings;
    let _: bool = value.simulated;
    let _: Vec<String> = value.notes;
}

fn effect(value: &Effect) {
    implements!(Effect: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: String = value.name;
    let _: Option<f64> = value.measured;
    let _: Option<f64> = value.paper;
    let _: Option<f64> = value.p_value;
}

fn input() {
    implements!(Input: Clone + Debug + Send + Sync);
    let _: fn(PathBuf) -> Input = Input::File;
    let _: fn(Box<SessionRecord>) -> Input = Input::Session;
}

fn order(value: &Order) {
    implements!(Order: Clone + Debug + Send + Sync);
    if let Order::More { like, seconds, .. } = value {
        let _: (&Input, &f64) = (like, seconds);
    }
    if let Order::Combined { singles, others, .. } = value {
        let _: (&Input, &Option<Source>) = (singles, others);
    }
    if let Order::FromAngles { angles, paired, .. } = value {
        let _: (&Input, &Input) = (angles, paired);
    }
    let _: fn(&Order, &Plan, &dyn Watcher) -> Result<Synthetic, StudyError> = Order::make;
}

fn outcome(value: &Outcome) {
    implements!(Outcome: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: Study = value.study;
    let _: DataSummary = value.data;
    let _: f64 = value.seconds;
    let _: Vec<Effect> = value.effects;
    let _: serde_json::Value = value.results;
    let _: Document = value.report;
    let _: &str = Outcome::FILE_NAME;
    let _: &str = Outcome::REPORT_NAME;
    let _: fn(&Path) -> Result<Outcome, StudyError> = Outcome::read;
}

fn plan(value: &Plan) {
    implements!(Plan: Clone + Debug + Default + Eq + Send + Sync);
    let _: Size = value.size;
    let _: String = value.changes;
    let _: u64 = value.seed;
}

fn size() {
    implements!(Size: Copy + Debug + Default + DeserializeOwned + Display + Eq);
    implements!(Size: FromStr<Err = ParseError> + Send + Serialize + Sync);
    implements!(Size: TryFrom<&'static str, Error = ParseError> + VariantNames);
    let _ = [Size::Tiny, Size::Default, Size::Paper];
}

fn source() {
    implements!(Source: Clone + Debug + Send + Sync);
    let _: fn(PathBuf) -> Source = Source::Folder;
    let _: fn(Vec<SessionRecord>) -> Source = Source::Sessions;
}

fn study() {
    implements!(Study: Copy + Debug + DeserializeOwned + Display + Eq + FromStr<Err = ParseError>);
    implements!(Study: Send + Serialize + Sync + TryFrom<&'static str, Error = ParseError>);
    implements!(Study: VariantArray + VariantNames);
    let _ = [Study::Metaemg, Study::Bird, Study::Olsson, Study::Seqemg];
    let _: fn(Study) -> &'static str = Study::title;
    let _: fn(Study) -> &'static str = Study::about;
    let _: fn(Study, &Plan) -> Result<String, StudyError> = Study::settings;
    let _: fn(Study, &Source, &Plan, &Path, &dyn Watcher) -> Result<Outcome, StudyError> = Study::run;
}

fn study_error(value: &StudyError) {
    implements!(StudyError: From<ExportError> + From<LearnError> + From<ReadError>);
    implements!(StudyError: Send + Sync + std::error::Error);
    let _ = [StudyError::Cancelled];
    let _: fn(String) -> StudyError = StudyError::Data;
    let _: fn(String) -> StudyError = StudyError::Settings;
    if let StudyError::FolderTaken { folder, found, .. } = value {
        let _: (&PathBuf, &&'static str) = (folder, found);
    }
    if let StudyError::File { path, cause, .. } = value {
        let _: (&PathBuf, &io::Error) = (path, cause);
    }
    let _: fn(ReadError) -> StudyError = StudyError::Read;
    let _: fn(ExportError) -> StudyError = StudyError::Write;
    let _: fn(LearnError) -> StudyError = StudyError::Learn;
}

fn synthetic() {
    implements!(Synthetic: Clone + Debug + PartialEq + Send + Sync);
    let _: fn(&Synthetic) -> f64 = Synthetic::seconds;
    let _: fn(&Synthetic) -> &[String] = Synthetic::notes;
    let _: fn(&Synthetic, &Path) -> Result<(), StudyError> = Synthetic::write;
}

fn watcher_trait<T: Watcher>() {
    let _: fn(&T, &str, f32) = T::progress;
    let _: fn(&T) -> bool = T::cancelled;
    let _: Option<&dyn Watcher> = None;

    // A program's own implementation needs no more than this.
    struct Own;
    impl Watcher for Own {
        fn progress(&self, _: &str, _: f32) {
            unreachable!()
        }
        fn cancelled(&self) -> bool {
            unreachable!()
        }
    }
}
