// A session on real drivers, whose band is on a private bus and whose controller is on a pseudo-terminal.

import { execFileSync, spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { BINARIES, Key, launch, scratch, until } from "./app.js";
import { answerIntake, fit } from "./steps.js";

/** Once armed, it opens the hand after 2.5 s and holds it for half a minute. It needs no model. */
const PULLING = `format = 1
name = "pulling"
cue_s = 1.5
round = [${'"open", '.repeat(20)} "close", "relax"]
[[stage]]
title = "Pull"
minutes = 1
steps = [{ kind = "signal_check" }, { kind = "record", purpose = "support", motor = "on" }]`;
const PULLING_AFTER_FITTING = PULLING.replace(`"signal_check" },`, `"signal_check" }, { kind = "fit" },`);

export async function plugIn(test) {
  const bench = spawn(join(BINARIES, "regrasp-testbench"), { stdio: ["pipe", "pipe", "inherit"] });
  test.after(() => bench.stdin.end());
  const lines = createInterface(bench.stdout)[Symbol.asyncIterator]();
  const answer = async () => (await lines.next()).value.split(" ");
  const [bus, controller] = await answer();
  const tell = async (command) => {
    bench.stdin.write(`${command}\n`);
    const [mode, ...counts] = await answer();
    const [position, stops, buzzes] = counts.map(Number);
    return { isArmed: mode === "armed", position, stops, buzzes };
  };
  /** Tells the band's wearer what to do. An arm movement may follow the intent. With no cue they use the hand freely. */
  const showCue = (cue) => bench.stdin.write(`cue ${cue}\n`);
  return { bus, controller, tell, showCue };
}

/** Presses real keys in one of the app's windows. WebDriver's keys would go straight to the page. */
export function pressOnKeyboard(app, keys, title = "Regrasp") {
  const window = ["search", "--all", "--onlyvisible", "--pid", String(app.pid), "--name", `^${title}$`];
  execFileSync("xdotool", [...window, "windowfocus", "key", "--window", "0", "--delay", "0", keys]);
}

/** Opens the app beside the devices. `start` takes a protocol's text, or null for the standard one. */
export async function connectDevices(test) {
  const [clinic, { bus, controller, tell, showCue }] = [scratch(test), await plugIn(test)];
  const log = join(clinic.folder, "log.txt");
  const app = await launch({ ...clinic, bus, log });
  const start = async (protocol = PULLING) => {
    await app.type("Participant code", "P1");
    await app.choose("EMG", "Myo armband");
    await app.choose("Worn on", "The right arm");
    const { buzzes } = await tell("state");
    await app.click("Buzz");
    await until("the band to buzz", async () => (await tell("state")).buzzes > buzzes);
    await until("the band to be let go", async () => !(await app.text()).includes("Buzzing"));
    await app.choose("Orthosis", "Regrasp controller");
    await app.type("Port", controller);
    await app.picture("home-devices");
    if (protocol !== null) {
      await app.choose("Protocol", "From a file");
      await app.type("Protocol file", clinic.file("own.toml", protocol));
    }
    await app.click("Start session");
  };
  return { app, clinic, log, tell, showCue, start };
}

/** Takes a session through screening, the signal check and a fitting to half the travel, with which `protocol` begins. */
export async function startOnDevices(test, protocol = PULLING_AFTER_FITTING) {
  const session = await connectDevices(test);
  const { app, clinic, tell, start } = session;
  await start(protocol);
  await app.see("The battery is at 87%");
  await app.click("Forms");
  await answerIntake(app);
  await app.click("Back to the session");
  await app.pressFor("Continue", Key.SPACE);
  await fit(app, 500);
  const stopCauses = () => clinic.rows("SELECT cause FROM commands WHERE command = 'stop'").map(({ cause }) => cause);
  await until("the fitting to be stored", () => stopCauses().length === 1);

  return {
    ...session,
    async open() {
      await app.pressFor("Arm and start", "a");
      await until("the hand to open", async () => (await tell("state")).position === 500);
    },
    released: () => until("the release", async () => (await tell("state")).position === 0),
    /** Since the fitting. */
    stopCauses: () => stopCauses().slice(1),
  };
}
