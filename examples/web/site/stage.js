// The one canvas: its device, its size in physical pixels, and its frames.

import { color, find, messageOf, setText } from "./dom.js";
import { Screen } from "./wasm/playground.js";

/**
 * What a view draws with.
 * @typedef {object} Frame
 * @property {Screen} screen
 * @property {number} pixelRatio
 * @property {number} seconds
 * @property {(element: Element) => DOMRect} place Where an element lies on the canvas.
 * @property {() => void} again Asks for another frame.
 */

/** @param {DOMRect} rect */
export function numbers(rect) {
  return Float32Array.of(rect.x, rect.y, rect.width, rect.height);
}

export class Stage {
  /** @type {(frame: Frame) => void} */
  onFrame = () => {};
  /** @type {Screen | undefined} Missing while there is no device. */
  screen;
  #canvas = find("#canvas", HTMLCanvasElement);
  #isRequested = false;
  #isContextLost = false;
  /** @type {number[]} The browser's own count of the canvas's physical pixels, if it tells. */
  #exactSize = [];
  #fail;
  #observer = new ResizeObserver(([entry]) => {
    const size = entry?.devicePixelContentBoxSize?.[0];
    this.#exactSize = size ? [size.inlineSize, size.blockSize] : [];
    this.request();
  });

  /** @param {(message: string, cause: unknown) => void} fail Ends the playground. */
  constructor(fail) {
    this.#fail = fail;
    addEventListener("devicelost", () => this.request());
    addEventListener("themechange", () => this.request());
    this.#followPixelRatio();
  }

  /** Takes WebGPU, or else WebGL2. `?webgl` in the address asks for WebGL2. */
  async connect() {
    const causes = [];
    for (const onWebgl of new URLSearchParams(location.search).has("webgl") ? [true] : [false, true]) {
      const backend = onWebgl ? "WebGL2" : "WebGPU";
      try {
        this.screen = await Screen.open(this.#newCanvas(), onWebgl);
      } catch (error) {
        causes.push(`${backend}: ${messageOf(error)}`);
        continue;
      }
      setText("#backend", backend);
      find("#backend", HTMLElement).hidden = false;
      this.request();
      return true;
    }
    this.#fail("The playground needs WebGPU or WebGL2, and this browser gives it neither.", causes.join(". "));
    return false;
  }

  request() {
    if (this.#isRequested) return;
    this.#isRequested = true;
    requestAnimationFrame((milliseconds) => {
      this.#isRequested = false;
      if (this.screen?.isLost || (this.screen && this.#isContextLost)) {
        // Fonts and layouts hold nothing of the device, so they live on.
        this.screen.free();
        this.screen = undefined;
        void this.connect();
      } else if (this.screen) {
        this.#draw(this.screen, milliseconds / 1000);
      }
    });
  }

  #newCanvas() {
    const canvas = Object.assign(document.createElement("canvas"), { id: "canvas", ariaHidden: "true" });
    this.#canvas.replaceWith(canvas);
    this.#canvas = canvas;
    this.#isContextLost = false;
    canvas.addEventListener("webglcontextlost", () => {
      this.#isContextLost ||= canvas === this.#canvas;
      this.request();
    });
    this.#observer.disconnect();
    const isExact = "devicePixelContentBoxSize" in ResizeObserverEntry.prototype;
    this.#observer.observe(canvas, { box: isExact ? "device-pixel-content-box" : "content-box" });
    return canvas;
  }

  /** The ratio changes with the browser's zoom, and from one monitor to another. */
  #followPixelRatio() {
    const follow = () => {
      this.#followPixelRatio();
      this.request();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", follow, { once: true });
  }

  /**
   * @param {Screen} screen
   * @param {number} seconds
   */
  #draw(screen, seconds) {
    const box = this.#canvas.getBoundingClientRect();
    const pixelRatio = Math.min(devicePixelRatio, screen.largestSide / (Math.max(box.width, box.height) + 1));
    // One pixel too many or too few would have the browser stretch the canvas, and blur it.
    const [width = 0, height = 0] = [box.width, box.height].map((side, axis) => {
      const exact = this.#exactSize[axis] ?? Infinity;
      return Math.abs(exact - side * pixelRatio) < 1 ? exact : Math.round(side * pixelRatio);
    });
    if (width === 0 || height === 0) return;
    const place = (/** @type {Element} */ element) => {
      const rect = element.getBoundingClientRect();
      return new DOMRect(rect.x - box.x, rect.y - box.y, rect.width, rect.height);
    };
    let problem = "";
    screen.begin(width, height, pixelRatio);
    try {
      this.onFrame({ screen, pixelRatio, seconds, place, again: () => this.request() });
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) {
        this.screen = undefined;
        return this.#fail("gridfit has stopped, which is a bug. Reload the page to go on.", error);
      }
      problem = `This cannot be drawn: ${messageOf(error)}.`;
    }
    if (!screen.present(color("paper"))) this.request();
    setText("#stage-problem", problem);
  }
}
