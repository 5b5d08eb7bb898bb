// The buttons along the bottom: one next action, and the others that the session allows.

import type { Action, Step, View } from "../bindings";
import { travel } from "../words";
import type { Key } from "./useKeys";

/** What covers the step until the therapist is done with it. */
export type Question = "skip" | "poor_check" | "screening" | "end" | "finish" | "band" | "forms";

export interface Control {
  label: string;
  /** An action, or a question to put first. */
  does: Action | Question;
  key?: Key;
  isEnabled: boolean;
}

export interface Controls {
  next?: Control;
  others: Control[];
}

/** What each step's screen is given. */
export interface StepProps {
  view: View;
  act: (action: Action) => void;
}

function control(view: View, label: string, action: Action, key?: Key): Control {
  return { label, does: action, key, isEnabled: view.allowed.includes(action.type) };
}

/** Whether the round that has just ended was too faint or uneven to learn from, and can still be made again. */
export function isRedoAdvised({ last_take, allowed, phase }: View): boolean {
  return last_take?.offers_another_round === true && allowed.includes("redo") && phase !== "running";
}

export function controlsOf(view: View): Controls {
  const { step, phase, allowed } = view;
  if (!step) return { others: [] };
  let { next, others } = ownControls(step, view);

  const redo = control(view, "Redo recording", { type: "redo" }, "R");
  const isRedoNext = isRedoAdvised(view);
  const advised = isRedoNext ? { ...redo, label: "Try another round" } : remedyOf(view);
  if (advised) {
    // What was next stays possible, but no longer by a key that is pressed without looking.
    // A button that arms the motor must always say so.
    const label = isRedoNext && next?.key === "Space" ? "Keep it, and go on" : next?.label;
    if (next && label) others = [{ ...next, label, key: undefined }, ...others];
    next = advised;
  }

  others = [
    ...others,
    control(view, "Pause", { type: "pause" }, "P"),
    ...(isRedoNext ? [] : [redo]),
    ...(view.learning.void
      ? [control(view, "Only check again", { type: "check_again" })]
      : [control(view, "Add a round", { type: "extra_round" })]),
    ...(view.remedy === "fit" ? [] : [control(view, "Fit orthosis", { type: "fit" })]),
    control(view, "Rest", { type: "rest" }),
  ];
  // Nothing may run on behind its dialog.
  if (!allowed.includes("finish") && phase !== "running" && view.motor.mode === "disarmed")
    others.push({ label: "Skip…", does: "skip", isEnabled: allowed.includes("skip") });
  return { next, others: others.filter((other) => other.isEnabled) };
}

/** The way past whatever keeps this step from being armed or started. */
function remedyOf(view: View): Control | undefined {
  const recalibrate = control(view, "Learn and check afresh", { type: "recalibrate" });
  switch (view.remedy) {
    case "answer_form":
      return view.step?.kind === "intake" ? undefined : { label: "Open the form", does: "forms", isEnabled: true };
    case "reason_for_flag":
      return { label: "Give a reason to use the motor", does: "screening", isEnabled: true };
    case "fit":
      return control(view, "Fit the orthosis", { type: "fit" });
    case "check":
      return view.learning.void ? recalibrate : control(view, "Record the check", { type: "check_again" });
    // Pressing the pod onto the skin comes first, so leaving it out is offered beside the notice.
    case "dead_pod":
    case "reason_for_check":
      return undefined;
    case null:
      // Practice with a model that no longer fits would teach the wrong effort.
      return view.learning.void && (view.step?.kind === "review" || view.step?.kind === "practice")
        ? recalibrate
        : undefined;
  }
}

function ownControls(step: Step, view: View): Controls {
  const { phase, motor } = view;
  const isDisarmed = motor.mode === "disarmed";
  const arm = (label: string) => control(view, label, { type: "arm", reason: null }, "A");
  const proceed = (label: string, key?: Key) => control(view, label, { type: "proceed" }, key);
  const finish = (label: string, key?: Key) => control(view, label, { type: "finish" }, key);
  const start = (label: string) => proceed(phase === "paused" ? "Go on" : label, "Space");
  const only = (next?: Control) => ({ next, others: [] });

  switch (step.kind) {
    // A form is never left by Space: a foot switch is pressed without looking.
    case "intake":
      return only(proceed("Continue"));
    case "doffing":
      return only(proceed("Finish the session"));
    case "signal_check":
    case "review":
      return only(proceed("Continue", "Space"));
    case "personalise":
      return {
        next: view.learning.halted ? control(view, "Start again", { type: "retry_learning" }, "Space") : undefined,
        others: [control(view, "Cancel", { type: "cancel_learning" })],
      };
    case "fit": {
      const reached = travel(Math.min(motor.goal, motor.controller?.position ?? 0));
      if (!isDisarmed) return only(control(view, `Keep ${reached} as the limit`, { type: "keep_travel" }, "Space"));
      if (motor.is_fitted) return { next: proceed("Continue", "Space"), others: [arm("Arm to find the range again")] };
      return {
        next: arm("Arm to find the range"),
        others: [proceed(motor.is_worn ? "Go on without fitting" : "Go on with these limits")],
      };
    }
    case "record":
      if (phase === "running") return only();
      return only(step.motor === "on" ? arm("Arm and start recording") : start("Start recording"));
    case "rest":
      return only(phase === "running" ? finish("End the rest", "Space") : start("Start the rest"));
    case "practice":
      return only(phase === "running" ? finish("End practice", "Space") : start("Start practice"));
    case "live": {
      const unassisted = proceed(phase === "paused" ? "Go on without the motor" : "Start without the motor");
      if (!isDisarmed) return only(finish("End this step"));
      return { next: arm("Arm the motor"), others: [finish("End this step"), unassisted] };
    }
  }
}
