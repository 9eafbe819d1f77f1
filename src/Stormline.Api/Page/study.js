// One study: where it stands, what can be done with it, and its outputs.
import { addressOf, call, download, get, hasKey, openReport, studyPath } from "./api.js";
import { drawConvergence } from "./chart.js";
import { attempt, byId, element, setText, showProblem } from "./dom.js";
import { activity, isFinished, number, percent, time, unitOf } from "./words.js";

const refusal = byId("study-refusal");
let shown = null;

export function whenActedOn(refresh) {
  const post = action => attempt(refusal, () => call("POST", studyPath(shown.id, action)).then(refresh));
  byId("cancel").onclick = post("cancel");
  byId("resume").onclick = post("resume");
  byId("delete").onclick = attempt(refusal, async () => {
    const { id, name } = shown;
    if (!confirm(`Delete ${name || id}, with its inputs and results?`)) return;
    await call("DELETE", studyPath(id));
    if (shown?.id === id) location.hash = "";
  });
  const openWithKey = attempt(refusal, () => openReport(studyPath(shown.id, "report")));
  byId("report").onclick = event => hasKey() ? openWithKey(event) : true;
}

/** Shows the study with this id, or none. Its history and files are fetched only when its status has changed. */
export async function refreshStudy(id) {
  const study = id ? await get(studyPath(id)).catch(unlessGone) : null;
  const [isOther, isSame] = [study?.id !== shown?.id, JSON.stringify(study) === JSON.stringify(shown)];
  if (study && !isSame) {
    const [iterations, files] = await Promise.all([
      get(studyPath(id, "iterations")),
      study.hasResult ? get(studyPath(id, "files")) : []]);
    byId("study").hidden = false;
    describe(study);
    offerActions(study);
    byId("files").replaceChildren(...files.map(name => element("li", {}, downloadLink(id, name))));
    drawConvergence(iterations);
  }

  shown = study;
  byId("study").hidden = !study;
  if (study && isOther) {
    showProblem(refusal, null);
    byId("study-name").focus();
  }
  return study;
}

function unlessGone(problem) {
  if (problem.status !== 404) throw problem;
  location.hash = "";
  return null;
}

function describe(study) {
  const { members } = study;
  const figures = [
    ["Status", study.status, activity(study)],
    ["Objective", number(study.objective), unitOf(study.kind)],
    ...members
      ? [["Members", `${members.finished} of ${members.total}`, `finished; ${members.failed} failed`]]
      : [
        ["Bound", number(study.bound), "no plan does better"],
        ["Proven gap", percent(study.gap), `iteration ${study.iteration}, ${Math.round(study.seconds)} s`]]];
  setText(byId("study-name"), study.name || study.id);
  setText(byId("study-facts"), `The ${study.kind} study ${study.id}, submitted ${time(study.created)}.`);
  showProblem(byId("study-failure"), study.error ? { message: study.error } : null);
  byId("figures").replaceChildren(...figures.map(([label, value, note]) =>
    element("div", {}, element("dt", {}, label), element("dd", {}, value), element("dd", { class: "note" }, note))));
}

function offerActions(study) {
  byId("report").hidden = !study.hasResult;
  byId("report").href = addressOf(studyPath(study.id, "report"));
  byId("cancel").hidden = isFinished(study) || study.stage === "cancelling";
  byId("resume").textContent = resumeLabel(study);
  byId("resume").hidden = resumeLabel(study) === "";
  byId("delete").hidden = study.sweep !== null;
}

function resumeLabel({ status, members, startAt, nightly, canRetry }) {
  if (status === "cancelled") return members ? "Run the rest" : "Run again";
  if (status === "queued" && (startAt || nightly)) return "Start now";
  if (!canRetry) return "";
  return status === "failed" ? "Retry" : "Retry the failed members";
}

function downloadLink(id, name) {
  const path = studyPath(id, "files", name);
  const link = element("a", { href: addressOf(path), download: name }, name);
  link.onclick = attempt(refusal, () => download(path, name));
  return link;
}
