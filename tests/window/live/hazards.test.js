// What the therapist is shown, and led to do, when something stands between the hand and the motor.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Key, launch, scratch, startPractice, until } from "../harness/app.js";
import { connectDevices, startOnDevices } from "../harness/devices.js";
import { SCREENING, calibrate, check, jogTo, record } from "../harness/steps.js";

test("a release that fails fills the screen with how to free the hand, and no key dismisses it", async (t) => {
  const { app, clinic, tell, open } = await startOnDevices(t);
  await open();
  await tell("jam");
  await app.click("Stop");
  await app.see(/Free the hand now.*Unhook the tendon/s);
  await app.look("not-released");
  for (const key of [Key.SPACE, Key.ENTER, "a"]) await app.press(key);
  await app.click("Silence the alarm");
  await app.see(/Free the hand now.*The alarm is silenced/s);
  await app.click("I have freed the hand");
  await app.see(/The motor did not let go.*Not kept/s);
  await app.find("button.primary:disabled");
  await app.look("not-released-answered");

  await app.click("End session");
  await app.click("End the session");
  await app.click("I have freed the hand");
  await app.see("Session ended early");
  await app.look("end-not-released");
  assert.equal(clinic.sessions()[0].status, "failed");
  await app.click("Back to the start");
  await app.click("Review session 1");
  await app.click("Notes");
  await app.see(/Fault at .*\s+The hand may still be pulled open/);
});

test("a worn orthosis waits for screening and a fitting in any protocol, and the next visit remembers", async (t) => {
  const { app, tell, start } = await connectDevices(t);
  await start();
  await app.pressFor("Continue", Key.SPACE);
  await app.see('Answer "Consent given"');
  await app.look("screening-needed");
  await app.press("a");
  await app.click("Open the form");
  await app.choose("Consent given", "Yes");
  await app.choose("Affected side", "Left");
  await app.look("screening-form");
  for (const question of SCREENING) await app.choose(question, question === "Contracture" ? "Yes" : "No");
  await app.click("Back to the session");
  await app.click("Give a reason to use the motor");
  await app.type("Reason", "Mild, and the right arm is a trial");
  await app.click("Allow the motor");
  await app.see("has not been fitted");
  await app.look("fit-needed");
  await app.press("a");
  await app.click("Fit the orthosis");
  assert.equal((await tell("state")).isArmed, false);
  await jogTo(app, 400);
  await app.look("fit-jogging");
  await app.click("Keep 40% as the limit");
  await app.pressFor("Continue", Key.SPACE);
  await app.see(/Screening found: Contracture.*arm/);
  await app.look("flags-standing");
  await app.pressFor("Arm and start", "a");
  await until("the fitted range", async () => (await tell("state")).position === 400);
  await app.click("End session");
  await app.click("End the session");
  await app.click("Back to the start");

  await start();
  await app.pressFor("Continue", Key.SPACE);
  await app.see(/Screening found: Contracture.*Give a reason to use the motor/s);
  await app.click("Forms");
  await app.see(/Contracture\s+earlier: yes/);
  await app.look("earlier-answers");
});

test("a flat pod releases the hand and is named, and the session goes on without it", async (t) => {
  const { app, tell, open, released } = await startOnDevices(t);
  await open();
  await tell("flat 2");
  await released();
  await app.see(/pod 3/i);
  await app.see("Go on without pod 3");
  await app.look("dead-pod");
  await app.click("Go on without pod 3");
  await app.see("Left out: pod 3");
  await open();
});

const HOLDING = `format = 1
name = "holding"
cue_s = 5
round = ["open", "relax", "close", "relax"]
[[stage]]
title = "Holding"
minutes = 5
steps = [
  { kind = "fit" },
  { kind = "record", purpose = "support" },
  { kind = "personalise" },
  { kind = "record", purpose = "check" },
  { kind = "live", seconds = 600 },
]`;

test("a hand that is held open is released after the longest hold, with a warning first", async (t) => {
  const clinic = scratch(t);
  const app = await startPractice(clinic, "P1", HOLDING, "--speed", "3");
  for (const seconds of [25, 20]) {
    await app.click("Lower Longest hold");
    await app.see(new RegExp(`Longest hold\\s+${seconds} s`));
  }
  await app.click("Go on with these limits");
  await record(app, "Record the support set");
  await record(app, "Record a check round");
  await app.pressFor("Arm the motor", "a");
  await app.click("Open the hand");
  await app.see(/Lets go in 1\d s/);
  await app.see("The hand is about to be released");
  await app.picture("hold-warning");
  await app.see(/released after its longest hold.*Motor armed/s);
  await app.picture("hold-released");
  await until("the release to be stored", () => clinic.rows("SELECT * FROM commands WHERE cause = 'longest_hold'")[0]);
});

test("a band that was taken off voids the check, and the therapist is led to learn and check afresh", async (t) => {
  const clinic = scratch(t);
  const app = await launch(clinic, "--practice", "--speed", "8");
  await app.click("Start practice session");
  await app.pressFor("Continue", Key.SPACE);
  await calibrate(app);
  await check(app);
  await app.see("The check is good");

  await app.click("Band moved");
  await app.look("band-moved");
  await app.click("The band was taken off");
  await app.see("The model needs a new check. The band was taken off");
  assert.doesNotMatch(await app.text(), /The check is good|Arm the motor/);
  await app.look("check-void");
  await app.press("a");
  await app.click("Learn and check afresh");
  await app.see("Put on the armband");
  await app.pressFor("Continue", Key.SPACE);
  await app.see("Rehearse the cues");
  await app.picture("afresh");
  await calibrate(app);
  await record(app, "Record a check round");
  await app.see("The check is good");
  assert.deepEqual(clinic.rows("SELECT * FROM commands"), []);
  await app.pressFor("Arm the motor", "a");
  await app.see("Motor armed");

  await app.click("End this step");
  await app.click("Back to the start");
  await app.click("Review session 1");
  await app.click("Checks");
  await app.see(/Arm on the table, motor off\s+Good.*The band was taken off/s);
  await app.look("checks");
});
