// The same words in each hinting mode, with the same letter of each under a magnifier.

import { color, find, setText } from "../dom.js";
import { numbers } from "../stage.js";
import { Placement } from "../wasm/playground.js";

/** @import { Lens, Page } from "../wasm/playground.js" */

const MODES = [
  { hinting: "none", title: "None", about: "The shapes as designed." },
  { hinting: "vertical", title: "Vertical", about: "Heights snap to the pixels." },
  { hinting: "full", title: "Full", about: "Stems and widths snap too." },
  { hinting: "cleartype", title: "ClearType", about: "Finer across, made for LCD." },
];

/** More than the boxes can show. */
const MAX_LENGTH = 600;
/** The least that a magnifier shows each way, in ems. */
const FIELD = 1.15;
/** Around the small text, in CSS pixels. */
const MARGIN = 4;

/**
 * Draws a lens's pixels as squares, under a grid and the outlines.
 * @param {CanvasRenderingContext2D} context
 * @param {Lens} lens
 * @param {{columns: number, rows: number, cell: number, pixelRatio: number}} grid
 */
function magnify(context, lens, { columns, rows, cell, pixelRatio }) {
  const [width, height] = [columns * cell, rows * cell];
  const small = new OffscreenCanvas(columns, rows);
  small.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(lens.pixels), columns), 0, 0);
  Object.assign(context.canvas, { width, height });
  Object.assign(context.canvas.style, { width: `${width / pixelRatio}px`, height: `${height / pixelRatio}px` });
  context.imageSmoothingEnabled = false;
  context.drawImage(small, 0, 0, width, height);
  if (cell >= 5) {
    context.fillStyle = "#8888882e";
    for (let column = 1; column < columns; column += 1) context.fillRect(column * cell, 0, 1, height);
    for (let row = 1; row < rows; row += 1) context.fillRect(0, row * cell, width, 1);
  }
  context.scale(cell, cell);
  context.lineWidth = Math.min(1.5 * pixelRatio, cell / 4) / cell;
  context.lineJoin = "round";
  context.strokeStyle = color("trace");
  context.stroke(new Path2D(lens.outlines));
}

export class HintingView {
  #size = find("#hinting-size", HTMLInputElement);
  #settings;
  /** The byte at which the magnified letter starts. */
  #offset = 2;
  #modes = MODES.map(({ hinting, title, about }) => {
    const card = document.importNode(find("#mode", HTMLTemplateElement).content, true);
    find("h2", HTMLElement, card).textContent = title;
    find(".hint", HTMLElement, card).textContent = about;
    const mode = {
      hinting,
      window: find(".lens", HTMLElement, card),
      context: find("canvas", HTMLCanvasElement, card).getContext("2d"),
      sample: find(".sample", HTMLElement, card),
      finder: find(".finder", HTMLElement, card),
      scroll: 0,
      page: /** @type {Page | undefined} */ (undefined),
    };
    find("#modes", HTMLElement).append(card);
    return mode;
  });

  /**
   * @param {import("../settings.js").Settings} settings
   * @param {() => void} redraw
   */
  constructor(settings, redraw) {
    this.#settings = settings;
    const pick = (/** @type {number | undefined} */ offset) => {
      if (offset === undefined || offset === this.#offset) return;
      this.#offset = offset;
      redraw();
    };
    for (const mode of this.#modes) {
      const point = (/** @type {PointerEvent} */ event) =>
        pick(mode.page?.letterAt(event.offsetX - MARGIN, event.offsetY - MARGIN + mode.scroll));
      mode.sample.addEventListener("pointerdown", point);
      mode.sample.addEventListener("pointermove", point);
    }
    find("#hinting-view", HTMLElement).addEventListener("keydown", (event) => {
      const isNext = { ArrowLeft: false, ArrowRight: true }[event.key];
      if (isNext === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      pick(this.#modes[0]?.page?.letterBeside(this.#offset, isNext));
    });
  }

  /** @param {import("../stage.js").Frame} frame */
  draw({ screen, pixelRatio, place }) {
    const size = this.#size.valueAsNumber;
    setText("#hinting-size-value", `${size} px`);
    const plain = this.#settings.plainText().replaceAll(/\s+/g, " ").slice(0, MAX_LENGTH);
    for (const mode of this.#modes) {
      const box = place(mode.sample);
      const request = { size, pixelRatio, plain, hinting: mode.hinting, width: box.width - 2 * MARGIN };
      const page = (mode.page = this.#settings.page(mode.hinting, request));

      const [width, height] = [mode.window.clientWidth * pixelRatio, mode.window.clientHeight * pixelRatio];
      const cell = Math.max(1, Math.floor(Math.min(width, height) / (FIELD * size * pixelRatio)));
      const [columns, rows] = [Math.ceil(width / cell) || 1, Math.ceil(height / cell) || 1];
      const lens = page.lens(this.#offset, columns, rows, color("paper"));
      if (mode.context) magnify(mode.context, lens, { columns, rows, cell, pixelRatio });
      const field = new DOMRect(...[lens.left, lens.top, columns, rows].map((length) => length / pixelRatio));
      lens.free();

      // Whole lines are shown, and they scroll to keep the letter in view.
      const line = page.lineHeight;
      const shown = Math.max(1, Math.floor((box.height - MARGIN) / line)) * line;
      const lineTop = Math.floor((field.y + field.height / 2) / line) * line;
      mode.scroll = Math.max(0, Math.min(Math.max(mode.scroll, lineTop + line - shown), lineTop));
      const [x, y] = [MARGIN, MARGIN - mode.scroll];
      const clip = new DOMRect(box.x, box.y + MARGIN, box.width, Math.min(shown, box.height - MARGIN));
      screen.drawPage(page, new Placement(box.x + x, box.y + y, 1, 0), numbers(clip));
      Object.assign(mode.finder.style, {
        left: `${x + field.x}px`,
        top: `${y + field.y}px`,
        width: `${field.width}px`,
        height: `${field.height}px`,
      });
    }
  }
}
