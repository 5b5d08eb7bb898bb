// A standard session in real time, in the real window and through the real drivers, with every sample accounted for.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inflateSync } from "node:zlib";
import { connectDevices } from "../tests/window/harness/devices.js";
import { answerIntake, fit } from "../tests/window/harness/steps.js";
import { gapsBetweenMoves, memoryOf, report, storeMegabytes, tidily } from "./measuring.js";

/** The timed steps take 47 minutes. This long on each of these screens makes 90. */
const LINGER_MS = 8.6 * 60_000;
const UNTIMED = [
  "Consent and screening",
  "pods have contact",
  "Fit the orthosis",
  "How well it understands",
  "Take everything off",
];
const ONWARD = [
  "Try another round",
  "Arm and start",
  "Arm the motor",
  "Start recording",
  "Start practice",
  "Go on",
  "Continue",
  "Finish anyway",
  "Finish the session",
];
const LOOK = `return {
  text: document.body.innerText,
  cue: document.querySelector("[data-cue]")?.dataset.cue,
  movement: document.querySelector("[data-movement]")?.dataset.movement,
  buttons: [...document.querySelectorAll("button:enabled")].map((button) => button.innerText.trim()),
}`;

/** Plays the therapist and passes each cue to the wearer. Gives the app's memory at each minute. */
async function conduct({ app, showCue }) {
  const [started, firstSeen, memory] = [performance.now(), new Map(), []];
  await answerIntake(app);
  for (;;) {
    const [{ text, cue, movement, buttons }, now] = [await app.driver.executeScript(LOOK), performance.now()];
    if (now - started >= 60_000 * memory.length) memory.push(memoryOf(app.pid, "VmRSS"));
    if (text.includes("Session complete")) return memory;
    assert.ok(now - started < 120 * 60_000, `The session is stuck. The window says:\n${text}`);

    const onward = ONWARD.find((name) => buttons.some((button) => button.startsWith(name)));
    const isLive = buttons.some((button) => button.startsWith("That was wrong"));
    showCue(movement ? `${cue} ${movement}` : (cue ?? (isLive ? "free" : "relax")));
    const screen = UNTIMED.find((words) => text.includes(words));
    if (screen && !firstSeen.has(screen)) firstSeen.set(screen, now);
    const isLingering = screen && now - firstSeen.get(screen) < LINGER_MS;
    if (text.includes("Arm to find the range") && !isLingering) await fit(app, 500);
    else if (onward && !isLingering) await app.click(onward);
    await sleep(isLingering || isLive || onward ? 1000 : 150);
  }
}

/** The store must hold one unbroken stretch of what the band sent, byte for byte. */
function accountForSamples(clinic) {
  const sent = readFileSync(join(clinic.folder, "sent.bin"));
  const chunks = clinic.rows("SELECT hex(data) AS data FROM samples ORDER BY first_sample");
  const stored = Buffer.concat(chunks.map(({ data }) => inflateSync(Buffer.from(data, "hex"))));
  const before = sent.indexOf(stored.subarray(0, 800));
  assert.ok(before >= 0 && sent.subarray(before, before + stored.length).equals(stored), "a sample is lost or changed");
  const [{ gaps, skipped }] = clinic.rows("SELECT count(*) AS gaps, total(count) AS skipped FROM gaps");
  console.log(
    `Samples: ${sent.length / 8} sent; ${before / 8} before the session began, ${stored.length / 8} stored unchanged and ` +
      `in order, ${(sent.length - before - stored.length) / 8} after it ended. ${gaps} gaps of ${skipped} in all on its clock`,
  );
}

await tidily(async (run) => {
  const session = await connectDevices(run);
  const { app, clinic } = session;
  await session.start(null);
  const memory = await conduct(session);
  const [{ duration_s, recordings }] = clinic.sessions();
  const discarded = recordings.filter((recording) => recording.discarded).length;
  console.log(`${(duration_s / 60).toFixed(1)} minutes, ${recordings.length} recordings, ${discarded} discarded`);
  const stops = clinic.rows("SELECT cause FROM commands WHERE command = 'stop'");
  console.log(`Stops: ${stops.map(({ cause }) => cause).join(", ")}`);
  console.log(
    `Memory: ${memoryOf(app.pid, "VmHWM").toFixed(0)} MB at most. By minute: ${memory.map(Math.round).join(" ")}`,
  );
  console.log(`Store: ${storeMegabytes(clinic).toFixed(1)} MB`);
  report("Between MOVEs at the controller", await gapsBetweenMoves(session));
  accountForSamples(clinic);
});
