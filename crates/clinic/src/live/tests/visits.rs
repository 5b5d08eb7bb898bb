//! One participant's visits, each a rig at the window over the same real store.

use regrasp_devices::OrthosisSpec;
use regrasp_store::{Source, Status};
use tempfile::TempDir;

use super::rig::{Rig, setup, short_protocol};
use crate::Clinic;
use crate::live::Past;
use crate::setup::Setup;

pub(super) struct Visits {
    pub(super) clinic: Clinic,
    _folder: TempDir,
}

/// With `Source::Armband`, the simulated devices stand in for a real band and a worn orthosis.
pub(super) fn dressed_as(source: Source, mut setup: Setup) -> Setup {
    if source == Source::Armband {
        setup.request.orthosis = OrthosisSpec::Serial("port".into());
        (setup.plan.source, setup.plan.orthosis) = (source, setup.request.orthosis.to_string());
    }
    setup
}

fn visit(source: Source, first_step: usize) -> Setup {
    let protocol = short_protocol(r#"{ kind = "live", seconds = 20 }, { kind = "doffing" }"#);
    dressed_as(source, setup("P1", protocol, OrthosisSpec::Sim, first_step))
}

impl Visits {
    pub(super) async fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { clinic: Clinic::open(Some(&folder.path().join("store.db"))).await.unwrap(), _folder: folder }
    }

    pub(super) async fn begin(&self, source: Source) -> Rig {
        let (store, setup) = (&self.clinic.store, visit(source, 0));
        let profile = store.profile(&setup.request.participant).await.unwrap();
        let (participant, journal) = store.begin_session(&setup.request.participant, &setup.plan).await.unwrap();
        let past = Past::new(participant, &profile, &setup.plan);
        let mut rig = Rig::with(setup, past, true);
        rig.journal = Some(journal);
        rig
    }

    /// Ends the session where it is, stores it, and gives its id.
    pub(super) async fn leave(&self, mut rig: Rig) -> i64 {
        rig.runner.end(Status::Interrupted, None);
        rig.run_until(|rig| rig.runner.is_over());
        rig.runner.close();
        let journal = rig.journal.take().unwrap();
        journal.append(rig.entries()).await.unwrap();
        journal.session()
    }

    pub(super) async fn resume(&self, id: i64) -> Rig {
        let store = &self.clinic.store;
        let (history, journal) = (store.history(id).await.unwrap(), store.reopen_session(id).await.unwrap());
        let setup = visit(history.plan.source, history.resume_step);
        let profile = store.profile(&setup.request.participant).await.unwrap();
        let past = Past::resuming(history, None, &profile, &setup.plan, setup.keeps_limits(), &journal).await.unwrap();
        let mut rig = Rig::with(setup, past, true);
        rig.journal = Some(journal);
        rig
    }
}
