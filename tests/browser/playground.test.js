// Uses the playground as a visitor does.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { PNG } from "pngjs";
import { file, site } from "./chromium.js";
import { box, drop, enter, keepScreenshot, look, newPage, number, read, settle, testFont, touch } from "./visit.js";

/** @import { Page } from "playwright-core" */

const folder = mkdtempSync(join(tmpdir(), "gridfit-playground-"));
after(() => rmSync(folder, { recursive: true }));

/** Its X is a square of one em. */
const AHEM = testFont("ttf/ahem.ttf");

/** @param {Page} page */
async function chooseAhem(page) {
  await page.setInputFiles("#font-file", AHEM);
  await page.locator("#font :checked", { hasText: "Ahem" }).waitFor({ state: "attached" });
}

/** @param {Page} page */
async function download(page) {
  const [started] = await Promise.all([page.waitForEvent("download"), page.getByText("Download atlas").click()]);
  const files = mkdtempSync(join(folder, "export-"));
  execFileSync("python3", ["-m", "zipfile", "--extract", await started.path(), files]);
  return { name: started.suggestedFilename(), files, atlas: JSON.parse(readFileSync(join(files, "atlas.json"), "utf8")) };
}

test("playground: shows progress, and then text and markup on WebGPU", async (t) => {
  const { page } = await newPage(t);
  await page.addInitScript(() => {
    /** @type {number[]} */
    const shares = [];
    Object.assign(globalThis, { shares });
    const note = () => shares.push(document.querySelector("progress")?.value ?? 0);
    new MutationObserver(note).observe(document, { subtree: true, attributeFilter: ["value"] });
  });
  await enter(page);
  /** @type {number[]} */
  const shares = await page.evaluate("shares");
  assert.ok(shares.some((share) => share > 0 && share < 1) && shares.at(-1) === 1, `${shares}`);
  assert.equal(await read(page, "#backend"), "WebGPU");
  assert.equal(await read(page, "#source-problem"), "");
  await keepScreenshot(page, "text");

  for (const sample of ["Effects", "Scripts", "Sizes"]) {
    await page.getByRole("button", { name: sample }).click();
    assert.equal(await read(page, "#source-problem"), "", sample);
    await keepScreenshot(page, `sample-${sample}`);
  }
  await page.fill("#source", "");
  const empty = await look(page, "#text-view");
  assert.equal(empty.paper * 4, empty.data.length);
  await page.fill("#source", "<color=red>Red words</color>");
  const red = await look(page, "#text-view");
  assert.ok(red.coloured > 200 && red.ink === 0);
  await page.getByRole("switch", { name: "Markup" }).uncheck();
  const plain = await look(page, "#text-view");
  assert.ok(plain.ink > 100 && plain.coloured === 0);
  await page.getByLabel("LCD").check();
  assert.ok((await look(page, "#text-view")).coloured > 200);

  await page.getByRole("switch", { name: "Markup" }).check();
  await page.fill("#source", "A <colr=red>slip 字");
  assert.match(await read(page, "#source-problem"), /<colr=red> at line 1, column 3.*\nNo font here has 字/);
  assert.ok((await look(page, "#text-view")).coloured > 100);

  await page.fill("#source", `${"\n".repeat(200)}The end`);
  assert.equal((await look(page, "#text-view", 20)).coloured, 0);
  await page.locator("#text-view").evaluate((pane) => pane.scrollTo(0, pane.scrollHeight));
  assert.ok((await look(page, "#text-view", 20)).coloured > 50);

  await page.fill("#source", "<wave>Restless</wave>");
  const still = await look(page, "#text-view");
  assert.ok(still.data.equals((await look(page, "#text-view")).data));
  await page.emulateMedia({ reducedMotion: "no-preference" });
  assert.ok(!(await look(page, "#text-view")).data.equals((await look(page, "#text-view")).data));
});

test("playground: opens fonts, refuses other files, exports, and sends nothing", async (t) => {
  const { page } = await newPage(t);
  /** @type {string[]} */
  const requests = [];
  page.context().on("request", (request) => requests.push(request.url()));
  await enter(page);
  assert.deepEqual(requests.splice(0).filter((url) => !url.startsWith(site)), []);

  await page.fill("#source", "XXX");
  await page.fill("#text-size", "20");
  await drop(page, AHEM);
  await page.locator("#font :checked", { hasText: "Ahem" }).waitFor({ state: "attached" });
  const squares = await look(page, "#text-view");
  assert.equal(squares.ink, 3 * 20 * 20);

  const cut = join(folder, "cut short.ttf");
  writeFileSync(cut, readFileSync(AHEM).subarray(0, 500));
  writeFileSync(join(folder, "empty.woff2"), "");
  for (const path of [cut, join(folder, "empty.woff2"), file("README.md")]) {
    await drop(page, path);
    await page.getByText(`“${path.split("/").at(-1)}” is not a font`).waitFor();
    assert.ok((await look(page, "#text-view")).data.equals(squares.data));
  }
  await keepScreenshot(page, "not-a-font");

  const { name, files, atlas } = await download(page);
  assert.equal(name, "ahem-atlas.zip");
  assert.deepEqual(readdirSync(files), ["atlas-16-0.png", "atlas-16.fnt", "atlas-32-0.png", "atlas-32.fnt", "atlas.json"]);
  assert.equal(atlas.fonts[0].family, "Ahem");
  const glyph = atlas.sizes[1].glyphs.find((/** @type {{characters: number[]}} */ glyph) => glyph.characters.includes(88));
  const sheet = PNG.sync.read(readFileSync(join(files, "atlas-32-0.png")));
  assert.equal(glyph.width, 32);
  assert.equal(sheet.data[4 * ((glyph.y + 16) * sheet.width + glyph.x + 16) + 3], 255);
  await page.selectOption("#export-glyphs", "font");
  await page.selectOption("#export-form", "xml");
  const whole = await download(page);
  assert.ok(whole.atlas.sizes[0].glyphs.length > 200);
  assert.match(readFileSync(join(whole.files, "atlas-16.fnt"), "utf8"), /^<\?xml/);
  for (const sizes of ["large", "1e9"]) {
    await page.fill("#export-sizes", sizes);
    await page.press("#export-sizes", "Enter");
    await page.getByText(/Nothing was exported: .*size/).waitFor();
  }

  await page.setInputFiles("#font-file", testFont("ttf/vazirmatn_var_trimmed.ttf"));
  await page.fill("#source", "<size=100>A");
  await page.locator("#axes input").fill("100");
  const thin = await look(page, "#text-view");
  await page.locator("#axes input").fill("900");
  assert.ok((await look(page, "#text-view")).ink > 3 * thin.ink);
  assert.equal(await read(page, "#font-problem"), "");
  assert.deepEqual(requests.filter((url) => !url.startsWith("blob:")), []);
});

test("playground: works by keyboard alone", async (t) => {
  const { page } = await newPage(t);
  await enter(page);
  const press = async (/** @type {string[]} */ ...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (/** @type {string} */ selector) => {
    for (let presses = 0; (await page.locator(`${selector}:focus`).count()) === 0; presses += 1) {
      assert.ok(presses < 40, `Tab never reaches ${selector}`);
      await press("Tab");
    }
  };
  await tabTo("#tab-text");
  await press("ArrowRight", "Tab", "ArrowLeft");
  assert.equal(await read(page, "#hinting-size-value"), "12 px");
  const lenses = async () => {
    const pictures = [];
    for (const mode of [1, 2, 3, 4]) pictures.push(await look(page, `.mode:nth-child(${mode}) .lens`));
    assert.ok(pictures.every((lens) => lens.between > 2000 && lens.coloured > 200));
    return pictures.map((lens) => lens.data.toString("base64"));
  };
  const first = await lenses();
  await keepScreenshot(page, "hinting");
  await press("Tab", "ArrowRight");
  assert.equal(new Set([...first, ...(await lenses())]).size, 8);

  await press("Shift+Tab", "Shift+Tab", "ArrowRight", "Tab", "Home");
  assert.equal(await read(page, "#zoom-size-value"), "4 px");
  const tiny = await look(page, "#zoom-pane", 60);
  assert.ok(tiny.between > 300 && tiny.ink < 100);
  await press("End");
  assert.equal(await read(page, "#zoom-size-value"), "20,000 px");
  assert.match(await read(page, "#zoom-method"), /compute shader/);
  await keepScreenshot(page, "zoom-deep");
  const huge = await look(page, "#zoom-pane", 60);
  assert.ok(huge.ink > 5000 && huge.paper > 5000 && huge.between < 2000, "an edge is in view, and sharp");
  assert.ok((await number(page, "#stat-computed")) > 0);
  await press("Tab", "0", "+", "+");
  assert.equal(await read(page, "#zoom-size-value"), "25 px");
  const before = await look(page, "#zoom-pane");
  await press("ArrowLeft");
  assert.ok(!(await look(page, "#zoom-pane")).data.equals(before.data));
  await press("ArrowRight", "e", "q");
  assert.ok((await look(page, "#zoom-pane")).data.equals(before.data));
  await press("e", "e", ...Array.from({ length: 11 }, () => "+"));
  await keepScreenshot(page, "zoom");

  await tabTo("#export button");
  await Promise.all([page.waitForEvent("download"), press("Enter")]);
  await tabTo("#font-file");
  await Promise.all([page.waitForEvent("filechooser"), press("Space")]);
});

test("playground: the atlas is live, in the dark theme too", async (t) => {
  const { page } = await newPage(t, { colorScheme: "dark" });
  await enter(page, "#atlas");
  await page.fill("#source", "o");
  // Glyphs stay until the GPU has finished the frames that drew them, as it has after a screenshot.
  await look(page, "#atlas-pages");
  assert.ok((await number(page, "#stat-images")) > 100);
  await page.click("#atlas-clear");
  const cleared = await number(page, "#stat-images");
  assert.ok(cleared < 5);
  const before = await look(page, "#atlas-pages");
  await page.fill("#source", "oΩЖ");
  assert.equal(await number(page, "#stat-images"), cleared + 2);
  assert.ok(!(await look(page, "#atlas-pages")).data.equals(before.data));
  await page.getByRole("button", { name: "Sizes" }).click();
  await page.fill("#text-size", "60");
  await settle(page);
  await page.getByRole("button", { name: "Welcome" }).click();
  await page.fill("#text-size", "20");
  await keepScreenshot(page, "atlas-dark");
  await page.getByRole("tab", { name: "Text" }).click();
  await keepScreenshot(page, "text-dark");
  assert.equal((await look(page, "#text-view")).paper, 0);
  await page.getByRole("button", { name: "Dark theme" }).click();
  assert.ok((await look(page, "#text-view")).paper > 100_000);
});

test("playground: works by touch on a phone with a pixel ratio of 2", async (t) => {
  const phone = { viewport: { width: 390, height: 780 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };
  const { page } = await newPage(t, phone);
  await enter(page);
  await keepScreenshot(page, "phone-text");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);

  await page.getByRole("tab", { name: "Hinting" }).tap();
  const before = await look(page, ".mode:first-child .lens");
  await page.tap(".mode:nth-child(2) .sample", { position: { x: 100, y: 32 } });
  assert.ok(!(await look(page, ".mode:first-child .lens")).data.equals(before.data));
  await keepScreenshot(page, "phone-hinting");

  await page.getByRole("tab", { name: "Zoom" }).tap();
  const y = (await box(page, "#zoom-pane")).y + 100;
  await touch(page, [25, 60, 100].map((reach) => [{ x: 195 - reach, y }, { x: 195 + reach, y }]));
  assert.equal(await read(page, "#zoom-size-value"), "64 px");
  const pinched = await look(page, "#zoom-pane");
  await touch(page, [[{ x: 100, y }], [{ x: 200, y: y + 60 }]]);
  assert.ok(!(await look(page, "#zoom-pane")).data.equals(pinched.data));
  assert.equal(await read(page, "#zoom-size-value"), "64 px");
  await keepScreenshot(page, "phone-zoom");
  await page.getByRole("tab", { name: "Atlas" }).tap();
  await keepScreenshot(page, "phone-atlas");

  // A canvas that was stretched to the screen would have gray edges.
  await page.getByRole("tab", { name: "Text" }).tap();
  await chooseAhem(page);
  await page.fill("#source", "<target=mono>X X");
  await page.evaluate(() => scrollTo(0, 0));
  const { ink, between } = await look(page, "#text-view");
  assert.deepEqual({ ink, between }, { ink: 2 * 30 * 30, between: 0 });
});

test("playground: follows a change of the pixel ratio", async (t) => {
  const { page } = await newPage(t, { viewport: null });
  const session = await page.context().newCDPSession(page);
  await enter(page);
  // As the browser's zoom does, this keeps the window's physical size.
  for (const deviceScaleFactor of [1, 1.5, 2]) {
    const [width, height] = [1920 / deviceScaleFactor, 1200 / deviceScaleFactor];
    await session.send("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor, mobile: false });
    await page.waitForFunction((ratio) => {
      const canvas = document.querySelector("canvas");
      return canvas?.width === Math.round(ratio * (canvas?.clientWidth ?? 0));
    }, deviceScaleFactor);
  }
});

test("playground: falls back to WebGL2, takes a mouse, and outlives a lost context", async (t) => {
  const { page } = await newPage(t);
  await page.addInitScript("GPU.prototype.requestAdapter = async () => null");
  await enter(page, "#zoom");
  assert.equal(await read(page, "#backend"), "WebGL2");
  const { x, y } = await box(page, "#zoom-pane");
  await page.mouse.move(x + 200, y + 200);
  await page.mouse.wheel(0, -250);
  await page.locator("#zoom-size-value", { hasText: "32 px" }).waitFor();
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await page.getByText("Dive to 20,000 px").click();
  await page.locator("#zoom-size-value", { hasText: "20,000 px" }).waitFor();
  assert.match(await read(page, "#zoom-method"), /CPU/);
  await page.getByText("Reset").click();
  await page.locator("#zoom-size").press("End");
  const edge = await look(page, "#zoom-pane", 60);
  assert.ok(edge.ink > 5000 && edge.paper > 5000);
  await keepScreenshot(page, "zoom-webgl");

  const lost = await page.$("#canvas");
  await lost?.evaluate((/** @type {HTMLCanvasElement} */ canvas) => {
    canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext();
  });
  await page.waitForFunction((old) => !old?.isConnected, lost);
  await settle(page);
  assert.ok((await look(page, "#zoom-pane", 60)).data.equals(edge.data));
});

test("playground: outlives a lost WebGPU device", async (t) => {
  const { page } = await newPage(t);
  await page.addInitScript(`
    const request = GPUAdapter.prototype.requestDevice;
    globalThis.devices = [];
    GPUAdapter.prototype.requestDevice = async function (wanted) {
      devices.push(await request.call(this, wanted));
      return devices.at(-1);
    };`);
  await enter(page);
  const before = await look(page, "#text-view");
  await page.evaluate("devices[0].destroy()");
  await page.waitForFunction(() => Reflect.get(globalThis, "devices").length === 2);
  await settle(page);
  assert.ok(before.ink > 1000 && (await look(page, "#text-view")).data.equals(before.data));
});

test("playground: says why it cannot start", async (t) => {
  const { page, errors } = await newPage(t);
  await page.addInitScript("delete Navigator.prototype.gpu; HTMLCanvasElement.prototype.getContext = () => null");
  await page.goto(site);
  await page.getByText("needs WebGPU or WebGL2").waitFor();
  await keepScreenshot(page, "no-gpu");
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await page.reload();
  await page.getByText("The server answered 404").waitFor();
  assert.match(errors.splice(0).join(), /404/);
});
