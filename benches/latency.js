// From a sample's arrival to the motor's frame, while the model learns without a break and the window draws.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Key } from "../tests/window/harness/app.js";
import { startOnDevices } from "../tests/window/harness/devices.js";
import { ARMS_WHILE_LEARNING, gapsBetweenMoves, report, tidily } from "./measuring.js";

const LASTS_MS = 90_000;
/** Starts personalising afresh before it can finish, and counts the times that it had. */
const KEEP_LEARNING = `window.breaks = 0;
  const act = (type) => __TAURI_INTERNALS__.invoke("act", { action: { type } });
  setInterval(() => act("cancel_learning").then(() => act("retry_learning")).catch(() => breaks++), 500);`;

/** For each MOVE that was written in a turn of the control loop that had new samples: since the newest arrived. */
function latencies(log) {
  const [polls, found] = [[], []];
  for (const line of log.split("\n")) {
    const [, second, microseconds] = line.match(/^(\S+)\.(\d{6})Z/) ?? [];
    const at = Date.parse(`${second}Z`) + microseconds / 1000;
    const since = (field) => at - line.match(`${field}=(\\d+)`)?.[1] / 1000;
    if (line.includes(": poll")) polls.push({ at, received: since("waited_us") });
    if (line.includes(",MOVE,")) found.push(at - polls.findLast((poll) => poll.at <= since("queued_us")).received);
  }
  return found.filter(Number.isFinite);
}

Object.assign(process.env, { REGRASP_LOG: "regrasp_timing=trace", NO_COLOR: "1" });
await tidily(async (run) => {
  const session = await startOnDevices(run, ARMS_WHILE_LEARNING);
  const { app, log, stopCauses } = session;
  await app.pressFor("Start recording", Key.SPACE);
  await app.find("[aria-label=Personalisation]");
  await app.driver.executeScript(KEEP_LEARNING);
  await app.click("Arm and start");
  await sleep(LASTS_MS);

  assert.equal(await app.driver.executeScript("return breaks"), 0, "learning ended, and was no load");
  assert.deepEqual(stopCauses(), [], "the motor was stopped");
  report("Newest sample received to MOVE written", latencies(readFileSync(log, "utf8")));
  report("Between MOVEs at the controller", await gapsBetweenMoves(session));
});
