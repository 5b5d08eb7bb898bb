import { test } from "node:test";
import { Key, launch, scratch, until } from "../harness/app.js";
import { listed, runSession, select, view } from "../harness/review.js";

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
  await app.click("5. Check");
  await until("the check round", async () => (await view(app))[0] > 100);
  const [from] = await view(app);
  const drag = (actions) => actions.move({ origin: canvas }).press().move({ origin: canvas, x: -100 }).release();
  await drag(app.driver.actions()).perform();
  await until("the view to move on", async () => (await view(app))[0] > from + 2);
  await drag(app.driver.actions().keyDown(Key.SHIFT)).keyUp(Key.SHIFT).perform();
  await app.see("Selected: 2:");
  await app.click("Annotate");
  await app.type("Note", "<img src=x> tremor");
  await app.type("Your initials", "AB");
  await app.click("Save");
  await app.see("<img src=x> tremor");

  await app.click("5. Check");
  await (await app.find(".scrubber input")).sendKeys(Key.ARROW_RIGHT.repeat(8));
  await app.see(/Cue\s+Open\s+Recognised\s+Open/);
  await app.click("Results");
  await app.see(/Whole session.*6 of 6/s);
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
  await (await app.find(".scrubber input")).sendKeys(Key.ARROW_RIGHT.repeat(10));
  await app.see(/Cue\s+Close/);
  await app.click("Correct cue");
  await app.type("Reason", "Opened instead");
  await app.choose("What was really asked for", "Open");
  await app.look("amend");
  await app.click("Save");
  await app.see(/Cue\s+Open/);
  await app.look("timeline-amended");
  await app.click("Results");
  await app.see(/Whole session.*4 of 5/s);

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
  await app.see(/Stored decisions.*5 of 5.*forest, synthesis default/s);
  await app.look("compare-stored");
  await app.click("Back");
  await listed(app, [code]);
});
