import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, launch, scratch } from "../harness/app.js";
import { select } from "../harness/review.js";

const SESSION = ["session", "--armband", "sim", "--orthosis", "sim", "--speed", "1000", "--arm", "--reason", "A test."];
const PROTOCOL = ["--protocol", join(ROOT, "tests/conditions.toml"), "--classifier", "lda"];
/** A tiny study is half a minute of work, and a busy machine makes that much longer. */
const STUDY_MS = 600_000;

test("a study is started, cancelled, run to its report and shown again", async (t) => {
  const clinic = scratch(t);
  const app = await launch(clinic);
  await app.click("Studies");
  await select(app, "Method", "Combined motions from single ones");
  await app.type("Report folder", join(clinic.folder, "long"));
  await app.click("Run the study");
  await app.see("The store has no session with a recording");
  await app.look("studies");

  for (const seed of ["1", "2", "3"]) clinic.cli(...SESSION, ...PROTOCOL, "--participant", `P${seed}`, "--seed", seed);
  await app.choose("Size", "The paper’s");
  await app.type("Report folder", join(clinic.folder, "long"));
  await app.click("Run the study");
  await app.find(".working");
  await app.click("Cancel");
  await app.see("cancelled");

  const folder = join(clinic.folder, "short");
  await app.choose("Size", "Seconds");
  await app.type("Report folder", folder);
  await app.click("Run the study");
  await app.see(/simulated or synthetic.*The paper's effects.*Where this differs from the paper/s, STUDY_MS);
  await app.look("study-report");
  assert.ok(existsSync(join(folder, "report.pdf")));

  await app.click("Back");
  await app.click("Studies");
  await app.type("Report folder", folder);
  await app.click("Show its report");
  await app.see("Where this differs from the paper");
});

test("a session runs with the classifier chosen for research", async (t) => {
  const clinic = scratch(t);
  const app = await launch(clinic, "--practice");
  await (await app.find(".new-session summary")).click();
  await select(app, "Classifier", "metaemg");
  await app.type("Meta-trained weights", join(clinic.folder, "missing"));
  await app.click("Start practice session");
  await app.see("Cannot read the weights");
  await app.look("home-research");

  await select(app, "Classifier", "svm");
  await app.click("Start practice session");
  await app.see("End session");
  assert.deepEqual(clinic.rows("SELECT recipe ->> 'classifier' AS name FROM sessions"), [{ name: "svm" }]);
});
