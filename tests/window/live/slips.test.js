// What a hurried hand does.

import assert from "node:assert/strict";
import { test } from "node:test";
import { By } from "selenium-webdriver";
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
  const origin = await app.driver.findElement(By.css("button.primary"));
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
