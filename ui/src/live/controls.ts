// The buttons along the bottom: one next action, and the others that the session allows.

import type { Action, ActionKind, Step, View } from "../bindings";
import { travel } from "../words";
import type { Key } from "./useKeys";

export type Question = "skip" | "poor_check" | "screening" | "end";

export interface Control {
  label: string;
  /** An action, or a question to put first. */
  does: Action | Question;
  key?: Key;
  isEnabled: boolean;
}

/** What each step's screen is given. */
export interface StepProps {
  view: View;
  act: (action: Action) => void;
}

function proceedLabel(step: Step, view: View): string {
  if (step.kind === "doffing") return "Finish the session";
  if (step.kind === "record" || step.kind === "practice" || step.kind === "rest") {
    return view.phase === "paused" ? "Go on" : step.kind === "record" ? "Start recording" : "Start practice";
  }
  return "Continue";
}

export function controlsOf(view: View): { next?: Control; others: Control[] } {
  const { step, phase } = view;
  if (!step) return { others: [] };
  const control = (label: string, action: Action, key?: Key): Control => ({
    label,
    does: action,
    key,
    isEnabled: view.allowed.includes(action.type),
  });
  const asking = (label: string, kind: ActionKind, question: Question): Control => ({
    label,
    does: question,
    isEnabled: view.allowed.includes(kind),
  });

  const isDisarmed = view.motor.mode === "disarmed";
  const arm = (label: string): Control =>
    view.screening_flag
      ? { label: "Give a reason to use the motor", does: "screening", isEnabled: true }
      : control(label, { type: "arm", reason: null }, "A");
  const proceed = control(proceedLabel(step, view), { type: "proceed" }, "Space");
  const others: Control[] = [];
  let next: Control | undefined = phase === "running" ? undefined : proceed;

  if (step.kind === "personalise") {
    next = view.learning.halted ? control("Start again", { type: "retry_learning" }, "Space") : undefined;
    others.push(control("Cancel", { type: "cancel_learning" }));
  } else if (step.kind === "fit") {
    if (!isDisarmed) {
      const reached = Math.min(view.motor.goal, view.motor.controller?.position ?? 0);
      next = control(`Keep ${travel(reached)} as the limit`, { type: "keep_travel" }, "Space");
    } else if (view.motor.is_fitted) {
      others.push(arm("Arm to find the range again"));
    } else {
      next = arm("Arm to find the range");
      others.push({ ...proceed, label: "Go on with these limits", key: undefined });
    }
  } else if (step.kind === "record" && step.motor === "on" && phase !== "running") {
    next = arm("Arm and start recording");
  } else if (step.kind === "live") {
    const finish = control("End this step", { type: "finish" });
    next = isDisarmed ? arm("Arm the motor") : finish;
    if (isDisarmed) others.push(finish);
    others.push({
      ...proceed,
      label: phase === "paused" ? "Go on without the motor" : "Start without the motor",
      key: undefined,
    });
  } else if (phase === "running" && step.kind !== "record") {
    next = control(step.kind === "rest" ? "End the rest" : "End practice", { type: "finish" }, "Space");
  }

  others.push(
    control("Pause", { type: "pause" }, "P"),
    control("Redo recording", { type: "redo" }, "R"),
    control("Add a round", { type: "extra_round" }),
    control("Fit orthosis", { type: "fit" }),
    control("Rest", { type: "rest" }),
  );
  // Nothing may run on behind its dialog.
  if (!view.allowed.includes("finish") && phase !== "running" && isDisarmed)
    others.push(asking("Skip…", "skip", "skip"));
  return { next, others: others.filter((other) => other.isEnabled) };
}
