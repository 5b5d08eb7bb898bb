//! A LibEMG folder: a file for each repetition of each class, joined into one recording.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use regrasp_signal::Cue;
use serde_json::Value;

use crate::error::{Problem, json_fault};
use crate::formats::delimited;
use crate::infer::cues::{intent_of_name, listed};
use crate::input::bytes;
use crate::input::text;
use crate::table::{Table, check_size};
use crate::{ReadOptions, TablePreview};

const METADATA: &str = "metadata.json";
const LARGEST_METADATA_BYTES: u64 = 16 << 20;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Clip {
    repetition: u32,
    class: u32,
    /// Without any `.gz`.
    name: String,
    path: PathBuf,
}

pub(crate) fn read(folder: &Path, options: &ReadOptions, preview: &mut TablePreview) -> Result<Table, Problem> {
    let clips = clips(folder)?;
    let class_names = class_names(folder).map_err(|problem| Problem::Inside(METADATA.into(), problem.into()))?;
    let (mut joined, mut cues, mut unknown) = (None::<Table>, Vec::new(), Vec::new());
    for clip in &clips {
        let inside = |problem: Problem| Problem::Inside(clip.name.clone(), problem.into());
        let source = bytes::open(&clip.path, bytes::RECORDING_LIMIT_BYTES).map_err(inside)?;
        let mut table = delimited::read_text(source, options, preview).map_err(inside)?;
        let start = joined.as_ref().map_or(0, |joined| joined.lines.len());
        let end = start + table.lines.len();
        check_size(end, table.channels)?;

        let number = clip.class.to_string();
        let class = class_names.get(&clip.name).unwrap_or(&number);
        let intent = |name: &str| intent_of_name(name, options.cue_codes());
        match intent(class).or(intent(&number)) {
            Some(intent) => cues.push(Cue { start: start as u64, end: end as u64, intent }),
            None => unknown.push(class.clone()),
        }
        // Every clip has the same notes on its layout, but skipped lines are its own.
        table.notes.retain(|note| joined.is_none() || note.contains("line"));
        table.notes.iter_mut().for_each(|note| *note = format!("{}: {note}", clip.name));
        match &mut joined {
            None => joined = Some(Table { stamps: None, labels: None, ..table }),
            Some(joined) if joined.channels != table.channels => {
                return Err(inside(Problem::OtherChannels(table.channels, joined.channels)));
            }
            Some(joined) => {
                joined.values.append(&mut table.values);
                joined.lines.append(&mut table.lines);
                joined.notes.append(&mut table.notes);
                joined.declared.mark = joined.declared.mark.or(table.declared.mark);
            }
        }
    }

    let mut table = joined.ok_or(Problem::Folder)?;
    table
        .notes
        .push(format!("{} files are joined in order of repetition and class, with no time between", clips.len()));
    let classes = listed(unknown.iter().map(String::as_str));
    if cues.is_empty() {
        table.cues = Err(format!(
            "no cues are read: the classes are {classes}, whose meaning is not known. \
             Give it like --cues relax=2,open=1,close=0"
        ));
    } else {
        table.notes.extend((!unknown.is_empty()).then(|| format!("classes left without a cue: {classes}")));
        table.cues = Ok(cues);
    }
    Ok(table)
}

fn clips(folder: &Path) -> Result<Vec<Clip>, Problem> {
    let mut clips = Vec::new();
    for entry in folder.read_dir()? {
        clips.extend(clip(entry?.path()));
    }
    clips.sort();
    // A file and its gzipped copy are one clip.
    clips.dedup_by(|one, other| one.name == other.name);
    if clips.is_empty() { Err(Problem::Folder) } else { Ok(clips) }
}

fn clip(path: PathBuf) -> Option<Clip> {
    let name = path.file_name()?.to_str()?.trim_end_matches(".gz").to_owned();
    let words: Vec<&str> = name.strip_suffix(".csv")?.trim_end_matches("_emg").split('_').collect();
    let (["R", repetition, "C", class] | ["C", class, "R", repetition]) = words[..] else { return None };
    Some(Clip { repetition: repetition.parse().ok()?, class: class.parse().ok()?, name, path })
}

/// The class of each file by the file's name. The metadata gives the paths that they had when they were recorded.
fn class_names(folder: &Path) -> Result<HashMap<String, String>, Problem> {
    let paths = [folder.join(METADATA), folder.join(format!("{METADATA}.gz"))];
    let Some(path) = paths.iter().find(|path| path.is_file()) else { return Ok(HashMap::new()) };
    let json = text::whole_text(bytes::open(path, LARGEST_METADATA_BYTES)?)?;
    let entries: HashMap<String, Value> =
        serde_json::from_str(&json).map_err(|error| Problem::Malformed("file", json_fault(&error)))?;
    let class = |(path, entry): (&String, &Value)| {
        Some((path.rsplit(['/', '\\']).next()?.to_owned(), entry.get("class_name")?.as_str()?.to_owned()))
    };
    Ok(entries.iter().filter_map(class).collect())
}
