// Keeps the page up to date. The address's fragment is the id of the study that is shown.
import { byId, showProblem } from "./dom.js";
import { refreshList, whenFiltered } from "./list.js";
import { refreshStudy, whenActedOn } from "./study.js";
import { whenSubmitted } from "./submit.js";
import { isFinished } from "./words.js";

const [busyMs, idleMs] = [1_000, 5_000];
let timer;
let latest = Promise.resolve();

whenSubmitted(study => location.hash = encodeURIComponent(study.id));
whenFiltered(refresh);
whenActedOn(refresh);
addEventListener("hashchange", refresh);
document.addEventListener("visibilitychange", refresh);
refresh();

/** One at a time, so that a slow answer cannot overwrite a newer one. */
function refresh() {
  return latest = latest.then(update);
}

// In Azure each call is paid for, so a tab that nobody sees makes none.
async function update() {
  clearTimeout(timer);
  if (document.hidden) return;
  let isIdle = true;
  try {
    const id = decodeURIComponent(location.hash.slice(1));
    const studies = [await refreshStudy(id), ...await refreshList(id)];
    isIdle = studies.every(study => study === null || isFinished(study));
    showProblem(byId("connection"), null);
  } catch (problem) {
    showProblem(byId("connection"), { message: `${problem.message} The page keeps trying.` });
  }
  timer = setTimeout(refresh, isIdle ? idleMs : busyMs);
}
