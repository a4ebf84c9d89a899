// What went wrong, and what is needed to run the study again.

const CAUSES_SHOWN = 500;

/** @param {string[]} headings */
const textColumns = headings => headings.map(heading => ({ heading }));

function showFailures() {
  const failed = sum(study.failures.map(failure => failure.repeats.length));
  at("#causes p").textContent = failed === 0
    ? "No run failed."
    : `Failed runs: ${failed}. Each keeps the score of its last checkpoint, or 0, and stays in the sample.`
      + (study.failures.length > CAUSES_SHOWN ? ` These are the first ${CAUSES_SHOWN} causes; runs.parquet has all.` : "");
  if (failed > 0) {
    const rows = study.failures.slice(0, CAUSES_SHOWN)
      .map(({ problem, optimiser, repeats, status, cause }) => [problem, optimiser, repeats.join(", "), status, cause]);
    showTable("#causes", textColumns(["Problem", "Optimiser", "Repeats", "Status", "Cause"]), rows);
  }

  at("#simulations").hidden = study.failedSimulations.length === 0;
  const headings = textColumns(["Problem", "During", "Failed", "Whose", "Cause"]);
  showTable("#simulations", headings, study.failedSimulations.slice(0, CAUSES_SHOWN));
}

/** @param {Origin} origin */
function showOrigin({ toolVersion, platform, importedFrom, rulesOption, study: studyFile, plugins }) {
  at("#recipe p").textContent = importedFrom !== null
    ? `These runs were imported from ${importedFrom}, so only that tool can make them again.`
    : `Made by ExpensiveOptBench ${toolVersion} on ${platform}. There, the same study gives the same results, timings aside.`
      + (studyFile === null ? "" : " Save it where its paths lead to the same files, then run:");
  at("#commands").hidden = at("#study-file").hidden = studyFile === null;
  if (studyFile !== null) {
    at("#rules").textContent = rulesOption;
    at("#study-file").textContent = studyFile;
    offerSaves("#recipe", { "bench.json": () => saveText("bench.json", studyFile) });
  }
  /** @param {string} hash */
  const digest = hash => make("code", { title: hash }, hash.slice(0, 16));
  showTable("#plugins", textColumns(["Label", "Plug-in or file", "SHA-256 begins"]), plugins.flatMap(plugin => [
    [plugin.label, `${plugin.id} ${plugin.version}`, digest(plugin.hash)],
    ...Object.entries(plugin.files).map(([path, hash]) => ["", path, digest(hash)]),
  ]));
}
