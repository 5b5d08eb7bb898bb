// What a session costs at its usual length and at ten times that, and how soon the window opens on a full store.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BINARIES, launch, scratch } from "../tests/window/harness/app.js";
import { report, storeMegabytes, tidily } from "./measuring.js";

const TRIALS = 5;
const SESSION = "session --participant P0 --armband sim --orthosis sim --speed 1000000 --arm --reason bench".split(" ");

/** A model decides and the motor moves for all but the first 90 s, which is the most that a session can store. */
function protocol(minutes) {
  const live = Array(minutes / 10).fill(`{ kind = "live", seconds = ${600 - 900 / minutes} }`);
  return `format = 1\nname = "long"\ncue_s = 5\nround = ["open", "relax", "close", "relax"]
    [[stage]]\ntitle = "All of it"\nminutes = 90
    steps = [{ kind = "record", purpose = "support" }, { kind = "personalise" },
             { kind = "record", purpose = "check", rounds = 3 }, ${live.join(", ")}]`;
}

function sessionOf(run, minutes) {
  const clinic = scratch(run);
  const flags = ["--protocol", clinic.file("long.toml", protocol(minutes)), "--store", clinic.store];
  const used = join(clinic.folder, "used.txt");
  execFileSync("time", ["-o", used, "-f", "%U %S %M", join(BINARIES, "regrasp"), ...SESSION, ...flags], {
    stdio: "pipe",
  });
  const [user, system, kilobytes] = readFileSync(used, "utf8").split(" ").map(Number);
  const [{ samples, duration_s }] = clinic.sessions();
  console.log(
    `A session of ${(duration_s / 60).toFixed(1)} minutes: ${((1e6 * (user + system)) / samples).toFixed(1)} µs of CPU a ` +
      `sample, ${((kilobytes * 1024) / 1e6).toFixed(0)} MB of memory at most, ${storeMegabytes(clinic).toFixed(1)} MB stored`,
  );
}

/** One standard session, and 999 copies of all that the list reads of it, among 100 participants. */
function thousandSessions(run) {
  const clinic = scratch(run);
  clinic.cli(...SESSION, "--protocol", "standard", "--classifier", "lda");
  clinic.rows(`
    INSERT INTO participants SELECT value + 1, 'P' || value, created_at, max_position, max_speed_per_s, max_force_dn
      FROM participants, generate_series(1, 99);
    CREATE TEMP TABLE s AS SELECT sessions.* FROM sessions, generate_series(2, 1000);
    UPDATE s SET id = rowid + 1, participant_id = rowid % 100 + 1,
      started_at = strftime('%Y-%m-%dT%H:%M:%SZ', started_at, -rowid || ' days');
    INSERT INTO sessions SELECT * FROM s;
    INSERT INTO recordings SELECT s.id, number, purpose, arm, motor, start_sample, end_sample, verdict, discarded
      FROM s, recordings WHERE session_id = 1`);
  assert.equal(clinic.sessions().length, 1000);
  return clinic;
}

async function timeToReady(clinic) {
  return tidily(async (run) => {
    const app = await launch({ ...clinic, test: run });
    await app.see("Past sessions");
    return performance.now() - app.launchedAt;
  });
}

async function timeToList(app) {
  await app.click("Studies");
  await app.see("Run the study");
  return app.driver.executeAsyncScript(
    `const [done] = arguments, start = performance.now();
     [...document.querySelectorAll("button")].find((button) => button.innerText.includes("Back")).click();
     const painted = () => setTimeout(() => done(performance.now() - start));
     const look = () => (document.querySelector(".session-list tbody tr") ? painted() : requestAnimationFrame(look));
     requestAnimationFrame(look);`,
  );
}

async function repeat(measure) {
  const times = [];
  while (times.length < TRIALS) times.push(await measure());
  return times;
}

await tidily(async (run) => {
  const full = thousandSessions(run);
  report("Launch to the first screen, with a new store", await repeat(() => timeToReady(scratch(run))));
  report("Launch to the first screen, with 1,000 sessions", await repeat(() => timeToReady(full)));
  await tidily(async (inner) => {
    const app = await launch({ ...full, test: inner });
    report("Opening the list of 1,000 sessions", await repeat(() => timeToList(app)));
  });
  for (const minutes of [90, 900]) sessionOf(run, minutes);
});
