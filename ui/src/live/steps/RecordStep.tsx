import { Circle, CircleCheck } from "lucide-react";
import type { Condition, Purpose, Step, View } from "../../bindings";
import { Notice } from "../../parts/Notice";
import { ConditionPicture, CuePicture } from "../../parts/pictures/pictures";
import { PURPOSE_NAMES, clock, conditionName } from "../../words";
import { isRedoAdvised, type StepProps } from "../controls";
import { CueCard } from "../CueCard";
import { Guide } from "./Guide";
import { MovementChoice } from "./MovementChoice";
import { SyntheticEmg } from "./SyntheticEmg";

type Recording = Extract<Step, { kind: "record" }>;

export function RecordStep({ step, view, act }: StepProps & { step: Recording }) {
  const { cue, words } = view;
  if (cue) {
    const next = cue.next ? `Next: ${words[cue.next]}.` : "This is the last.";
    return (
      <section className="card step cued">
        <CueCard cue={cue} view={view} />
        <p className="muted">
          Cue {cue.number} of {cue.count}. {step.arm !== "moving" && next}{" "}
          {step.purpose === "rehearsal" && "On open and close, the column should pass its line."}
        </p>
      </section>
    );
  }
  if (view.last_take && isRedoAdvised(view)) {
    return (
      <Guide
        title={`Repeat the ${PURPOSE_NAMES[view.last_take.purpose].toLowerCase()}`}
        picture={<CuePicture intent="open" />}
        instructions={[
          "Regrasp would learn little from that round. First attempts are often like this.",
          "Let the arm rest, coach the participant as advised below, and try again.",
        ]}
      >
        <LastTake view={view} />
      </Guide>
    );
  }
  if (step.arm === "moving") {
    return (
      <Guide {...movingGuide(step)}>
        <LastTake view={view} />
        <MovementChoice view={view} act={act} />
      </Guide>
    );
  }
  const isPlanned = view.conditions.some(
    ({ condition, kept, planned }) => condition.arm === step.arm && condition.motor === step.motor && kept < planned,
  );
  const isOneOfMany = view.conditions.length > 1 && (step.purpose === "train" || step.purpose === "check") && isPlanned;
  return (
    <Guide
      title={isOneOfMany ? conditionName(step) : (TITLES[step.purpose] ?? "Record another round")}
      picture={<ConditionPicture arm={step.arm} motor={step.motor} />}
      instructions={[
        step.arm === "on_table"
          ? "Rest the forearm on the table."
          : "Ask the participant to hold the forearm just above the table.",
        "Say: “Try to do what the picture shows, and keep trying until it changes. It is fine if the hand does not move.”",
        step.motor === "on"
          ? "The motor follows each cue after one second. Warn the participant, then arm it."
          : (ADVICE[step.purpose] ?? "The motor stays off."),
      ]}
    >
      <LastTake view={view} />
      {isOneOfMany ? (
        <ConditionGrid view={view} current={step} />
      ) : (
        !ADVICE[step.purpose] && <SyntheticEmg view={view} />
      )}
    </Guide>
  );
}

const TITLES: Partial<Record<Purpose, string>> = {
  rehearsal: "Rehearse the cues",
  support: "Record the support set",
  check: "Record a check round",
};

const ADVICE: Partial<Record<Purpose, string>> = {
  rehearsal: "A column beside the picture shows the effort. Coach the participant to fill it past its line.",
  support: "Regrasp learns this person's signals from this round. Ask for a steady, moderate effort.",
};

function movingGuide({ purpose, motor }: Recording): { title: string; instructions: string[] } {
  const help = "You may help the arm. Untick below what the participant cannot do.";
  const ofMotor = motor === "on" ? ["The motor follows each cue. Warn the participant, then arm it."] : [];
  return purpose === "check"
    ? {
        title: "Check while the arm moves",
        instructions: [
          "The cues ask to open and move the arm, then to close and move it again.",
          "Say: “While the arm moves, leave the hand as it is.”",
          help,
          ...ofMotor,
        ],
      }
    : {
        title: "Move the arm",
        instructions: [
          "Regrasp learns what moving looks like, so that it does not drop what the hand holds.",
          "Say: “Move your arm as the picture shows. Leave the hand as it is.”",
          help,
          ...ofMotor,
        ],
      };
}

export function RestStep({ view }: StepProps) {
  return (
    <Guide
      title={`Rest ${clock(view.left_s ?? 0)}`}
      picture={<CuePicture intent="relax" />}
      instructions={["Let the arm lie still, and ask about pain and tiredness."]}
    >
      <LastTake view={view} />
      <div className="beside">
        {view.conditions.length > 1 && <ConditionGrid view={view} />}
        <SyntheticEmg view={view} />
      </div>
    </Guide>
  );
}

/** The verdict on the recording that has just ended, for as long as it can be redone. */
export function LastTake({ view: { last_take: take, allowed, source } }: { view: View }) {
  if (!take || (take.is_kept && source !== "replay" && !allowed.includes("redo"))) return null;
  return (
    <Notice tone={take.is_good ? "good" : "warning"}>
      {take.verdict} {!take.is_good && allowed.includes("redo") && take.is_kept && "Press R to record it again."}
    </Notice>
  );
}

function ConditionGrid({ view, current }: { view: View; current?: Condition }) {
  const cell = (arm: Condition["arm"], motor: Condition["motor"]) => {
    const progress = view.conditions.find(({ condition }) => condition.arm === arm && condition.motor === motor);
    const isCurrent = current?.arm === arm && current.motor === motor;
    return (
      <td aria-current={isCurrent || undefined}>
        {progress && (
          <span className="row" role="img" aria-label={`${progress.kept} of ${progress.planned} recorded`}>
            {Array.from({ length: Math.max(progress.planned, progress.kept) }, (_, index) =>
              index < progress.kept ? <CircleCheck key={index} className="done" /> : <Circle key={index} />,
            )}
            {isCurrent && "Next"}
          </span>
        )}
      </td>
    );
  };
  return (
    <table className="grid">
      <thead>
        <tr>
          <th>Recordings</th>
          <th>Motor off</th>
          <th>Motor on</th>
        </tr>
      </thead>
      <tbody>
        {(["on_table", "off_table"] as const).map((arm) => (
          <tr key={arm}>
            <th scope="row">{arm === "on_table" ? "On the table" : "Off the table"}</th>
            {cell(arm, "off")}
            {cell(arm, "on")}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
