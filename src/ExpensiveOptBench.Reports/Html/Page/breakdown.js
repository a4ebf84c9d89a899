// Scores by what was varied, and attainment curves. Grouping/ works out every number.

const MOST_OWN_TICKS = 8;

/**
 * @param {Breakdown} breakdown
 * @returns {Chart}
 */
function scaleChart({ key, slices, entrants, isLogarithmic }) {
  const traces = entrants.flatMap((optimiser, place) => {
    const points = slices.flatMap(slice => slice.scores.filter(one => one.optimiser === optimiser)
      .map(({ score, low, high }) => ({ x: slice.number ?? 0, y: score, low: low ?? score, high: high ?? score })));
    // A band that narrowed to a point without an interval would read as certainty.
    const [band] = curve(optimiser, place, points.filter(point => point.low < point.high));
    const [, line] = curve(optimiser, place, points);
    return [band, /** @type {Trace} */ ({ ...line, mode: "lines+markers" })];
  });
  const ticks = slices.length <= MOST_OWN_TICKS
    ? { tickvals: slices.map(slice => slice.number), ticktext: slices.map(slice => short(slice.value)) }
    : {};
  const xaxis = axis(key, { type: isLogarithmic ? "log" : "linear", ...ticks });
  return { traces, layout: { ...planeLayout(0, xaxis, axis("Score", { hoverformat: ".1f" })), height: 460 } };
}

/**
 * @param {Breakdown} breakdown
 * @returns {Chart | null}
 */
function breakdownChart(breakdown) {
  const { key, optimiser, slices, entrants, isShown, isScale } = breakdown;
  if (!isShown) {
    return null;
  }
  if (optimiser !== null) {
    return intervalChart(slices.map(slice => ({ ...slice.scores[0], optimiser: `${key}=${slice.value}`, colour: INK })));
  }
  if (isScale) {
    return scaleChart(breakdown);
  }
  const tiles = slices.flatMap((slice, column) => slice.scores.map(one =>
    scoreTile(entrants.indexOf(one.optimiser), column, one.score, `${one.optimiser}, ${key} ${slice.value}`)));
  return tileChart(entrants, slices.map(slice => slice.value), tiles);
}

/** @param {Breakdown[]} breakdowns */
function showBreakdowns(breakdowns) {
  offer("#key", breakdowns.map(({ key, optimiser }) => optimiser === null ? key : `${key} of ${optimiser}`), index => {
    const breakdown = breakdowns[index];
    const { table, key, optimiser, isScale } = breakdown;
    at("#slices-chart h3").textContent = isScale && optimiser === null ? `Score against ${key}` : table.title;
    at("#slices-chart p").textContent = isScale || optimiser !== null ? table.caption : "";
    at("#slices h3").textContent = table.title;
    draw("#slices-chart", breakdownChart(breakdown));
    showResults("#slices", table);
  });
}

/**
 * @param {Attainment} attainment
 * @returns {Chart}
 */
function attainmentChart({ axisTitle, evaluations, curves }) {
  // The lines run on past the last checkpoint, to show where each ends.
  const x = [...evaluations, 1.15 * evaluations[evaluations.length - 1]];
  /** @type {Trace[]} */
  const traces = curves.map(({ optimiser, shares }, place) => ({
    ...series(optimiser, place), x, y: [...shares, shares[shares.length - 1]],
    mode: "lines", line: { color: colourOf(optimiser), dash: dashOf(optimiser), width: 2, shape: "hv" },
  }));
  const xaxis = axis(axisTitle, { type: "log", ...logTicks(x[x.length - 1] / x[0]) });
  const yaxis = axis("Targets reached", { tickformat: ".0%", range: [-0.03, 1.03] });
  return { traces, layout: { ...planeLayout(0, xaxis, yaxis), height: 460 } };
}

/** @param {Attainment[]} attainments */
function showAttainment(attainments) {
  offer("#attained-on", attainments.map(attainment => attainment.subject), index => {
    at("#attainment-note").textContent = attainments[index].caption;
    draw("#attainment", attainmentChart(attainments[index]));
  });
}
