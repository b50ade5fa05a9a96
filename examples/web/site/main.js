// Loads gridfit, and starts the playground or says why it cannot.

import { find, messageOf, setText } from "./dom.js";
import { start } from "./playground.js";
import { Stage } from "./stage.js";
import init from "./wasm/playground.js";
import size from "./wasm/size.js";

const progress = find("#progress", HTMLProgressElement);

function followTheme() {
  const button = find("#theme", HTMLButtonElement);
  const system = matchMedia("(prefers-color-scheme: dark)");
  const set = (/** @type {boolean} */ isDark) => {
    document.documentElement.dataset.theme = isDark ? "dark" : "light";
    button.ariaPressed = String(isDark);
    dispatchEvent(new Event("themechange"));
  };
  set(system.matches);
  system.addEventListener("change", () => set(system.matches));
  button.addEventListener("click", () => set(button.ariaPressed !== "true"));
}

/** Compiles the module as it arrives. */
async function load() {
  const response = await fetch(new URL("wasm/playground_bg.wasm", import.meta.url));
  if (!response.ok || !response.body) throw new Error(`The server answered ${response.status}.`);
  const megabytes = (/** @type {number} */ bytes) => (bytes / 1e6).toFixed(1);
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, stream) {
      received += chunk.length;
      progress.value = received / size;
      setText("#splash-detail", `${megabytes(received)} of ${megabytes(size)} MB`);
      stream.enqueue(chunk);
    },
  });
  // Not every host knows this type.
  const headers = { "Content-Type": "application/wasm" };
  await init({ module_or_path: new Response(response.body.pipeThrough(counter), { headers }) });
}

/**
 * @param {string} message
 * @param {unknown} cause
 */
function fail(message, cause) {
  find("main", HTMLElement).hidden = find("#backend", HTMLElement).hidden = progress.hidden = true;
  find("#splash", HTMLElement).hidden = false;
  setText("#splash-message", message);
  setText("#splash-detail", messageOf(cause));
}

async function main() {
  followTheme();
  try {
    await load();
  } catch (error) {
    return fail("gridfit could not be loaded. Check your connection, and reload the page.", error);
  }
  setText("#splash-message", "Starting the GPU");
  const stage = new Stage(fail);
  if (await stage.connect()) {
    find("#splash", HTMLElement).hidden = true;
    find("main", HTMLElement).hidden = false;
    start(stage);
  }
}

await main();
