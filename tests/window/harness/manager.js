// A window manager, since only one of those can ask a window to close.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { until } from "./app.js";

const wmctrl = (...args) => execFileSync("wmctrl", args, { stdio: "pipe" }).toString();

export async function manageWindows(test) {
  const manager = spawn("openbox", ["--sm-disable"], { stdio: "ignore" });
  test.after(() => manager.kill() && once(manager, "exit"));
  await until("the window manager", () => wmctrl("-m").includes("Openbox"));
}

/** Does what the close button in the title bar of the therapist's window does. */
export async function askToClose(app) {
  const listed = new RegExp(`^(\\S+) +\\S+ +${app.pid} .* Regrasp$`, "m");
  const [, window] = await until("the window to be managed", () => wmctrl("-lp").match(listed));
  wmctrl("-i", "-c", window);
}
