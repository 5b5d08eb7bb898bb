//! The recordings of other people that pretraining draws on.

use regrasp_signal::{Cue, Frame, Intent};

use crate::examples::{Examples, Take};
use crate::segments::realign;
use crate::synthesis::arm::quiet_level;

/// A trial needs this much of the motion, and of rest on each side: 2.5 s.
const SHORTEST_PART: usize = 125;
/// The burst that starts or ends a motion is over after this long: 0.8 s.
pub(super) const SETTLED: usize = 40;
/// Under a regular rhythm of cues, people move up to 1.2 s early.
const ANTICIPATION_FRAMES: usize = 60;

/// One person's recordings with the band in one place.
#[derive(Debug, Clone, PartialEq)]
pub struct CorpusSession {
    /// One recording for each motion.
    pub motions: Vec<CorpusMotion>,
}

/// A recording that alternates between rest and one motion.
#[derive(Debug, Clone, PartialEq)]
pub struct CorpusMotion {
    /// The intent whose muscles the motion uses, if either's: open for extension, and close for a fist.
    pub resembles: Option<Intent>,
    /// The envelope, oldest first.
    pub frames: Vec<Frame>,
    /// For each frame, whether the motion was cued.
    pub cued: Vec<bool>,
}

/// One making of a motion, from its real start to its real end, with the rest on either side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Trial<'a> {
    pub(super) before: &'a [Frame],
    pub(super) hold: &'a [Frame],
    pub(super) after: &'a [Frame],
}

pub(super) struct Motion<'a> {
    pub(super) resembles: Option<Intent>,
    /// At least three, so that a support set and a query need share none.
    pub(super) trials: Vec<Trial<'a>>,
    /// The mean of the settled holds.
    pub(super) pattern: Frame,
}

/// A session cut into trials.
pub(super) struct Donor<'a> {
    /// At least two.
    pub(super) motions: Vec<Motion<'a>>,
    pub(super) floor: Frame,
}

impl<'a> Donor<'a> {
    /// `None` if the session has too few whole trials.
    pub(super) fn new(session: &'a CorpusSession) -> Option<Self> {
        let motions: Vec<_> = session.motions.iter().filter_map(Motion::new).collect();
        let rests = motions.iter().flat_map(|motion| &motion.trials).flat_map(|trial| &trial.before[SETTLED..]);
        let floor = quiet_level(rests);
        (motions.len() >= 2).then_some(Self { motions, floor })
    }
}

impl<'a> Motion<'a> {
    fn new(motion: &'a CorpusMotion) -> Option<Self> {
        let cues = Cue::from_labels(answered(motion)?);
        let frames = |cue: Cue| &motion.frames[cue.start as usize..cue.end as usize];
        let trials: Vec<_> = (cues.windows(3).filter(|cues| cues[1].intent != Intent::Relax))
            .map(|cues| Trial { before: frames(cues[0]), hold: frames(cues[1]), after: frames(cues[2]) })
            .filter(|trial| [trial.before, trial.hold, trial.after].iter().all(|part| part.len() >= SHORTEST_PART))
            .collect();
        let held = || trials.iter().flat_map(|trial| &trial.hold[SETTLED..]);
        let pattern = std::array::from_fn(|pod| held().map(|frame| frame[pod]).sum::<f32>() / held().count() as f32);
        (trials.len() >= 3).then_some(Self { resembles: motion.resembles, trials, pattern })
    }
}

/// When the motion was really made. Trials are labelled open and close by turns, as realignment needs every intent.
fn answered(motion: &CorpusMotion) -> Option<Vec<Option<Intent>>> {
    let runs = motion.cued.chunk_by(|a, b| a == b).enumerate();
    let labels = runs
        .flat_map(|(run, cued)| cued.iter().map(move |&cued| Some(Intent::ALL[usize::from(cued) * (1 + run / 2 % 2)])));
    let (frames, labels) = motion.frames.iter().copied().zip(labels).unzip();
    let take = Take::new(frames, labels);
    let is_whole = Intent::ALL.iter().all(|&intent| take.labels.contains(&Some(intent)));
    is_whole.then(|| realign(&Examples::from(take), ANTICIPATION_FRAMES).takes.remove(0).labels)
}
