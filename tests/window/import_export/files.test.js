import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { By } from "selenium-webdriver";
import { ROOT, launch, scratch, until } from "../harness/app.js";
import { listed, samplesAndCues, select, tick, view } from "../harness/review.js";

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
