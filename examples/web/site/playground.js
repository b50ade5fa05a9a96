// Joins the settings, the views and the stage.

import { find } from "./dom.js";
import { offerExport } from "./export.js";
import { Settings } from "./settings.js";
import { AtlasView } from "./views/atlas.js";
import { HintingView } from "./views/hinting.js";
import { TextView } from "./views/text.js";
import { ZoomView } from "./views/zoom.js";

/**
 * The address's fragment names the view, so that a link can lead to one.
 * @param {() => void} onChange
 */
function followTabs(onChange) {
  const list = find("[role=tablist]", HTMLElement);
  const tabs = [...list.querySelectorAll("button")];
  const select = (/** @type {string} */ view) => {
    if (!tabs.some((tab) => tab.value === view)) view = "text";
    for (const tab of tabs) {
      tab.ariaSelected = String(tab.value === view);
      tab.tabIndex = tab.value === view ? 0 : -1;
    }
    document.body.dataset.view = view;
    find("#scene", HTMLElement).setAttribute("aria-labelledby", `tab-${view}`);
    onChange();
  };
  for (const [place, tab] of tabs.entries()) {
    tab.addEventListener("click", () => {
      history.replaceState(null, "", `#${tab.value}`);
      select(tab.value);
    });
    tab.addEventListener("keydown", (event) => {
      const next = { ArrowLeft: place - 1, ArrowRight: (place + 1) % tabs.length, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      tabs.at(next)?.focus();
      tabs.at(next)?.click();
    });
  }
  addEventListener("hashchange", () => select(location.hash.slice(1)));
  select(location.hash.slice(1));
}

/** @param {import("./stage.js").Stage} stage */
export function start(stage) {
  const redraw = () => stage.request();
  const settings = new Settings(redraw);
  const text = new TextView(settings, redraw);
  const atlas = new AtlasView(stage);
  /** @type {Record<string, {draw: (frame: import("./stage.js").Frame) => void}[]>} */
  const views = {
    text: [text, atlas],
    hinting: [new HintingView(settings, redraw)],
    zoom: [new ZoomView(settings, redraw), atlas],
    atlas: [text, atlas],
  };
  stage.onFrame = (frame) => views[document.body.dataset.view ?? ""]?.forEach((view) => view.draw(frame));
  addEventListener("input", redraw);
  offerExport(settings);
  followTabs(redraw);
}
