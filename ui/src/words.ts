// How values are put into the clinic's words.

import type { Arm, ArmMovement, Condition, Intent, Purpose, Source, Status, Task } from "./bindings";

export const INTENTS = ["relax", "open", "close"] as const;
export const INTENT_NAMES: Record<Intent, string> = { relax: "Relax", open: "Open", close: "Close" };
export const TASK_NAMES: Record<Task, string> = { pick_and_place: "Pick and place", box_and_block: "Box and Block" };

export const MOVEMENTS = ["reach", "lift", "turn_palm", "bend_wrist", "carry"] as const;
export const MOVEMENT_NAMES: Record<ArmMovement, string> = {
  reach: "Reach",
  lift: "Lift",
  turn_palm: "Turn palm",
  bend_wrist: "Bend wrist",
  carry: "Carry",
};

const ARM_NAMES: Record<Arm, string> = {
  on_table: "Arm on the table",
  off_table: "Arm off the table",
  moving: "Arm moving",
};

export const STATUS_NAMES: Record<Status, string> = {
  running: "Running",
  complete: "Complete",
  interrupted: "Interrupted",
  failed: "Ended by a fault",
};

export const SOURCE_NAMES: Record<Source, string> = {
  armband: "Armband",
  replay: "Replay",
  simulated: "Practice",
  import: "Imported",
};

export const PURPOSE_NAMES: Record<Purpose, string> = {
  rehearsal: "Rehearsal",
  support: "Support set",
  moving: "Moving",
  train: "Training",
  check: "Check",
  practice: "Feedback",
  live: "Live control",
};

/** "1 cue", "2 cues". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;
}

export function clock(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

/** Motor positions run from 0 to 1000. */
export function travel(position: number): string {
  return `${Number((position / 10).toFixed(1))}%`;
}

export function newtons(forceDn: number): string {
  return `${Math.round(forceDn / 10)} N`;
}

export function conditionName({ arm, motor }: Condition): string {
  return `${ARM_NAMES[arm]}, motor ${motor}`;
}

// Making one takes far longer than using it.
const DATE_AND_TIME = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function dateAndTime(iso: string): string {
  const time = Date.parse(iso);
  return Number.isNaN(time) ? iso : DATE_AND_TIME.format(time);
}
