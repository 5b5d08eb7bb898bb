import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Key, ROOT, scratch, startPractice, until } from "../harness/app.js";
import { check, record, rehearse } from "../harness/steps.js";

const QUICK = readFileSync(join(ROOT, "assets/protocols/quick.toml"), "utf8");

async function start(clinic, protocol, ...flags) {
  const app = await startPractice(clinic, "P1", protocol, ...flags);
  await app.see("All eight pods have contact");
  return app;
}

test("with no speech synthesis and no sound device, a recording runs on visible cues and says so", async (t) => {
  const clinic = scratch(t);
  const app = await start(clinic, QUICK.replace("cue_s = 5", "cue_s = 2"));
  await app.driver.executeScript("Object.defineProperty(window, 'speechSynthesis', { value: undefined })");
  await app.see("No sound device was found");
  await app.pressFor("Continue", Key.SPACE);
  await app.pressFor("Start recording", Key.SPACE);
  for (const cue of ["open", "close"]) await app.find(`[data-cue=${cue}]`);
  await until("the recording to end", () => clinic.sessions()[0].recordings[0].duration_s);
  assert.equal(clinic.sessions()[0].recordings[0].discarded, null);
  assert.equal(clinic.rows("SELECT * FROM cues").length, 5);
});

test("the patient's window shows the clinic's own words, on either side, and then the feedback", async (t) => {
  const words = `\n[words]\nrelax = "Relaje"\nopen = "Abra"\nclose = "<b>Cierre"\n[movement_words]\nhold = "Deje la mano"\nreach = "Alcance"\nlift = "Levante"\nturn_palm = "Gire"\nbend_wrist = "Doble"\ncarry = "Lleve"`;
  const app = await start(scratch(t), QUICK + words, "--speed", "3");
  const { driver } = app;
  const therapists = await driver.getWindowHandle();
  await app.click("Patient screen");
  const patients = await until("the second window", async () =>
    (await driver.getAllWindowHandles()).find((handle) => handle !== therapists),
  );
  const onPatientScreen = async (look) => {
    await driver.switchTo().window(patients);
    await look();
    await driver.switchTo().window(therapists);
  };

  await app.choose("Cue on the patient's screen", "Right");
  await app.click("Continue");
  await rehearse(app);
  await app.see(/Record the support set.*Start recording/s);
  await app.find("button.primary:enabled");
  await onPatientScreen(async () => {
    await (await app.find(".cue")).click();
    await app.press(Key.SPACE);
    await app.see(/Practice: simulated.*Abra/s);
    const { x } = await (await app.find(".cue")).getRect();
    assert.ok(x >= (await driver.executeScript("return innerWidth / 2")));
    await app.look("patient");
  });
  await record(app, "Move the arm");
  await onPatientScreen(async () => {
    await app.see(/Levante\s+Deje la mano/);
    await app.look("patient-moving");
  });
  await check(app);
  await app.click("Arm the motor");
  await onPatientScreen(async () => {
    await app.see(/Relaje.*%.*<b>Cierre/s);
    await app.look("patient-feedback");
  });
});
