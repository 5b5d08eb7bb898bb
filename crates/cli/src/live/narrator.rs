//! Tells the terminal how a session is going: a line for each change, and a bar for the present.

use regrasp_clinic::{Check, CueStatus, MotorMode, Source, Step, View};

use crate::progress::Bar;

pub(super) struct Narrator {
    bar: Bar,
    told: [Option<String>; TOPICS],
    /// The step being shown, and the most time it has had left.
    step_length: (u32, f64),
}

const TOPICS: usize = 16;

impl Narrator {
    pub(super) fn new() -> Self {
        Self { bar: Bar::new(), told: Default::default(), step_length: (0, 0.0) }
    }

    pub(super) fn show(&mut self, view: &View) {
        for (told, line) in self.told.iter_mut().zip(lines(view)) {
            if let Some(line) = line.as_ref().filter(|&line| Some(line) != told.as_ref()) {
                let seconds = view.time_s as u64;
                self.bar.tell(&format!(
                    "{:3}:{:02}  {}",
                    seconds / 60,
                    seconds % 60,
                    line.replace(char::is_control, " ")
                ));
            }
            *told = line;
        }

        let left_s = view.left_s.unwrap_or_default();
        if self.step_length.0 != view.step_serial || self.step_length.1 < left_s {
            self.step_length = (view.step_serial, left_s);
        }
        match (&view.learning.working, view.left_s) {
            (Some((work, fraction)), None) => self.bar.show((*fraction).into(), work.clone()),
            _ => self.bar.show(1.0 - left_s / self.step_length.1.max(1e-3), present(view)),
        }
    }
}

fn lines(view: &View) -> [Option<String>; TOPICS] {
    let motor = match (view.motor.mode, view.motor.goal) {
        (MotorMode::Armed, 0) => Some("Motor armed: hand released"),
        (MotorMode::Armed, _) => Some("Motor armed: hand opening"),
        _ => None,
    };
    let decision = view.decision.as_ref();
    [
        (view.source == Source::Simulated).then(|| "Practice session: the EMG is simulated.".into()),
        view.last_take.as_ref().map(|take| format!("Recording {}. {}", take.number, take.verdict)),
        view.learning.news.clone(),
        view.learning.check.as_ref().map(check),
        view.stage.titles.get(view.stage.current).map(|title| format!("== {title}")),
        view.learning.void.clone(),
        view.cue.map(|cue| format!("Cue {} of {}: {}", cue.number, cue.count, cue_words(view, cue))),
        view.motor.released.as_ref().map(|why| format!("Warning: {why}")),
        view.motor.fault.clone().filter(|_| view.motor.not_released).map(|fault| format!("ALARM: {fault}")),
        (!view.flags.is_empty()).then(|| format!("Screening found: {}.", view.flags.join("; "))),
        (!view.motor.cautions.is_empty()).then(|| format!("Warning: {}", view.motor.cautions.join(" "))),
        motor.map(Into::into),
        view.signal.problem.clone().filter(|_| view.time_s > 1.0).or_else(|| view.signal.warning.clone()),
        decision
            .and_then(|decision| decision.turned_pods)
            .map(|_| "The band has turned on the arm. Turn it back.".into()),
        view.sound_problem.clone(),
        view.store_problem.clone(),
    ]
}

fn cue_words(view: &View, cue: CueStatus) -> String {
    match cue.movement {
        Some(movement) => format!("{}. {}", view.movement_words.of(movement), view.movement_words.hold),
        None => view.words.of(cue.intent).into(),
    }
}

fn check(check: &Check) -> String {
    let conditions = || check.conditions.iter();
    let poor =
        conditions().filter(|judged| !judged.is_good).map(|judged| format!(". Poor {}", judged.condition.in_words()));
    let chose_model = check.results.iter().filter(|result| result.chose_model).count();
    let dependence = (chose_model > 0).then(|| format!(". {chose_model} of its recordings helped to choose the model"));
    format!(
        "Check {}: {} of {} movements answered, {} wrong moves, {} of them drops{}",
        if check.is_good { "good" } else { "POOR" },
        conditions().map(|judged| judged.clean_cues).sum::<u32>(),
        conditions().map(|judged| judged.movement_cues).sum::<u32>(),
        conditions().map(|judged| judged.wrong_moves).sum::<u32>(),
        conditions().map(|judged| judged.drops).sum::<u32>(),
        poor.chain(dependence).collect::<String>(),
    )
}

fn present(view: &View) -> String {
    let cue = view.cue.map(|cue| format!("{} {:.0} s", cue_words(view, cue).to_uppercase(), cue.left_s.ceil()));
    let effort = view.effort.map(|effort| format!("effort {:.0}% of enough", 100.0 * effort));
    let rest = matches!(view.step, Some(Step::Rest { .. })).then(|| "Rest".into());
    let intent = view.decision.as_ref().map(|decision| format!("intent {}", decision.intent));
    let position =
        view.motor.controller.filter(|state| state.armed).map(|state| format!("motor at {}", state.position));
    [cue, effort, rest, intent, position].into_iter().flatten().collect::<Vec<_>>().join("  |  ")
}
