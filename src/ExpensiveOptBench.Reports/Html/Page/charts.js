// The kinds of chart that the page draws, all from plotly.js's scatter and bar traces, which save as vectors.

// Okabe and Ito's colours, which stay distinct under colour blindness, less the yellow and with three more.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5e3c99", "#8c564b", "#444444", "#8a9a1b"];
const DASHES = /** @type {const} */ (["solid", "dash", "dot", "dashdot", "longdash"]);
const INK = "#1c2733";
const GRID = "#e8ecf0";
const ROW_HEIGHT = 28;
const LINES_SHOWN = 8;

// Colours follow the standings, so that the lines shown at first all differ.
const colourOrder = [...new Set([...study.boards.flatMap(board => board.standings.map(s => s.optimiser)), ...study.optimisers])];

/** @param {string} label */
const entrantOf = label => study.entrants.find(entrant => entrant.label === label) ?? { label, method: label, workers: 1 };

// A method keeps its colour on any number of workers, and the kind of line then tells that number.
const methodOrder = [...new Set(colourOrder.map(label => entrantOf(label).method))];
const workerCounts = [...new Set(study.entrants.map(entrant => entrant.workers))].sort((a, b) => a - b);

/** @param {string} optimiser */
const colourOf = optimiser => COLOURS[methodOrder.indexOf(entrantOf(optimiser).method) % COLOURS.length];

/** @param {string} optimiser */
function dashOf(optimiser) {
  const { method, workers } = entrantOf(optimiser);
  const round = workerCounts.length > 1 ? workerCounts.indexOf(workers) : methodOrder.indexOf(method) / COLOURS.length;
  return DASHES[Math.floor(round) % DASHES.length];
}

/**
 * plotly.js reads tags and entities in its text.
 * @param {string} text
 */
const plain = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/**
 * A label for an axis or legend. Its middle goes, since variants of one method differ at the end. A varied entry may differ in
 * any of its values, so its keys are cut instead.
 * @param {string} label
 */
function short(label) {
  const letters = [...label];
  if (letters.length > 22 && / \w[\w.]*=/.test(label)) {
    const brief = label.replace(/ (\w{3})[\w.]{3,}=/g, " $1…=");
    if (brief.length <= 60) {
      return plain(brief);
    }
  }
  return plain(letters.length > 22 ? [...letters.slice(0, 12), "…", ...letters.slice(-9)].join("") : label);
}

/**
 * @param {string} title
 * @param {Partial<Plotly.LayoutAxis>} [more]
 * @returns {Partial<Plotly.LayoutAxis>}
 */
function axis(title, more) {
  const heading = { text: plain(title), standoff: 8 };
  return { title: heading, gridcolor: GRID, zeroline: false, automargin: true, exponentformat: "e", ...more };
}

/**
 * Ticks for a logarithmic axis, on which plotly.js would label 20 and 200 alike as 2.
 * @param {number} ratio Of the axis's ends.
 */
function logTicks(ratio) {
  const tickvals = Array.from({ length: 16 }, (_, k) => 10 ** (k - 6))
    .flatMap(power => (ratio > 1000 ? [1] : [1, 2, 5]).map(digit => Number((digit * power).toPrecision(1))));
  return ratio > 5 ? { tickvals, ticktext: tickvals.map(String) } : {};
}

/**
 * Labels at whole numbers: on an axis of categories, plotly.js would take some for dates or numbers.
 * @param {string[]} labels
 * @param {boolean} downwards
 */
function labelAxis(labels, downwards) {
  const ends = [-0.5, labels.length - 0.5];
  const ticks = { tickvals: labels.map((_, i) => i), ticktext: labels.map(short), ticks: /** @type {const} */ ("outside") };
  return axis("", { ...ticks, tickcolor: "#fff", range: downwards ? ends.reverse() : ends, showgrid: false, fixedrange: true });
}

/**
 * The same for charts that stand side by side.
 * @param {number} entrants
 */
const fullHeight = entrants => Math.max(350, 90 + entrants * ROW_HEIGHT);

/**
 * @param {string[]} labels
 * @param {Partial<Plotly.LayoutAxis>} xaxis
 * @returns {Partial<Plotly.Layout>}
 */
const rowLayout = (labels, xaxis) =>
  ({ height: 70 + Math.max(4, labels.length) * ROW_HEIGHT, xaxis, yaxis: labelAxis(labels, true), showlegend: false });

/**
 * @param {number} entries In the legend.
 * @param {Partial<Plotly.LayoutAxis>} xaxis
 * @param {Partial<Plotly.LayoutAxis>} yaxis
 * @returns {Partial<Plotly.Layout>}
 */
const planeLayout = (entries, xaxis, yaxis) => ({ height: fullHeight(entries), xaxis, yaxis, showlegend: true });

/**
 * An optimiser's place in a legend. Those far down the standings wait for a click.
 * @param {string} optimiser
 * @param {number} place
 * @returns {Trace}
 */
const series = (optimiser, place) =>
  ({ type: "scatter", name: short(optimiser), legendgroup: `${place}`, visible: place < LINES_SHOWN || "legendonly" });

/**
 * @param {string} optimiser
 * @param {number} place
 * @param {{x: number, y: number, low?: number, high?: number}[]} points
 * @returns {Trace[]} The band, then the line.
 */
function curve(optimiser, place, points) {
  const [x, color] = [points.map(point => point.x), colourOf(optimiser)];
  const outline = [...points.map(point => point.high ?? point.y), ...points.map(point => point.low ?? point.y).reverse()];
  const common = series(optimiser, place);
  return [
    {
      ...common, x: [...x, ...[...x].reverse()], y: outline, mode: "lines", fill: "toself", fillcolor: `${color}22`,
      line: { width: 0 }, hoverinfo: "skip", showlegend: false,
    },
    {
      ...common, x, y: points.map(point => point.y), mode: points.length > 2 ? "lines" : "lines+markers",
      line: { color, width: 2, dash: dashOf(optimiser) },
    },
  ];
}

/**
 * @param {(Estimate & {note?: string, colour?: string})[]} rows
 * @returns {Chart}
 */
function intervalChart(rows) {
  const top = Math.max(100, ...rows.map(row => row.high ?? row.score));
  /** @type {Trace[]} */
  const traces = rows.map(({ optimiser, score, low, high, note, colour = colourOf(optimiser) }, i) => ({
    type: "scatter", mode: "markers", x: [score], y: [i], marker: { color: colour, size: 10 },
    error_x: { type: "data", array: [(high ?? score) - score], arrayminus: [score - (low ?? score)], color: colour },
    hovertext: `${plain(optimiser)}: ${score.toFixed(1)}${note ?? ""}`, hoverinfo: "text",
  }));
  return { traces, layout: rowLayout(rows.map(row => row.optimiser), axis("Score", { range: [-0.02 * top, 1.02 * top] })) };
}

/** @typedef {{row: number, column: number, text: string, hover: string, colour: string, dark: boolean}} Tile */

/**
 * @param {number} row
 * @param {number} column
 * @param {number} score
 * @param {string} name
 * @returns {Tile}
 */
function scoreTile(row, column, score, name) {
  const lightness = 96 - 66 * Math.min(1, score / 100) ** 1.5;
  const colour = `hsl(207, 65%, ${lightness.toFixed()}%)`;
  return { row, column, text: score.toFixed(), hover: `${plain(name)}: ${score.toFixed(1)}`, colour, dark: lightness < 54 };
}

/**
 * @param {string[]} rows
 * @param {string[]} columns
 * @param {Tile[]} tiles
 * @returns {Chart}
 */
function tileChart(rows, columns, tiles) {
  /** @type {Trace} */
  const bars = {
    type: "bar", orientation: "h", width: 1,
    y: tiles.map(tile => tile.row), base: tiles.map(tile => tile.column - 0.5), x: tiles.map(() => 1),
    marker: { color: tiles.map(tile => tile.colour), line: { color: "#fff", width: 2 } },
    text: tiles.map(tile => tile.text), textposition: "inside", insidetextanchor: "middle", textangle: 0,
    textfont: { color: tiles.map(tile => tile.dark ? "#fff" : INK) },
    hovertext: tiles.map(tile => tile.hover), hoverinfo: "text",
  };
  const layout = rowLayout(rows, { ...labelAxis(columns, false), side: "top" });
  const height = Math.min(fullHeight(rows.length), 90 + 80 * rows.length);
  return { traces: [bars], layout: { ...layout, height }, minWidth: 120 + 32 * columns.length };
}

/**
 * Draws a chart in its card, or hides the card if there is none.
 * @param {string} card
 * @param {Chart | null} chart
 */
function draw(card, chart) {
  at(card).hidden = chart === null;
  if (chart === null) {
    return;
  }
  const frame = partOf(card, "scroll");
  const plot = /** @type {HTMLElement} */ (frame.firstElementChild ?? frame.appendChild(make("div", {})));
  plot.style.minWidth = `${chart.minWidth ?? 0}px`;
  plot.style.height = `${chart.layout.height}px`;
  /** @type {Partial<Plotly.Layout>} */
  const layout = {
    font: { family: "Helvetica, Arial, sans-serif", size: 12, color: INK },
    margin: { l: 10, r: 26, t: 18, b: 10 },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", tracegroupgap: 0, traceorder: "normal" },
    hoverlabel: { namelength: -1 },
    // On a touch screen, a drag should scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    ...chart.layout,
  };
  Plotly.react(plot, chart.traces, layout, { responsive: true, displayModeBar: false });
  offerSaves(card, { SVG: () => saveChart(card, plot, "svg"), PNG: () => saveChart(card, plot, "png") });
}

/**
 * Saves what is on show, without the legend's entries for hidden lines.
 * @param {string} card
 * @param {HTMLElement} plot
 * @param {"svg" | "png"} format
 */
async function saveChart(card, plot, format) {
  const { data, layout } = /** @type {Plotly.PlotlyHTMLElement} */ (plot);
  const figure = { data: data.filter(trace => /** @type {Trace} */ (trace).visible !== "legendonly"), layout };
  const size = { width: Math.max(640, plot.clientWidth), height: plot.clientHeight, scale: format === "png" ? 3 : 1 };
  make("a", { download: `${at(card).id}.${format}`, href: await Plotly.toImage(figure, { format, ...size }) }).click();
}
