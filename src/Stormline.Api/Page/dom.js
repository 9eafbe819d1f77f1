// Strings only ever become text nodes here, so a user's text cannot turn into markup.

export const byId = id => document.getElementById(id);

export const element = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

export const shape = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Leaves a text that has not changed alone, so that the reader's selection outlasts a refresh. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Shows a problem with the place of each fault, or hides the box when there is none. */
export function showProblem(box, problem) {
  const faults = (problem?.errors ?? [])
    .map(fault => element("li", {}, element("code", {}, fault.place), " ", fault.message));
  box.replaceChildren(
    ...faults.length > 0 ? ["The request was refused:", element("ul", {}, ...faults)] : [problem?.message ?? ""]);
  box.hidden = !problem;
}

/** An event handler that ignores a second click while it works, and shows in the box what goes wrong. */
export const attempt = (box, action) => async event => {
  event.preventDefault();
  const control = event.currentTarget;
  if (control.ariaBusy === "true") return;
  control.ariaBusy = "true";
  showProblem(box, null);
  try {
    await action();
  } catch (problem) {
    showProblem(box, problem);
  } finally {
    control.ariaBusy = "false";
  }
};

function filled(node, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}
