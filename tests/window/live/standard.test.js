import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { Key, launch, scratch, until } from "../harness/app.js";
import { jogTo, record, rehearse } from "../harness/steps.js";

const SPEED = ["--speed", "15"];
const CONDITIONS = [
  "on the table, motor off",
  "off the table, motor off",
  "on the table, motor on",
  "off the table, motor on",
];

async function intake(app, clinic) {
  await app.see("Consent and screening");
  await app.see("Record the participant's consent");
  await app.choose("Consent given", "Yes");
  await app.choose("Affected side", "Left");
  await app.type("Months since stroke", "14 ");
  await app.look("intake");
  await app.type("Fugl-Meyer", "67");
  await app.see("Enter a whole number from 0 to 66");
  await until("the 6 to be dropped", () => clinic.rows("SELECT * FROM form_entries WHERE value = ''").length === 1);
  await app.picture("intake-invalid");
  await app.type("Fugl-Meyer", "31");
  await app.choose("Ashworth, finger flexors", "1+");
  await app.type("Notes, without names", "<i>tired</i> and well");
  await app.choose("Contracture", "Yes");
  await app.see("Screening found: Contracture");
  await app.click("Continue");
}

async function donning(app) {
  await app.see("All eight pods have contact");
  await app.find("button.primary:enabled");
  await app.look("signal");
  await app.pressFor("Continue", Key.SPACE);
  await app.see("Fit the orthosis");
  await app.click("Give a reason to use the motor");
  await app.type("Reason", "Mild, and outside the range used");
  await app.look("reason");
  await app.click("Allow the motor");
  await app.find("[aria-keyshortcuts=A]");
  await app.click("Raise Force limit");
  await app.see("25 N");
  // At this speed, the usual longest hold would be over in two seconds.
  for (let seconds = 35; seconds <= 120; seconds += 5) {
    await app.click("Raise Longest hold");
    await app.see(`${seconds} s`);
  }
  await app.look("fit");

  await jogTo(app, 100);
  await app.click("Keep 10% as the limit");
  await app.see("Motor disarmed");
  await app.pressFor("Continue", Key.SPACE);
}

async function recordIn(app, condition) {
  await app.pressFor("End the rest", Key.SPACE);
  await app.see(`Arm ${condition}`);
  await (condition.endsWith("on") ? app.pressFor("Arm and start", "a") : app.pressFor("Start recording", Key.SPACE));
  await app.find("[data-cue]");
}

async function tasks(app) {
  await app.see("Set out light, unbreakable objects");
  await app.look("task-ready");
  await app.pressFor("Arm the motor", "a");
  await app.pressFor("Start the timer", Key.SPACE);
  await app.pressFor("Stop the timer", Key.SPACE);
  await app.type("How many objects", "4");
  await app.click("Save the count");
  await app.see(/4 objects in .*, affected, assisted/);
  await app.click("End this step");

  await app.pressFor("End the rest", Key.SPACE);
  await app.click("Start without the motor");
  await app.click("Warm up");
  await app.find("[role=timer]");
  await app.pressFor("Start the timer", Key.SPACE);
  await app.type("How many blocks in 1:00, not assisted", "151");
  await app.click("Save the count");
  await app.see("A count of 151 is too high");
  await app.type("How many blocks", "52");
  await app.click("Save the count");
  await app.see("52 blocks in 1:00, unaffected, not assisted");
  await app.look("box-and-block");
  await app.click("End this step");
}

test("the standard protocol runs from consent to doffing, through a redo, an Escape and a crash", async (t) => {
  const clinic = scratch(t);
  let app = await launch(clinic, ...SPEED);
  await app.type("Participant code", "P07");
  await app.click("Start practice session");
  await intake(app, clinic);
  await donning(app);

  await rehearse(app);
  await app.see("Record the support set");
  await app.look("support-ready");
  await app.pressFor("Start recording", Key.SPACE);
  await app.see("Move the arm");
  await app.pressFor("Redo recording", "r");
  await app.see("Not kept, and to be recorded again");
  await app.pressFor("Start recording", Key.SPACE);
  await record(app, "Move the arm");
  await app.see("Synthetic");
  await app.picture("rest");

  await recordIn(app, CONDITIONS[0]);
  await recordIn(app, CONDITIONS[0]);
  await recordIn(app, CONDITIONS[1]);
  await app.find("[data-cue=close]");
  const offTable = ({ condition }) => condition === "arm_off_table_motor_off";
  await until("the recording to be stored", () => clinic.sessions()[0].recordings.some(offTable));
  app.kill();
  await until("the session to read as interrupted", () => clinic.sessions()[0].status === "interrupted");

  app = await launch(clinic, ...SPEED);
  await app.see("Interrupted");
  await app.look("home");
  await app.click("Resume");
  await app.see(`Arm ${CONDITIONS[1]}`);
  await app.see(/Motor disarmed.*of 25 N/s);
  await app.find("button.primary:enabled");
  await app.look("condition-ready");
  await app.pressFor("Start recording", Key.SPACE);
  await recordIn(app, CONDITIONS[1]);

  await recordIn(app, CONDITIONS[2]);
  await until("the motor to follow the cue", async () => (await app.position()) > 0);
  await app.press(Key.ESCAPE);
  await app.see("Not kept. The motor was stopped.");
  await app.see("Motor disarmed");
  await until("the hand to be released", async () => (await app.position()) === 0);
  await app.look("condition-stopped");
  await app.pressFor("Arm and start", "a");
  for (const condition of [CONDITIONS[2], CONDITIONS[3], CONDITIONS[3]]) await recordIn(app, condition);

  await record(app, "Check while the arm moves");
  await app.see("How well it understands");
  await app.click("Add a round");
  // In the condition that live control needs, which has the motor on.
  for (const title of ["Record another round", "Record a check round"]) {
    await app.see(title);
    await app.pressFor("Arm and start", "a");
    await app.find("[data-cue]");
  }
  await app.see(/How well it understands.*The check is good/s);
  await app.find("button.primary:enabled");
  await app.look("review");
  await app.pressFor("Continue", Key.SPACE);
  await app.see("Practise with feedback");
  await app.look("practice-ready");
  await app.pressFor("Start practice", Key.SPACE);
  await app.pressFor("Pause", "p");
  await app.see("Paused");
  await app.look("practice");
  await app.click("End session");
  await app.look("end-early");
  await app.click("Stay in the session");
  await app.pressFor("Go on", Key.SPACE);
  await app.pressFor("End practice", Key.SPACE);

  await app.pressFor("Arm the motor", "a");
  await app.click("Open the hand");
  await app.see("You are holding the hand open");
  await until("the hand to open as far as was fitted", async () => (await app.position()) === 100);
  await app.click("Release");
  await app.pressFor("That was wrong", "w");
  await app.choose("Sensitivity", "2");
  await app.click("End this step");
  await tasks(app);

  await app.see("Take everything off");
  await app.choose("Redness", "No");
  await app.type("Pain", "2");
  await app.look("doffing");
  await app.click("Finish the session");
  await app.click("Finish anyway");
  await app.click("Report for the chart");
  await app.type("New PDF file", join(clinic.folder, "report.pdf"));
  await app.click("Write the report");
  await app.see("The report is written");
  assert.match(
    execFileSync("pdftotext", [join(clinic.folder, "report.pdf"), "-"]).toString(),
    /<i>tired<\/i> and well/,
  );

  const [{ status, recordings }] = clinic.sessions();
  assert.equal(status, "complete");
  const checks = recordings.filter(({ purpose, discarded }) => purpose === "check" && !discarded);
  assert.equal(new Set(checks.map(({ condition }) => condition)).size, 5);
  assert.deepEqual(
    recordings.flatMap(({ discarded }) => discarded?.split(".")[0] ?? []),
    [
      ...Array(2).fill("The therapist chose to record it again"),
      "The session was interrupted",
      "The motor was stopped",
    ],
  );
  const form = Object.fromEntries(clinic.rows("SELECT field, value FROM form_entries").map(Object.values));
  assert.deepEqual(
    [form.fm_ue, form.ashworth_fingers, form.notes_before, form.pain_after],
    ["31", "1+", "<i>tired</i> and well", "2"],
  );
  assert.deepEqual(clinic.rows("SELECT count, assisted FROM scores").map(Object.values), [
    [4, 1],
    [52, 0],
  ]);
  assert.equal(clinic.rows("SELECT * FROM events WHERE kind = 'marked_wrong'").length, 1);
});
