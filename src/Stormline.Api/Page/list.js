// The table of studies, with its filter and its pages.
import { get } from "./api.js";
import { byId, element, setText } from "./dom.js";
import { activity, number, percent, time } from "./words.js";

const pageSize = 25;
const filter = byId("filter");
const table = byId("list");

// The `after` of each page up to the one that is shown, and of the one that follows it.
let pages = [""];
let next = null;
let rows = new Map();

export function whenFiltered(refresh) {
  const turnTo = chosen => {
    pages = chosen;
    refresh();
  };
  filter.elements.kind.append(...[...byId("starter").elements.kind.options].map(kind => new Option(kind.value)));
  filter.onchange = () => turnTo([""]);
  byId("older").onclick = () => turnTo([...pages, next]);
  byId("newer").onclick = () => turnTo(pages.length > 1 ? pages.slice(0, -1) : pages);
}

export async function refreshList(selectedId) {
  const query = new URLSearchParams([...new FormData(filter), ["limit", pageSize], ["after", pages.at(-1)]]);
  const page = await get(`studies?${query}`);
  next = page.next;
  table.hidden = page.studies.length === 0;
  byId("none").hidden = !table.hidden;
  byId("older").hidden = next === null;
  byId("newer").hidden = pages.length === 1;

  // Rows stay where they are, so that a refresh does not take the keyboard's focus away.
  const before = rows;
  rows = new Map(page.studies.map(study => [study.id, before.get(study.id) ?? newRow(study.id)]));
  before.forEach((row, id) => rows.has(id) || row.remove());
  page.studies.forEach((study, place) => {
    const [row, there] = [rows.get(study.id), table.tBodies[0].rows[place] ?? null];
    if (row !== there) table.tBodies[0].insertBefore(row, there);
    row.ariaCurrent = study.id === selectedId;
    fill(row, study);
  });
  return page.studies;
}

function newRow(id) {
  const noted = first => element("td", {}, first, element("span", { class: "note" }));
  return element(
    "tr",
    {},
    noted(element("a", { href: `#${encodeURIComponent(id)}` })),
    element("td", { class: "wide" }),
    noted(element("span", {})),
    ...["number wide", "number", "number wide"].map(style => element("td", { class: style })));
}

function fill(row, study) {
  const [name, kind, status, objective, gap, submitted] = row.cells;
  setText(name.firstChild, study.name || study.id);
  setText(name.lastChild, study.name ? study.id : "");
  setText(kind, study.kind);
  setText(status.firstChild, study.status);
  status.firstChild.className = study.status;
  setText(status.lastChild, activity(study));
  setText(objective, number(study.objective));
  setText(gap, percent(study.gap));
  setText(submitted, time(study.created));
}
