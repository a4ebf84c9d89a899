// Fills the page.

/** @param {string} section */
function leaveOut(section) {
  at(section).hidden = at(`nav a[href="${section}"]`).hidden = true;
}

at("#subtitle").textContent = study.subtitle;
showOverall();
if (study.boards.length > 0) {
  showAdvice();
} else {
  leaveOut("#advice");
}
if (study.elapsed.length > 0) {
  showElapsed(study.elapsed);
} else {
  leaveOut("#elapsed");
}
if (study.problems.length > 0) {
  offer("#problem", study.problems.map(problem => problem.label), index => showProblem(study.problems[index]));
} else {
  leaveOut("#problems");
}
showFailures();
showOrigin(study.origin);
