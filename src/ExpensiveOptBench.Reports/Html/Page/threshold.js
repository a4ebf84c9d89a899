// A threshold problem: the true contour, an entrant's, and where it sampled.

/** @param {Variable} variable */
const variableAxis = ({ name, scale, choices }) => axis(name, choices
  ? { tickvals: choices.map((_, i) => i), ticktext: choices.map(short) }
  : { type: scale === "log" ? "log" : "linear" });

/**
 * @param {ThresholdMap} map
 * @param {MedianRun} run
 * @returns {Chart}
 */
function thresholdChart(map, run) {
  /** @type {(name: string, contour: Contour | null, color: string, width: number) => Trace[]} */
  const line = (name, contour, color, width) =>
    contour ? [{ type: "scatter", mode: "lines", name, ...contour, line: { color, width }, hoverinfo: "skip" }] : [];
  /** @type {(name: string, samples: Sample[], color: string, symbol: string) => Trace} */
  const dots = (name, samples, color, symbol) => ({
    type: "scatter", mode: "markers", name, x: samples.map(sample => sample.x), y: samples.map(sample => sample.y),
    marker: { color, symbol, size: 7, opacity: 0.7 }, hovertext: samples.map(sample => rounded(sample.objective)),
  });
  /** @type {Trace} */
  const corners = {
    type: "scatter", mode: "markers", x: [map.x.min, map.x.max], y: [map.y.min, map.y.max],
    opacity: 0, showlegend: false, hoverinfo: "skip",
  };
  const traces = [
    corners,
    dots(`above ${rounded(map.target)}`, run.samples.filter(sample => sample.objective > map.target), "#d55e00", "triangle-up"),
    dots("not above", run.samples.filter(sample => sample.objective <= map.target), "#0072b2", "circle"),
    ...line("reference", map.reference, "#aab4bf", 6),
    ...line("stated", run.contour, INK, 1.5),
  ];
  return { traces, layout: planeLayout(12, variableAxis(map.x), variableAxis(map.y)) };
}

/** @param {ThresholdMap | null} map */
function showThreshold(map) {
  if (map === null) {
    draw("#threshold", null);
    return;
  }
  offer("#threshold-run", map.runs.map(run => run.optimiser), index => {
    const run = map.runs[index];
    at("#threshold-note").textContent = [
      run.misclassified === null ? "stated no region." : `misclassifies ${(100 * run.misclassified).toFixed(1)}%.`,
      map.isSlice ? "The contours hold the other variables at their middle level; all samples are shown." : "",
      map.reference === null ? "Contours need a reference on a full grid, which this problem lacks." : "",
      run.samples.length === 0 ? "The folder holds none of its samples." : "",
    ].join(" ");
    draw("#threshold", thresholdChart(map, run));
  });
}
