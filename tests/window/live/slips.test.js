// What a hurried hand does.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Key, lockStore, scratch, startPractice, until } from "../harness/app.js";

const CODE = `<b>P1</b>'; --`;
const protocol = (steps) => `format = 1
name = "slips"
cue_s = 2
round = ["open", "relax", "close", "relax"]
[[stage]]
title = "Slips"
minutes = 1
steps = [${steps}]`;

const start = (clinic, steps, ...flags) => startPractice(clinic, CODE, protocol(steps), ...flags);

test("a double click does not reach the Arm of the next step, and no reason is typed over a running motor", async (t) => {
  const clinic = scratch(t);
  const app = await start(clinic, `{ kind = "rest", seconds = 600 }, { kind = "fit" }`);
  await app.see(CODE);
  await app.see("End the rest");
  const origin = await app.find("button.primary:enabled");
  await app.driver.actions().move({ origin }).press().release().pause(200).press().release().perform();
  await app.click("Skip");
  await app.type("Reason", "arm, pain, rest");
  await app.click("Go back");
  assert.deepEqual(clinic.rows("SELECT * FROM commands"), []);

  await app.pressFor("Arm to find the range", "a");
  await app.see("Motor armed");
  assert.doesNotMatch(await app.text(), /Skip/);
});

test("a session that ends while the store is locked says so, and is saved once it is free", async (t) => {
  const clinic = scratch(t);
  const app = await start(clinic, `{ kind = "record", purpose = "support" }`, "--speed", "3");
  await app.see("Record the support set");
  const lock = await lockStore(clinic);
  await app.pressFor("Start recording", Key.SPACE);
  await app.see(/not saved yet.*locked by another program/s);
  await app.look("unsaved");
  lock.stdin.end();
  await app.see("with 1 recording");
  await app.see(`Saved for ${CODE}`);
  await until("the cues", () => clinic.rows("SELECT * FROM cues").length === 5);
});

/** Presses Space in the instant that the next step appears, as a foot that was already on its way would. */
function pressSpaceOnNextStep(app) {
  return app.driver.executeScript(
    `new MutationObserver((_, observer) => {
       observer.disconnect();
       document.body.dispatchEvent(new KeyboardEvent("keydown", { key: " ", bubbles: true }));
     }).observe(document.querySelector(".screen"), { attributeFilter: ["data-serial"] });`,
  );
}

test("a foot press meant for a step that has just timed out does not end the next", async (t) => {
  const steps = `{ kind = "rest", seconds = 8 }, { kind = "rest", seconds = 600 }, { kind = "signal_check" }`;
  const app = await start(scratch(t), steps);
  await app.see("Rest 0:");
  await pressSpaceOnNextStep(app);
  await app.see(/Rest 9:5/, 20_000);
  await app.pressFor("End the rest", Key.SPACE);
  await app.see("Put on the armband");
});

test("Space leaves no form, and finishing with skin and pain unanswered asks first", async (t) => {
  const clinic = scratch(t);
  const app = await start(clinic, `{ kind = "intake" }, { kind = "rest", seconds = 8 }, { kind = "doffing" }`);
  await app.choose("Consent given", "Yes");
  await app.pressFor("Continue", Key.SPACE);
  await app.type("Months since stroke", "14");
  await app.click("Continue");
  await app.see("Rest 0:");
  await pressSpaceOnNextStep(app);
  await app.choose("Redness", "Yes");
  await app.pressFor("Finish the session", Key.SPACE);
  await app.type("Pain", "3");
  await app.click("Finish the session");
  await app.see("Not answered: blisters, swelling, numbness, fatigue.");
  await app.look("finish-unanswered");
  assert.equal(clinic.sessions()[0].status, "running");
  await app.click("Finish anyway");
  await app.see("Session complete");
});

test("forms are reopened during a session, and completed in its review with the old answer kept", async (t) => {
  const clinic = scratch(t);
  const answers = () => Object.fromEntries(clinic.rows("SELECT field, value FROM form_entries").map(Object.values));
  const app = await start(clinic, `{ kind = "intake" }, { kind = "signal_check" }`);
  await app.choose("Consent given", "Yes");
  await app.type("Fugl-Meyer", "13");
  await app.click("Continue");
  await app.see("Put on the armband");
  await app.click("Forms");
  await app.type("Fugl-Meyer", "31");
  await app.look("forms-reopened");
  await app.choose("Form", "After the session");
  await app.type("Adverse events", "a rash");
  await app.click("Back to the session");
  await app.pressFor("Continue", Key.SPACE);
  await app.click("Back to the start");
  assert.deepEqual(answers(), { consent: "yes", fm_ue: "31", adverse_events: "a rash" });

  await app.click("Review session 1");
  await app.click("Notes");
  await app.click("Complete or correct the forms");
  await app.type("Pain", "11");
  await app.type("Adverse events", "<i>a rash</i> at the wrist");
  await app.type("Reason", "Told afterwards");
  await app.type("Your initials", "AB");
  await app.click("Save the answers");
  await app.see("from 0 to 10");
  await app.type("Pain", "4");
  await app.choose("Form", "Before the session");
  await app.look("forms-correcting");
  await app.click("Save the answers");
  await app.see(/From a rash to <i>a rash<\/i> at the wrist, by AB, .* Told afterwards/);
  await app.see("From blank to 4, by AB");
  await app.look("forms-corrected");
  assert.equal(answers().pain_after, "4");
});
