//! `regrasp pretrain`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::read::GzDecoder;
use regrasp_files::{Access, AtomicFile, write_atomically};
use regrasp_learn::{
    Classifier, CorpusMotion, CorpusSession, Parts, Pretraining, Recipe, Score, Sensitivity, Unwatched, Weights,
    evaluate, personalise_from, practice_tasks, pretrain,
};
use regrasp_signal::{CHANNELS, Envelope, Format, Intent, Sample};

use crate::Failure;
use crate::progress::Bar;

/// The corpus's motions by file number: flexion, extension, radial, ulnar, pronation, supination and fist.
const RESEMBLES: [Option<Intent>; 7] = [None, Some(Intent::Open), None, None, None, None, Some(Intent::Close)];
/// One person in this many is left out, to judge the weights on.
const HELD_OUT_EVERY: usize = 6;
const LAYOUT: &str = "give --data the folder that holds myo-readings/<person>-<session>/<motion>.csv.gz";

/// Rebuild the pretrained weights from the public corpus
///
/// Trains the generator and the classifier, then judges them on people who were left out. To ship the result, write
/// it to assets/weights and build again.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regrasp pretrain --data corpus --out assets/weights")]
pub(crate) struct Args {
    /// The folder that holds myo-readings/<person>-<session>/<motion>.csv.gz
    #[arg(long, value_name = "DIR")]
    data: PathBuf,
    /// The folder to write the weights to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Seeds every random choice
    #[arg(long, value_name = "N", default_value_t = Pretraining::default().seed)]
    seed: u64,
    /// Training steps for the generator
    #[arg(long, value_name = "N", default_value_t = Pretraining::default().generator_steps)]
    generator_steps: usize,
    /// Training steps for the classifier
    #[arg(long, value_name = "N", default_value_t = Pretraining::default().classifier_steps)]
    classifier_steps: usize,
    /// Practice tasks to judge the weights on
    #[arg(long, value_name = "N", default_value_t = 60)]
    tasks: usize,
}

pub(crate) fn run(args: Args) -> Result<(), Failure> {
    let path = args.out.join(Weights::FILE_NAME);
    let unwritable = |error: io::Error| format!("cannot write {}: {error}; choose another --out", path.display());

    let (corpus, held_out) = read_corpus(&args.data.join("myo-readings"))?;
    // Find out now, and not after the training, whether its result can be kept.
    fs::create_dir_all(&args.out).and_then(|()| AtomicFile::create(&path, Access::Umask)).map_err(unwritable)?;

    let Args { seed, generator_steps, classifier_steps, .. } = args;
    let weights = pretrain(&corpus, Pretraining { seed, generator_steps, classifier_steps }, &Bar::new())?;
    write_atomically(&path, &weights.to_bytes(), Access::Umask).map_err(unwritable)?;
    writeln!(io::stdout(), "Wrote {}, trained on {} sessions", path.display(), corpus.len())?;
    if held_out.is_empty() || args.tasks == 0 { Ok(()) } else { judge(&weights, &held_out, args.tasks) }
}

fn judge(weights: &Weights, held_out: &[CorpusSession], count: usize) -> Result<(), Failure> {
    let tasks = practice_tasks(held_out, count, 0)?;
    writeln!(io::stdout(), "On {count} simulated tasks from {} sessions of people left out:", held_out.len())?;
    for classifier in [Classifier::Transformer, Classifier::Lda] {
        let (parts, recipe) =
            (Parts { weights: Some(weights), ..Parts::default() }, Recipe { classifier, ..Recipe::default() });
        let (bar, mut measures) = (Bar::new(), Vec::new());
        for (support, query) in &tasks {
            bar.show(measures.len() as f64 / count as f64, format!("Judging {classifier}"));
            measures.push(evaluate(
                &personalise_from(parts, support, &[], recipe, &Unwatched)?,
                query,
                Sensitivity::default(),
            ));
        }
        drop(bar);
        writeln!(io::stdout(), "  {classifier:12} {}", Score::of(&measures))?;
    }
    Ok(())
}

/// The sessions to train on, and those of the people left out.
fn read_corpus(folder: &Path) -> Result<(Vec<CorpusSession>, Vec<CorpusSession>), Failure> {
    let entries = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut sessions: Vec<PathBuf> =
        entries.map_err(|error| format!("cannot read {}: {error}; {LAYOUT}", folder.display()))?;
    sessions.retain(|session| session.is_dir());
    sessions.sort();
    let person = |session: &PathBuf| Some(session.file_name()?.to_str()?.split('-').next()?.to_owned());

    let (bar, mut corpus, mut held_out) = (Bar::new(), Vec::new(), Vec::new());
    for (number, own) in (1..).zip(sessions.chunk_by(|a, b| person(a) == person(b))) {
        bar.show((corpus.len() + held_out.len()) as f64 / sessions.len() as f64, "Reading the corpus".into());
        for session in own {
            let read = |(motion, resembles)| {
                let path = session.join(format!("{motion}.csv.gz"));
                read_motion(&path, resembles)
                    .map_err(|error| format!("cannot read {}: {error}; {LAYOUT}", path.display()))
            };
            let motions = (1..).zip(RESEMBLES).map(read).collect::<Result<_, _>>()?;
            if number % HELD_OUT_EVERY == 0 { &mut held_out } else { &mut corpus }.push(CorpusSession { motions });
        }
    }
    Ok((corpus, held_out))
}

/// Reads rows of eight raw samples and the cued motion, where 0 is rest, under one line of column names.
fn read_motion(path: &Path, resembles: Option<Intent>) -> Result<CorpusMotion, Failure> {
    let text = io::read_to_string(GzDecoder::new(File::open(path)?))?;
    let mut envelope = Envelope::new(Format::MYO_RAW);
    let mut motion = CorpusMotion { resembles, frames: Vec::new(), cued: Vec::new() };
    for (number, line) in (1..).zip(text.lines()).skip(1) {
        let values: Option<Vec<i8>> = line.split(',').map(|value| value.trim().parse().ok()).collect();
        let Some([sample @ .., cue]) = values.and_then(|values| <[i8; CHANNELS + 1]>::try_from(values).ok()) else {
            return Err(format!("line {number} is not eight raw samples and a motion").into());
        };
        let sample: Sample = sample.map(f32::from);
        for frame in envelope.push(&sample) {
            motion.frames.push(frame);
            motion.cued.push(cue != 0);
        }
    }
    Ok(motion)
}

#[cfg(test)]
mod tests {
    use flate2::write::GzEncoder;

    use super::*;

    fn write_session(corpus: &Path, name: &str, rows: &str) {
        fs::create_dir(corpus.join(name)).unwrap();
        for motion in 1..=RESEMBLES.len() {
            let file = File::create(corpus.join(format!("{name}/{motion}.csv.gz"))).unwrap();
            write!(GzEncoder::new(file, flate2::Compression::fast()), "names\n{rows}").unwrap();
        }
    }

    #[test]
    fn every_session_of_the_sixth_person_is_left_out() {
        let folder = tempfile::tempdir().unwrap();
        for (person, session) in (1..=7).flat_map(|person| [(person, 1), (person, 2)]) {
            write_session(
                folder.path(),
                &format!("{person}-{session}"),
                &format!("-{person},0,0,0,0,0,0,0,2\n").repeat(4),
            );
        }
        let (corpus, held_out) = read_corpus(folder.path()).unwrap();
        let levels: Vec<_> = held_out.iter().map(|session| session.motions[0].frames[0][0]).collect();
        assert_eq!((corpus.len(), levels), (12, vec![6.0 * 21.0; 2]));
    }

    #[test]
    fn a_bad_row_is_named_by_file_and_line() {
        let folder = tempfile::tempdir().unwrap();
        write_session(folder.path(), "1-1", "1,2,3,4,5,6,7,8,0\n1,2,3\n");
        let message = read_corpus(folder.path()).unwrap_err().to_string();
        assert!(message.contains("1.csv.gz: line 3 is not"), "{message}");
    }
}
