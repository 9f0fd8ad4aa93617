// Auditing one decision. The server draws everything; this chooses what to show and sends what the analyst decides.
import { fieldsOf, prepare } from "./dialog.js";
import { onMarking } from "./drawing.js";

const find = (selector, root = document) => root.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const sheet = find("#sheet");
const panel = find("#panel");
const message = find("#message");
const dialog = find("#dialog");
const address = location.pathname;

let chosen = null; // the id of the figure or finding in the panel
let latestRequest = 0;
let saving = false;

// Kept by the tab, so that undo outlives a reload and never takes back another tab's work.
const undoKey = `undo:${address}`;
const undoable = () => JSON.parse(sessionStorage.getItem(undoKey) ?? "[]");
function keepUndoable(changes) {
  sessionStorage.setItem(undoKey, JSON.stringify(changes.slice(-50)));
  find("[data-do=undo]").disabled = changes.length === 0;
}

function complain(text) {
  message.textContent = "";
  find(":scope > .notice", panel)?.remove();
  const notice = Object.assign(document.createElement("p"), { className: "notice unreadable", role: "alert" });
  notice.textContent = text;
  panel.prepend(notice);
}

async function ask(part, options) {
  const response = await fetch(`${address}/${part}`, options).catch(() => null);
  if (!response) throw new Error(document.body.dataset.offline);
  if (!response.ok) throw Object.assign(new Error(await response.text()), { status: response.status });
  return response;
}

// Choosing

const links = (id) => all("[data-subject]", sheet).filter((link) => link.dataset.subject === id);
const queue = () => all(".queue [data-subject]").map((link) => link.dataset.subject);

function markChosen() {
  all("[aria-current]", sheet).forEach((link) => link.removeAttribute("aria-current"));
  links(chosen).forEach((link) => link.setAttribute("aria-current", "true"));
}

function reveal(link) {
  const [frame, place] = [link.closest(".queue, .tables"), link].map((element) => element.getBoundingClientRect());
  const margin = link.closest(".queue") ? 28 : 70; // clear of a heading, which stays at the top
  const hidden = place.top < frame.top + margin || place.bottom > frame.bottom;
  link.scrollIntoView({ block: hidden ? "center" : "nearest", inline: "nearest" });
}

async function choose(id, page = "") {
  if (!id) return;
  const request = ++latestRequest;
  chosen = id;
  history.replaceState(null, "", `#${encodeURIComponent(id)}`);
  markChosen();
  links(id).forEach(reveal);
  panel.ariaBusy = "true";
  try {
    const html = await (await ask(`panel?subject=${encodeURIComponent(id)}&page=${page}`)).text();
    if (request !== latestRequest) return;
    panel.innerHTML = html;
    centreHighlight();
  } catch (error) {
    if (request !== latestRequest) return;
    panel.replaceChildren();
    complain(error.message);
  }
  panel.ariaBusy = "false";
}

function centreHighlight() {
  const here = find(".source .here");
  if (!here) return;
  const [frame, place] = [find(".source"), here].map((element) => element.getBoundingClientRect());
  find(".source").scrollTop += place.top + place.height / 2 - frame.top - frame.height / 2;
}

function stepQueue(step) {
  const open = queue();
  const index = open.indexOf(chosen);
  choose(open.at(index < 0 ? Math.min(step, 0) : (index + step) % open.length));
}

function stepCell(across, down) {
  const cells = all("a.cell", sheet);
  const from = cells.find((cell) => cell.dataset.subject === chosen);
  if (!from) return choose(cells[0]?.dataset.subject);
  const index = cells.indexOf(from);
  if (across) return choose(cells[index + across]?.dataset.subject);
  const ahead = down > 0 ? cells.slice(index) : cells.slice(0, index).reverse();
  const column = (cell) => cell.closest("td").cellIndex;
  const inTable = (cell) => cell.closest("table") === from.closest("table");
  const next = ahead.find((cell) => cell !== from && (!inTable(cell) || column(cell) === column(from)));
  choose(next?.dataset.subject);
}

async function redrawSheet() {
  const html = await (await ask("sheet")).text();
  const { scrollTop, scrollLeft } = find(".tables");
  sheet.innerHTML = html;
  find(".tables").scrollTo(scrollLeft, scrollTop);
  markChosen();
}

// Saving

async function save(action, form = null) {
  if (saving) return;
  saving = true;
  panel.ariaBusy = "true";
  const [subject, before] = [chosen, queue()];
  try {
    const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(action) };
    const saved = await (await ask("actions", options)).json();
    const undone = action.verb === "undo" ? undoable().at(-1) : null;
    keepUndoable(undone ? undoable().slice(0, -1) : [...undoable(), { subject, change: saved.change }]);
    dialog.close();
    await redrawSheet();
    await choose(undone?.subject ?? (saved.warning ? saved.typed : following(subject, before, saved.typed)));
    message.textContent = saved.message;
  } catch (error) {
    await explain(error, action, form);
  } finally {
    saving = false;
    panel.ariaBusy = "false";
  }
}

// Settling an open point leads to the next one. Any other action stays where it is.
function following(subject, before, typed) {
  const open = queue();
  if (!before.includes(subject) || open.includes(subject)) return typed ?? subject;
  const later = before.slice(before.indexOf(subject));
  return later.find((id) => open.includes(id)) ?? open[0] ?? typed ?? subject;
}

async function explain(error, action, form) {
  if (error.status === 409) {
    if (action.verb === "undo") keepUndoable(undoable().slice(0, -1));
    dialog.close();
    await redrawSheet();
    await choose(chosen);
  } else if (form) {
    find(".fault", form).textContent = error.message;
    return;
  }
  complain(error.message);
}

// Each action names what was on the screen, so that the server can refuse it if that has changed since.
const shown = () => ({ subject: find(".subject")?.dataset.id, seen: find(".subject")?.dataset.seen });

function startForm(id, text) {
  const form = find(id);
  if (!form) return;
  form.hidden = false;
  find(".subject > .actions").hidden = true;
  const entry = find("input, select", form);
  entry.focus();
  if (text === undefined) entry.select?.();
  else entry.value = text;
}

function cancelForms() {
  for (const form of all(".subject form")) {
    form.reset();
    form.hidden = true;
    find(".subject > .actions").hidden = false;
  }
}

// `place` is where the analyst marked the figure, and goes with the form.
async function openDialog(name, subjects, place = {}) {
  panel.ariaBusy = "true";
  try {
    const query = new URLSearchParams(subjects.filter(Boolean).map((subject) => ["subject", subject]));
    dialog.innerHTML = await (await ask(`forms/${name}?${query}`)).text();
    const form = find("form", dialog);
    for (const [field, value] of Object.entries(place)) {
      form.append(Object.assign(document.createElement("input"), { type: "hidden", name: field, value }));
    }
    prepare(form);
    dialog.showModal();
  } catch (error) {
    complain(error.message);
  }
  panel.ariaBusy = "false";
}

async function relabel(cells) {
  const figures = cells.flatMap((cell) => all("a.cell:not(.rejected)", cell));
  if (!figures.length) return;
  await choose(figures[0].dataset.subject); // so that the source shows the table
  openDialog("relabel", figures.map((figure) => figure.dataset.subject));
}

function columnOf(button) {
  const { cellIndex } = button.closest("th");
  return all("tbody tr", button.closest("table")).map((row) => row.cells[cellIndex]);
}

const commands = {
  confirm: () => save({ verb: "confirm", ...shown() }),
  reject: () => save({ verb: "reject", ...shown() }),
  reopen: () => save({ verb: "reopen", ...shown() }),
  table: (button) => save({ verb: "confirm_table", subject: button.dataset.table, seen: button.dataset.seen }),
  undo: () => save({ verb: "undo", change: undoable().at(-1).change }),
  keep: () => save({ verb: "keep", ...shown() }),
  correct: () => startForm("#correct"),
  suggest: (button) => startForm("#correct", button.dataset.value),
  unsettled: () => startForm("#unsettled"),
  cancel: () => (dialog.open ? dialog.close() : cancelForms()),
  add: () => openDialog("add", [chosen]),
  formula: () => openDialog("formula", [chosen]),
  column: (button) => relabel(columnOf(button)),
  row: (button) => relabel([button.closest("tr")]),
  page: (button) => choose(chosen, button.dataset.page),
};

// Listening

const moves = {
  j: () => stepQueue(1),
  k: () => stepQueue(-1),
  arrowleft: () => stepCell(-1, 0),
  arrowright: () => stepCell(1, 0),
  arrowup: () => stepCell(0, -1),
  arrowdown: () => stepCell(0, 1),
};

function control(key) {
  const scope = key === "t" ? links(chosen).at(-1)?.closest(".card") : document;
  return scope && all("[data-key]", scope).find((element) => element.dataset.key === key && element.offsetParent);
}

document.addEventListener("keydown", (event) => {
  if (dialog.open || event.altKey) return;
  if (event.key === "Escape") return cancelForms();
  if (event.target.closest("input, select, form")) return;
  const modified = event.ctrlKey || event.metaKey;
  if (modified && event.key !== "z") return;
  const key = modified ? "u" : event.key.toLowerCase();
  if (key === "enter" && event.target.closest("a, button")) return;
  // A held or hasty key must not vouch for a figure that nobody has seen.
  const ready = !event.repeat && panel.ariaBusy !== "true";
  if (Object.hasOwn(moves, key)) saving || moves[key]();
  else if (/^[0-9]$/.test(key)) ready && startForm("#correct", key);
  else if (control(key)) ready && control(key).click();
  else return;
  event.preventDefault();
});

document.addEventListener("click", (event) => {
  const target = event.target.closest("[data-subject], [data-do]");
  if (!target) return;
  event.preventDefault();
  target.blur();
  if (target.dataset.do) commands[target.dataset.do](target);
  else choose(target.dataset.subject);
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const { verb, seen, subjects } = form.dataset;
  save({ verb, ...(subjects ? { seen, subjects: JSON.parse(subjects) } : shown()), fields: fieldsOf(form) }, form);
});

dialog.addEventListener("close", () => find(".drawn")?.setAttribute("width", 0));
onMarking(panel, (place) => openDialog("add", [chosen], place));
panel.addEventListener("load", centreHighlight, true);
document.addEventListener("visibilitychange", () => document.hidden || saving || redrawSheet().catch(() => {}));

keepUndoable(undoable());
// A rate in force may have taken its area or gas from an earlier decision, and this one then knows it without them.
const asked = decodeURIComponent(location.hash.slice(1));
const unscoped = (id) => id.split(";")[0];
const namesake = all("a.cell").find((cell) => unscoped(cell.dataset.subject) === unscoped(asked));
choose((links(asked)[0] ?? namesake ?? find(".queue a") ?? find(".pivot a.cell") ?? find("a.cell"))?.dataset.subject);
