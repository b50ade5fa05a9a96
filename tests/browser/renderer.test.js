// Runs the Rust checks of `checks` in the browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { file, launch, screenshotPath, site, watchErrors } from "./chromium.js";

const timeout = 600_000;
const browser = await launch();
after(() => browser.close());

/** A page with the module, on which each picture that a check makes is shown. */
async function open() {
  const page = await browser.newPage({ viewport: { width: 1600, height: 400 } });
  const errors = watchErrors(page);
  const body = `<link rel=icon href=data:,><body style="display: flex; flex-wrap: wrap; gap: 8px; background: #ccc">`;
  await page.route(`${site}checks/`, (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`${site}checks/`);
  const checks = await page.evaluateHandle(async (url) => {
    const showPicture = (/** @type {string} */ name, /** @type {number} */ width, /** @type {Uint8Array} */ rgba) => {
      const image = new ImageData(new Uint8ClampedArray(rgba), width);
      const canvas = Object.assign(document.createElement("canvas"), { width, height: image.height });
      canvas.getContext("2d")?.putImageData(image, 0, 0);
      document.body.appendChild(document.createElement("div")).append(name, document.createElement("br"), canvas);
    };
    Object.assign(globalThis, { showPicture });
    /** @type {typeof import("../../examples/web/target/site/checks/checks.js")} */
    const module = await import(url);
    await module.default();
    return module;
  }, `${site}checks/checks.js`);

  /** @param {Promise<unknown>} work In which a panic would never settle. */
  async function finish(work) {
    const { promise, resolve } = resolvers();
    page.once("pageerror", resolve);
    await Promise.race([work, promise]).finally(() => page.off("pageerror", resolve));
    const reports = errors.splice(0).map((error) => error.split("\n\nStack:")[0]);
    if (reports.length > 0) assert.fail(reports.join("\n"));
  }
  return { page, checks, finish };
}

function resolvers() {
  let resolve = () => {};
  const promise = new Promise((settle) => (resolve = () => settle(undefined)));
  return { promise, resolve };
}

let tab = await open();
const names = await tab.checks.evaluate((checks) => checks.names());

for (const backend of ["WebGPU", "WebGL2"]) {
  for (const name of names) {
    test(`${backend}: ${name.replaceAll("_", " ")}`, { timeout }, async () => {
      const check = { name, onWebgl: backend === "WebGL2" };
      try {
        await tab.finish(tab.checks.evaluate((checks, { name, onWebgl }) => checks.run(name, onWebgl), check));
      } catch (error) {
        // A module that has panicked is of no more use.
        await tab.page.screenshot({ path: screenshotPath(`failed-${backend}-${name}`), fullPage: true });
        await tab.page.close();
        tab = await open();
        throw error;
      }
      if (name === names.at(-1)) {
        await tab.page.screenshot({ path: screenshotPath(`checks-${backend}`), fullPage: true });
        await tab.page.close();
        tab = await open();
      }
    });
  }

  test(`${backend}: in a worker, which has no window`, { timeout }, async () => {
    const script = `
      import init, { run } from "${site}checks/checks.js";
      globalThis.showPicture = () => {};
      await init();
      await run("there_are_no_files_and_no_installed_fonts", ${backend === "WebGL2"});
      await run("a_time_budget_needs_no_threads", ${backend === "WebGL2"});
      postMessage("done");`;
    const work = tab.page.evaluate((source) => {
      const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })), { type: "module" });
      return new Promise((resolve, reject) => {
        worker.addEventListener("message", resolve);
        worker.addEventListener("error", (event) => reject(new Error(event.message)));
      }).finally(() => worker.terminate());
    }, script);
    await tab.finish(work);
  });
}

test("outlines, images and layouts have the hashes of every other platform", { timeout }, async () => {
  const found = await tab.checks.evaluate((checks) => checks.fingerprint());
  const pinned = readFileSync(file("tests/fingerprint/hashes.txt"), "utf8");
  const [ours, theirs] = [found.split("\n"), pinned.split(/\r?\n/)];
  assert.deepEqual(ours.filter((line) => !theirs.includes(line)), []);
  assert.equal(ours.length, theirs.length);
});
