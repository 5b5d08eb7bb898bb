// A session on real drivers, whose band and controller are on pseudo-terminals.

import { execFileSync, spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { BINARIES, Key, launch, scratch, until } from "./app.js";

/** Once armed, it opens the hand after 2.5 s and holds it for half a minute. It needs no model. */
const PULLING = `format = 1
name = "pulling"
cue_s = 1.5
round = [${'"open", '.repeat(20)} "close", "relax"]
[[stage]]
title = "Pull"
minutes = 1
steps = [{ kind = "signal_check" }, { kind = "record", purpose = "support", motor = "on" }]`;

async function plugIn(test) {
  const bench = spawn(join(BINARIES, "regrasp-testbench"), { stdio: ["pipe", "pipe", "inherit"] });
  test.after(() => bench.kill());
  const lines = createInterface(bench.stdout)[Symbol.asyncIterator]();
  const answer = async () => (await lines.next()).value.split(" ");
  const [dongle, controller] = await answer();
  const tell = async (command) => {
    bench.stdin.write(`${command}\n`);
    const [mode, position, stops] = await answer();
    return { isArmed: mode === "armed", position: Number(position), stops: Number(stops) };
  };
  return { dongle, controller, tell };
}

/** Presses real keys in the therapist's window. WebDriver's keys would go straight to the page. */
export function pressOnKeyboard(app, keys) {
  const window = ["search", "--all", "--onlyvisible", "--pid", String(app.pid), "--name", "^Regrasp$"];
  execFileSync("xdotool", [...window, "windowfocus", "key", "--window", "0", "--delay", "0", keys]);
}

export async function startOnDevices(test, protocol = PULLING) {
  const [clinic, { dongle, controller, tell }] = [scratch(test), await plugIn(test)];
  // A pseudo-terminal has no USB identity, so no search would find this dongle.
  clinic.sessions();
  execFileSync("sqlite3", [clinic.store, `INSERT INTO settings VALUES ('armband', 'dongle:${dongle}')`]);
  const app = await launch(clinic);
  await app.type("Participant code", "P1");
  await app.choose("Orthosis", "Regrasp controller");
  await app.type("Port", controller);
  await app.picture("home-devices");
  await app.choose("Protocol", "From a file");
  await app.type("Protocol file", clinic.file("own.toml", protocol));
  await app.click("Start session");
  await app.see("The battery is at 87%");
  await app.pressFor("Continue", Key.SPACE);

  return {
    app,
    clinic,
    tell,
    async open() {
      await app.pressFor("Arm and start", "a");
      await until("the hand to open", async () => (await tell("state")).position === 500);
    },
    released: () => until("the release", async () => (await tell("state")).position === 0),
    stopCauses: () => clinic.rows("SELECT cause FROM commands WHERE command = 'stop'").map(({ cause }) => cause),
  };
}
