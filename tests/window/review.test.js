import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { By } from "selenium-webdriver";
import { Key, ROOT, launch, scratch, until } from "./app.js";
import { listed, runSession, samplesAndCues, select, tick, view } from "./review.js";

const STROKE_RECORDING = join(ROOT, "../shared/data/formats/myhand/p7_131.csv");

test("a stroke survivor's recording is imported, reviewed, exported in four formats and reported", async (t) => {
  if (!existsSync(STROKE_RECORDING)) {
    assert.ok(!process.env.CI, `${STROKE_RECORDING} is required in CI`);
    return t.skip("the public recordings are not beside the checkout");
  }
  const clinic = scratch(t);
  const app = await launch(clinic);
  await app.click("Import a file");
  await app.look("import-empty");
  await app.type("File or folder", STROKE_RECORDING);
  await app.see(/8 channels of envelope signal at 100 Hz.*1 recording/);
  await app.type("Whose it is", "S4");
  await app.look("import-preview");
  await app.click("Import as a session");
  await app.click("Review it");

  const whole = await view(app);
  await app.look("timeline");
  await app.click("Zoom in");
  await until("a closer view", async () => (await view(app))[1] < whole[1] / 2);
  await app.click("4×");
  await app.click("Play");
  await app.see(/Cue\s+Open/);
  await app.click("Pause");
  await app.picture("timeline-zoomed");

  await app.click("Results");
  await app.look("results-empty");
  assert.doesNotMatch(await app.text(), /Whole session|Train and measure/, "one part shows at a time");
  await app.click("Try a classifier");
  await app.click("Train and measure");
  await app.see("transformer, synthesis default");
  await select(app, "Classifier", "lda");
  await app.click("Train and measure");
  const { tried } = JSON.parse(clinic.cli("compare", "1", "--classifier", "lda", "--json"));
  await app.see(
    new RegExp(`lda, synthesis default.*Accuracy\\s+${(100 * tried[0].results[0].quality.accuracy).toFixed(1)}%`, "s"),
  );
  await app.look("compare");
  await app.click("Synthetic EMG");
  await app.find("[aria-label='Real and synthetic EMG of close']");
  await app.look("likeness");
  await app.click("Notes");
  await app.click("Add a note on the session");
  await app.type("Note", "Private remark");
  await app.type("Your initials", "AB");
  await app.click("Save");
  await app.see(/1\. Note.*Imported from\s+p7_131\.csv/s);
  assert.equal(await app.driver.switchTo().activeElement().getText(), "Add a note on the session");

  const intents = ["relax", "open", "close"];
  const lines = readFileSync(STROKE_RECORDING, "utf8").trim().split(/\r?\n/).slice(1);
  const original = lines.map((line) => line.split(",")).map((cells) => [intents[cells[1]], ...cells.slice(5)].join());
  for (const format of ["CSV", "EDF+", "BIDS", "Bundle"]) {
    const path = join(clinic.folder, format);
    await app.click("Export");
    await app.choose("Format", format);
    await app.type("New", path);
    if (format === "Bundle") {
      await tick(app, "Leave out typed text");
      await tick(app, "Shift dates");
      await app.look("export");
    }
    await app.click("Write the export");
    await app.see(`Written to ${path}`);
    await app.click("Close");

    const other = scratch(t);
    const edfOfBids = () =>
      join(
        path,
        readdirSync(path, { recursive: true }).find((name) => name.endsWith("_emg.edf")),
      );
    other.cli("import", format === "BIDS" ? edfOfBids() : path, "--participant", "S4");
    assert.deepEqual(samplesAndCues(other), original, format);
    if (format === "Bundle") {
      assert.deepEqual(other.rows("SELECT kind, text FROM amendments"), [{ kind: "note", text: "(left out)" }]);
      assert.ok(other.sessions()[0].started_at < "1926");
    }
  }

  const report = clinic.file("taken.pdf", "Someone else's");
  await app.click("PDF report");
  await app.type("New PDF file", report);
  await app.click("Write the report");
  await app.find(".dialog [role=alert]");
  await app.look("report-refused");
  assert.equal(readFileSync(report, "utf8"), "Someone else's");
  await app.type("New PDF file", join(clinic.folder, "report.pdf"));
  await app.click("Write the report");
  await app.see("The report is written");
  assert.match(readFileSync(join(clinic.folder, "report.pdf"), "latin1"), /^%PDF-.*%%EOF\s*$/s);
});

test("an ambiguous table is settled in the preview, and is stored once", async (t) => {
  const clinic = scratch(t);
  const rows = Array.from({ length: 600 }, (_, row) => [
    ...Array.from({ length: 9 }, (_, column) => ((row * row + 31 * column) % 101) - 50),
    [4, 7, 9][Math.floor(row / 200)],
  ]);
  const table = clinic.file("table.csv", ["a,b,c,d,e,f,g,h,<i>i</i>,label", ...rows].join("\n"));
  const app = await launch(clinic);
  await app.click("Import a file");
  await app.type("File or folder", "missing.csv");
  await app.see("there is no such file");
  await app.type("File or folder", table);
  await app.see("<i>i</i>");
  await app.look("import-ambiguous");
  for (const [index, box] of (await app.driver.findElements(By.css(".columns input"))).entries()) {
    if ((await box.isSelected()) !== (index >= 1 && index <= 8)) await box.click();
  }
  await app.type("Rows a second", "50");
  for (const [intent, value] of Object.entries({ Relax: "4", Open: "7", Close: "9" }))
    await app.type(`${intent} is`, value);
  await app.see(/8 channels of raw signal at 50 Hz: 0:12 minutes in 1 recording, with 3 cues/);
  await app.type("Whose it is", "P1");
  await app.click("Import as a session");
  await app.see("The file is imported");
  await app.click("Close");
  await listed(app, ["P1"]);
  assert.equal(samplesAndCues(clinic)[200], ["open", ...rows[200].slice(1, 9)].join());

  const bundle = join(clinic.folder, "session.regrasp");
  clinic.cli("export", "1", "--format", "bundle", "--out", bundle);
  await app.click("Import a file");
  await app.type("File or folder", bundle);
  await app.click("Import as a session");
  await app.see("It was imported before");
  assert.equal(clinic.sessions().length, 1);
});

test("a session is found, played back, amended and run again", async (t) => {
  const clinic = scratch(t);
  const code = "<b>P1</b>";
  [code, "Q2"].forEach((participant) => runSession(clinic, participant));
  clinic.rows(`UPDATE sessions SET status = 'failed', started_at = '2025-03-14T12:00:00Z' WHERE id = 2;
               DELETE FROM samples WHERE session_id = 2 AND first_sample BETWEEN 20000 AND 20500;
               INSERT INTO events VALUES (2, 101, 20150, 'fault', 'No fresh EMG came from the armband.')`);
  const app = await launch(clinic);
  await listed(app, [code, "Q2"]);
  await app.look("finding");
  for (const [field, value, found] of [
    ["Find code", "p1", [code]],
    ["Since", "2025-03-16", [code]],
    ["Until", "2025-03", ["Q2"]],
  ]) {
    await app.type(field, value);
    await listed(app, found);
    await app.type(field, "");
  }
  await select(app, "Condition", "Arm off the table, motor on");
  await app.see("No session matches");
  await select(app, "Condition", "Any");
  await app.click("Review session 2");
  await app.click("Fault");
  await app.see("Samples lost");
  await view(app);
  await app.picture("timeline-fault");
  await app.click("Back");
  await select(app, "Status", "Complete");
  await listed(app, [code]);

  await app.click("Review session 1");
  const canvas = await app.find(".lanes[data-drawn=true] canvas");
  await app.look("timeline-session");
  await app.click("2. Check");
  await until("the check round", async () => (await view(app))[0] > 20);
  const [from] = await view(app);
  const drag = (actions) => actions.move({ origin: canvas }).press().move({ origin: canvas, x: -100 }).release();
  await drag(app.driver.actions()).perform();
  await until("the view to move on", async () => (await view(app))[0] > from + 2);
  await drag(app.driver.actions().keyDown(Key.SHIFT)).keyUp(Key.SHIFT).perform();
  await app.see("Selected: 0:");
  await app.click("Annotate");
  await app.type("Note", "<img src=x> tremor");
  await app.type("Your initials", "AB");
  await app.click("Save");
  await app.see("<img src=x> tremor");

  await app.click("2. Check");
  await (await app.find(".scrubber input")).sendKeys(Key.ARROW_RIGHT.repeat(15));
  await app.see(/Cue\s+Open\s+Recognised\s+Open/);
  await app.click("Results");
  await app.see(/Whole session.*2 of 2/s);
  await app.look("results");
  await app.click("Timeline");
  await app.click("Exclude");
  await app.type("Reason", "Coughed");
  await app.type("End", "9:00");
  await app.click("Save");
  await app.see("Choose times within it");
  await app.click("Cancel");
  await app.click("Exclude");
  await app.type("Reason", "Coughed");
  await app.click("Save");
  await app.see("Coughed");
  await (await app.find(".scrubber input")).sendKeys(Key.ARROW_RIGHT.repeat(18));
  await app.see(/Cue\s+Close/);
  await app.click("Correct cue");
  await app.type("Reason", "Opened instead");
  await app.choose("What was really asked for", "Open");
  await app.look("amend");
  await app.click("Save");
  await app.see(/Cue\s+Open/);
  await app.look("timeline-amended");
  await app.click("Results");
  await app.see(/Whole session.*0 of 1/s);

  await app.click("Notes");
  await app.click("Withdraw amendment 3");
  await app.type("Reason", "Wrong cue");
  await app.click("Save");
  await app.see("Withdrawn");
  await app.look("notes");
  await app.click("Compare");
  await app.click("Run the stored model again");
  await app.see(/All [\d,]+ decisions came out exactly as stored/);
  await select(app, "Classifier", "forest");
  await app.click("Train and measure");
  await app.see(/Stored decisions.*1 of 1.*forest, synthesis default/s);
  await app.look("compare-stored");
  await app.click("Back");
  await listed(app, [code]);
});
