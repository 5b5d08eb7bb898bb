// What the benchmarks share.

import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** Its last recording arms the motor for four minutes, from the moment that the model begins to learn. */
export const ARMS_WHILE_LEARNING = `format = 1
name = "speed"
cue_s = 3
round = ["open", "relax", "close", "relax"]
[[stage]]
title = "Under load"
minutes = 1
steps = [
  { kind = "signal_check" },
  { kind = "fit" },
  { kind = "record", purpose = "support" },
  { kind = "record", purpose = "train", motor = "on", rounds = 20 },
]`;

/** Gives `work` what the window's tests expect of a test, and afterwards closes all that it opened. */
export async function tidily(work) {
  const endings = [];
  try {
    return await work({ after: (ending) => endings.push(ending) });
  } finally {
    endings.forEach((ending) => ending());
  }
}

export function report(name, milliseconds) {
  const sorted = milliseconds.toSorted((one, other) => one - other);
  const at = (share) => `${sorted[Math.ceil(share * sorted.length) - 1].toFixed(1)} ms`;
  const tail = sorted.length >= 100 ? `, 99th percentile ${at(0.99)}` : "";
  console.log(`${name}: median ${at(0.5)}${tail}, longest ${at(1)}, of ${sorted.length}`);
}

/** The resident memory of a process in MB: `VmRSS` now, or `VmHWM` at its peak. */
export function memoryOf(pid, field) {
  return (readFileSync(`/proc/${pid}/status`, "utf8").match(`${field}:\\s+(\\d+)`)[1] * 1024) / 1e6;
}

export function storeMegabytes(clinic) {
  clinic.rows("PRAGMA wal_checkpoint(TRUNCATE)");
  return statSync(clinic.store).size / 1e6;
}

/** The milliseconds between one MOVE and the next at the controller, for as long as it stayed armed. */
export async function gapsBetweenMoves({ clinic, tell }) {
  await tell(`dump ${clinic.folder}`);
  const pieces = readFileSync(join(clinic.folder, "heard.txt"), "utf8").split("\n");
  const moves = pieces.map((piece) => (piece.includes(",MOVE,") ? parseInt(piece) / 1000 : NaN));
  return moves.map((at, index) => at - moves[index - 1]).filter(Number.isFinite);
}
