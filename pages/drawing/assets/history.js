// Ties the page's undo steps to Ctrl+Z, and to the browser's Back and Forward: one entry for each step.

// The listeners outlive any one page, and act for the page that was drawn last.
const shared = (window.standbyLabHistory ??= listen());

function listen() {
  const shared = { page: null, push: history.pushState.bind(history), typing: false };
  const livePage = () => (shared.page?.path === location.pathname && shared.page.root.isConnected ? shared.page : null);

  // Streamlit would add an entry for every change of the address, even of the tab.
  history.pushState = (state, title, url) => {
    if (new URL(url, location.href).pathname !== location.pathname) shared.push(state, title, url);
    else if (!livePage()) history.replaceState(history.state, title, url);
  };

  addEventListener("popstate", (event) => {
    const page = livePage();
    if (!page || location.hash) return;
    event.stopImmediatePropagation();
    if (page.travelling) {
      page.travelling = false;
      return align(page);
    }
    if (!event.state?.step) return history.back(); // the entry from before the first step
    page.place = page.trail.indexOf(event.state.step);
    if (page.place < 0) Object.assign(page, { trail: [event.state.step], place: 0 });
    ask(page, event.state.step, location.search);
  }, true);

  // Text that is not entered yet has the browser's own undo.
  addEventListener("input", (event) => (shared.typing = event.target.type !== "range"), true);
  addEventListener("focusout", () => (shared.typing = false), true);
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.tagName !== "TEXTAREA") shared.typing = false;
    const page = livePage(), key = event.key?.toLowerCase();
    if (!page || shared.typing || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    if (key !== "z" && !(key === "y" && event.ctrlKey)) return;
    event.preventDefault();
    const { steps, unrecorded } = page.data, back = key === "z" && !event.shiftKey;
    const by = back ? (unrecorded && !page.asked ? 0 : -1) : 1;
    const step = steps[steps.indexOf(page.asked?.step ?? steps[page.data.at]) + by];
    if (step) ask(page, step, "");
  }, true);
  return shared;
}

function ask(page, step, search) {
  page.asked = { step, search, at: Date.now() };
  page.tell("message", page.asked);
}

// Brings the browser's history to the page's step.
function align(page) {
  const { steps, at, query } = page.data, step = steps[at], address = location.pathname + (query && `?${query}`);
  const place = page.trail.indexOf(step);
  if (page.travelling || page.asked) return;
  if (place >= 0 && place !== page.place) {
    page.travelling = true;
    setTimeout(() => page.travelling && align(Object.assign(page, { travelling: false })), 1000); // browsers drop old entries
    history.go(place - page.place);
    page.place = place;
  } else if (place < 0 && steps.slice(0, at).includes(page.trail[page.place])) {
    page.trail = [...page.trail.slice(0, ++page.place), step];
    shared.push({ step }, "", address);
  } else {
    if (place < 0) Object.assign(page, { trail: [step], place: 0 });
    history.replaceState({ step }, "", address);
  }
}

export default function ({ data, parentElement, setStateValue }) {
  if (!location.pathname.endsWith(data.path)) return; // the visitor has gone on to another page
  if (shared.page?.path !== location.pathname || !shared.page.root.isConnected) {
    shared.page = { path: location.pathname, trail: [], place: 0 };
  }
  const page = Object.assign(shared.page, { data, root: parentElement, tell: setStateValue });
  if (page.asked?.at === data.answered) page.asked = null;
  align(page);
}
