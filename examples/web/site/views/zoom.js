// The visitor's text from 4 to 20,000 px, moved by pointer, touch and keys.

import { find, reducedMotion, setText, whole } from "../dom.js";
import { numbers } from "../stage.js";
import { Placement } from "../wasm/playground.js";

/** The size of the layout, and the least and most that it is shown at. */
const [SIZE, MIN_SIZE, MAX_SIZE] = [16, 4, 20_000];
const DIVE_SECONDS = 7;

/** @param {number} share From 0 to 1. */
function sizeAt(share) {
  return MIN_SIZE * (MAX_SIZE / MIN_SIZE) ** share;
}

export class ZoomView {
  #pane = find("#zoom-pane", HTMLElement);
  #slider = find("#zoom-size", HTMLInputElement);
  #settings;
  #redraw;
  /** @type {import("../wasm/playground.js").Page | undefined} */
  #page;
  #size = SIZE;
  #degrees = 0;
  /** @type {DOMPoint | undefined} The point of the page that is in the middle, once it has moved. */
  #centre;
  /** @type {DOMPoint | undefined} The edge of a letter that the slider and the keys zoom toward. */
  #goal;
  /** @type {number | undefined} When the dive began, in seconds. */
  #diveStart;
  /** @type {(() => void)[]} These wait for the next frame, which has the page that they need. */
  #changes = [];

  /**
   * @param {import("../settings.js").Settings} settings
   * @param {() => void} redraw
   */
  constructor(settings, redraw) {
    this.#settings = settings;
    this.#redraw = redraw;
    this.#slider.addEventListener("input", () => {
      const size = sizeAt(this.#slider.valueAsNumber / 100);
      this.#act(() => this.#approach(size));
    });
    find("#zoom-turn", HTMLElement).addEventListener("click", () => this.#act(() => this.#turn(15)));
    find("#zoom-reset", HTMLElement).addEventListener("click", () => this.#act(() => this.#reset()));
    find("#zoom-dive", HTMLElement).addEventListener("click", () => this.#act(() => this.#dive()));
    this.#followKeys();
    this.#followPointers();
  }

  /** @param {import("../stage.js").Frame} frame */
  draw({ screen, pixelRatio, seconds, place, again }) {
    const box = place(this.#pane);
    const page = this.#settings.page("zoom", { size: SIZE, pixelRatio, width: Math.min(520, box.width - 40) });
    if (page !== this.#page) this.#goal = undefined;
    this.#page = page;
    for (const change of this.#changes.splice(0)) change();
    if (this.#diveStart !== undefined) {
      const done = Math.min(Math.max((seconds - this.#diveStart) / DIVE_SECONDS, 0), 1);
      this.#approach(sizeAt(done * done * (3 - 2 * done)));
      if (done < 1) again();
      else this.#diveStart = undefined;
    }
    const corner = this.#onScreen(new DOMPoint());
    const [x, y] = [box.x + box.width / 2 + corner.x, box.y + box.height / 2 + corner.y];
    screen.drawPage(page, new Placement(x, y, this.#size / SIZE, (this.#degrees * Math.PI) / 180), numbers(box));

    const label = `${this.#size < 10 ? Number(this.#size.toFixed(1)) : whole(this.#size)} px`;
    setText("#zoom-size-value", label);
    this.#slider.ariaValueText = label;
    this.#slider.valueAsNumber = (100 * Math.log(this.#size / MIN_SIZE)) / Math.log(MAX_SIZE / MIN_SIZE);
    const large = screen.usesCompute ? "Visible tiles, from a compute shader" : "Visible tiles, from the CPU";
    const small = this.#degrees % 90 === 0 ? "Whole glyphs, on the pixel grid" : "Whole glyphs, turned";
    setText("#zoom-method", this.#size * pixelRatio > screen.hintingLimit ? large : small);
  }

  /** @param {() => void} change */
  #act(change) {
    this.#diveStart = undefined;
    this.#changes.push(change);
    this.#redraw();
  }

  #middle() {
    const { width = 0, height = 0 } = this.#page ?? {};
    return this.#centre ?? new DOMPoint(width / 2, Math.min(height, this.#pane.clientHeight - 100) / 2);
  }

  /** @param {DOMPoint} point Of the page. The result is from the middle of the pane. */
  #onScreen(point) {
    const { x, y } = this.#middle();
    const [dx, dy] = [point.x - x, point.y - y];
    return new DOMMatrix().rotate(this.#degrees).scale(this.#size / SIZE).transformPoint({ x: dx, y: dy });
  }

  /** Moves the page by a distance on the screen. */
  #pan(/** @type {number} */ x, /** @type {number} */ y) {
    const moved = new DOMMatrix().rotate(-this.#degrees).scale(SIZE / this.#size).transformPoint({ x, y });
    const middle = this.#middle();
    this.#centre = new DOMPoint(middle.x - moved.x, middle.y - moved.y);
  }

  /**
   * @param {number} size
   * @param {{x: number, y: number}} about Stays where it is. It is from the middle of the pane.
   */
  #zoom(size, about) {
    this.#pan(-about.x, -about.y);
    this.#size = Math.min(Math.max(size, MIN_SIZE), MAX_SIZE);
    this.#pan(about.x, about.y);
  }

  /** Zooms toward an edge, since the middle of the pane is as a rule blank paper. */
  #approach(/** @type {number} */ size) {
    const { x, y } = this.#middle();
    this.#goal ??= new DOMPoint(...(this.#page?.edgeNear(x, y) ?? []));
    const goal = this.#onScreen(this.#goal);
    const isInView = Math.abs(goal.x) < this.#pane.clientWidth / 2 && Math.abs(goal.y) < this.#pane.clientHeight / 2;
    const pull = isInView ? Math.max(0, 1 - this.#size / size) : 0;
    this.#zoom(size, isInView ? goal : { x: 0, y: 0 });
    this.#pan(-goal.x * pull, -goal.y * pull);
  }

  #turn(/** @type {number} */ degrees) {
    this.#degrees = (this.#degrees + degrees + 360) % 360;
  }

  #reset() {
    [this.#size, this.#degrees, this.#centre, this.#goal] = [SIZE, 0, undefined, undefined];
  }

  #dive() {
    this.#reset();
    if (reducedMotion.matches) this.#approach(MAX_SIZE);
    else this.#diveStart = performance.now() / 1000;
  }

  #followKeys() {
    const slide = (/** @type {number} */ x, /** @type {number} */ y) => () => {
      this.#pan(60 * x, 60 * y);
      this.#goal = undefined;
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      "+": () => this.#approach(this.#size * 1.25),
      "=": () => this.#approach(this.#size * 1.25),
      "-": () => this.#approach(this.#size / 1.25),
      0: () => this.#reset(),
      q: () => this.#turn(-5),
      e: () => this.#turn(5),
      arrowleft: slide(1, 0),
      arrowright: slide(-1, 0),
      arrowup: slide(0, 1),
      arrowdown: slide(0, -1),
    };
    find("#zoom-view", HTMLElement).addEventListener("keydown", (event) => {
      const action = actions[event.key.toLowerCase()];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.#act(action);
    });
  }

  #followPointers() {
    const pane = this.#pane;
    const pointOf = (/** @type {MouseEvent} */ event) => {
      const { x, y, width, height } = pane.getBoundingClientRect();
      return { x: event.clientX - x - width / 2, y: event.clientY - y - height / 2 };
    };
    /** @type {Map<number, {x: number, y: number}>} */
    const pressed = new Map();
    // The middle of the first two fingers, and the distance between them.
    const grip = () => {
      const [first = { x: 0, y: 0 }, second = first] = pressed.values();
      const span = Math.hypot(first.x - second.x, first.y - second.y);
      return { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2, span };
    };
    pane.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      pane.setPointerCapture(event.pointerId);
      pressed.set(event.pointerId, pointOf(event));
    });
    pane.addEventListener("lostpointercapture", (event) => pressed.delete(event.pointerId));
    pane.addEventListener("pointermove", (event) => {
      if (!pressed.has(event.pointerId)) return;
      const before = grip();
      pressed.set(event.pointerId, pointOf(event));
      const after = grip();
      this.#goal = undefined;
      this.#act(() => {
        this.#pan(after.x - before.x, after.y - before.y);
        if (before.span > 0) this.#zoom((this.#size * after.span) / before.span, after);
      });
    });
    const onWheel = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      // A pinch on a touchpad comes as a slow wheel with Ctrl.
      const doublings = Math.min(Math.max(-pixels / (event.ctrlKey ? 70 : 250), -1), 1);
      this.#goal = undefined;
      this.#act(() => this.#zoom(this.#size * 2 ** doublings, pointOf(event)));
    };
    pane.addEventListener("wheel", onWheel, { passive: false });
  }
}
