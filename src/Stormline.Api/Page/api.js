// Calls to the server. The key goes in a header and never in an address, where logs and history would keep it.
import { byId } from "./dom.js";

const keyName = "stormline-key";
let asking = null;

export const hasKey = () => sessionStorage.getItem(keyName) !== null;

export const addressOf = path => `/api/${path}`;

export const studyPath = (id, ...more) => ["studies", ...[id, ...more].map(encodeURIComponent)].join("/");

export const get = async path => (await call("GET", path)).json();

/** Asks for the key until the server takes it. Throws an error with the `status` and `errors` of any other refusal. */
export async function call(method, path, body) {
  for (;;) {
    await asking;
    const key = sessionStorage.getItem(keyName);
    const headers = key === null ? {} : { "x-functions-key": key };
    const response = await fetch(addressOf(path), { method, headers, body }).catch(() => {
      throw new Error(body instanceof FormData
        ? "The upload broke off. If a file has changed since you chose it, choose it again."
        : "The server does not answer.");
    });
    if (response.ok) return response;
    if (response.status !== 401) throw await refusal(response);
    if (key === sessionStorage.getItem(keyName)) asking ??= askForKey(key !== null);
  }
}

export async function download(path, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await call("GET", path)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A link cannot send a header, so the report is fetched here and put in an empty tab that may run no script. */
export async function openReport(path) {
  const tab = window.open(addressOf("page/viewer.html"));
  if (!tab) throw new Error("The browser blocked the report's tab. Allow pop-ups, or download report.html.");
  const loaded = new Promise(resolve => tab.addEventListener("load", resolve));
  try {
    const html = await (await call("GET", path)).text();
    await loaded;
    tab.document.documentElement.replaceWith(new tab.DOMParser().parseFromString(html, "text/html").documentElement);
  } catch (problem) {
    tab.close();
    throw problem;
  }
}

async function refusal(response) {
  const problem = await response.json().catch(() => ({}));
  const error = new Error(problem.detail ?? `The server answered ${response.status}.`);
  return Object.assign(error, { status: response.status, errors: problem.errors });
}

async function askForKey(wasRefused) {
  const dialog = byId("key");
  const form = dialog.querySelector("form");
  byId("key-refused").hidden = !wasRefused;
  form.reset();
  dialog.showModal();
  await new Promise(resolve => dialog.addEventListener("close", resolve, { once: true }));
  if (form.checkValidity()) sessionStorage.setItem(keyName, form.elements.key.value.trim());
  asking = null;
}
