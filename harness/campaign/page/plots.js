// Rates as bars or as a curve, each with its interval, and failures over time.

const tones = ["fatal", "accent", "analog", "warning", "logic", "voice"];
const toneOf = (index) => tones[index] ?? "faint";
const interval = (rate) => `${percent(rate.rate)} (${percent(rate.low)} to ${percent(rate.high)})`;

/** Each row is a rate with a `label` and a `tone`. */
function rateBars(rows) {
  const top = Math.min(1, Math.ceil(20 * Math.max(...rows.map((row) => row.high))) / 20);
  const piece = (name, from, to) => {
    const part = el(`span.${name}`);
    Object.assign(part.style, { left: `${(100 * from) / top}%`, width: `${(100 * (to - from)) / top}%` });
    return part;
  };
  const bar = (row) =>
    el(
      `div.${row.tone}`,
      el("span", row.label),
      el("span.track", row.runs > 0 && [piece("share", 0, row.rate), piece("interval", row.low, row.high)]),
      el("span.number", `${whole(row.count)} of ${whole(row.runs)}`),
      el("span.number", row.runs > 0 && interval(row)),
    );
  const scale = el("span.scale", el("span", "0%"), el("span", `${Math.round(100 * top)}%`));
  return el("div.card.rates", rows.map(bar), el("div.faint", el("span"), scale));
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat());
  return element;
}

/** Places run from 0 to 1 across, and shares up. A tick is [place, text]; a curve has a `class` and such `points`. */
function chart(title, ticks, curves) {
  const most = Math.max(0.01, ...curves.map((curve) => curve.points.reduce((a, point) => Math.max(a, point[1]), 0)));
  const top = Math.min(1, Math.ceil(25 * most) / 25);
  const x = (place) => 70 + 1060 * place;
  const y = (share) => 230 - (215 * share) / top;
  const levels = [0, 1, 2, 3, 4].flatMap((quarter) => {
    const share = (top * quarter) / 4;
    return [
      svg("line", { x1: x(0), x2: x(1), y1: y(share), y2: y(share) }),
      svg("text", { x: x(0) - 8, y: y(share) + 4, "text-anchor": "end" }, `${Math.round(100 * share)}%`),
    ];
  });
  const marks = ticks.flatMap(([place, text]) => [
    svg("line", { x1: x(place), x2: x(place), y1: y(top), y2: y(0) + 5 }),
    svg("text", { x: x(place), y: y(0) + 20, "text-anchor": "middle" }, text),
  ]);
  const outline = (points) => "M" + points.map(([place, share]) => `${x(place)} ${y(share)}`).join("L");
  const paths = curves.map((curve) => svg("path", { class: curve.class, d: outline(curve.points) }));
  const frame = { class: "chart", viewBox: "0 0 1190 260", role: "img", "aria-label": title };
  return svg("svg", frame, levels, marks, paths);
}

function rateCurve(factor) {
  const last = factor.values.length - 1;
  const line = (key) => factor.values.map((value, index) => [index / last, value[key]]);
  const ticks = [0, 1, 2, 3, 4, 5, 6].map((sixth) => Math.round((sixth * last) / 6));
  const curves = [
    { class: "fatal band", points: [...line("low"), ...line("high").reverse()] },
    { class: "fatal", points: line("rate") },
  ];
  const labelled = ticks.map((index) => [index / last, factor.values[index].value]);
  return el("div.card", chart(`Failures by ${factor.name}`, labelled, curves));
}

/** The share of all runs that each group has claimed by a time. */
function failuresOverTime(groups) {
  const first = Math.min(...groups.map((group) => group.times_s[0]));
  const last = Math.max(...groups.map((group) => group.times_s.at(-1)));
  const logarithmic = first > 0 && last > 30 * first;
  const [warp, unwarp] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const margin = (warp(last) - warp(first) || last || 1) / 25;
  const [from, to] = [logarithmic ? warp(first) - margin : Math.max(0, first - margin), warp(last) + margin];
  const across = (time) => (warp(time) - from) / (to - from);
  const curves = groups.map((group, index) => {
    const step = group.rate / group.times_s.length;
    const stairs = group.times_s.flatMap((time, i) => [i, i + 1].map((n) => [across(time), n * step]));
    return { class: toneOf(index), points: [[0, 0], ...stairs, [1, group.rate]] };
  });
  const ticks = [0, 0.2, 0.4, 0.6, 0.8, 1].map((place) => [place, duration(unwarp(from + place * (to - from)))]);
  const keys = groups.map((group, index) => el(`span.key.${toneOf(index)}`, group.label));
  return el("div.card", el("p.tools", keys), chart("Time to failure", ticks, curves));
}
