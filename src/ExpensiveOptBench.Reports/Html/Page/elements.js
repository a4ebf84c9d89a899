// Builds the page's elements. Text from a study only ever becomes a text node.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function one(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`The page has no ${selector}.`);
  }
  return found;
}

/** @param {string} selector */
const at = selector => one(selector, HTMLElement);

/** @type {Study} */
const study = JSON.parse(at("#data").textContent ?? "");
for (const cell of study.problems.flatMap(problem => problem.cells)) {
  cell.curve = cell.points.map(([spent, seconds, score, error, rounds]) => ({ spent, seconds, score, error, rounds }));
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...(Node | string)} children
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * The card's part of a class, which is added on first use.
 * @param {string} card
 * @param {string} className
 */
function partOf(card, className) {
  return at(card).querySelector(`:scope > .${className}`) ?? at(card).appendChild(make("div", { className }));
}

/**
 * Fills a list, and calls back with the index of the choice, now and on every change.
 * @param {string} selector
 * @param {string[]} choices
 * @param {(index: number) => void} show
 */
function offer(selector, choices, show) {
  const select = one(selector, HTMLSelectElement);
  select.replaceChildren(...choices.map(choice => new Option(choice)));
  select.onchange = () => show(select.selectedIndex);
  show(0);
}

/**
 * @param {string} card
 * @param {Record<string, () => void>} actions By the format that each saves.
 */
function offerSaves(card, actions) {
  partOf(card, "saves").replaceChildren(
    ...Object.entries(actions).map(([format, onclick]) => make("button", { onclick, title: `Save as ${format}` }, format)));
}

/**
 * @param {string} name Never made from a label.
 * @param {string} text
 */
function saveText(name, text) {
  make("a", { download: name, href: URL.createObjectURL(new Blob([text], { type: "text/plain" })) }).click();
}

/**
 * @param {string} card
 * @param {Column[]} columns
 * @param {(Node | string)[][]} rows
 */
function showTable(card, columns, rows) {
  const classes = columns.map(column => column.numeric ? "numeric" : "");
  const head = make("tr", {}, ...columns.map((column, i) => make("th", { className: classes[i], scope: "col" }, column.heading)));
  const body = rows.map(row => make("tr", {}, ...row.map((cell, i) => make("td", { className: classes[i] }, cell))));
  partOf(card, "scroll").replaceChildren(make("table", {}, make("thead", {}, head), make("tbody", {}, ...body)));
}

/**
 * @param {string} card
 * @param {TextTable} table
 */
function showResults(card, table) {
  at(`${card} figcaption p`).textContent = table.caption;
  const labels = table.columns.findIndex(column => !column.numeric && column.heading === "Optimiser");
  showTable(card, table.columns, table.rows.map(row => row.map((cell, i) => i === labels ? withSwatch(cell) : cell)));
  offerSaves(card, { LaTeX: () => saveText(`${at(card).id}.tex`, table.latex), CSV: () => saveText("cells.csv", study.csv) });
}

/** @param {string} optimiser */
function withSwatch(optimiser) {
  const swatch = make("span", { className: "swatch" });
  swatch.style.background = colourOf(optimiser);
  return make("span", {}, swatch, optimiser);
}

/** @param {number} value */
const rounded = value => String(Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6)));

/** @param {number[]} values */
const sum = values => values.reduce((total, value) => total + value, 0);

/** @param {number[]} values */
const mean = values => sum(values) / values.length;

/** @param {string[]} items */
const listed = items => new Intl.ListFormat("en-GB").format(items);
