// Marking a missed figure in the source: a box dragged on a page, or a click on the number of a line of text.
const LEAST_PIXELS = 6;
const within = (share) => Math.min(1, Math.max(0, share));

export function onMarking(panel, marked) {
  panel.addEventListener("click", (event) => {
    const number = event.target.closest(".line-number");
    if (number) marked({ page: number.closest("[data-page]").dataset.page, line: number.textContent });
  });

  panel.addEventListener("pointerdown", (start) => {
    const page = start.target.closest(".page");
    if (!page || start.button !== 0) return;
    start.preventDefault();
    const rectangle = page.querySelector(".drawn");
    const stop = new AbortController();
    const shares = ({ clientX, clientY }) => {
      const frame = page.getBoundingClientRect();
      return [within((clientX - frame.left) / frame.width), within((clientY - frame.top) / frame.height)];
    };
    const [x, y] = shares(start);
    let box = null;

    function stretch(event) {
      if (Math.min(Math.abs(event.clientX - start.clientX), Math.abs(event.clientY - start.clientY)) < LEAST_PIXELS) return;
      const [toX, toY] = shares(event);
      box = [Math.min(x, toX), Math.min(y, toY), Math.max(x, toX), Math.max(y, toY)];
      const sizes = { x: box[0], y: box[1], width: box[2] - box[0], height: box[3] - box[1] };
      for (const [name, size] of Object.entries(sizes)) rectangle.setAttribute(name, size);
    }

    function release() {
      stop.abort();
      if (box) marked({ ...page.dataset, box: box.map((share) => share.toFixed(4)).join(",") });
    }

    document.addEventListener("pointermove", stretch, { signal: stop.signal });
    document.addEventListener("pointerup", release, { signal: stop.signal });
  });
}
