// Chromium with a software GPU, and pages that fail a test on any error.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const site = process.env.SITE ?? assert.fail("start these tests with tests/browser/run");

/** @param {string} path From the root of the repository. */
export function file(path) {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** @param {string} name */
export function screenshotPath(name) {
  return file(`examples/web/target/screenshots/${name}.png`);
}

export function launch() {
  const args = [
    "--enable-unsafe-webgpu",
    "--enable-unsafe-swiftshader",
    "--use-webgpu-adapter=swiftshader",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
    "--use-angle=swiftshader",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
  ];
  return chromium.launch({ executablePath: process.env.CHROMIUM, args });
}

/**
 * Gathers a page's exceptions, panics and errors. WebGL and WebGPU report theirs as warnings.
 * @param {import("playwright-core").Page} page
 */
export function watchErrors(page) {
  /** @type {string[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => {
    const isAdvice = /GPU stall due to ReadPixels|CONTEXT_LOST_WEBGL|performance warning/.test(message.text());
    if (["error", "warning"].includes(message.type()) && !isAdvice) errors.push(message.text());
  });
  return errors;
}
