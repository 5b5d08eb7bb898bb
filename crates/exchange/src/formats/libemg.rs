//! A LibEMG folder: a file for each repetition of each class, joined into one recording.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use regrasp_signal::Cue;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::delimited;
use crate::error::{Problem, listed, short_cause};
use crate::input::{bytes, text};
use crate::options::ReadOptions;
use crate::options::cue_codes::intent_of_name;
use crate::preview::TablePreview;
use crate::table::{SampleTable, UnknownCues, check_size};

const METADATA: &str = "metadata.json";
/// What later versions write in its place.
const COLLECTION_DETAILS: &str = "collection_details.json";
const LARGEST_METADATA_BYTES: u64 = 16 << 20;

/// One repetition of one class.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ClassFile {
    repetition: u32,
    class: u32,
    /// Without any `.gz`.
    name: String,
    path: PathBuf,
}

impl ClassFile {
    /// The file at `path`, if it is named like `R_0_C_2.csv` or `C_2_R_0_emg.csv`.
    fn at(path: PathBuf) -> Option<Self> {
        let name = path.file_name()?.to_str()?.trim_end_matches(".gz").to_owned();
        let lower = name.to_lowercase();
        let words: Vec<&str> = lower.strip_suffix(".csv")?.trim_end_matches("_emg").split('_').collect();
        let (["r", repetition, "c", class] | ["c", class, "r", repetition]) = words[..] else { return None };
        Some(Self { repetition: repetition.parse().ok()?, class: class.parse().ok()?, name, path })
    }

    fn read(&self, options: &ReadOptions, preview: &mut TablePreview) -> Result<SampleTable, Problem> {
        delimited::read(bytes::open(&self.path, bytes::RECORDING_LIMIT_BYTES)?, options, preview)
    }
}

pub(crate) fn read(folder: &Path, options: &ReadOptions, preview: &mut TablePreview) -> Result<SampleTable, Problem> {
    let files = class_files(folder)?;
    let classes_by_file = classes_by_file(folder)?;
    let classes_by_number = classes_by_number(folder)?;
    let mut joined: Option<SampleTable> = None;
    let mut cues = Vec::new();
    let mut unknown_classes = Vec::new();
    for file in &files {
        let mut table = file.read(options, preview).map_err(|problem| problem.inside(&file.name))?;
        let start = joined.as_ref().map_or(0, SampleTable::row_count);
        let end = start + table.row_count();
        check_size(end, table.channels)?;

        let number = file.class.to_string();
        let class = classes_by_file.get(&file.name).or(classes_by_number.get(&number)).unwrap_or(&number);
        let intent = |name: &str| intent_of_name(name, options.cue_codes());
        match intent(class).or(intent(&number)) {
            Some(intent) => cues.push(Cue { start: start as u64, end: end as u64, intent }),
            None => unknown_classes.push(class.clone()),
        }
        // Every file has the same notes on its layout, but skipped lines are its own.
        table.notes.retain(|note| joined.is_none() || note.contains("line"));
        table.notes.iter_mut().for_each(|note| *note = format!("{}: {note}", file.name));
        match &mut joined {
            None => joined = Some(SampleTable { timestamps: None, labels: None, ..table }),
            Some(joined) => append(joined, table).map_err(|problem| problem.inside(&file.name))?,
        }
    }

    let mut table = joined.ok_or(Problem::Folder)?;
    let count = files.len();
    table.notes.push(format!("{count} files are joined in order of repetition and class, with no time between"));
    let unknown_classes: Vec<&str> = unknown_classes.iter().map(String::as_str).collect();
    if cues.is_empty() {
        table.cues = Err(UnknownCues::in_classes(unknown_classes));
        return Ok(table);
    }
    if !unknown_classes.is_empty() {
        table.notes.push(format!("classes left without a cue: {}", listed(unknown_classes)));
    }
    table.cues = Ok(cues);
    Ok(table)
}

fn append(joined: &mut SampleTable, mut table: SampleTable) -> Result<(), Problem> {
    if joined.channels != table.channels {
        return Err(Problem::OtherChannels(table.channels, joined.channels));
    }
    joined.values.append(&mut table.values);
    joined.lines.append(&mut table.lines);
    joined.notes.append(&mut table.notes);
    joined.metadata.artificial_origin = joined.metadata.artificial_origin.or(table.metadata.artificial_origin);
    Ok(())
}

/// In the order in which they are joined.
fn class_files(folder: &Path) -> Result<Vec<ClassFile>, Problem> {
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        files.extend(ClassFile::at(entry?.path()));
    }
    files.sort();
    // A file and its gzipped copy count once.
    files.dedup_by(|one, other| one.name == other.name);
    if files.is_empty() { Err(Problem::Folder) } else { Ok(files) }
}

/// The class of each file by the file's name. The metadata gives the paths that they had when they were recorded.
fn classes_by_file(folder: &Path) -> Result<HashMap<String, String>, Problem> {
    let entries: HashMap<String, Value> = read_json(folder, METADATA)?;
    let class = |(path, entry): (&String, &Value)| {
        Some((path.rsplit(['/', '\\']).next()?.to_owned(), entry.get("class_name")?.as_str()?.to_owned()))
    };
    Ok(entries.iter().filter_map(class).collect())
}

/// The name of each class by its number.
fn classes_by_number(folder: &Path) -> Result<HashMap<String, String>, Problem> {
    #[derive(Default, Deserialize)]
    #[serde(default)]
    struct Details {
        class_map: HashMap<String, String>,
    }
    Ok(read_json::<Details>(folder, COLLECTION_DETAILS)?.class_map)
}

/// Reads a file of the folder, gzipped or not. One that is missing is taken as empty.
fn read_json<T: DeserializeOwned + Default>(folder: &Path, name: &str) -> Result<T, Problem> {
    let paths = [folder.join(name), folder.join(format!("{name}.gz"))];
    let Some(path) = paths.iter().find(|path| path.is_file()) else { return Ok(T::default()) };
    let read = || {
        let json = text::whole_text(bytes::open(path, LARGEST_METADATA_BYTES)?)?;
        serde_json::from_str(&json).map_err(|error| Problem::Malformed("file", short_cause(error)))
    };
    read().map_err(|problem| problem.inside(name))
}
