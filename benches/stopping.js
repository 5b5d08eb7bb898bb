// How soon STOP reaches the controller, and how evenly the traces draw, at the worst moment.

import assert from "node:assert/strict";
import { Key, lockStore } from "../tests/window/harness/app.js";
import { pressOnKeyboard, startOnDevices } from "../tests/window/harness/devices.js";
import { ARMS_WHILE_LEARNING, report, tidily } from "./measuring.js";

const TRIALS = 5;

const IS_LEARNING = "document.querySelector('[aria-label=Personalisation]') !== null";

/** Runs `measure` as soon as the model has begun to learn, with the store locked. */
function whileLearning(measure) {
  return tidily(async (run) => {
    const session = await startOnDevices(run, ARMS_WHILE_LEARNING);
    await lockStore(session.clinic);
    await session.app.pressFor("Start recording", Key.SPACE);
    await session.app.find("[aria-label=Personalisation]");
    return measure(session);
  });
}

async function timeToStop({ app, tell }, trigger) {
  await app.click("Arm and start");
  await app.see("Motor armed");
  assert.ok(await app.driver.executeScript(`return ${IS_LEARNING}`), "learning ended too soon to be a load");
  process.kill(app.webProcess(), "SIGSTOP");
  const { stops } = await tell("state");
  const start = performance.now();
  trigger(app);
  while ((await tell("state")).stops === stops);
  return performance.now() - start;
}

function gapsBetweenDrawings({ app }) {
  return app.driver.executeAsyncScript(
    `const [done] = arguments, times = [], context = document.querySelector(".traces canvas").getContext("2d");
     context.clearRect = function (...area) {
       CanvasRenderingContext2D.prototype.clearRect.apply(this, area);
       times.push(performance.now());
       if (!(${IS_LEARNING})) done(times.slice(1).map((time, index) => time - times[index]));
     };`,
  );
}

const TRIGGERS = {
  Escape: (app) => pressOnKeyboard(app, "Escape"),
  SIGINT: (app) => process.kill(app.pid, "SIGINT"),
  SIGTERM: (app) => process.kill(app.pid, "SIGTERM"),
};
for (const [name, trigger] of Object.entries(TRIGGERS)) {
  const times = [];
  while (times.length < TRIALS) times.push(await whileLearning((session) => timeToStop(session, trigger)));
  report(`${name} to STOP at the controller, while learning, with the store locked and the page hung`, times);
}
report("Between drawings of the traces, while learning", await whileLearning(gapsBetweenDrawings));
