import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { By } from "selenium-webdriver";
import { launch, scratch, until } from "../harness/app.js";
import { listed, runSession } from "../harness/review.js";

test("a participant is followed across visits, backed up, erased and restored", async (t) => {
  const clinic = scratch(t);
  ["1", "2", "3", "4"].forEach((seed) => runSession(clinic, "ZQ-7391", "--seed", seed));
  runSession(clinic, "P2");
  clinic.rows(`UPDATE sessions SET source = 'armband', started_at = '2025-0' || id || '-14T12:00:00Z' WHERE id <= 3;
               INSERT INTO form_entries SELECT id, 'fm_ue', 24 + 3 * id FROM sessions;
               INSERT INTO form_entries SELECT id, 'arat', 10 + id FROM sessions WHERE id <> 2;
               INSERT INTO scores SELECT id, 0, 'box_and_block', 'affected', 1, 60, 6 * id FROM sessions`);
  const app = await launch(clinic);
  await app.click("P2");
  await app.see("leaves out 1 practice session");
  await app.look("participant-empty");
  await app.click("Back");
  await app.click("Backups");
  await app.see("There is no backup yet");
  await app.click("Back up now");
  await app.see("Restore this");
  await app.look("backups");
  await app.click("Close");

  await app.click("ZQ-7391");
  await app.see(/In the clinic: 3.*Practice, simulated: 1.*\b27\b.*\b30\b.*\b33\b/s);
  assert.doesNotMatch(await (await app.find(".listing")).getText(), /Practice|\b36\b/);
  assert.equal((await app.driver.findElements(By.css("[aria-label='Plot: Arm function'] circle"))).length, 5);
  await app.look("participant");
  await app.click("Erase this participant");
  await app.type("Type the code", "ZQ-7391");
  await app.look("erase");
  await app.click("Erase for good");
  await app.see(/4 sessions.*still hold them.*-backup\.db/s);
  await app.look("erased");
  for (const file of [clinic.store, `${clinic.store}-wal`]) assert.ok(!readFileSync(file).includes("ZQ-7391"), file);
  await app.click("Close");
  await listed(app, ["P2"]);

  await app.click("Backups");
  await app.click("Restore this");
  await app.look("restore");
  await app.click("Replace the store");
  await app.see("now holds 5 sessions");
  await app.click("Close");
  await listed(app, ["P2", ...Array(4).fill("ZQ-7391")]);
});

test("a damaged store is restored from the window, which then starts again", async (t) => {
  const clinic = scratch(t);
  runSession(clinic, "P1");
  clinic.cli("backup");
  const [{ page, size }] = clinic.rows(
    "SELECT rootpage AS page, page_size AS size FROM sqlite_schema, pragma_page_size WHERE name = 'recordings'",
  );
  writeFileSync(clinic.store, readFileSync(clinic.store).fill(0xa5, (page - 1) * size, page * size));
  const app = await launch(clinic);
  await app.see("is damaged");
  await app.click("Backups");
  await app.click("Restore this");
  // Later, since the driver would wait for ever for an app that has ended.
  const replace = await app.find("button.destructive");
  await app.driver.executeScript("setTimeout(() => arguments[0].click(), 500)", replace);
  await until("a new process", () => {
    const pids = execFileSync("pgrep", ["-f", `regrasp-desktop --store ${clinic.store}`]);
    return Number(pids.toString()) !== app.pid && !existsSync(`/proc/${app.pid}/exe`);
  });
  assert.equal(clinic.sessions()[0].recordings.length, 7);
  assert.match(clinic.cli("backup", "--list"), /-damaged\.db/);
});
