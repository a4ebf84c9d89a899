// The leaderboard, and the charts that span its problems.

/** @param {Board} board */
const boardName = ({ name, isWithoutCheapModels }) => isWithoutCheapModels ? `${name}, without cheap models` : name;

const problemByLabel = new Map(study.problems.map(problem => [problem.label, problem]));

/** @param {Board} board */
const problemsOf = board => board.problems.flatMap(label => problemByLabel.get(label) ?? []);

// The advice asks for each entrant's cells dozens of times.
const cellsByBoard = new Map(study.boards.map(board => [board, byOptimiser(problemsOf(board).flatMap(one => one.cells))]));

/** @param {Cell[]} cells */
function byOptimiser(cells) {
  /** @type {Map<string, Cell[]>} */
  const own = new Map(cells.map(cell => [cell.optimiser, []]));
  cells.forEach(cell => own.get(cell.optimiser)?.push(cell));
  return own;
}

/**
 * @param {Board} board
 * @param {string} optimiser
 */
const cellsOf = (board, optimiser) => cellsByBoard.get(board)?.get(optimiser) ?? [];

/**
 * The mean over problems, whose random numbers are independent.
 * @param {ProgressPoint[]} points
 * @returns {ProgressPoint}
 */
const pooled = points => ({
  spent: mean(points.map(point => point.spent)),
  seconds: mean(points.map(point => point.seconds)),
  score: mean(points.map(point => point.score)),
  error: Math.hypot(...points.map(point => point.error)) / points.length,
});

/**
 * The start, and the checkpoints of the problem that has most, as shares of the budget.
 * @param {Board} board
 */
function sharesOf(board) {
  const checkpoints = Math.max(...problemsOf(board).map(problem => problem.cells[0].quartiles.length));
  return Array.from({ length: checkpoints + 1 }, (_, k) => k / checkpoints);
}

/**
 * @param {Cell} cell
 * @param {number} share
 */
const checkpointsBy = (cell, share) => Math.floor(share * cell.quartiles.length + 1e-9);

const shareAxis = () => axis("Share of the budget", { tickformat: ".0%", range: [0, 1.02] });

/**
 * @param {Board} board
 * @returns {Chart}
 */
function progressChart(board) {
  const traces = board.standings.flatMap(({ optimiser }, place) => {
    const cells = cellsOf(board, optimiser);
    return curve(optimiser, place, sharesOf(board).map(share => {
      const { score, error } = pooled(cells.map(cell => cell.curve[checkpointsBy(cell, share)]));
      return { x: share, y: score, low: score - error, high: score + error };
    }));
  });
  return { traces, layout: planeLayout(board.standings.length, shareAxis(), axis("Score", { hoverformat: ".1f" })) };
}

/**
 * @param {Board} board
 * @param {number} target
 * @returns {Chart}
 */
function solvabilityChart(board, target) {
  /** @type {(cell: Cell, share: number) => number} */
  const solved = (cell, share) =>
    mean(cell.runs.map(run => Number(run.progress.slice(0, checkpointsBy(cell, share)).some(score => score >= target))));
  const x = sharesOf(board);
  /** @type {Trace[]} */
  const traces = board.standings.map(({ optimiser }, place) => ({
    ...series(optimiser, place), x, y: x.map(share => mean(cellsOf(board, optimiser).map(cell => solved(cell, share)))),
    mode: "lines", line: { color: colourOf(optimiser), dash: dashOf(optimiser), width: 2, shape: "hv" },
  }));
  const yaxis = axis("Runs solved", { tickformat: ".0%", range: [-0.03, 1.03] });
  return { traces, layout: planeLayout(board.standings.length, shareAxis(), yaxis) };
}

/** @returns {Chart} */
function heatMapChart() {
  const problems = study.problems.filter(problem => problem.ranks);
  const entered = new Set(problems.flatMap(problem => problem.cells.map(cell => cell.optimiser)));
  const rows = colourOrder.filter(optimiser => entered.has(optimiser));
  const tiles = problems.flatMap((problem, column) => problem.cells.map(cell =>
    scoreTile(rows.indexOf(cell.optimiser), column, cell.score ?? 0, `${cell.optimiser} on ${problem.label}`)));
  return tileChart(rows, problems.map(problem => problem.label), tiles);
}

/**
 * @param {Board} board
 * @returns {Chart | null}
 */
function winsChart(board) {
  const entrants = board.standings.map(standing => standing.optimiser);
  /** @type {(pair: Comparison, own: string, rival: string, won: number, lost: number) => Tile} */
  const tile = (pair, own, rival, won, lost) => ({
    row: entrants.indexOf(own),
    column: entrants.indexOf(rival),
    text: (100 * (won + pair.level / 2) / (won + pair.level + lost)).toFixed(),
    hover: `${plain(own)} against ${plain(rival)}<br>ahead ${won}, level ${pair.level}, behind ${lost}`
      + `<br>corrected p = ${pair.adjustedP.toPrecision(2)}`,
    colour: pair.winner === null ? GRID : pair.winner === own ? "#1f6cab" : "#f3b98c",
    dark: pair.winner === own,
  });
  const tiles = board.comparisons.filter(pair => pair.ahead + pair.level + pair.behind > 0).flatMap(pair => [
    tile(pair, pair.first, pair.second, pair.ahead, pair.behind),
    tile(pair, pair.second, pair.first, pair.behind, pair.ahead),
  ]);
  return tiles.length > 0 ? tileChart(entrants, entrants, tiles) : null;
}

/** @param {Board} board */
function showBoard(board) {
  showResults("#standings", board.table);
  at("#intervals-over").textContent = board.intervalsOver;
  draw("#scores", intervalChart(board.standings));
  draw("#progress", progressChart(board));
  draw("#wins", winsChart(board));
  const target = one("#solved-at", HTMLInputElement);
  const showSolvability = () => {
    at("#solved-at-value").textContent = target.value;
    draw("#solvability", solvabilityChart(board, target.valueAsNumber));
  };
  target.oninput = showSolvability;
  showSolvability();
}

function showOverall() {
  at("#notes").hidden = study.notes.length === 0;
  at("#notes ul").append(...study.notes.map(note => make("li", {}, note)));
  if (study.boards.length === 0) {
    document.querySelectorAll("#overall figure, #overall label").forEach(part => part.remove());
    at("#unranked").hidden = false;
    return;
  }
  at("#overall").classList.toggle("crowded", study.optimisers.length > 14);
  at("#wins").classList.toggle("wide", study.isCrowded);
  offer("#board", study.boards.map(boardName), index => showBoard(study.boards[index]));
  draw("#heat-map", study.isCrowded ? null : heatMapChart());
  showAttainment(study.attainments);
}
