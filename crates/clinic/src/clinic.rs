//! The application over one store: what it holds, and the sessions that it starts.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use regrasp_devices::{ArmbandSpec, OrthosisSpec};
use regrasp_learn::Recipe;
use regrasp_store::{Entry, History, Participant, SessionPlan, SessionSummary, Source, Stamp, Status, Store};
use serde::Serialize;
use tokio::task::spawn_blocking;
use ts_rs::TS;

use crate::learner::{Learner, StoredRecipe};
use crate::live::{self, Past, recalled};
use crate::setup::{ProtocolSource, Setup};
use crate::{ClinicError, Conduct, Operator, Session, SessionRequest};

const DATA_FOLDER: &str = "regrasp";
const ARMBAND_SETTING: &str = "armband";
const ORTHOSIS_SETTING: &str = "orthosis";

/// What the first screen shows.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Overview {
    /// Everyone in the store.
    pub participants: Vec<Participant>,
    /// Every session, oldest first.
    pub sessions: Vec<SessionSummary>,
    /// The real armband that this clinic used last.
    pub armband: Option<String>,
    /// The real orthosis that this clinic used last.
    pub orthosis: Option<String>,
}

/// Regrasp, over one store.
#[derive(Debug, Clone)]
pub struct Clinic {
    pub(crate) store: Store,
}

impl Clinic {
    /// Opens the store at `path`, or the one in the platform's data folder.
    pub async fn open(path: Option<&Path>) -> Result<Self, ClinicError> {
        Ok(Self { store: Store::open(&store_path(path)?).await? })
    }

    /// Closes the store, leaving it as one file.
    pub async fn close(&self) {
        self.store.close().await;
    }

    /// Every session, oldest first.
    pub async fn sessions(&self) -> Result<Vec<SessionSummary>, ClinicError> {
        Ok(self.store.sessions().await?)
    }

    /// The participants, the sessions and the remembered devices.
    pub async fn overview(&self) -> Result<Overview, ClinicError> {
        Ok(Overview {
            participants: self.store.participants().await?,
            sessions: self.sessions().await?,
            armband: self.store.setting(ARMBAND_SETTING).await?,
            orthosis: self.store.setting(ORTHOSIS_SETTING).await?,
        })
    }

    /// Connects the devices and starts a session, disarmed. Setting `cancel` gives up connecting.
    pub async fn start(
        &self,
        mut request: SessionRequest,
        conduct: Conduct,
        cancel: Arc<AtomicBool>,
    ) -> Result<Session, ClinicError> {
        let protocol = ProtocolSource::find(&request.protocol)?;
        let profile = self.store.profile(&request.participant).await?;
        let known = recalled(&profile.answers, !request.armband.is_real() && !request.orthosis.is_real());
        // The window can ask again. Without it, nothing of this person may be recorded.
        if known.has_refused_consent() && conduct.operator != Operator::Window {
            return Err(ClinicError::ConsentRefused(request.participant));
        }
        let usual_side = known.affected_side().map(|side| side.to_string()).or(profile.band_side.clone());
        request.side = request.side.or(usual_side.and_then(|side| side.parse().ok()));
        let setup = connect(request, protocol, 0, &conduct, cancel).await?;

        self.remember(&setup.request, &setup.plan, &setup.learner).await?;
        let (participant, journal) = self.store.begin_session(&setup.request.participant, &setup.plan).await?;
        let earlier = self.earlier_recordings(journal.session(), setup.plan.source).await;
        let past = Past { earlier, ..Past::new(participant, &profile, &setup.plan) };
        live::start(self.store.clone(), journal, setup, conduct, past)
    }

    /// Takes up an unfinished session at the step it was in, disarmed, on the devices it had or on `devices`.
    pub async fn resume(
        &self,
        id: i64,
        devices: Option<(ArmbandSpec, OrthosisSpec)>,
        conduct: Conduct,
        cancel: Arc<AtomicBool>,
    ) -> Result<Session, ClinicError> {
        // Listing marks the sessions whose process has died.
        self.sessions().await?;
        let SessionSummary { resumable, status, end_cause, .. } = self.store.session(id).await?;
        // One that is running elsewhere gets its own message below.
        if !resumable && status != Status::Running {
            let why = "only one that began on this computer in the last 12 hours, and is no replay, can be";
            return Err(ClinicError::NotResumable(id, why.into()));
        }
        let history = self.store.history(id).await?;
        let mut request = resumed_request(id, &history, devices)?;
        (request.recipe, request.weights) = self.resumed_recipe(id, &history.plan).await?;
        let plan = &history.plan;
        let protocol = ProtocolSource::parse(
            &plan.protocol,
            plan.protocol_toml.clone(),
            plan.protocol_file.clone().map(Into::into),
        )?;
        // Taken before the devices, so that a session running elsewhere is refused before its ports are touched.
        let journal = self.store.reopen_session(id).await?;
        let setup = match connect(request, protocol, history.resume_step, &conduct, cancel).await {
            Ok(setup) => setup,
            Err(error) => {
                journal.append(&[(Stamp::default(), Entry::Ended(status, end_cause))]).await?;
                return Err(error);
            }
        };
        self.remember(&setup.request, &setup.plan, &setup.learner).await?;
        let earlier = self.earlier_recordings(id, setup.plan.source).await;
        let profile = self.store.profile(&setup.request.participant).await?;
        let past = Past::resuming(history, end_cause, &profile, &setup.plan, setup.keeps_limits(), &journal).await?;
        let past = Past { earlier, ..past };
        live::start(self.store.clone(), journal, setup, conduct, past)
    }

    async fn remember(
        &self,
        request: &SessionRequest,
        plan: &SessionPlan,
        learner: &Learner,
    ) -> Result<(), ClinicError> {
        if let Some(own) = &learner.own {
            self.store.set_setting(&weights_setting(&own.sha256), &own.path.to_string_lossy()).await?;
        }
        if request.armband.is_real() {
            self.store.set_setting(ARMBAND_SETTING, &plan.armband).await?;
        }
        if request.orthosis.is_real() {
            self.store.set_setting(ORTHOSIS_SETTING, &plan.orthosis).await?;
        }
        Ok(())
    }

    /// The session's recipe, and the file that still holds the weights it began with.
    async fn resumed_recipe(&self, id: i64, plan: &SessionPlan) -> Result<(Recipe, Option<PathBuf>), ClinicError> {
        let unknown = |_| ClinicError::NotResumable(id, "this Regrasp does not know its classifier".into());
        let StoredRecipe { recipe, weights_sha256 } = serde_json::from_str(&plan.recipe).map_err(unknown)?;
        let Some(sha256) = weights_sha256 else { return Ok((recipe, None)) };
        let path = PathBuf::from(self.store.setting(&weights_setting(&sha256)).await?.unwrap_or_default());
        match Learner::new(recipe, Some(&path))?.own {
            Some(own) if own.sha256 == sha256 => Ok((recipe, Some(path))),
            _ => Err(ClinicError::NotResumable(id, format!("{} no longer holds its weights", path.display()))),
        }
    }

    /// Only a person's own arm carries over. A replay or a seed may repeat the very rounds that it is checked on.
    async fn earlier_recordings(&self, session: i64, source: Source) -> Vec<regrasp_store::StoredRecording> {
        if source != Source::Armband {
            return Vec::new();
        }
        self.store.earlier_recordings(session).await.unwrap_or_else(|error| {
            tracing::warn!("{error} This session starts without the earlier ones.");
            Vec::new()
        })
    }
}

/// The setting that says where the weights with this hash were last found.
fn weights_setting(sha256: &str) -> String {
    format!("weights {sha256}")
}

pub(crate) fn store_path(given: Option<&Path>) -> Result<PathBuf, ClinicError> {
    let default = || dirs::data_dir().map(|folder| folder.join(DATA_FOLDER).join("regrasp.db"));
    given.map(Into::into).or_else(default).ok_or(ClinicError::NoDataFolder)
}

async fn connect(
    request: SessionRequest,
    protocol: ProtocolSource,
    first_step: usize,
    conduct: &Conduct,
    cancel: Arc<AtomicBool>,
) -> Result<Setup, ClinicError> {
    if conduct.speed.is_some_and(|speed| speed.0 != 1.0) && (request.armband.is_real() || request.orthosis.is_real()) {
        return Err(ClinicError::SpeedWithRealDevice);
    }
    spawn_blocking(move || Setup::connect(request, protocol, first_step, &cancel)).await?
}

fn resumed_request(
    id: i64,
    History { participant, plan, .. }: &History,
    devices: Option<(ArmbandSpec, OrthosisSpec)>,
) -> Result<SessionRequest, ClinicError> {
    let refuse = |why: &str| ClinicError::NotResumable(id, why.into());
    let own: (ArmbandSpec, OrthosisSpec) = (plan.armband.parse()?, plan.orthosis.parse()?);
    let (armband, orthosis) = devices.unwrap_or(own.clone());
    if !(armband == own.0 || armband.is_real() && own.0.is_real()) || orthosis.is_real() != own.1.is_real() {
        return Err(refuse("only a real device can stand in for a real one"));
    }
    // The session's limits come back with it, and a gripper's were never tried on fingers.
    if matches!(orthosis, OrthosisSpec::Robotiq(_)) != matches!(own.1, OrthosisSpec::Robotiq(_)) {
        return Err(refuse("a gripper and a worn orthosis cannot stand in for each other"));
    }
    Ok(SessionRequest {
        armband,
        side: plan.side.parse().ok(),
        stream: plan.format.stream,
        orthosis,
        ..SessionRequest::practice(participant.code.parse()?, &plan.protocol)
    })
}
