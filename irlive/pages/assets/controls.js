// What makes both pages behave like web pages: the place is in the address, and the keys always work.

const byId = (id) => document.getElementById(id);
const readAddress = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
const addressOf = (place) => `#${new URLSearchParams(Object.entries(place).filter(([, value]) => value != null))}`;

// A jump makes an entry for Back. A step, such as to the next row, only changes the current one.
function writeAddress(place, isJump) {
  if (addressOf(place) === location.hash) return;
  try {
    history[isJump ? "pushState" : "replaceState"](null, "", addressOf(place));
  } catch {
    // Safari refuses many changes in a short time. The next one catches up.
  }
}

function followAddress(show) {
  history.scrollRestoration = "manual";
  window.addEventListener("hashchange", () => show(readAddress()));
  show(readAddress());
}

// A text box keeps every key, a button or a menu keeps Enter, and a menu or a slider its arrows.
function handleKeys(actions) {
  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    const isKept = target.matches("[type=search]") || (key === "Enter" && target.matches("a, button, select, summary"))
      || (/^(Arrow|Page|Home|End)/.test(key) && target.matches("select, [type=range]"));
    if (isKept || !Object.hasOwn(actions, key) || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    actions[key]();
  });
}

// Returns the item a step away from the current one, going round. With none, it starts at an end.
function stepAmong(items, current, step) {
  const at = items.indexOf(current);
  return items.at(at < 0 ? Math.min(step, 0) : (at + step) % items.length);
}
