// The pages of the renderer's atlas, as they are after this frame's text.

import { color, find, setText, whole } from "../dom.js";

const MAX_PAGES = 64;

export class AtlasView {
  #pane = find("#atlas-pages", HTMLElement);

  /** @param {import("../stage.js").Stage} stage */
  constructor(stage) {
    find("#atlas-clear", HTMLElement).addEventListener("click", () => {
      stage.screen?.trim();
      stage.request();
    });
  }

  /** @param {import("../stage.js").Frame} frame */
  draw({ screen, place }) {
    const stats = screen.stats();
    setText("#stat-images", whole(stats.images));
    setText("#stat-pages", whole(stats.pages));
    setText("#stat-memory", `${(stats.bytes / 2 ** 20).toFixed(1)} MiB`);
    setText("#stat-rasterized", whole(stats.rasterized));
    setText("#stat-computed", whole(stats.computed));
    setText("#stat-evicted", whole(stats.evicted));
    const count = Math.min(Math.max(stats.pages, 1), MAX_PAGES);
    stats.free();

    // The number of columns that gives the largest squares.
    const { x, y, width, height } = place(this.#pane);
    const gap = Math.min(width, height) > 100 ? 4 : 1;
    const stepOf = (/** @type {number} */ columns) =>
      Math.floor(Math.min((width + gap) / columns, (height + gap) / Math.ceil(count / columns)));
    const choices = Array.from({ length: count }, (_, index) => index + 1);
    const columns = choices.reduce((best, choice) => (stepOf(choice) >= stepOf(best) ? choice : best));
    const step = stepOf(columns);
    if (step <= gap) return;
    for (let page = 0; page < count; page += 1) {
      const [left, top] = [x + (page % columns) * step, y + Math.floor(page / columns) * step];
      const area = Float32Array.of(Math.round(left), Math.round(top), step - gap, step - gap);
      screen.drawAtlasPage(page, area, color("atlas"));
    }
  }
}
