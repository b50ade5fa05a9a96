// A visit to the playground, and looking at what it shows.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { PNG } from "pngjs";
import { file, launch, screenshotPath, site, watchErrors } from "./chromium.js";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

const browser = await launch();
after(() => browser.close());

const metadata = ["metadata", "--locked", "--format-version=1", "--filter-platform=wasm32-unknown-unknown"];
/** @type {{packages: {name: string, manifest_path: string}[]}} */
const { packages } = JSON.parse(execFileSync("cargo", metadata, { cwd: file("examples/web"), maxBuffer: 1 << 26 }).toString());

/** @param {string} name A font of the crate font-test-data. */
export function testFont(name) {
  const crate = packages.find((crate) => crate.name === "font-test-data") ?? assert.fail();
  return join(dirname(crate.manifest_path), "test_data", name);
}

/**
 * A page that has not yet gone anywhere. The test fails if it has errors left at its end.
 * @param {import("node:test").TestContext} test
 * @param {BrowserContextOptions} options
 */
export async function newPage(test, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, reducedMotion: "reduce", ...options });
  page.setDefaultTimeout(90_000);
  const errors = watchErrors(page);
  test.after(async () => {
    await page.context().close();
    assert.deepEqual(errors, []);
  });
  return { page, errors };
}

/**
 * @param {Page} page
 * @param {string} address
 */
export async function enter(page, address = "") {
  await page.goto(site + address);
  await page.locator("main").waitFor();
  await settle(page);
}

/** @param {Page} page */
export function settle(page) {
  return page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export async function read(page, selector) {
  await settle(page);
  return (await page.locator(selector).textContent()) ?? "";
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export async function number(page, selector) {
  return Number.parseFloat((await read(page, selector)).replaceAll(",", ""));
}

/**
 * @param {Page} page
 * @param {string} selector
 */
export async function box(page, selector) {
  return (await page.locator(selector).boundingBox()) ?? assert.fail(`${selector} is hidden`);
}

/**
 * @param {Page} page
 * @param {string} name
 */
export async function keepScreenshot(page, name) {
  await settle(page);
  await page.screenshot({ path: screenshotPath(name), fullPage: true });
}

/**
 * The physical pixels inside an element, clear of its focus ring, and counts of their kinds in the light theme.
 * @param {Page} page
 * @param {string} selector
 */
export async function look(page, selector, inset = 8) {
  await settle(page);
  const { x, y, width, height } = await box(page, selector);
  const clip = { x: x + inset, y: y + inset, width: width - 2 * inset, height: height - 2 * inset };
  const { data } = PNG.sync.read(await page.screenshot({ clip }));
  const counts = { ink: 0, paper: 0, between: 0, coloured: 0 };
  for (let at = 0; at < data.length; at += 4) {
    const rgb = data.readUIntBE(at, 3);
    const isColoured = Math.abs((rgb >> 16) - (rgb & 255)) > 40;
    counts[rgb === 0x1d1b22 ? "ink" : rgb === 0xfffefc ? "paper" : isColoured ? "coloured" : "between"] += 1;
  }
  return { data, ...counts };
}

/**
 * Drags a file over the page, and drops it.
 * @param {Page} page
 * @param {string} path
 */
export async function drop(page, path) {
  const session = await page.context().newCDPSession(page);
  const drag = { x: 600, y: 300, data: { items: [], files: [path], dragOperationsMask: 1 } };
  await session.send("Input.dispatchDragEvent", { type: "dragEnter", ...drag });
  await session.send("Input.dispatchDragEvent", { type: "dragOver", ...drag });
  await page.getByText("Drop the font anywhere").waitFor();
  // It is let go over another element.
  await session.send("Input.dispatchDragEvent", { type: "drop", ...drag, x: 100 });
  await page.getByText("Drop the font anywhere").waitFor({ state: "hidden" });
}

/**
 * Puts fingers down, moves them and lifts them.
 * @param {Page} page
 * @param {{x: number, y: number}[][]} steps Each has a point for each finger.
 */
export async function touch(page, steps) {
  const session = await page.context().newCDPSession(page);
  for (const [step, touchPoints] of steps.entries()) {
    await session.send("Input.dispatchTouchEvent", { type: step === 0 ? "touchStart" : "touchMove", touchPoints });
    await settle(page);
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}
