import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { launch, scratch } from "../harness/app.js";

test("the page reaches no address, and nothing of Tauri but the app's own commands", async (t) => {
  let connections = 0;
  const server = createServer((_, response) => response.end()).on("connection", () => connections++);
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const app = await launch(scratch(t));
  const outcomes = await app.driver.executeAsyncScript(
    `const [url, done] = arguments;
     const load = (tag) => new Promise((onload, onerror) =>
       document.body.append(Object.assign(document.createElement(tag), { onload, onerror, src: url })));
     const { invoke } = window.__TAURI_INTERNALS__;
     Promise.allSettled([
       invoke("backups"), fetch(url, { mode: "no-cors" }), load("img"), load("script"),
       invoke("plugin:app|version"), invoke("plugin:window|title", { label: "main" }),
     ]).then((outcomes) => done(outcomes.map(({ status }) => status)));`,
    `http://127.0.0.1:${server.address().port}/`,
  );
  assert.deepEqual(outcomes, ["fulfilled", ...Array(5).fill("rejected")]);
  await app.driver.executeScript("location.href = arguments[0]", `http://127.0.0.1:${server.address().port}/`);
  await app.click("Backups");
  await app.see("There is no backup yet");
  assert.equal(connections, 0);
});

test("the log that is saved for a bug report tells what happened, and nothing that was typed", async (t) => {
  const clinic = scratch(t);
  const app = await launch(clinic);
  await app.type("Participant code", "Zebra-1");
  await app.choose("Protocol", "From a file");
  await app.type("Protocol file", "Zebra.toml");
  await app.click("Start practice session");
  await app.see("There is no protocol");
  await app.choose("Protocol", "Standard, 90 min");
  await app.click("Start practice session");
  await app.type("Notes, without names", "Zebra note");
  await app.click("Skip");
  await app.type("Reason", "Zebra reason");
  await app.click("Skip the step");
  await app.see("Put on the armband");
  await app.click("End session");
  await app.click("End the session");
  await app.click("Back to the start");

  await app.click("Check this computer");
  await app.click("Log for a bug report");
  await app.see(`Regrasp keeps it in ${clinic.folder}`);
  await app.type("New file", clinic.store);
  await app.click("Save the log");
  await app.see("Choose a new name");
  await app.look("log");
  await app.type("New file", join(clinic.folder, "log.txt"));
  await app.click("Save the log");
  await app.see("The log is saved");
  const log = readFileSync(join(clinic.folder, "log.txt"), "utf8");
  assert.match(log, /version=.*kind="NoProtocol".*kind=skipped/s);
  assert.doesNotMatch(log, /zebra/i);
});
