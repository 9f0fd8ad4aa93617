// The list of decisions: search as you type, and arrow keys to choose.
const search = document.querySelector("#search");
const results = document.querySelector("#results");
let latestRequest = 0;

search.addEventListener("input", async () => {
  const request = ++latestRequest;
  const address = `/?q=${encodeURIComponent(search.value)}`;
  const page = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
  if (request !== latestRequest) return;
  history.replaceState(null, "", address);
  results.replaceChildren(...(page.querySelector("#results") ?? page.querySelector("main")).childNodes);
});

document.addEventListener("keydown", (event) => {
  const stops = [search, ...results.querySelectorAll("tbody a")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) stops[Math.max(0, stops.indexOf(document.activeElement)) + step]?.focus();
  else if (event.key === "/" && event.target !== search) search.focus();
  else return;
  event.preventDefault();
});

results.addEventListener("click", (event) => {
  if (!event.target.closest("a")) event.target.closest("tr")?.querySelector("a")?.click();
});
