// Shows, while a slider is dragged, the engine's answer for the stop under its thumb; and marks its part of the
// diagram. It only draws: over the chart, on that chart's own axes. The page's own chart and figures are not touched.

const APPROACH_MS = 100, AFTER_A_RUN_MS = 300, BUSY_MS = 500;
const DASHES = { dash: "9 9", dot: "3 3", dashdot: "9 3 3 3" };
const live = (window.standbyLabLive ??= listen());

function listen() {
  const live = { data: null, slider: null, stops: new Map(), held: false };
  const approach = (event) => {
    if (!live.data || (live.held && event.type === "pointerover")) return;
    const row = event.target.closest?.('[data-testid="stHorizontalBlock"]');
    const element = row?.querySelector(':scope > [class*="-slider-"]');
    const name = element && [...element.classList].find((each) => each in live.data.sliders);
    mark(live, name);
    live.near = name && element.contains(event.target);
    if (live.near) take(live, name, element, event.type === "pointerover" ? APPROACH_MS : 0);
  };
  for (const type of ["pointerover", "pointerdown", "focusin"]) addEventListener(type, approach, true);
  addEventListener("pointerdown", () => (live.held = Boolean(live.near)), true);
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (live.held = false), true);
  live.observer = new MutationObserver(() => {
    show(live);
    if (live.stops.get(live.slider.name)?.sparing) askSoon(live, 0);
  });
  return live;
}

const thumb = (element) => element?.querySelector('[data-testid="stSliderThumbValue"]')?.textContent.trim();

function mark(live, name) {
  const boxes = live.data.sliders[name]?.boxes ?? [];
  for (const box of document.querySelectorAll(".st-key-inputs-diagram [data-box]")) {
    box.classList.toggle("marked", boxes.includes(Number(box.dataset.box)));
  }
}

function take(live, name, element, wait) {
  if (live.slider?.element !== element) {
    live.slider = { name, element };
    live.observer.disconnect();
    live.observer.observe(element, { subtree: true, characterData: true, childList: true });
    show(live);
  }
  askSoon(live, wait);
}

// A slider that was let go elsewhere is on its way to the server, and what is solved now would be out of date.
function isChanging(live, except) {
  return Object.entries(live.data.sliders).some(([name, { current }]) => {
    const label = name !== except && thumb(document.getElementsByClassName(name)[0]);
    return label && label !== current;
  });
}

function askSoon(live, wait) {
  clearTimeout(live.timer);
  live.timer = setTimeout(() => {
    const { slider, data } = live, known = live.stops.get(slider?.name);
    if (!slider?.element.isConnected || !data.live || live.asked || known?.done) return;
    const inHand = live.held || slider.element.matches(":hover, :has(:focus-visible)");
    if (!inHand || isChanging(live, live.held ? slider.name : null)) return;
    const have = Object.keys(known?.frames ?? {}), near = thumb(slider.element);
    if (known?.sparing && [...have, data.sliders[slider.name]?.current].includes(near)) return;
    live.asked = { slider: slider.name, version: data.version, near, have, at: Date.now() };
    live.tell("message", live.asked);
  }, wait);
}

function unpacked(text) {
  return new Float64Array(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

// The stop under the thumb, or else the nearest that is solved.
function nearest(known, label) {
  const place = known.labels.indexOf(label), away = (each) => Math.abs(known.labels.indexOf(each) - place);
  return Object.keys(known.frames).sort((one, other) => away(one) - away(other))[0];
}

function show(live) {
  for (const old of document.querySelectorAll(".preview")) old.remove();
  document.body.removeAttribute("data-previewing");
  const { slider, data } = live, known = live.stops.get(slider?.name), label = thumb(slider?.element);
  const chart = document.querySelector('.stMain [class*="st-key-chart-"] .js-plotly-plot');
  if (!known || !chart?._fullLayout || label === data.sliders[slider.name]?.current || isChanging(live, slider.name)) return;
  const shown = nearest(known, label), frame = known.frames[shown];
  if (shown === undefined) return;
  if (chart !== live.chart) (live.chart = chart).on("plotly_afterplot", () => show(live));
  const area = added(chart.querySelector(".svg-container"), "div", "preview plot"), { xaxis, yaxis } = chart._fullLayout;
  area.style.cssText = `left:${xaxis._offset}px;top:${yaxis._offset}px;width:${xaxis._length}px;height:${yaxis._length}px`;
  const remarks = [shown !== label && "the nearest that is solved", !frame && "no figures there", frame?.warnings && "with a warning"];
  const badge = added(area, "span", "label", [`Preview: ${known.title} = ${shown}`, ...remarks.filter(Boolean)].join(", "));
  if (!frame) return;
  document.body.setAttribute("data-previewing", shown);
  if (drawLines(area, frame, xaxis, yaxis)) badge.textContent += ", beyond this axis until you let go";
  document.querySelectorAll('[class*="st-key-headline"]').forEach((card, number) => {
    const figure = added(card, "div", "preview figure"), [title, text] = frame.cards[number] ?? ["", ""];
    added(figure, "span", "title", title);
    added(figure, "span", "value", text);
  });
}

function added(parent, tag, classes, text = "") {
  return Object.assign(parent.appendChild(document.createElement(tag)), { className: classes, textContent: text });
}

// Says whether a line ends outside the chart, or goes above it.
function drawLines(area, frame, xaxis, yaxis) {
  const svg = area.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
  const path = (attributes) => {
    const made = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  };
  let isCut = false;
  for (const line of frame.lines) {
    const [xs, ys] = (line.points ??= [unpacked(line.x), unpacked(line.y)]);
    let d = "", pen = "M";
    xs.forEach((x, index) => {
      const point = [xaxis.c2p(x), Number.isNaN(ys[index]) ? NaN : yaxis.c2p(ys[index])];
      const isThere = point.every(Number.isFinite);
      if (isThere) d += `${pen}${point}`;
      isCut ||= isThere && (point[1] < -1 || (index === xs.length - 1 && point[1] > yaxis._length + 1));
      pen = isThere ? "L" : "M";
    });
    path({ d, fill: "none", stroke: line.color, "stroke-width": line.width, "stroke-dasharray": DASHES[line.dash] ?? "none" });
  }
  if (frame.mark) path({ d: `M${xaxis.c2p(frame.mark)},0V${yaxis._length}`, stroke: "#8A8F98", "stroke-dasharray": "3 3" });
  return isCut;
}

export default function ({ data, setStateValue }) {
  const isNewPage = data.version !== live.data?.version, { answer } = data;
  Object.assign(live, { data, tell: setStateValue });
  if (isNewPage) {
    Object.assign(live, { stops: new Map(), asked: null });
    askSoon(live, live.held ? 0 : AFTER_A_RUN_MS);
  } else if (answer && answer.to === live.asked?.at) {
    const frames = { ...live.stops.get(live.asked.slider)?.frames, ...answer.frames };
    live.stops.set(live.asked.slider, { ...answer, frames });
    live.asked = null;
    askSoon(live, Object.keys(answer.frames).length ? 0 : BUSY_MS);
  }
  show(live);
}
