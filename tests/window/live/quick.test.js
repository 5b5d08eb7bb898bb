import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Key, ROOT, launch, scratch, until } from "../harness/app.js";
import { record } from "../harness/steps.js";

const STROKE_RECORDING = join(ROOT, "../shared/data/formats/myhand/p7_131.csv");

// First, so that a fault of the driver is not taken for one of the app.
test("the driver can click and type", async (t) => {
  const app = await launch(scratch(t));
  await app.type("Participant code", "a");
  await app.see("New participant");
  await app.click("Check this computer");
  await app.see("is sound and can be written");
  await app.look("doctor");
});

test("the quick protocol runs through rehearsal, support set, moving and check to the list of sessions", async (t) => {
  const clinic = scratch(t);
  const app = await launch(clinic, "--practice", "--speed", "4");
  await app.look("home-empty");
  await app.type("Participant code", "P07");
  await app.click("Start practice session");

  await app.see("All eight pods have contact");
  await app.see("Practice: simulated");
  await app.pressFor("Continue", Key.SPACE);
  await app.see("Rehearse the cues");
  await app.look("rehearsal-ready");
  await record(app, "Rehearse the cues");
  await app.find("[data-cue=open] [aria-label=Effort]");
  await app.picture("rehearsal-faint");
  // The simulated wearer's first attempt is poor.
  await app.see(/Repeat the rehearsal.*Open looks like relax/s);
  await app.look("rehearsal-verdict");
  await app.pressFor("Try another round", "r");
  await record(app, "Rehearse the cues");
  await app.find("[data-cue=open] [aria-valuetext=Enough]");
  await app.picture("rehearsal");
  await app.see(/Record the support set.*Good recording/s);

  await app.pressFor("Start recording", Key.SPACE);
  for (const cue of ["relax", "open", "close"]) {
    await app.find(`[data-cue=${cue}]`);
    await app.picture(`cue-${cue}`);
  }

  await app.click("Bend wrist");
  await app.find("[aria-label='Bend wrist'][aria-pressed=false]");
  await app.find("button.primary:enabled");
  await app.look("moving-ready");
  await app.driver.executeScript(
    `window.led = new Set();
     new MutationObserver(() => {
       const cue = document.querySelector("[data-movement]");
       if (cue) led.add(cue.querySelector("svg").ariaLabel + ": " + cue.innerText.replace(/[\\s\\d]+/g, " ").trim());
     }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["data-movement"] });`,
  );
  await record(app, "Move the arm");
  await app.picture("moving");
  await app.find("[aria-label=Personalisation]");
  await app.see("Synthetic");
  await app.picture("personalise");

  await app.see("Record a check round");
  await app.see("Good recording");
  assert.match(
    await app.driver.executeScript("return [...led].join('|')"),
    /^.*reaching.*Reach.*\|.*lifting.*Lift.*\|.*palm up: Turn the palm Leave the hand as it is\|.*carried.*Carry.*$/,
  );
  await app.look("check-ready");
  await app.click("Start recording");
  await app.see("Check while the arm moves");
  await app.look("moving-check-ready");
  await app.click("Start recording");
  await app.see(/The check is good.*Drops.*Arm on the table, motor off\s+Good\s+4 of 4.*Arm moving, motor off\s+Good/s);
  await app.look("check-result");
  await app.press(Key.SPACE);
  await app.see("Motor disarmed");
  assert.deepEqual(clinic.rows("SELECT * FROM commands"), [], "Space never arms");

  await app.click("Arm the motor");
  await app.find("[data-intent=open]");
  await until("the hand to open", async () => (await app.position()) === 500);
  await app.picture("live");
  await app.click("Stop");
  await app.see("Motor disarmed");
  await until("the hand to be released", async () => (await app.position()) === 0);

  await app.see("Session complete");
  await app.look("end");
  await app.click("Back to the start");
  await app.see(/P07.*quick.*Practice.*Complete/s);
  await app.see("0 in the clinic, 1 for practice");
  assert.deepEqual(clinic.rows("SELECT command, cause FROM commands").at(-1), { command: "stop", cause: "operator" });
  const led = clinic.rows("SELECT DISTINCT detail FROM events WHERE kind = 'movement'").map(({ detail }) => detail);
  assert.deepEqual(led, ["reach", "lift", "turn_palm", "carry"]);

  await app.click("Review session 1");
  await app.see(/Rehearsal.*Support set.*Moving.*Moving check/s);
  await app.click("4. Moving");
  await app.see(/Cue\s+(Reach|Relax)/);
  await app.find(".lanes[data-drawn=true] canvas");
  await app.picture("timeline-moving");
});

test("a stroke survivor's recording replays from the window, beside the one from the terminal", async (t) => {
  if (!existsSync(STROKE_RECORDING)) {
    assert.ok(!process.env.CI, `${STROKE_RECORDING} is required in CI`);
    return t.skip("the public recordings are not beside the checkout");
  }
  const clinic = scratch(t);
  const devices = ["--armband", `replay:${STROKE_RECORDING}`, "--orthosis", "sim"];
  clinic.cli("session", "--participant", "S4", "--protocol", "quick", ...devices, "--arm", "--speed", "100");
  const app = await launch(clinic, "--speed", "5");
  await app.see(/S4.*quick.*Replay.*1:01.*Complete/s);

  await app.type("Participant code", "S4");
  await app.see("Returning participant");
  await app.choose("Protocol", "Quick, 5 min");
  await app.choose("EMG", "Replay a file");
  await app.type("Recording to replay", "missing.csv");
  await app.click("Start session");
  await app.see("there is no such file");
  await app.type("Recording to replay", STROKE_RECORDING);
  await app.click("Start session");
  await app.click("Start recording");
  await app.see("Record a check round");
  await app.click("Start recording");
  await app.see("The check is good");
  await app.picture("replay-check");
  await app.click("Arm the motor");
  await app.see("Session complete");

  const moves = clinic.rows(`SELECT session_id, position, intent FROM commands JOIN cues USING (session_id)
    WHERE command = 'move' AND sample >= start_sample AND sample < end_sample ORDER BY session_id, sample`);
  assert.deepEqual(moves.map(Object.values), [
    [1, 500, "open"],
    [1, 0, "close"],
    [2, 500, "open"],
    [2, 0, "close"],
  ]);
});
