// Armed means that Stop is within reach.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { launch, lockStore, scratch, until } from "../harness/app.js";
import { pressOnKeyboard, startOnDevices } from "../harness/devices.js";
import { askToClose, bringBack, manageWindows, minimise, switchWorkspace } from "../harness/manager.js";

test("a window that is minimised, on another workspace or without the keyboard stops the motor", async (t) => {
  await manageWindows(t);
  const other = await launch(scratch(t));
  const { app, tell, open, released, stopCauses } = await startOnDevices(t);
  const ways = [() => minimise(app), switchWorkspace, () => bringBack(other)];
  for (const [index, hide] of ways.entries()) {
    await open();
    await hide();
    await released();
    await until("the stop to be stored", () => stopCauses().length > index);
    assert.equal(stopCauses()[index], "window_hidden");
    await bringBack(app);
    await app.see("Stop was out of reach");
    assert.equal((await tell("state")).isArmed, false, "coming back does not arm");
  }
  await app.look("window-hidden");
});

test("the patient's window may take the keyboard, and Escape works there", async (t) => {
  await manageWindows(t);
  const { app, tell, open, released, stopCauses } = await startOnDevices(t);
  await app.click("Patient screen");
  await app.see("Cue on the patient's screen");
  await bringBack(app);
  await open();
  await bringBack(app, "Regrasp: for the patient");
  const cue = async () => Number((await app.text()).match(/Cue (\d+) of/)[1]);
  const first = await cue();
  await until("two more cues", async () => (await cue()) >= first + 2);
  assert.equal((await tell("state")).position, 500);
  pressOnKeyboard(app, "Escape", "Regrasp: for the patient");
  await released();
  await until("the stop to be stored", () => stopCauses().length > 0);
  assert.deepEqual(stopCauses(), ["operator"]);
});

// A signal leaves the saving to the handler of the app's exit, which is all that Cmd-Q and a Windows log-off run.
test("quitting stops the motor at once, and waits until a locked store has taken everything", async (t) => {
  const { app, clinic, open, released, stopCauses } = await startOnDevices(t);
  const lock = await lockStore(clinic);
  await open();
  process.kill(app.pid, "SIGTERM");
  await released();
  assert.deepEqual(stopCauses(), []);
  lock.stdin.end();
  await until("the app to end", () => !existsSync(`/proc/${app.pid}/exe`));
  assert.deepEqual(stopCauses(), ["session_ended"]);
  assert.equal(clinic.sessions()[0].end_cause, "The system told Regrasp to end.");
});

test("a window that is closed over a jammed motor stays, to say how to free the hand", async (t) => {
  await manageWindows(t);
  const { app, tell, open } = await startOnDevices(t);
  await open();
  await tell("jam");
  await askToClose(app);
  await askToClose(app);
  await until("the session's screen to go", async () => !(await app.text()).includes("End session"));
  await app.see("Free the hand now");
  await app.click("I have freed the hand");
  await app.see(/Session ended early.*Unhook the tendon/s);
  await askToClose(app);
  await until("the app to end", () => !existsSync(`/proc/${app.pid}/exe`));
});
