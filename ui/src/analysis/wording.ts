// How a review's values are put into words.

import type { Change, Quality, Review, ReviewedCue, ReviewedRecording, Scope } from "../bindings";
import { INTENT_NAMES, MOVEMENT_NAMES, PURPOSE_NAMES, conditionName } from "../words";

/** A moment of a session, as in 1:23.45. */
export function moment(seconds: number, decimals = 2): string {
  const rounded = Number(seconds.toFixed(decimals));
  return `${Math.floor(rounded / 60)}:${(rounded % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0")}`;
}

/** The seconds of a moment that was typed as 83.5 or 1:23.5. */
export function secondsOf(typed: string): number | undefined {
  const parts = /^(?:(\d+):)?(\d+(?:[.,]\d*)?)$/.exec(typed.trim());
  return parts?.[2] ? 60 * Number(parts[1] ?? 0) + Number(parts[2].replace(",", ".")) : undefined;
}

export function stretchName([start, end]: [number, number]): string {
  return start === end ? moment(start) : `${moment(start)} to ${moment(end)}`;
}

export function recordingName({ number, purpose, condition }: ReviewedRecording): string {
  if (purpose === "check" && condition?.arm === "moving") return `${number}. Moving check`;
  return purpose ? `${number}. ${PURPOSE_NAMES[purpose]}` : `Recording ${number}`;
}

export function cueName({ intent, movement }: ReviewedCue): string {
  return movement && intent === "relax" ? MOVEMENT_NAMES[movement] : INTENT_NAMES[intent];
}

export function scopeName(scope: Scope, { recordings }: Review): string {
  if (scope.kind === "session") return "Whole session";
  if (scope.kind === "condition") return conditionName(scope.condition);
  const purpose = recordings.find(({ number }) => number === scope.number)?.purpose;
  return `Recording ${scope.number}${purpose ? `, ${PURPOSE_NAMES[purpose].toLowerCase()}` : ""}`;
}

export function changeName(change: Change): string {
  switch (change.kind) {
    case "note":
      return "Note";
    case "exclusion":
      return "Excluded";
    case "cue":
      return `Cue corrected to ${INTENT_NAMES[change.intent]}`;
    case "withdrawal":
      return `Withdraws ${change.of}`;
  }
}

/** Turns a stored name such as `armband_lost` into words. */
export function sentence(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

const tenths = (share: number) => (100 * share).toFixed(1);

/** The measures of control, each with its name. */
export const MEASURES: [name: string, value: (quality: Quality) => string][] = [
  ["Accuracy", ({ accuracy }) => `${tenths(accuracy)}%`],
  ["95% interval", ({ interval }) => (interval ? `${tenths(interval[0])}–${tenths(interval[1])}%` : "too few cues")],
  ["Clean cues", ({ clean_cues, movement_cues }) => `${clean_cues} of ${movement_cues}`],
  ["Wrong moves", ({ wrong_moves, wrong_per_min }) => `${wrong_moves} (${wrong_per_min.toFixed(1)}/min)`],
  ["Drops", ({ drops }) => String(drops)],
  ["Delay", ({ delay_s }) => (delay_s === null ? "none" : `${delay_s.toFixed(2)} s`)],
];
