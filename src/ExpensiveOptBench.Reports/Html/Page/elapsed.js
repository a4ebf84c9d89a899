// Score against elapsed time. A colour is a method, and a kind of line a number of workers.

/** @param {number} workers */
const workersName = workers => workers === 1 ? "1 worker" : `${workers} workers`;

/**
 * The legend names each method once, and a click there shows or hides all its lines.
 * @param {ElapsedCurve[]} timed
 * @param {number} unit In seconds.
 * @returns {Trace[]}
 */
function elapsedLines(timed, unit) {
  const methods = [...new Set(timed.map(one => one.method))];
  return timed.flatMap(({ optimiser, method, workers, curve: all }, index) => {
    const points = all.filter(point => point.seconds > 0);
    const [band, line] = curve(optimiser, methods.indexOf(method), points.map(({ seconds, score, error }) =>
      ({ x: seconds / unit, y: score, low: score - error, high: score + error })));
    const hovertext = points.map(({ seconds, score }) =>
      `${plain(method)}, ${workersName(workers)}<br>${score.toFixed(1)} after ${duration(seconds)}`);
    /** @type {Trace} */
    const named = { ...line, name: short(method), showlegend: timed[index - 1]?.method !== method, hovertext, hoverinfo: "text" };
    return [{ ...band, fillcolor: `${colourOf(optimiser)}${timed.length > LINES_SHOWN ? "14" : "22"}` }, named];
  });
}

/**
 * @param {ElapsedCurve[]} all The axis covers them all, so that it stays still when the workers change.
 * @param {number[]} counts The numbers of workers to show.
 * @returns {Chart | null}
 */
function elapsedChart(all, counts) {
  const times = all.flatMap(one => one.curve.map(point => point.seconds)).filter(seconds => seconds > 0);
  const timed = all.filter(one => counts.includes(one.workers));
  if (times.length === 0) {
    return null;
  }
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const symbol = unitOf(Math.sqrt(first * last));
  /** @type {Trace[]} */
  const key = counts.filter(() => counts.length > 1).map(workers => ({
    type: "scatter", mode: "lines", x: [null], y: [null], name: workersName(workers),
    line: { color: INK, width: 2, dash: DASHES[workerCounts.indexOf(workers) % DASHES.length] },
  }));
  const range = [first / 1.1, last * 1.1].map(seconds => Math.log10(seconds / UNITS[symbol]));
  const xaxis = axis(`Elapsed time (${symbol})`, { type: "log", range, ...logTicks(last / first) });
  const layout = { ...planeLayout(0, xaxis, axis("Score")), height: 460 };
  return { traces: [...elapsedLines(timed, UNITS[symbol]), ...key], layout };
}

/** @param {Elapsed[]} problems */
function showElapsed(problems) {
  let [chosen, counts] = [problems[0], workerCounts];
  const update = () => draw("#elapsed-scores", elapsedChart(chosen.curves, counts));
  const choices = workerCounts.length > 1 ? [workerCounts, ...workerCounts.map(count => [count])] : [workerCounts];
  offer("#elapsed-workers", choices.map(choice => listed(choice.map(String))), index => {
    counts = choices[index];
    update();
  });
  offer("#elapsed-problem", problems.map(problem => problem.label), index => {
    chosen = problems[index];
    showResults("#speed-ups", chosen.table);
    offerSaves("#speed-ups", { LaTeX: () => saveText("speed-ups.tex", chosen.table.latex) });
    update();
  });
}
