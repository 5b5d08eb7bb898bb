import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../harness/app.js";
import { plugIn, pressOnKeyboard, startOnDevices } from "../harness/devices.js";
import { askToClose, manageWindows } from "../harness/manager.js";

test("a lost band releases the hand, comes back by itself, and waits to be armed again", async (t) => {
  const { app, clinic, tell, open, released, stopCauses } = await startOnDevices(t);
  await open();
  await tell("lose");
  await released();
  await app.see(/The motor is stopped.*Not kept/s);
  await app.find("button.primary:disabled");
  await app.look("band-lost");

  await tell("find");
  await app.find("button.primary:enabled");
  assert.equal((await tell("state")).isArmed, false);
  await open();
  assert.deepEqual(stopCauses(), ["stale_emg"]);
  assert.notDeepEqual(clinic.rows("SELECT * FROM gaps"), []);
});

test("a page that hangs stops the motor, and Escape is heard without it", async (t) => {
  const { app, open, released, stopCauses } = await startOnDevices(t);
  await open();
  process.kill(app.webProcess(), "SIGSTOP");
  pressOnKeyboard(app, "Escape");
  await released();
  process.kill(app.webProcess(), "SIGCONT");

  await open();
  process.kill(app.webProcess(), "SIGSTOP");
  await released();
  process.kill(app.webProcess(), "SIGCONT");
  await app.see("The window stopped answering");
  await until("both stops to be stored", () => stopCauses().length === 2);
  assert.deepEqual(stopCauses(), ["operator", "window_silent"]);
});

test("closing the window stops the motor and asks first, and Escape works in a dialog", async (t) => {
  await manageWindows(t);
  const { app, clinic, open, released, stopCauses } = await startOnDevices(t);
  await open();
  await app.click("End session");
  await app.see("End the session early?");
  pressOnKeyboard(app, "Escape");
  await released();
  await app.click("Stay in the session");

  await open();
  await askToClose(app);
  await released();
  await app.see("The motor is stopped. Close Regrasp?");
  await app.click("Stay in the session");

  await open();
  process.kill(app.pid, "SIGTERM");
  await released();
  await until("the session to end", () => clinic.sessions()[0].status === "interrupted");
  assert.deepEqual(stopCauses(), ["operator", "operator", "session_ended"]);
});

test("a session whose controller is gone keeps its ending, and resumes on another", async (t) => {
  const { app, clinic, tell } = await startOnDevices(t);
  const spare = await plugIn(t);
  await app.click("End session");
  await app.click("End the session");
  await app.see("Session ended early");
  await app.click("Back to the start");
  await tell("unplug");
  await app.click("Resume");
  await app.see("There is no serial port");
  assert.equal(clinic.sessions()[0].end_cause, "The therapist ended the session.");

  await app.type("Port", spare.controller);
  await app.click("Resume on the devices chosen above");
  await app.pressFor("Arm and start", "a");
  await until("the spare to open the hand", async () => (await spare.tell("state")).position === 500);
});
