// A window manager, since only one of those can close, minimise or switch between windows.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { until } from "./app.js";

const wmctrl = (...args) => execFileSync("wmctrl", args, { stdio: "pipe" }).toString();

export async function manageWindows(test) {
  const manager = spawn("openbox", ["--sm-disable"], { stdio: "ignore" });
  test.after(() => manager.kill() && once(manager, "exit"));
  await until("the window manager", () => wmctrl("-m").includes("Openbox"));
}

async function windowOf(app, title = "Regrasp") {
  const listed = new RegExp(`^(\\S+) +\\S+ +${app.pid} .* ${title}$`, "m");
  return (await until("the window to be managed", () => wmctrl("-lp").match(listed)))[1];
}

/** Does what the close button in the title bar of the therapist's window does. */
export async function askToClose(app) {
  wmctrl("-i", "-c", await windowOf(app));
}

export async function minimise(app) {
  execFileSync("xdotool", ["windowminimize", await windowOf(app)]);
}

/** Shows one of the app's windows, on whichever workspace it is, and gives it the keyboard. */
export async function bringBack(app, title) {
  wmctrl("-i", "-a", await windowOf(app, title));
}

export function switchWorkspace() {
  wmctrl("-n", "2");
  wmctrl("-s", "1");
}
