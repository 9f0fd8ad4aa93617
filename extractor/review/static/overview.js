// The pages about the whole folder: filters that answer at once, keys for the list, and an extraction's progress.
const POLL_MS = 700;
const REDRAW_MS = 3000;
const search = document.querySelector("#search");
let latestRequest = 0;

// Draws the parts marked `data-live` again, but for one that is being used.
async function redraw(address) {
  const request = ++latestRequest;
  const page = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
  if (request !== latestRequest) return;
  history.replaceState(null, "", address);
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    if (fresh && !part.contains(document.activeElement)) part.replaceChildren(...fresh.childNodes);
  }
}

document.querySelector("[data-instant]")?.addEventListener("input", (event) => {
  const filled = [...new FormData(event.currentTarget)].filter(([, value]) => value);
  redraw(`/?${new URLSearchParams(filled)}`);
});

document.querySelector("[data-submits]")?.addEventListener("change", ({ target, currentTarget: form }) => {
  if (target.tagName !== "SELECT") return;
  const dependent = form.elements[target.dataset.clears];
  if (dependent) dependent.value = "";
  form.requestSubmit();
});

document.addEventListener("keydown", (event) => {
  if (!search || event.target.closest("select")) return;
  const stops = [search, ...document.querySelectorAll("#results tbody a")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) stops[Math.max(0, stops.indexOf(document.activeElement)) + step]?.focus();
  else if (event.key === "/" && event.target !== search) search.focus();
  else return;
  event.preventDefault();
});

document.addEventListener("click", (event) => {
  if (!event.target.closest("a")) event.target.closest(".decisions tbody tr")?.querySelector("a")?.click();
});

// A large folder's workbook takes a minute, and a plain link would give no sign of that.
document.querySelector("[data-waiting]").addEventListener("click", async (event) => {
  event.preventDefault();
  const link = event.currentTarget;
  if (link.ariaBusy === "true") return;
  const label = link.textContent;
  [link.textContent, link.ariaBusy] = [link.dataset.waiting, "true"];
  const response = await fetch(link.href).catch(() => null);
  const content = await response?.blob();
  [link.textContent, link.ariaBusy] = [label, "false"];
  if (!response?.ok) return alert(content ? await content.text() : document.body.dataset.offline);
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: link.download }).click();
});

async function followExtraction() {
  const banner = document.querySelector("#extraction");
  let redrawn = 0;
  while (banner?.querySelector(".reading")) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    banner.innerHTML = await (await fetch("/extraction")).text();
    const ended = !banner.querySelector(".reading");
    if (!search) {
      if (ended) location.reload();
    } else if (ended || Date.now() - redrawn > REDRAW_MS) {
      await redraw(location.pathname + location.search);
      redrawn = Date.now();
    }
  }
}

followExtraction().catch(() => (document.querySelector("#extraction").textContent = document.body.dataset.offline));
