{
  const page = JSON.parse(document.getElementById("data").textContent);
  const { failures, groups } = page;
  const mostBars = 30;

  /** The first few, and the others when they are asked for. */
  const shortened = (items, noun, build) => [
    build(items.slice(0, mostBars)),
    items.length > mostBars &&
      foldable(`${counted(items.length - mostBars, `more ${noun}`)}`, () => build(items.slice(mostBars))),
  ];

  const groupCard = (group) => {
    const [first, last] = [group.times_s[0], group.times_s.at(-1)].map(duration);
    return el(
      `article.card.finding.${group.tone}`,
      el(
        "p.meta",
        el("span.badge", group.status),
        el("span", `${counted(group.count, "run")}, ${interval(group)}`),
        el("span", first === last ? `at ${first}` : `at ${first} to ${last}`),
      ),
      el("h3", group.label),
      el("pre.command", group.command),
      el("pre", group.explanation || group.message),
    );
  };

  const factorSection = (factor) => {
    const rows = factor.values.map((value) => ({ ...value, label: value.value, tone: "fatal" }));
    const title = `Failures by ${factor.name}`;
    if (rows.length <= mostBars) return section(title, rateBars(rows));
    if (factor.ordered) {
      return section(title, rateCurve(factor), foldable("Each value", () => rateBars(rows)));
    }
    return section(title, shortened(rows.sort((a, b) => b.rate - a.rate), "value", rateBars));
  };

  groups.forEach((group, i) => Object.assign(group, { label: `${i + 1}. ${group.cause}`, tone: toneOf(i) }));
  const left = page.planned - failures.runs;
  const [tone, word] =
    failures.count > 0 ? ["fatal", "failed"] : left > 0 ? ["warning", "unfinished"] : ["passed", "passed"];
  const failed = `${whole(failures.count)} of ${counted(failures.runs, "run")} failed`;
  document.body.append(
    el(
      "main",
      el("h1", el(`span.badge.${tone}`, word), page.name),
      el("p.reason", failures.runs > 0 ? `${failed}: ${interval(failures)}` : failed),
      el("p.note", "Brackets, whiskers and bands are Wilson's 95% intervals. runs.csv beside this page has every run."),
      left > 0 && el("p.note.limit", `The campaign was cut short, with ${counted(left, "run")} to go.`),
      groups.length > 0 && section("Failures by cause", shortened(groups, "cause", rateBars)),
      page.factors.map(factorSection),
      groups.length > 0 && [
        section(
          "Time to failure",
          el("p.note", "The share of all runs that have failed by each time since power-on, for the commonest causes."),
          failuresOverTime(groups.slice(0, tones.length)),
        ),
        section(
          "Causes",
          el("p.note", "Each command repeats one run of its group, from the folder in which the campaign was started."),
          shortened(groups, "cause", (some) => el("div", some.map(groupCard))),
        ),
      ],
    ),
  );
}
