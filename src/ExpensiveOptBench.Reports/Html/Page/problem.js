// One problem, in its own units.

/** @param {Problem} problem */
const valueTitle = problem => problem.map ? "Share misclassified" : study.assessed ? "Assessed value" : "Value (not assessed)";

/**
 * Dotted lines across a chart, at the values that score 0 and 100.
 * @param {Problem} problem
 * @param {"x" | "y"} along The axis of the values.
 * @returns {Partial<Plotly.Layout>}
 */
function anchorLines({ baseline, best }, along) {
  const anchors = Object.entries({ baseline, best }).flatMap(([text, value]) => value === null ? [] : [{ text, value }]);
  const highest = Math.max(...anchors.map(anchor => anchor.value));
  return {
    shapes: anchors.map(({ value }) => ({
      type: "line", line: { color: "#8794a1", width: 1, dash: "dot" },
      ...(along === "y"
        ? { xref: "paper", x0: 0, x1: 1, y0: value, y1: value }
        : { yref: "paper", y0: 0, y1: 1, x0: value, x1: value }),
    })),
    annotations: anchors.map(({ text, value }) => ({
      text, showarrow: false, font: { size: 11, color: "#5a6775" },
      ...(along === "y"
        ? { xref: "paper", x: 0, y: value, yanchor: value === highest ? "top" : "bottom" }
        : { yref: "paper", y: 1, x: value, yanchor: "bottom" }),
    })),
  };
}

/**
 * @param {Problem} problem
 * @returns {Chart}
 */
function valueProgressChart(problem) {
  const traces = problem.cells.flatMap((cell, place) => curve(cell.optimiser, place, cell.quartiles.flatMap((quartiles, k) => {
    const [low, y = low, high = low] = quartiles ?? [];
    return quartiles ? [{ x: cell.curve[k + 1].spent, low, y, high }] : [];
  })));
  const layout = planeLayout(problem.cells.length, axis("Budget spent", { rangemode: "tozero" }), axis(valueTitle(problem)));
  return { traces, layout: { ...layout, ...anchorLines(problem, "y") } };
}

/**
 * @param {Problem} problem
 * @returns {Chart}
 */
function finalValuesChart(problem) {
  const rows = problem.cells.map((_, row) => row);
  /** @type {Trace[]} */
  const dots = problem.cells.map(({ optimiser, runs }, row) => ({
    type: "scatter", mode: "markers", x: runs.map(run => run.value),
    y: runs.map((_, i) => row + 0.5 * ((i + 0.5) / runs.length - 0.5)),
    marker: {
      color: colourOf(optimiser), size: 7, opacity: 0.75,
      symbol: runs.map(run => run.infeasible ? "x" : run.failed ? "circle-open" : "circle"),
    },
    hovertext: runs.map(run => `${plain(optimiser)}, repeat ${run.repeat}: ${rounded(run.value ?? NaN)}`), hoverinfo: "text",
  }));
  /** @type {Trace} */
  const medians = {
    type: "scatter", mode: "markers", x: problem.cells.map(cell => cell.median), y: rows, hoverinfo: "x",
    marker: { symbol: "line-ns", size: 16, line: { color: INK, width: 2 } },
  };
  const layout = rowLayout(problem.cells.map(cell => cell.optimiser), axis(valueTitle(problem)));
  const height = fullHeight(rows.length);
  return { traces: [...dots, medians], layout: { ...layout, height, ...anchorLines(problem, "x") } };
}

/**
 * @param {Problem} problem
 * @returns {Chart | null}
 */
function observedChart(problem) {
  const values = problem.cells.flatMap(cell => cell.runs)
    .flatMap(run => run.value === null || run.bestObserved === null ? [] : [run.value, run.bestObserved])
    .sort((a, b) => a - b);
  if (values.length === 0 || !study.assessed) {
    return null;
  }
  const ends = [values[0], values[values.length - 1]];
  /** @type {Trace} */
  const diagonal = {
    type: "scatter", mode: "lines", x: ends, y: ends,
    line: { color: "#8794a1", width: 1 }, showlegend: false, hoverinfo: "skip",
  };
  /** @type {Trace[]} */
  const dots = problem.cells.map(({ optimiser, runs }, place) => ({
    ...series(optimiser, place), visible: true,
    mode: "markers", x: runs.map(run => run.value), y: runs.map(run => run.bestObserved),
    marker: { color: colourOf(optimiser), size: 7, opacity: 0.75 },
  }));
  return { traces: [diagonal, ...dots], layout: planeLayout(dots.length, axis("Assessed value"), axis("Best observed")) };
}

/**
 * @param {Problem} problem
 * @returns {Chart}
 */
function fidelityChart({ fidelities, cells, budget }) {
  /** @type {Trace[]} */
  const traces = fidelities.map((fidelity, level) => ({
    type: "bar", orientation: "h", name: short(fidelity),
    x: cells.map(cell => cell.spentByFidelity[level]), y: cells.map((_, row) => row),
    marker: { color: `hsl(207, 55%, ${Math.round(32 + 50 * level / Math.max(1, fidelities.length - 1))}%)` }, hoverinfo: "x+name",
  }));
  const layout = rowLayout(cells.map(cell => cell.optimiser), axis("Budget spent", { range: [0, budget] }));
  return { traces, layout: { ...layout, height: fullHeight(cells.length), barmode: "stack", bargap: 0.4, showlegend: true } };
}

/**
 * @param {Variable} variable
 * @param {unknown} setting
 * @param {string} text
 */
function settingRow({ name, min, max, scale, choices }, setting, text) {
  if (choices !== null || typeof setting !== "number") {
    return make("div", {}, make("dt", {}, name), make("dd", {}, text));
  }

  const [low, high, x] = [min, max, setting].map(value => scale === "log" ? Math.log(value) : value);
  const bar = make("progress", { value: (x - low) / (high - low) || 0, title: `From ${rounded(min)} to ${rounded(max)}` });
  return make("div", {}, make("dt", {}, name), make("dd", { title: String(setting) }, text), make("dd", {}, bar));
}

/** @param {Problem} problem */
function showPlan({ plan, planSummary, planSettings, variables }) {
  at("#plan").hidden = plan === null;
  if (plan === null) {
    return;
  }

  at("#plan p").textContent = `${planSummary} A bar shows where a variable lies between its bounds.`;
  at("#plan dl").replaceChildren(
    ...variables.flatMap((variable, j) => Object.hasOwn(plan.point, variable.name)
      ? [settingRow(variable, plan.point[variable.name], planSettings[j] ?? "-")]
      : []));
  offerSaves("#plan", { JSON: () => saveText("plan.json", `${JSON.stringify(plan, null, 2)}\n`) });
}

/** @param {Problem} problem */
function showProblem(problem) {
  showResults("#values", problem.table);
  draw("#value-progress", valueProgressChart(problem));
  draw("#final-values", finalValuesChart(problem));
  draw("#observed", observedChart(problem));
  showThreshold(problem.map);
  draw("#fidelities", fidelityChart(problem));
  showPlan(problem);
}

/**
 * Whether a problem's label or group holds all the words. One like key=1 must be whole, or it would also find key=10.
 * @param {Problem} problem
 * @param {string[]} words In lower case.
 */
function matches({ label, group }, words) {
  const text = ` ${label} ${group ?? ""} `.toLowerCase();
  return words.every(word => text.includes(/=./.test(word) ? ` ${word} ` : word));
}

function showProblems() {
  const search = one("#find", HTMLInputElement);
  const list = () => {
    const found = study.problems.filter(problem => matches(problem, search.value.toLowerCase().split(/\s+/)));
    at("#found").textContent = `${found.length} of ${study.problems.length}`;

    // The last problem stays on show, under its own name, while a word is half typed.
    if (found.length > 0) {
      offer("#problem", found.map(problem => problem.label), index => showProblem(found[index]));
    }
  };
  at("#finder").hidden = !study.isCrowded;
  search.placeholder = study.problems[study.problems.length - 1].label;
  search.oninput = list;
  list();
}
