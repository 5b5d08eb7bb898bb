//! Gets everything ready for a session before anything is stored: the protocol, the clips and the devices.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::AtomicBool;

use regrasp_devices::{
    Armband, ArmbandSpec, MyoOptions, Orthosis, OrthosisSpec, Replay, Side, SimulatedWearer, connect_myo,
    connect_orthosis,
};
use regrasp_exchange::{Origin, ReadOptions, read_text};
use regrasp_learn::Recipe;
use regrasp_session::{Conductor, Protocol};
use regrasp_signal::Stream;
use regrasp_store::{ParticipantCode, SessionPlan, Source};

use crate::learner::Learner;
use crate::offline::read_cued;
use crate::voice::Clips;
use crate::{ClinicError, Operator};

const LARGEST_PROTOCOL_BYTES: u64 = 1 << 20;

/// A session to start.
#[derive(Debug, Clone)]
pub struct SessionRequest {
    /// Whose it is. A new code creates the participant.
    pub participant: ParticipantCode,
    /// `quick`, `standard` or the path of a file.
    pub protocol: String,
    /// Where EMG comes from.
    pub armband: ArmbandSpec,
    /// The arm that wears a real band. By default the affected one, or else the one that wore it last time.
    pub side: Option<Side>,
    /// The stream to ask of a real band.
    pub stream: Stream,
    /// How to read a replayed file.
    pub read_options: ReadOptions,
    /// What moves the hand.
    pub orthosis: OrthosisSpec,
    /// How to make models. Its seed also seeds a simulated wearer.
    pub recipe: Recipe,
    /// What the `metaemg` classifier starts from, if not its shipped weights.
    pub weights: Option<PathBuf>,
}

impl SessionRequest {
    /// A session on simulated devices, with the default of every other choice.
    pub fn practice(participant: ParticipantCode, protocol: impl Into<String>) -> Self {
        Self {
            participant,
            protocol: protocol.into(),
            armband: ArmbandSpec::Sim,
            side: None,
            stream: Stream::Raw,
            read_options: ReadOptions::default(),
            orthosis: OrthosisSpec::Sim,
            recipe: Recipe::default(),
            weights: None,
        }
    }
}

/// How a session is run, whether it is new or resumed.
#[derive(Debug, Clone)]
pub struct Conduct {
    /// Who takes it from step to step.
    pub operator: Operator,
    /// How many times faster than life. Only without real devices.
    pub speed: Option<Speed>,
}

/// How many times faster than life a session runs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Speed(pub(crate) f64);

impl FromStr for Speed {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse()
            .ok()
            .filter(|speed| (0.1..=1e6).contains(speed))
            .map(Self)
            .ok_or("choose a number from 0.1 to 1000000")
    }
}

/// A protocol with the text and the file that it came from.
pub(crate) struct ProtocolSource {
    pub(crate) protocol: Protocol,
    pub(crate) text: String,
    pub(crate) file: Option<PathBuf>,
}

impl ProtocolSource {
    pub(crate) fn find(name: &str) -> Result<Self, ClinicError> {
        let path = Path::new(name);
        match Protocol::built_in(name) {
            Some(text) => Self::parse(name, text.into(), None),
            None if path.exists() => {
                Self::parse(name, read_text(path, LARGEST_PROTOCOL_BYTES)?, std::path::absolute(path).ok())
            }
            None => Err(ClinicError::NoProtocol(name.into())),
        }
    }

    pub(crate) fn parse(name: &str, text: String, file: Option<PathBuf>) -> Result<Self, ClinicError> {
        let protocol = Protocol::parse(&text).map_err(|source| ClinicError::Protocol { name: name.into(), source })?;
        Ok(Self { protocol, text, file })
    }
}

/// All that a session runs on.
pub(crate) struct Setup {
    pub(crate) plan: SessionPlan,
    pub(crate) protocol: Protocol,
    pub(crate) conductor: Conductor,
    pub(crate) clips: Clips,
    pub(crate) learner: Learner,
    pub(crate) armband: Box<dyn Armband>,
    pub(crate) orthosis: Box<dyn Orthosis>,
    pub(crate) request: SessionRequest,
    pub(crate) notes: Vec<String>,
    /// Whether a replayed file is marked as simulated or synthetic.
    pub(crate) mark: Option<Origin>,
}

impl Setup {
    /// A range found in practice, or on a motor that is not worn, says nothing of this person's fingers.
    pub(crate) fn keeps_limits(&self) -> bool {
        self.request.orthosis.is_worn() && self.plan.source == Source::Armband
    }

    /// Blocks while devices connect. Files are checked first, so that a bad one never costs a connection.
    pub(crate) fn connect(
        request: SessionRequest,
        ProtocolSource { protocol, text, file }: ProtocolSource,
        first_step: usize,
        cancel: &AtomicBool,
    ) -> Result<Self, ClinicError> {
        let clips = Clips::of(&protocol, file.as_deref())?;
        let learner = Learner::new(request.recipe, request.weights.as_deref())?;
        let side = request.side.unwrap_or_default();
        let mut conductor = Conductor::new(&protocol, first_step);
        let (mut notes, mut mark) = (Vec::new(), None);
        let (armband, source): (Box<dyn Armband>, _) = match &request.armband {
            ArmbandSpec::Sim => (Box::new(SimulatedWearer::new(request.recipe.seed)), Source::Simulated),
            ArmbandSpec::Replay(path) => {
                let (recording, origin);
                (recording, notes, origin) = read_cued(path, &request.read_options)?;
                mark = Some(origin).filter(|&origin| origin != Origin::Imported);
                conductor = Conductor::replaying(&protocol, &recording)
                    .map_err(|source| ClinicError::Script { path: path.clone(), source })?;
                (Box::new(Replay::new(recording.format, recording.samples)), Source::Replay)
            }
            real => (connect_myo(real, MyoOptions { stream: request.stream, side }, cancel)?, Source::Armband),
        };
        let orthosis = connect_orthosis(&request.orthosis, cancel)?;

        let plan = SessionPlan {
            protocol: protocol.name.clone(),
            protocol_toml: text,
            protocol_file: file.map(|file| file.display().to_string()),
            armband: armband
                .address()
                .map_or(request.armband.clone(), |address| request.armband.with_address(&address))
                .to_string(),
            side: side.to_string(),
            orthosis: request.orthosis.to_string(),
            source,
            format: armband.format(),
            recipe: serde_json::to_string(&learner.stored()).map_err(|error| ClinicError::System(error.to_string()))?,
        };
        Ok(Self { plan, protocol, conductor, clips, learner, armband, orthosis, request, notes, mark })
    }
}
