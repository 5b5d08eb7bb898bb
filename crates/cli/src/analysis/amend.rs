//! `regrasp amend`.

use std::io::{self, Write};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use regrasp_clinic::{AmendmentRequest, Change, FormCorrectionRequest};
use regrasp_session::{FieldKind, Forms};
use regrasp_signal::Intent;

use super::time;
use crate::Failure;
use crate::flags::{StoreFlag, with_clinic};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Add a note on the whole session, on a moment or on a stretch
    Note {
        #[command(flatten)]
        target: Target,
        /// The note, without names
        text: String,
        /// The moment, or the start of the stretch, as in 83.5 or 1:23.5
        #[arg(long, value_name = "TIME", value_parser = time::parse)]
        from: Option<f64>,
        /// The end of the stretch
        #[arg(long, value_name = "TIME", value_parser = time::parse, requires = "from")]
        to: Option<f64>,
    },
    /// Keep a stretch out of the measures and of later training
    Exclude {
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        stretch: Stretch,
    },
    /// Say what a stretch of a recording really asked for
    Cue {
        #[command(flatten)]
        target: Target,
        /// What it asked for
        #[arg(value_parser = PossibleValuesParser::new(Intent::ALL.map(<&str>::from)).try_map(|name| name.parse::<Intent>()))]
        intent: Intent,
        #[command(flatten)]
        stretch: Stretch,
    },
    /// Complete or correct the forms. The old answers stay on record
    #[command(after_help = fields())]
    Form {
        #[command(flatten)]
        target: Target,
        /// The answers, as in pain_after=3. Nothing after the sign clears one
        #[arg(value_name = "FIELD=ANSWER", required = true, value_parser = answer)]
        answers: Vec<(String, String)>,
        /// Why they were not given in the session
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
    /// Take an amendment back. Both stay on record
    Withdraw {
        #[command(flatten)]
        target: Target,
        /// The amendment, as `regrasp review` numbers it
        number: u32,
        /// Why
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
}

#[derive(clap::Args)]
pub(crate) struct Target {
    /// The session, as `regrasp sessions` numbers it
    id: i64,
    /// Who makes the amendment
    #[arg(long, value_name = "INITIALS")]
    by: String,
    #[command(flatten)]
    store: StoreFlag,
}

#[derive(clap::Args)]
pub(crate) struct Stretch {
    /// The start of the stretch, as in 83.5 or 1:23.5
    #[arg(long, value_name = "TIME", value_parser = time::parse)]
    from: f64,
    /// Its end
    #[arg(long, value_name = "TIME", value_parser = time::parse)]
    to: f64,
    /// Why
    #[arg(long, value_name = "TEXT")]
    reason: String,
}

pub(super) async fn run(command: Command) -> Result<(), Failure> {
    let over = |target, change, Stretch { from, to, reason }| (target, change, Some((from, to)), reason);
    let (Target { id, by: author, store }, change, span_s, text) = match command {
        Command::Note { target, text, from, to } => (target, Change::Note, from.zip(to.or(from)), text),
        Command::Exclude { target, stretch } => over(target, Change::Exclusion, stretch),
        Command::Cue { target, intent, stretch } => over(target, Change::Cue { intent }, stretch),
        Command::Form { target, answers, reason } => return correct_forms(target, answers, reason).await,
        Command::Withdraw { target, number, reason } => (target, Change::Withdrawal { of: number }, None, reason),
    };
    let request = AmendmentRequest { change, span_s, author, text };
    let number = with_clinic(&store, async |clinic| clinic.amend(id, request).await).await?;
    Ok(writeln!(io::stdout(), "Stored amendment {number} of session {id}.")?)
}

async fn correct_forms(target: Target, answers: Vec<(String, String)>, reason: String) -> Result<(), Failure> {
    let Target { id, by: author, store } = target;
    let request = FormCorrectionRequest { answers: answers.into_iter().collect(), author, reason };
    for correction in with_clinic(&store, async |clinic| clinic.correct_forms(id, request).await).await? {
        writeln!(io::stdout(), "Stored correction {} of session {id}: {}.", correction.number, correction.field)?;
    }
    Ok(())
}

fn answer(text: &str) -> Result<(String, String), &'static str> {
    let (field, answer) = text.split_once('=').ok_or("write a field and its answer, as in pain_after=3")?;
    Ok((field.into(), answer.into()))
}

/// Each field, with what it takes.
fn fields() -> String {
    let lines = Forms::FIELDS.iter().map(|field| {
        let takes = match field.kind {
            FieldKind::Choice { options } => options.join(", "),
            FieldKind::Number { max } => format!("0 to {max}"),
            FieldKind::Text => "any text".into(),
        };
        format!("\n  {:22}{} ({takes})", field.key, field.label)
    });
    format!("Fields:{}", lines.collect::<String>())
}
