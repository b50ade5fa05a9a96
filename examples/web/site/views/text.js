// The visitor's text, in a box that the browser scrolls.

import { find, reducedMotion, setText } from "../dom.js";
import { numbers } from "../stage.js";
import { Placement } from "../wasm/playground.js";

export class TextView {
  #pane = find("#text-view", HTMLElement);
  #extent = find("#text-extent", HTMLElement);
  #size = find("#text-size", HTMLInputElement);
  #settings;

  /**
   * @param {import("../settings.js").Settings} settings
   * @param {() => void} redraw
   */
  constructor(settings, redraw) {
    this.#settings = settings;
    this.#pane.addEventListener("scroll", redraw);
    reducedMotion.addEventListener("change", redraw);
    this.#size.valueAsNumber = innerWidth <= 600 ? 15 : innerWidth < 1250 ? 20 : 24;
  }

  /** @param {import("../stage.js").Frame} frame */
  draw({ screen, pixelRatio, seconds, place, again }) {
    const size = this.#size.valueAsNumber;
    setText("#text-size-value", `${size} px`);
    const page = this.#settings.page("text", { size, pixelRatio, width: this.#extent.clientWidth });
    this.#extent.style.height = `${page.height}px`;
    const { x, y } = place(this.#extent);
    const moves = page.isAnimated && !reducedMotion.matches;
    screen.drawPage(page, new Placement(x, y, 1, 0), numbers(place(this.#pane)), moves ? seconds : 0);
    if (moves) again();
  }
}
