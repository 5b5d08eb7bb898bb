import { Circle, CircleCheck } from "lucide-react";
import type { Condition, Step, View } from "../../bindings";
import { Notice } from "../../parts/Notice";
import { ConditionPicture, CuePicture } from "../../parts/pictures";
import { clock, conditionName } from "../../words";
import type { StepProps } from "../controls";
import { CueCard } from "../CueCard";
import { Guide } from "./Guide";
import { SyntheticEmg } from "./SyntheticEmg";

export function RecordStep({ step, view }: { step: Extract<Step, { kind: "record" }>; view: View }) {
  const { cue, words } = view;
  if (cue) {
    return (
      <section className="card step cued">
        <CueCard cue={cue} words={words} />
        <p className="muted">
          Cue {cue.number} of {cue.count}. {cue.next ? `Next: ${words[cue.next]}.` : "This is the last."}{" "}
          {view.sound_problem}
        </p>
      </section>
    );
  }
  const isPlanned = view.conditions.some(
    ({ condition, kept, planned }) => condition.arm === step.arm && condition.motor === step.motor && kept < planned,
  );
  const isOneOfMany = view.conditions.length > 1 && step.purpose !== "support" && isPlanned;
  const titles: Partial<Record<typeof step.purpose, string>> = {
    support: "Record the support set",
    check: "Record a check round",
  };
  return (
    <Guide
      title={isOneOfMany ? conditionName(step) : (titles[step.purpose] ?? "Record another round")}
      picture={<ConditionPicture arm={step.arm} motor={step.motor} />}
      instructions={[
        step.arm === "on_table"
          ? "Rest the forearm on the table."
          : "Ask the participant to hold the forearm just above the table.",
        "Say: “Try to do what the picture shows, and keep trying until it changes. It is fine if the hand does not move.”",
        step.motor === "on"
          ? "The motor follows each cue after one second. Warn the participant, then arm it."
          : step.purpose === "support"
            ? "Regrasp learns this person's signals from this round. Ask for a steady, moderate effort."
            : "The motor stays off.",
      ]}
    >
      <LastTake view={view} />
      {view.sound_problem && !view.last_take && <Notice tone="info">{view.sound_problem}</Notice>}
      {isOneOfMany ? <ConditionGrid view={view} current={step} /> : <SyntheticEmg view={view} />}
    </Guide>
  );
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
      {take.verdict} {!take.is_good && allowed.includes("redo") && take.is_kept && "Press R to redo it."}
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
