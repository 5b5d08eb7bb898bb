//! `regrasp pretrain`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use regrasp_files::{Access, AtomicFile, write_atomically};
use regrasp_learn::{
    Classifier, CorpusSession, Parts, Pretraining, Recipe, Score, Sensitivity, Unwatched, Weights, evaluate,
    personalise_from, practice_tasks, pretrain,
};
use regrasp_studies::read_myo_corpus;

use crate::Failure;
use crate::progress::Bar;

/// One person in this many is left out, to judge the weights on.
const HELD_OUT_EVERY: usize = 6;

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

    let (corpus, held_out) = read_corpus(&args.data)?;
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
fn read_corpus(root: &Path) -> Result<(Vec<CorpusSession>, Vec<CorpusSession>), Failure> {
    let mut corpus = Vec::new();
    let mut held_out = Vec::new();
    for (number, sessions) in (1..).zip(read_myo_corpus(root, &Bar::new())?) {
        if number % HELD_OUT_EVERY == 0 { held_out.extend(sessions) } else { corpus.extend(sessions) }
    }
    Ok((corpus, held_out))
}

#[cfg(test)]
mod tests {
    use std::fs::File;

    use flate2::write::GzEncoder;

    use super::*;

    fn write_session(root: &Path, name: &str, rows: &str) {
        let session = root.join("myo-readings").join(name);
        fs::create_dir_all(&session).unwrap();
        for motion in 1..=7 {
            let file = File::create(session.join(format!("{motion}.csv.gz"))).unwrap();
            let header = "emg0,emg1,emg2,emg3,emg4,emg5,emg6,emg7,motion";
            write!(GzEncoder::new(file, flate2::Compression::fast()), "{header}\n{rows}").unwrap();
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
