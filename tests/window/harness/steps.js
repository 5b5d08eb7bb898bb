// The therapist's part in the steps that many tests pass through.

import { Key } from "./app.js";

export const SCREENING = ["Pain on movement", "Broken skin", "Contracture", "Rigid spasticity", "Shoulder subluxation"];
const JOG = 25;

/** Answers all that a worn orthosis needs, with no finding. */
export async function answerIntake(app) {
  await app.choose("Consent given", "Yes");
  await app.choose("Affected side", "Right");
  for (const question of SCREENING) await app.choose(question, "No");
}

/** Arms the motor, and opens the hand step by step as far as `travel`. */
export async function jogTo(app, travel) {
  await app.pressFor("Arm to find the range", "a");
  await app.pressFor("Open a step", "+");
  // The rest from inside the page: at the driver's pace, a sped-up session would reach its longest hold first.
  await app.driver.executeAsyncScript(
    `const [jog, travel, done] = arguments;
     let asked = jog;
     const look = () => {
       const hasArrived = Number(document.querySelector(".motor").dataset.position) === asked;
       if (hasArrived && asked === travel) return done();
       if (hasArrived) {
         asked += jog;
         document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "+", bubbles: true }));
       }
       setTimeout(look, 10);
     };
     look();`,
    JOG,
    travel,
  );
}

export async function fit(app, travel) {
  await jogTo(app, travel);
  await app.click(`Keep ${travel / 10}% as the limit`);
  await app.see("Motor disarmed");
  await app.pressFor("Continue", Key.SPACE);
}

/** Makes the recording that has this title, and waits for its first cue. */
export async function record(app, title) {
  await app.see(title);
  await app.pressFor("Start recording", Key.SPACE);
  await app.find("[data-cue]");
}

/** Rehearses, once more if the wearer's first attempt was poor. */
export async function rehearse(app) {
  await record(app, "Rehearse the cues");
  await app.see(/Record the support set|Repeat the rehearsal/);
  if ((await app.text()).includes("Repeat the rehearsal")) {
    await app.pressFor("Try another round", "r");
    await record(app, "Rehearse the cues");
  }
}

export async function calibrate(app) {
  await rehearse(app);
  await record(app, "Record the support set");
  await record(app, "Move the arm");
}

export async function check(app) {
  await record(app, "Record a check round");
  await record(app, "Check while the arm moves");
}
