// Rates over time, drawn by uPlot. Pointing names the nearest step, a click opens its source, and dragging zooms.
const COLOURS = ["#1f5a94", "#d9480f", "#2b8a3e", "#9c36b5", "#b08900", "#0c8599", "#c2255c", "#5c636a", "#5f3dc4", "#74b816"];
const INK = "#1d2733";
const MANY_LINES = 200;
const HEIGHT = 310;
const REACH = 24; // pixels within which a step counts as pointed at
const MOST_DAYS = 600; // with more turning days than this, the steps are drawn from month to month
const LOCALE = document.documentElement.lang === "pl" ? "pl-PL" : "en-GB";
const YEAR = 365 * 86400;

const seconds = (day) => Date.parse(day) / 1000;
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

function turningDays(lines) {
  const days = new Set(lines.flatMap((line) => line.steps.flatMap(([first, end]) => [first, end])));
  const shown = days.size > MOST_DAYS ? new Set([...days].map((day) => `${day.slice(0, 8)}01`)) : days;
  return [...shown].map(seconds).sort((one, other) => one - other);
}

function timeLabels(_plot, times, _axis, _space, step) {
  const parts = step >= YEAR ? { year: "numeric" } : { year: "numeric", month: "short", day: step < YEAR / 13 ? "numeric" : undefined };
  return times.map((time) => new Date(time * 1000).toLocaleDateString(LOCALE, { ...parts, timeZone: "UTC" }));
}

function draw(figure) {
  const lines = JSON.parse(figure.dataset.lines);
  const companies = [...new Set(lines.map((line) => line.company))];
  const name = (line) => (companies.length > 1 ? line.company : line.detail);
  const names = [...new Set(lines.map(name))];
  const median = lines.find((line) => line.median)?.company;
  const colour = (text) => (text === median ? INK : COLOURS[names.indexOf(text) % COLOURS.length]);
  const series = (line) => ({
    stroke: colour(name(line)),
    width: line.median || lines.length < MANY_LINES ? 2 : 1,
    alpha: line.median || lines.length < MANY_LINES ? 1 : 0.35,
    dash: line.median ? [5, 4] : [],
    points: { show: false },
    paths: uPlot.paths.stepped({ align: 1 }),
  });
  const times = turningDays(lines);
  const steps = lines.map((line) =>
    line.steps.map(([first, end, value, text, days, address]) => ({ line, from: seconds(first), to: seconds(end), value, text, days, address })),
  );
  // A step's last point lies on the day after it, so that its line runs to its end.
  const valueAt = (own, time) => (own.find((step) => step.from <= time && time < step.to) ?? own.find((step) => step.to === time))?.value ?? null;
  const allSteps = steps.flat();
  const tip = element("div", { className: "tip", hidden: true });
  let pointed = null;

  function point(plot) {
    const { left, top } = plot.cursor;
    const time = plot.posToVal(left, "x");
    const distance = (step) => Math.abs(plot.valToPos(step.value, "y") - top);
    const near = left < 0 ? [] : allSteps.filter((step) => step.from <= time && time < step.to && distance(step) < REACH);
    pointed = near.reduce((best, step) => (best && distance(best) <= distance(step) ? best : step), null);
    tip.hidden = !pointed;
    plot.over.classList.toggle("pointing", Boolean(pointed));
    if (!pointed) return;
    tip.replaceChildren(
      element("strong", { textContent: `${pointed.text} ${figure.dataset.unit}` }),
      element("div", { textContent: pointed.line.company }),
      element("small", { textContent: `${pointed.line.detail}\n${pointed.days}` }),
    );
    const onRight = left > plot.over.clientWidth / 2;
    tip.style.transform = `translate(${onRight ? `calc(${left - 12}px - 100%)` : `${left + 12}px`}, ${top + 12}px)`;
  }

  const axis = { stroke: "#5b6877", grid: { stroke: "#e9edf1", width: 1 }, ticks: { show: false } };
  const plot = new uPlot(
    {
      width: figure.clientWidth,
      height: HEIGHT,
      tzDate: (time) => uPlot.tzDate(new Date(time * 1000), "Etc/UTC"),
      legend: { show: false },
      cursor: { y: false, points: { show: false } },
      scales: { y: { range: (_plot, _least, most) => [0, most * 1.08 || 1] } },
      axes: [
        { ...axis, size: 30, space: 70, values: timeLabels },
        { ...axis, size: 62, values: (_plot, levels) => levels.map((level) => level.toLocaleString(LOCALE, { maximumFractionDigits: 6 })) },
      ],
      series: [{}, ...lines.map(series)],
      hooks: { setCursor: [point] },
    },
    [times, ...steps.map((own) => times.map((time) => valueAt(own, time)))],
    figure,
  );
  plot.over.append(tip);
  plot.over.addEventListener("click", () => pointed && location.assign(pointed.address));
  new ResizeObserver(() => plot.setSize({ width: figure.clientWidth, height: HEIGHT })).observe(figure);

  // Where colours repeat, only pointing can name a line.
  const legend = figure.querySelector("figcaption");
  figure.append(legend);
  for (const text of names.length > COLOURS.length ? [median].filter(Boolean) : names) {
    legend.appendChild(element("span", { textContent: text })).style.borderColor = colour(text);
  }
}

document.querySelectorAll(".plot").forEach(draw);
