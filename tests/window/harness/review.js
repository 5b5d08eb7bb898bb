// What the tests of the review screens share.

import { By } from "selenium-webdriver";
import { until } from "./app.js";

const SIMULATED = ["--protocol", "quick", "--armband", "sim", "--orthosis", "sim", "--speed", "1000", "--arm"];

export function runSession(clinic, code, ...flags) {
  clinic.cli("session", "--participant", code, ...SIMULATED, "--classifier", "lda", "--reason", "A test.", ...flags);
}

export async function select(app, label, option) {
  const path = `//select[@id=//label[.="${label}"]/@for]/option[.="${option}"]`;
  await (await until(option, () => app.driver.findElement(By.xpath(path)))).click();
}

export async function tick(app, label) {
  const path = `//label[starts-with(normalize-space(), "${label}")]/input | //input[@aria-label="${label}"]`;
  await (await until(label, () => app.driver.findElement(By.xpath(path)))).click();
}

/** The stretch that the timeline shows, once it is drawn. */
export async function view(app) {
  const label = await (await app.find(".lanes[data-drawn=true] canvas")).getAttribute("aria-label");
  return [...label.matchAll(/(\d+):([\d.]+)/g)].map(([, minutes, seconds]) => 60 * minutes + Number(seconds));
}

export async function listed(app, codes) {
  const script = "return [...document.querySelectorAll('.session-list tbody th')].map((cell) => cell.innerText).join()";
  await until(`the list to hold ${codes}`, async () => (await app.driver.executeScript(script)) === codes.join());
}

/** The cue and the values of each sample of the first session of a store. */
export function samplesAndCues(clinic) {
  const rows = clinic.cli("timeline", "1", "--step", "0").trim().split("\n").slice(1);
  return rows
    .map((row) => row.split(","))
    .map((cells) => [cells[1], ...cells.slice(4, 20).filter((_, i) => i % 2)].join());
}
