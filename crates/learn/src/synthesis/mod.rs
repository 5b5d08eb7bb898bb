//! Synthetic EMG of one participant: their own pieces and the generator's continuations, spliced and varied.

pub(crate) mod arm;
pub(crate) mod generator;
mod realign;

use rand::Rng;
use rand::seq::IndexedRandom;
use regrasp_signal::{CHANNELS, Cue, Frame, Intent};

pub(crate) use self::realign::realign;

use self::arm::{Arm, bounce, built_up, gains, log_uniform, normal, quiet_level};
use self::generator::{Generator, Prompt};
use crate::examples::{Examples, Take};
use crate::monitor::Progress;
use crate::pods::rotate;
use crate::{LearnError, PerIntent, Random, Synthesis};

/// A participant may answer a cue 0.3 s before it is given.
const ANTICIPATION_FRAMES: usize = 15;
/// Prompts completed in one batch, between two looks at the monitor.
const BATCH: usize = 30;
/// The chance that a spliced cue is drawn from the generator's output, where there is some.
const GENERATED_SHARE: f64 = 0.5;

/// How spliced cues vary. The first two are spreads of log gain.
const EFFORT_SPREAD: f32 = 0.3;
const POD_GAIN_SPREAD: f32 = 0.12;
const ROTATION_SPREAD_PODS: f32 = 0.15;
const MOST_TONE: f32 = 0.35;
const SLOWEST_BUILD_UP_FRAMES: f32 = 40.0;
/// The synthetic take counts this many times as much as the real ones together, whatever its length.
const SYNTHETIC_PER_REAL: f32 = 3.0;

/// How much to synthesise.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Amount {
    pub(crate) completions: usize,
    pub(crate) spliced_frames: usize,
}

/// Consecutive frames of one intent, and how often to draw on them.
struct Piece {
    frames: Vec<Frame>,
    weight: f32,
}

type Pieces = PerIntent<Vec<Piece>>;

/// Real examples with their cues realigned, and the synthetic take made from them.
pub(crate) struct Enriched {
    pub(crate) examples: Examples,
    pub(crate) synthetic_frames: usize,
}

/// Adds synthetic EMG of the kind asked for to the `real` examples.
pub(crate) fn enrich(
    real: &Examples,
    synthesis: Synthesis,
    amount: Amount,
    generator: &Generator,
    random: &mut Random,
    progress: Progress,
) -> Result<Enriched, LearnError> {
    let mut examples = realign(real, ANTICIPATION_FRAMES);
    // Frames between a cue and its answer are partly both intents, so they are left out.
    for (take, cued) in examples.takes.iter_mut().zip(&real.takes) {
        take.labels.iter_mut().zip(&cued.labels).for_each(|(label, cue)| *label = label.filter(|_| label == cue));
    }
    let real = pieces(&examples);
    let mut generated = || generate(&real, amount.completions, generator, random, progress);
    let mut synthetic = match synthesis {
        Synthesis::None => return Ok(Enriched { examples, synthetic_frames: 0 }),
        Synthesis::Augment => splice(&real, &Pieces::default(), amount.spliced_frames, random),
        Synthesis::Prompted => chain(&generated()?, random),
        Synthesis::Default => splice(&real, &generated()?, amount.spliced_frames, random),
    };
    let synthetic_frames = synthetic.frames.len();
    let real_weight: f32 = real.iter().flatten().map(|piece| piece.weight).sum();
    synthetic.weight = SYNTHETIC_PER_REAL * real_weight / synthetic_frames as f32;
    examples.takes.push(synthetic);
    Ok(Enriched { examples, synthetic_frames })
}

fn pieces(examples: &Examples) -> Pieces {
    let mut pieces = Pieces::default();
    for take in &examples.takes {
        for cue in Cue::from_labels(take.labels.iter().copied()) {
            let frames = take.frames[cue.start as usize..cue.end as usize].to_vec();
            pieces[cue.intent.index()].push(Piece { weight: take.weight * frames.len() as f32, frames });
        }
    }
    pieces
}

fn draw<'a>(pieces: &'a [Piece], random: &mut Random) -> &'a [Frame] {
    &pieces.choose_weighted(random, |piece| piece.weight).expect("checked examples hold every intent").frames
}

fn generate(
    real: &Pieces,
    completions: usize,
    generator: &Generator,
    random: &mut Random,
    progress: Progress,
) -> Result<Pieces, LearnError> {
    let mut generated = Pieces::default();
    for done in (0..completions).step_by(BATCH) {
        progress.report(done, completions)?;
        let prompt = |intent: Intent| {
            let piece = draw(&real[intent.index()], random);
            let mut frames = bounce(piece, random.random_range(0..2 * piece.len())).copied();
            Prompt { intent, frames: std::array::from_fn(|_| frames.next().unwrap_or_default()) }
        };
        let prompts: Vec<_> = Intent::ALL.into_iter().cycle().take(BATCH.min(completions - done)).map(prompt).collect();
        for (prompt, frames) in prompts.iter().zip(generator.complete(&prompts, random.random())) {
            generated[prompt.intent.index()].push(Piece { frames, weight: 1.0 });
        }
    }
    Ok(generated)
}

/// The generator's completions one after another, unchanged, in random order.
fn chain(generated: &Pieces, random: &mut Random) -> Take {
    let mut order: Vec<_> = Intent::ALL
        .iter()
        .flat_map(|&intent| generated[intent.index()].iter().map(move |piece| (intent, piece)))
        .collect();
    rand::seq::SliceRandom::shuffle(&mut order[..], random);
    let (labels, frames) =
        order.iter().flat_map(|&(intent, piece)| piece.frames.iter().map(move |&frame| (Some(intent), frame))).unzip();
    Take { frames, labels, weight: 1.0 }
}

/// Cues of random order and length, each with its own effort, gains, rotation and residual tone.
fn splice(real: &Pieces, generated: &Pieces, frames: usize, random: &mut Random) -> Take {
    let mut arm = Arm::new(quiet_level(real[Intent::Relax.index()].iter().flat_map(|piece| &piece.frames)));
    let mut intent = Intent::Relax;
    while arm.take.frames.len() < frames {
        let is_generated = !generated[intent.index()].is_empty() && random.random_bool(GENERATED_SHARE);
        let piece = draw(&if is_generated { generated } else { real }[intent.index()], random);
        let start = if random.random_bool(0.3) { 0 } else { random.random_range(0..piece.len()) };
        let (gains, pods) = (gains(EFFORT_SPREAD, POD_GAIN_SPREAD, random), ROTATION_SPREAD_PODS * normal(random));
        let mut build_up = 0.0;
        if intent != Intent::Relax {
            (arm.tone_share, arm.tone_s) = (MOST_TONE * random.random::<f32>(), log_uniform(0.2, 3.0, random));
            build_up = SLOWEST_BUILD_UP_FRAMES * random.random::<f32>().powi(2);
        }
        arm.join();
        for (step, frame) in bounce(piece, start).take(random.random_range(40..120)).enumerate() {
            let gains = gains.map(|gain| gain * built_up(step, build_up));
            arm.play(&rotate(frame, pods), &gains, &[0.0; CHANNELS], intent, random);
        }
        intent = next_intent(intent, 0.7, random);
    }
    arm.take
}

/// A cue to follow `intent`: after an effort, relax with chance `rest_chance`, or else the opposite effort.
pub(crate) fn next_intent(intent: Intent, rest_chance: f64, random: &mut Random) -> Intent {
    match intent {
        Intent::Relax => Intent::ALL[random.random_range(1..3)],
        _ if random.random_bool(rest_chance) => Intent::Relax,
        Intent::Open => Intent::Close,
        Intent::Close => Intent::Open,
    }
}
