//! What the store knew before this run, of the participant and of a session that is being resumed.

use regrasp_learn::Sensitivity;
use regrasp_record::ENDED_EARLY;
use regrasp_session::{ArmMovement, Check, Field, Form, Forms, Limits, LongestHold};
use regrasp_store::{
    EventKind, History, Journal, Participant, Profile, SessionPlan, Stamp, StoreError, StoredAnswer, StoredRecording,
};

pub(crate) struct Past {
    /// With the limits to start from.
    pub(crate) participant: Participant,
    /// Recordings of the participant's last session.
    pub(crate) earlier: Vec<StoredRecording>,
    /// The answers that bind this session.
    pub(crate) forms: Forms,
    pub(crate) longest_hold: LongestHold,
    /// Whether the travel limit was ever found by jogging this participant's hand.
    pub(crate) is_fitted: bool,
    pub(crate) resumed: Option<Resumed>,
}

/// A session so far, with what the therapist had chosen in it.
pub(crate) struct Resumed {
    pub(crate) history: History,
    /// Why it was cut short.
    pub(crate) end_cause: Option<String>,
    pub(crate) sensitivity: Option<Sensitivity>,
    pub(crate) movements: Vec<ArmMovement>,
    pub(crate) last_check: Option<Check>,
    pub(crate) had_ended_early: bool,
}

impl Past {
    pub(crate) fn new(participant: Participant, profile: &Profile, plan: &SessionPlan) -> Self {
        Self {
            participant,
            earlier: Vec::new(),
            forms: recalled(&profile.answers, plan.is_practice()),
            longest_hold: profile.longest_hold,
            is_fitted: profile.is_fitted,
            resumed: None,
        }
    }

    /// Where this run begins on the session's clocks.
    pub(super) fn start(&self) -> Stamp {
        self.resumed.as_ref().map_or(Stamp::default(), |resumed| resumed.history.end)
    }

    /// Takes up `history` on the devices of `plan`. Whatever was set or found since then still binds.
    pub(crate) async fn resuming(
        history: History,
        end_cause: Option<String>,
        profile: &Profile,
        plan: &SessionPlan,
        keeps_limits: bool,
        journal: &Journal,
    ) -> Result<Self, StoreError> {
        let mut past = Self::new(history.participant.clone(), profile, plan);
        past.forms = resumed_forms(&past.forms, &history.form_entries);
        // Limits set in practice are kept with the session alone.
        if !keeps_limits {
            let own =
                journal.last_event(EventKind::Limits).await?.and_then(|limits| serde_json::from_str(&limits).ok());
            let own = own.and_then(|limits: Limits| limits.checked().ok());
            let newer = profile.newest_limits.into_iter().chain(profile.is_fitted.then_some(past.participant.limits));
            past.participant.limits = newer.fold(own.unwrap_or(past.participant.limits), Limits::narrowed_to);
            let hold = journal.last_event(EventKind::LongestHold).await?;
            let own = hold.and_then(|hold| LongestHold::new(hold.parse().ok()?).ok()).unwrap_or(past.longest_hold);
            let is_set = profile.is_fitted || profile.longest_hold != LongestHold::default();
            past.longest_hold = if is_set { own.min(profile.longest_hold) } else { own };
            past.is_fitted |= journal.last_event(EventKind::Fitted).await?.is_some();
        }
        let level = journal.last_event(EventKind::Sensitivity).await?;
        let movements = journal.last_event(EventKind::Movements).await?;
        let last_check = journal.last_event(EventKind::Check).await?;
        past.resumed = Some(Resumed {
            history,
            end_cause,
            sensitivity: level.and_then(|level| Sensitivity::new(level.parse().ok()?)),
            movements: movements.and_then(|movements| serde_json::from_str(&movements).ok()).unwrap_or_default(),
            last_check: last_check.and_then(|check| serde_json::from_str(&check).ok()),
            had_ended_early: journal.has_event(EventKind::Skipped, ENDED_EARLY).await?,
        });
        Ok(past)
    }
}

/// Practice and imported sessions can raise a flag on a real participant, and never clear one.
pub(crate) fn recalled(answers: &[StoredAnswer], is_practice: bool) -> Forms {
    let recall = |answers: &[&StoredAnswer]| {
        let mut forms = Forms::default();
        for answer in answers {
            forms.recall(&answer.field, &answer.value, answer.is_own && (is_practice || !answer.is_practice));
        }
        forms
    };
    let mut answers: Vec<_> = answers.iter().collect();
    let last_written = recall(&answers);
    // An intake that is completed afterwards still tells of the time before the doffing.
    let is_doffing = |answer: &StoredAnswer| Field::named(&answer.field).is_ok_and(|field| field.form == Form::Doffing);
    answers.sort_by_key(|answer| (answer.session, is_doffing(answer)));
    let mut forms = recall(&answers);
    // A resumed or corrected session may have had the last word. Where the two orders differ, the stricter binds.
    for (key, value) in last_written.earlier_values() {
        forms.recall(key, value, false);
    }
    forms
}

/// The session's own answers, less those that a later one has overtaken. Its reason answers only its own flags.
fn resumed_forms(known: &Forms, own: &[(String, String)]) -> Forms {
    let mut forms = Forms::default();
    for (field, value) in own {
        if known.earlier_values().get(field.as_str()).is_none_or(|newest| newest == value) {
            // An entry that this release does not know stays in the store, and is not shown.
            let _ = forms.set(field, value);
        }
    }
    for (key, value) in known.earlier_values() {
        forms.recall(key, value, true);
    }
    forms
}
