// The shapes that PageData.cs writes. Only the type check reads this file.

/**
 * @typedef {object} Study
 * @property {string} name
 * @property {string} subtitle
 * @property {boolean} assessed
 * @property {boolean} isCrowded Whether it has too many problems to show side by side.
 * @property {string[]} optimisers
 * @property {{label: string, method: string, workers: number}[]} entrants The same, with what each is.
 * @property {Board[]} boards The overall leaderboards, then each problem's own unless it is one of a crowd.
 * @property {Problem[]} problems Those with a finished run.
 * @property {Breakdown[]} breakdowns
 * @property {Attainment[]} attainments
 * @property {Elapsed[]} elapsed The problems with elapsed times.
 * @property {string[]} notes
 * @property {{problem: string, optimiser: string, status: string, cause: string, repeats: number[]}[]} failures
 * @property {string[][]} failedSimulations The problem, the stage, how many, whose, and the cause.
 * @property {TimeBudget | null} time
 * @property {Origin} origin
 * @property {string} csv
 */

/**
 * @typedef {object} Board
 * @property {string} name
 * @property {string[]} problems
 * @property {string} intervalsOver
 * @property {boolean} isWithoutCheapModels
 * @property {number} tolerance
 * @property {Estimate[]} standings
 * @property {Comparison[]} comparisons
 * @property {TextTable} table
 */

/**
 * @typedef {object} Breakdown
 * @property {string} key
 * @property {string | null} optimiser The varied optimiser whose option the key is.
 * @property {{value: string, number: number | null, scores: Estimate[]}[]} slices
 * @property {string[]} entrants
 * @property {boolean} isShown Whether it has few enough values for a chart.
 * @property {boolean} isScale
 * @property {boolean} isLogarithmic
 * @property {TextTable} table
 */

/**
 * @typedef {object} Attainment
 * @property {string} subject
 * @property {string} caption
 * @property {string} axisTitle
 * @property {number[]} evaluations
 * @property {{optimiser: string, shares: number[]}[]} curves
 */

/**
 * @typedef {object} Comparison
 * @property {string} first
 * @property {string} second
 * @property {number} ahead
 * @property {number} level
 * @property {number} behind
 * @property {number} adjustedP
 * @property {string | null} winner
 */

/**
 * @typedef {object} Problem
 * @property {string} label
 * @property {string | null} group
 * @property {number} budget
 * @property {Variable[]} variables
 * @property {number | null} baseline
 * @property {number | null} best
 * @property {boolean} ranks
 * @property {string[]} fidelities
 * @property {TextTable} table
 * @property {{point: Record<string, unknown>} | null} plan
 * @property {string} planSummary
 * @property {(string | null)[]} planSettings
 * @property {ThresholdMap | null} map
 * @property {Cell[]} cells
 */

/**
 * @typedef {object} Cell
 * @property {string} optimiser
 * @property {number | null} score
 * @property {number | null} median
 * @property {number[][]} points The start, then each checkpoint: spent, seconds, score, error and rounds.
 * @property {Checkpoint[]} curve The same by name, which elements.js adds.
 * @property {(number[] | null)[]} quartiles Of the feasible values at each checkpoint; one number if all three are equal.
 * @property {number[]} spentByFidelity
 * @property {Run[]} runs
 */

/**
 * @typedef {object} Run
 * @property {number} repeat
 * @property {number | null} value
 * @property {number | null} bestObserved
 * @property {boolean} failed
 * @property {boolean} infeasible
 * @property {number[]} progress The score at each checkpoint.
 */

/**
 * @typedef {object} ThresholdMap
 * @property {number} target
 * @property {Variable} x
 * @property {Variable} y
 * @property {boolean} isSlice
 * @property {Contour | null} reference
 * @property {MedianRun[]} runs
 */

/**
 * @typedef {object} MedianRun
 * @property {string} optimiser
 * @property {number} repeat
 * @property {number | null} misclassified
 * @property {Contour | null} contour
 * @property {Sample[]} samples
 */

/**
 * @typedef {object} Origin
 * @property {string} toolVersion
 * @property {string} platform
 * @property {string | null} importedFrom
 * @property {string} rulesOption
 * @property {string | null} study
 * @property {{label: string, id: string, version: string, hash: string, files: Record<string, string>}[]} plugins
 */

/**
 * @typedef {object} ElapsedCurve
 * @property {string} optimiser
 * @property {string} method
 * @property {number} workers
 * @property {{seconds: number, score: number, error: number}[]} curve
 */

/** @typedef {{label: string, table: TextTable, curves: ElapsedCurve[]}} Elapsed */
/** @typedef {{optimiser: string, score: number, low: number | null, high: number | null}} Estimate */
/** @typedef {{heading: string, numeric?: boolean}} Column */
/** @typedef {{title: string, caption: string, columns: Column[], rows: string[][], latex: string}} TextTable */
/** @typedef {{name: string, min: number, max: number, scale: string, choices: string[] | null}} Variable */
/** @typedef {{spent: number, seconds: number, score: number, error: number}} ProgressPoint */
/** @typedef {ProgressPoint & {rounds: number}} Checkpoint */
/** @typedef {{evaluationSeconds: number, totalSeconds: number, cores: number}} TimeBudget */
/** @typedef {{x: (number | null)[], y: (number | null)[]}} Contour */
/** @typedef {{x: number, y: number, objective: number}} Sample */
/** @typedef {Partial<Plotly.PlotData> & {base?: number[]}} Trace */
/** @typedef {{traces: Trace[], layout: Partial<Plotly.Layout>, minWidth?: number}} Chart */
