// Draws the editor's diagram, and reports which block is picked. The engine has laid it out.

const USUAL_SIZE = 13, LEAST_FITTED_SIZE = 11, ZOOM_STEP = 1.2, SIZES = [5, 24]; // of its text, in pixels
const NARROW = 768; // the width of a page on which the columns are stacked
const ARROWS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

function element(parent, tag, classes = "", text = "") {
  const made = parent.appendChild(document.createElement(tag));
  made.className = classes;
  made.textContent = text;
  return made;
}

function shell(parent) {
  const root = element(parent, "div", "editor"), bar = element(root, "div", "bar");
  const editor = { root, whole: element(bar, "button", "whole"), size: null, serial: null };
  const zooms = [["−", "Zoom out", 1 / ZOOM_STEP], ["+", "Zoom in", ZOOM_STEP], ["Fit", "Fit the diagram", null]];
  for (const [text, label, factor] of zooms) {
    const button = element(bar, "button", "", text);
    button.ariaLabel = button.title = label;
    button.onclick = () => {
      const now = parseFloat(editor.drawing.style.fontSize);
      editor.size = factor ? Math.min(Math.max(now * factor, SIZES[0]), SIZES[1]) : fittedSize(editor, SIZES[0]);
      resize(editor);
    };
  }
  editor.view = element(root, "div", "view");
  editor.drawing = element(editor.view, "div", "drawing");
  editor.drawing.role = "toolbar";
  editor.drawing.ariaLabel = "Blocks. Arrow keys move, and Enter selects.";
  editor.readout = element(root, "div", "readout");
  editor.drawing.onkeydown = (event) => {
    if (!(event.key in ARROWS)) return;
    const buttons = [...editor.drawing.querySelectorAll("button")];
    buttons.at((buttons.indexOf(document.activeElement) + ARROWS[event.key]) % buttons.length).focus();
    event.preventDefault();
  };
  new ResizeObserver(() => editor.data && resize(editor)).observe(root);
  return editor;
}

function fittedSize({ view, data }, least) {
  const tallest = window.innerWidth < NARROW ? Infinity : (view.clientHeight - 20) / (data.height + 1);
  return Math.max(Math.min((view.clientWidth - 20) / data.width, tallest, USUAL_SIZE), least);
}

function resize(editor) {
  editor.drawing.style.fontSize = `${editor.size ?? fittedSize(editor, LEAST_FITTED_SIZE)}px`;
}

function drawBox(editor, box, pick) {
  const button = element(editor.drawing, "button", box.classes + (box.selected ? " marked" : ""));
  button.style.cssText = box.style;
  element(button, "b", "", box.title);
  for (const line of box.lines ?? []) element(button, "small", "", line);
  if (box.marks) button.dataset.marks = box.marks;
  if (box.share != null) {
    button.classList.add("shaded");
    button.style.setProperty("--share", box.share);
  }
  button.dataset.selects = JSON.stringify(box.selects);
  button.ariaLabel = box.classes.includes("add") ? box.hover : box.title;
  button.ariaPressed = box.selected;
  button.title = box.hover || box.title;
  button.tabIndex = -1;
  button.onclick = () => {
    pick({ selects: box.selects });
    if (window.innerWidth < NARROW) editor.root.scrollIntoView({ behavior: "smooth" }); // the inspector is below it
  };
  button.onkeydown = (event) => {
    if (event.key === "Delete" && !box.classes.includes("add")) pick({ selects: box.selects, delete: true });
  };
  button.onpointerenter = button.onfocus = () => (editor.readout.textContent = box.hover?.replaceAll("\n", " · ") || editor.data.legend);
  button.onpointerleave = button.onblur = () => (editor.readout.textContent = editor.data.legend);
  return button;
}

export default function ({ data, parentElement, setStateValue }) {
  if (!parentElement.editor?.root.isConnected) parentElement.editor = shell(parentElement);
  const editor = parentElement.editor, { drawing, view } = editor;
  const pick = (message) => setStateValue("message", { ...message, at: Date.now() });
  const focused = drawing.contains(document.activeElement) && document.activeElement.dataset.selects;
  const text = JSON.stringify(data);
  if (text === editor.text) return; // drawing it again would lose a click that is under way
  Object.assign(editor, { data, text });

  editor.whole.textContent = editor.whole.title = data.whole.title;
  editor.whole.classList.toggle("marked", data.whole.selected);
  editor.whole.onclick = () => pick({ selects: data.whole.selects });
  editor.readout.textContent = data.legend;
  drawing.replaceChildren();
  Object.assign(drawing.style, { width: `${data.width}em`, height: `${data.height}em` });
  for (const wire of data.wires) element(drawing, "i", wire.classes).style.cssText = wire.style;
  const buttons = data.boxes.map((box) => drawBox(editor, box, pick));
  resize(editor);

  const chosen = drawing.querySelector(".marked");
  (chosen ?? buttons[0]).tabIndex = 0;
  if (focused) (buttons.find((button) => button.dataset.selects === focused) ?? chosen)?.focus({ preventScroll: true });
  if (chosen && editor.serial !== data.serial) {
    const [inner, outer] = [chosen, view].map((each) => each.getBoundingClientRect());
    if (inner.top < outer.top || inner.bottom > outer.bottom) view.scrollTop += inner.top - outer.top - 30;
    if (inner.left < outer.left || inner.right > outer.right) view.scrollLeft += inner.left - outer.left - 30;
  }
  editor.serial = data.serial;
}
