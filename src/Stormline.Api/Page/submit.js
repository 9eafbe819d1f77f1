// Starts a sample, or a study from the files that the user picks and the request in the text box.
import { call, download } from "./api.js";
import { attempt, byId, element, showProblem } from "./dom.js";

const requestName = "study.json";
const form = byId("submit");
const { files: filePicker, folder: folderPicker, choice, request: box } = form.elements;

let picked = [];
let textAsPicked = null;

export function whenSubmitted(show) {
  const refusal = byId("refusal");
  const starter = byId("starter");
  const kind = () => starter.elements.kind.value;
  const submit = async body => show(await (await call("POST", "studies", body)).json());

  starter.onsubmit = attempt(refusal, async () => submit(await (await call("GET", `starters/${kind()}`)).blob()));
  starter.elements.save.onclick = attempt(refusal, () => download(`starters/${kind()}`, `${kind()}.zip`));
  form.onsubmit = attempt(refusal, async () => {
    await submit(upload());
    byId("own").open = false;
  });
  form.onreset = () => pick([]).then(() => showProblem(refusal, null));
  filePicker.onchange = attempt(refusal, () => pickFrom(filePicker, folderPicker));
  folderPicker.onchange = attempt(refusal, () => pickFrom(folderPicker, filePicker));
  choice.onchange = attempt(refusal, showRequest);
}

const pathOf = file => file.webkitRelativePath || file.name;

const isZip = () => picked.length === 1 && /\.zip$/i.test(picked[0].name);

const requestFile = () => picked.find(file => pathOf(file) === choice.value);

function pickFrom(picker, other) {
  other.value = "";
  return pick([...picker.files].filter(file => !/\/\./.test(pathOf(file))));
}

async function pick(files) {
  picked = files;
  const rank = file => pathOf(file).split("/").length + (file.name.toLowerCase() === requestName ? 0 : 100);
  const requests = files.filter(file => /(?<!\.schema)\.json$/i.test(file.name))
    .sort((a, b) => rank(a) - rank(b));
  choice.replaceChildren(...requests.map(file => element("option", { value: pathOf(file) }, pathOf(file))));
  choice.parentElement.hidden = requests.length < 2;
  box.parentElement.hidden = isZip();
  byId("chosen").textContent = isZip() ? `The request is the ${requestName} in ${files[0].name}.`
    : files.length > 0 && requests.length === 0 ? "None of these files is a request. Write one below." : "";
  await showRequest();
}

async function showRequest() {
  if (!requestFile()) return;
  const bytes = new Uint8Array(await requestFile().arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  box.value = new TextDecoder(encoding).decode(bytes);
  textAsPicked = box.value;
}

function upload() {
  if (isZip()) return picked[0];
  if (box.value.trim() === "") throw new Error("Choose a study's files, or paste its request.");

  // The server knows more encodings than the box, so a request that was not edited goes as it was saved.
  const request = requestFile();
  const parts = new FormData();
  parts.append("file", request && box.value === textAsPicked ? request : new Blob([box.value]), requestName);
  const home = request ? pathOf(request).split("/").slice(0, -1) : null;
  for (const file of picked.filter(other => other !== request)) {
    parts.append("file", file, home ? relative(pathOf(file), home) : pathOf(file).replace(/^[^/]*\//, ""));
  }
  return parts;
}

/** The path as a request in the folder `home` names it. */
function relative(path, home) {
  const parts = path.split("/");
  let shared = 0;
  while (shared < home.length && home[shared] === parts[shared]) shared++;
  return [...home.slice(shared).map(() => ".."), ...parts.slice(shared)].join("/");
}
