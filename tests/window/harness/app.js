// Starts the real app under WebKit's WebDriver, and works it as a person would: by the words on the screen.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import axe from "axe-core";
import { Builder, By, Key } from "selenium-webdriver";

export { Key };
export const ROOT = resolve(import.meta.dirname, "../../..");
export const BINARIES = process.env.REGRASP_BINARIES ?? join(ROOT, "target/release");
const SCREENSHOTS = process.env.REGRASP_SCREENSHOTS;
const PATIENCE_MS = Number(process.env.REGRASP_PATIENCE_MS ?? 60_000);

/** Waits until `probe` gives something, and gives that. A page that is being redrawn may make it throw. */
export async function until(what, probe, patienceMs = PATIENCE_MS) {
  let failure;
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await sleep(40)) {
    try {
      const found = await probe();
      if (found) return found;
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`Waited in vain for ${what}`, { cause: failure });
}

const folders = [];
process.once("exit", () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder of the test's own, with a store that the command line can be pointed at. */
export function scratch(test) {
  const folder = mkdtempSync(join(tmpdir(), "regrasp-"));
  folders.push(folder);
  const store = join(folder, "store.db");
  const cli = (...args) =>
    execFileSync(join(BINARIES, "regrasp"), [...args, "--store", store], {
      stdio: "pipe",
      maxBuffer: 1 << 28,
    }).toString();
  return {
    test,
    folder,
    store,
    cli,
    sessions: () => JSON.parse(cli("sessions", "--json")),
    rows: (query) =>
      JSON.parse(
        execFileSync("sqlite3", ["-json", "-cmd", ".timeout 20000", store, query], { maxBuffer: 1 << 28 }).toString() ||
          "[]",
      ),
    file(name, text) {
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    },
  };
}

/** Holds the store's write lock until the input of the process that it gives is ended. */
export async function lockStore({ test, store }) {
  const commands = [".timeout 20000", "BEGIN IMMEDIATE", ".shell echo locked"];
  const lock = spawn("sqlite3", [...commands.flatMap((command) => ["-cmd", command]), store]);
  test.after(() => lock.kill());
  await once(lock.stdout, "data");
  return lock;
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Opens the app on the scratch folder's store. It is closed when the test ends. `log` is a file for its logs. */
export async function launch({ test, folder, store, bus, log }, ...args) {
  const port = await freePort();
  const env = {
    ...process.env,
    TAURI_WEBVIEW_AUTOMATION: "true",
    XDG_DATA_HOME: folder,
    XDG_CACHE_HOME: folder,
    NO_AT_BRIDGE: "1",
    // Xvfb has no graphics card, and imitating one costs seconds a frame at first.
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
    // Its language tag is one that Intl rejects.
    LC_ALL: "C",
    // No sound device and no bus, whatever this computer has.
    ALSA_CONFIG_PATH: "/dev/null",
    DBUS_SYSTEM_BUS_ADDRESS: bus ?? `unix:path=${join(folder, "no-bus")}`,
    DBUS_SESSION_BUS_ADDRESS: `unix:path=${join(folder, "no-bus")}`,
  };
  const server = spawn("WebKitWebDriver", [`--port=${port}`, "--host=127.0.0.1"], {
    env,
    stdio: ["ignore", "ignore", log ? openSync(log, "a") : "ignore"],
    detached: true,
  });
  const kill = () => server.exitCode === null && server.signalCode === null && process.kill(-server.pid, "SIGKILL");
  test.after(kill);
  const url = `http://127.0.0.1:${port}`;
  await until("WebKitWebDriver", async () => (await fetch(`${url}/status`)).ok);

  const options = { binary: join(BINARIES, "regrasp-desktop"), args: ["--store", store, ...args] };
  const capabilities = { browserName: "wry", pageLoadStrategy: "none", "webkitgtk:browserOptions": options };
  const launchedAt = performance.now();
  const app = new App(await new Builder().usingServer(url).withCapabilities(capabilities).build(), server.pid, kill);
  // The driver never answers a command that it sends while the page is still loading.
  await until("the page to ask for the store", () => hasOpen(app.pid, store));
  await until("the first screen", () => app.driver.findElement(By.css("h1")));
  return Object.assign(app, { launchedAt });
}

/** Opens the app, and starts a session on simulated devices with this text as its protocol. */
export async function startPractice(clinic, code, protocol, ...flags) {
  const app = await launch(clinic, ...flags);
  await app.type("Participant code", code);
  await app.choose("Protocol", "From a file");
  await app.type("Protocol file", clinic.file("own.toml", protocol));
  await app.click("Start practice session");
  return app;
}

function hasOpen(pid, file) {
  return readdirSync(`/proc/${pid}/fd`).some((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`) === realpathSync(file));
}

function childrenOf(pid) {
  return execFileSync("pgrep", ["-P", String(pid)])
    .toString()
    .trim()
    .split("\n")
    .map(Number);
}

function buttonNamed(name) {
  const named = `starts-with(normalize-space(), "${name}") or @aria-label="${name}"`;
  return `//button[not(@disabled) and not(ancestor::*[@inert]) and (${named})]`;
}

class App {
  constructor(driver, serverPid, kill) {
    this.driver = driver;
    /** The app's process. */
    this.pid = childrenOf(serverPid)[0];
    /** Ends it as a crash or a power cut would. */
    this.kill = kill;
  }

  /** The process that runs the page. */
  webProcess() {
    return childrenOf(this.pid).find((pid) => readFileSync(`/proc/${pid}/comm`, "utf8").startsWith("WebKitWebProc"));
  }

  text() {
    return this.driver.executeScript("return document.body.innerText");
  }

  async see(text, patienceMs) {
    const isShown = (shown) => (typeof text === "string" ? shown.includes(text) : text.test(shown));
    await until(`"${text}"`, async () => isShown(await this.text()), patienceMs).catch(async (error) => {
      throw new Error(`${error.message}. The window says:\n${await this.text()}`);
    });
  }

  find(selector) {
    return until(selector, () => this.driver.findElement(By.css(selector)));
  }

  /** Clicks the enabled button whose name starts so. */
  async click(name) {
    await this.#clickAt(buttonNamed(name));
  }

  /** Picks one of a row of options. */
  async choose(question, option) {
    const input = `//*[@role="radiogroup"][span[.="${question}"]]//label[.="${option}"]/input`;
    await this.#clickAt(`${input}/..`);
    await until(`${option} to be chosen`, () => this.driver.findElement(By.xpath(input)).isSelected());
  }

  /** Replaces the text in the field whose label starts so. */
  async type(label, text) {
    const labelled = `//label[starts-with(normalize-space(), "${label}")]`;
    const field = await until(label, () =>
      this.driver.findElement(By.xpath(`${labelled}//input | //*[@id=${labelled}/@for]`)),
    );
    const { length } = await field.getProperty("value");
    await field.sendKeys(Key.END + Key.BACK_SPACE.repeat(length) + text);
  }

  async press(key) {
    await this.driver.actions({ async: true }).keyDown(key).keyUp(key).perform();
  }

  /** Presses a key once the button that it stands for is on offer. */
  async pressFor(name, key) {
    await until(name, () => this.driver.findElement(By.xpath(buttonNamed(name))));
    await this.press(key);
  }

  /** The motor's position, as the window shows it. */
  async position() {
    return Number(await this.driver.executeScript("return document.querySelector('.motor').dataset.position"));
  }

  /** Checks the screen against WCAG AA in light and dark, and keeps a picture of it if asked to. */
  async look(name) {
    await this.picture(name);
    if (!(await this.driver.executeScript("return 'axe' in window"))) await this.driver.executeScript(axe.source);
    for (const theme of ["dark", "light"]) {
      const violations = await this.driver.executeAsyncScript(
        `const [theme, done] = arguments;
         document.documentElement.dataset.theme = theme;
         axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], resultTypes: ["violations"] })
           .then(({ violations }) => done(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => id + ": " + html))));`,
        theme,
      );
      assert.deepEqual(violations, [], `${name}, ${theme}`);
    }
    const overflow =
      "const page = document.documentElement; return page.scrollWidth > innerWidth || page.scrollHeight > innerHeight";
    assert.equal(await this.driver.executeScript(overflow), false, `${name} is larger than the window`);
  }

  async picture(name) {
    if (!SCREENSHOTS) return;
    mkdirSync(SCREENSHOTS, { recursive: true });
    // WebKit's screenshot waits for the next paint, so a still screen is given an unseen change.
    await this.driver.executeAsyncScript(
      `window.stir = document.body.animate({ outline: ["1px solid #00000001", "1px solid #00000002"] }, { duration: 200, iterations: Infinity });
       document.body.style.outlineOffset = "-1px";
       requestAnimationFrame(() => requestAnimationFrame(arguments[0]));`,
    );
    writeFileSync(join(SCREENSHOTS, `${name}.png`), await this.driver.takeScreenshot(), "base64");
    await this.driver.executeScript("stir.cancel()");
  }

  #clickAt(path) {
    return until(path, async () => {
      await this.driver.findElement(By.xpath(path)).click();
      return true;
    });
  }
}
