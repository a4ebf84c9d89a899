// Fills the page.

/** @param {string} section */
function leaveOut(section) {
  at(section).hidden = at(`nav a[href="${section}"]`).hidden = true;
}

at("#subtitle").textContent = study.subtitle;
showOverall();
if (study.breakdowns.length > 0) {
  showBreakdowns(study.breakdowns);
} else {
  leaveOut("#breakdown");
}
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
  showProblems();
} else {
  leaveOut("#problems");
}
showFailures();
showOrigin(study.origin);
