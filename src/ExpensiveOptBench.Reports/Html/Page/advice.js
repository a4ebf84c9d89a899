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

/** @param {TimeBudget} time */
const affordable = time => Math.floor(time.totalSeconds / time.evaluationSeconds + 1e-9);

/** @param {Board} board */
const longestBudget = board => Math.max(...problemsOf(board).map(problem => problem.budget));

/**
 * @param {Board} board
 * @param {TimeBudget} time
 */
const endsEarly = (board, time) => problemsOf(board).some(problem => affordable(time) < problem.cells[0].curve[1].spent);

/**
 * @param {ProgressPoint[]} points
 * @param {TimeBudget} time
 * @returns {ProgressPoint}
 */
function reached(points, time) {
  const clock = points.map(point => point.spent * time.evaluationSeconds + point.seconds);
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
 * @returns {Prospect[]} The best first.
 */
const prospectsOf = (board, time) => board.standings
  .map(({ optimiser }) => ({ optimiser, ...pooled(cellsOf(board, optimiser).map(cell => reached(cell.curve, time))) }))
  .sort((a, b) => b.score - a.score || a.seconds - b.seconds);

/**
 * @param {Board} board
 * @param {TimeBudget} time
 * @param {Prospect[]} prospects
 * @returns {string[]} The pick, then what qualifies it.
 */
function verdict(board, time, [best, ...others]) {
  if (affordable(time) < 1 || best.score <= 0) {
    return [affordable(time) < 1 ? "That is too short for one evaluation." : "No optimiser beats a random point in that time."];
  }
  const close = others.filter(other => best.score - other.score <= 2 * Math.hypot(best.error, other.error));
  const sentences = [`Pick ${best.optimiser}.`];
  if (close.length > 0) {
    sentences.push(`Within two standard errors of it: ${listed(close.map(other => other.optimiser))}.`);
  }
  if (board.standings.some(standing => standing.low === null)) {
    sentences.push("One repeat cannot say how sure that is.");
  }
  if (affordable(time) > longestBudget(board)) {
    sentences.push(`You have time for ${rounded(affordable(time))} evaluations, but the study stops at ${longestBudget(board)}.`);
  } else if (endsEarly(board, time)) {
    sentences.push("Your time ends before the study's first checkpoint, so this is a rough guess.");
  }
  return sentences;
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
  const prospects = time.evaluationSeconds > 0 && time.totalSeconds > 0 ? prospectsOf(board, time) : null;
  const [pick, ...rest] = prospects ? verdict(board, time, prospects) : ["", "Give both times, as numbers above 0."];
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
 * @param {(time: TimeBudget) => void} choose
 */
function showPicks(board, choose) {
  /** @param {TimeBudget} time */
  const pick = time => {
    const [best] = prospectsOf(board, time);
    const className = best.spent >= mean(problemsOf(board).map(problem => problem.budget)) ? "beyond" : "";
    return endsEarly(board, time) || best.score <= 0
      ? "-"
      : make("button", { className, onclick: () => choose(time) }, best.optimiser);
  };
  const rows = EVALUATION_TIMES.map(evaluationSeconds =>
    [duration(evaluationSeconds), ...TOTAL_TIMES.map(totalSeconds => pick({ evaluationSeconds, totalSeconds }))]);
  showTable("#picks", ["Evaluation", ...TOTAL_TIMES.map(duration)].map(heading => ({ heading })), rows);
}

function showAdvice() {
  let board = study.boards[0];
  const [evaluation, total] = [timeControl("evaluation"), timeControl("total")];
  const update = () => showVerdict(board, { evaluationSeconds: evaluation.seconds, totalSeconds: total.seconds });
  /** @param {TimeBudget} time */
  const choose = time => {
    [evaluation.seconds, total.seconds] = [time.evaluationSeconds, time.totalSeconds];
    update();
  };
  at("#advice .controls").oninput = update;
  choose(study.time ?? { evaluationSeconds: 60, totalSeconds: 3600 });
  offer("#advice-board", study.boards.map(boardName), index => {
    board = study.boards[index];
    showPicks(board, choose);
    update();
  });
}
