// Which optimiser to pick for a given time. Prospect.cs and Advice.cs answer `eob report` in the same way.

/** @type {Record<string, number>} */
const UNITS = { ms: 0.001, s: 1, min: 60, h: 3600, d: 86400 };
const EVALUATION_TIMES = [0.001, 0.1, 1, 10, 60, 600, 3600];
const TOTAL_TIMES = [10, 60, 600, 3600, 28800, 604800];

/** @typedef {ProgressPoint & {optimiser: string}} Prospect */

/** @param {number} seconds */
const unitOf = seconds => Object.keys(UNITS).reverse().find(unit => UNITS[unit] <= seconds) ?? "ms";

/** @param {number} seconds */
const duration = seconds => `${Number((seconds / UNITS[unitOf(seconds)]).toPrecision(3))} ${unitOf(seconds)}`;

/**
 * The most workers in the study that the user has cores for, or else its fewest.
 * @param {Board} board
 * @param {TimeBudget} time
 */
function workersFor(board, { cores }) {
  const counts = board.standings.map(standing => entrantOf(standing.optimiser).workers);
  return Math.max(Math.min(...counts), ...counts.filter(count => count <= cores));
}

/**
 * @param {Board} board
 * @param {TimeBudget} time
 */
const affordable = (board, time) =>
  Math.floor(time.totalSeconds / time.evaluationSeconds + 1e-9) * Math.min(workersFor(board, time), time.cores);

/** @param {number} cores */
const areCores = cores => Number.isInteger(cores) && cores > 0;

/** @param {Board} board */
const longestBudget = board => Math.max(...problemsOf(board).map(problem => problem.budget));

/**
 * @param {Board} board
 * @param {TimeBudget} time
 */
function endsEarly(board, time) {
  const evaluations = affordable(board, time);
  return problemsOf(board).some(problem => evaluations < problem.cells[0].curve[1].spent);
}

/**
 * @param {Checkpoint[]} points
 * @param {number} workers Those beyond the cores share them.
 * @param {TimeBudget} time
 * @returns {ProgressPoint}
 */
function reached(points, workers, time) {
  const clock = points.map(point => point.rounds * Math.max(1, workers / time.cores) * time.evaluationSeconds + point.seconds);
  const next = clock.findIndex(seconds => seconds > time.totalSeconds);
  if (next < 0) {
    return points[points.length - 1];
  }
  const share = (time.totalSeconds - clock[next - 1]) / (clock[next] - clock[next - 1]);
  /** @param {keyof ProgressPoint} part */
  const between = part => points[next - 1][part] * (1 - share) + points[next][part] * share;
  return { spent: between("spent"), seconds: between("seconds"), score: between("score"), error: between("error") };
}

/**
 * @param {Board} board
 * @param {TimeBudget} time
 * @returns {Prospect[]} Each method on the fewest workers that tie with its best. The best first.
 */
function prospectsOf(board, time) {
  const most = workersFor(board, time);
  const all = board.standings.map(standing => entrantOf(standing.optimiser))
    .filter(entrant => entrant.workers <= most)
    .map(entry =>
      ({ ...entry, ...pooled(cellsOf(board, entry.label).map(cell => reached(cell.curve, entry.workers, time))) }));
  return [...new Set(all.map(entry => entry.method))]
    .map(method => all.filter(entry => entry.method === method).sort((a, b) => a.workers - b.workers))
    .map(own => own.find(entry => own.every(other => entry.score >= other.score - board.tolerance)) ?? own[0])
    .map(entry => ({ ...entry, optimiser: entry.label }))
    .sort((a, b) => b.score - a.score || a.seconds - b.seconds);
}

/**
 * @param {Board} board
 * @param {TimeBudget} time
 * @returns {string[]} What the advice rests on, if not on runs with as many workers as there are cores.
 */
function basis(board, time) {
  const [workers, plural] = [workersFor(board, time), time.cores === 1 ? "" : "s"];
  const lack = `The study has no runs with ${time.cores} worker${plural}, so this rests on runs with`;
  return workers < time.cores ? [`${lack} ${workers > 1 ? "at most " : ""}${workers}, and your other cores are not counted.`]
    : workers > time.cores ? [`${lack} ${workers}, slowed to share ${time.cores} core${plural}.`]
    : [];
}

/**
 * @param {Board} board
 * @param {TimeBudget} time
 * @param {Prospect[]} prospects
 * @returns {string[]} The pick, then what qualifies it.
 */
function verdict(board, time, [best, ...others]) {
  const evaluations = affordable(board, time);
  if (evaluations < 1) {
    return ["That is too short for one evaluation."];
  }
  if (best.score <= 0) {
    return ["No optimiser beats a random point in that time.", ...basis(board, time)];
  }
  const close = others.filter(other => best.score - other.score <= 2 * Math.hypot(best.error, other.error));
  const sentences = [`Pick ${best.optimiser}.`];
  if (close.length > 0) {
    sentences.push(`Within two standard errors of it: ${listed(close.map(other => other.optimiser))}.`);
  }
  if (board.standings.some(standing => cellsOf(board, standing.optimiser).some(cell => cell.runs.length < 2))) {
    sentences.push("One repeat cannot say how sure that is.");
  }
  if (evaluations > longestBudget(board)) {
    sentences.push(`You have time for ${rounded(evaluations)} evaluations, but the study stops at ${longestBudget(board)}.`);
  } else if (endsEarly(board, time)) {
    sentences.push("Your time ends before the study's first checkpoint, so this is a rough guess.");
  }
  return [...sentences, ...basis(board, time)];
}

/** @param {"evaluation" | "total"} name */
function timeControl(name) {
  const [number, unit] = [one(`#${name}-time`, HTMLInputElement), one(`#${name}-unit`, HTMLSelectElement)];
  unit.append(...Object.keys(UNITS).map(symbol => new Option(symbol)));
  return {
    get seconds() {
      return number.valueAsNumber * UNITS[unit.value];
    },
    set seconds(seconds) {
      unit.value = unitOf(seconds);
      number.value = rounded(seconds / UNITS[unit.value]);
    },
  };
}

/**
 * @param {Board} board
 * @param {TimeBudget} time
 */
function showVerdict(board, time) {
  const fault = !(time.evaluationSeconds > 0 && time.totalSeconds > 0) ? "Give both times, as numbers above 0."
    : areCores(time.cores) ? "" : "Give the cores as a whole number above 0.";
  const prospects = fault ? null : prospectsOf(board, time);
  const [pick, ...rest] = prospects ? verdict(board, time, prospects) : ["", fault];
  at("#pick").textContent = pick;
  at("#verdict").textContent = rest.join(" ");
  if (prospects) {
    draw("#prospects", intervalChart(prospects.map(({ optimiser, score, error, spent, seconds }) => ({
      optimiser, score, low: score - error, high: score + error,
      note: `<br>${spent.toFixed()} evaluations, overhead ${duration(seconds)}`,
    }))));
  }
}

/**
 * @param {Board} board
 * @param {number} cores
 * @param {(time: TimeBudget) => void} choose
 */
function showPicks(board, cores, choose) {
  /** @param {TimeBudget} time */
  const pick = time => {
    const [best] = prospectsOf(board, time);
    const className = best.spent >= mean(problemsOf(board).map(problem => problem.budget)) ? "beyond" : "";
    return endsEarly(board, time) || best.score <= 0
      ? "-"
      : make("button", { className, onclick: () => choose(time) }, best.optimiser);
  };
  const rows = EVALUATION_TIMES.map(evaluationSeconds =>
    [duration(evaluationSeconds), ...TOTAL_TIMES.map(totalSeconds => pick({ evaluationSeconds, totalSeconds, cores }))]);
  showTable("#picks", ["Evaluation", ...TOTAL_TIMES.map(duration)].map(heading => ({ heading })), rows);
}

function showAdvice() {
  let board = study.boards[0];
  const [evaluation, total] = [timeControl("evaluation"), timeControl("total")];
  const cores = one("#cores", HTMLInputElement);
  const update = () =>
    showVerdict(board, { evaluationSeconds: evaluation.seconds, totalSeconds: total.seconds, cores: cores.valueAsNumber });
  /** @param {TimeBudget} time */
  const choose = time => {
    [evaluation.seconds, total.seconds, cores.valueAsNumber] = [time.evaluationSeconds, time.totalSeconds, time.cores];
    update();
  };
  const updatePicks = () => areCores(cores.valueAsNumber) && showPicks(board, cores.valueAsNumber, choose);
  at("#advice").classList.toggle("several-workers", workerCounts.length > 1);
  at("#advice .controls").oninput = update;
  cores.oninput = updatePicks;
  choose(study.time ?? { evaluationSeconds: 60, totalSeconds: 3600, cores: Math.max(...workerCounts) });
  offer("#advice-board", study.boards.map(boardName), index => {
    board = study.boards[index];
    updatePicks();
    update();
  });
}
