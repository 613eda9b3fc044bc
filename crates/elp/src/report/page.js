// @ts-check
"use strict";

/** @typedef {[number, string]} Statement a module's position, and the text */
/** @typedef {[string, Statement[], Statement[]?]} Row a status, before, and after if that differs */
/** @typedef {{title: string, rows: Row[]}} Group */

/** How many groups, rows or statements appear at a time. */
const PAGE = 100;
/** Groups start open while at most this many rows match. */
const FEW = 60;

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {{compares: boolean, modules: string[], groups: Group[]}} */
const data = JSON.parse(byId("data").textContent ?? "");

/**
 * @param {string} tag
 * @param {...(Node | string)} children strings become text, never markup
 * @returns {HTMLElement}
 */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * Fills `parent` with the first items, and puts a button for more into `holder`.
 * @template T
 * @param {HTMLElement} parent
 * @param {HTMLElement} holder
 * @param {T[]} items
 * @param {(item: T) => Node} draw
 * @returns {void}
 */
function paged(parent, holder, items, draw) {
  const button = element("button");
  let shown = 0;
  const more = () => {
    parent.append(...items.slice(shown, shown + PAGE).map(draw));
    shown += PAGE;
    button.textContent = `Show more (${items.length - shown} left)`;
    if (shown < items.length) holder.append(button);
    else button.remove();
  };
  button.addEventListener("click", more);
  more();
}

/**
 * @param {string} text
 * @param {number} open the position after a predicate's name
 * @returns {number}
 */
function arity(text, open) {
  if (text[open] !== "(") return 0;
  let [depth, count] = [0, 1];
  for (const [token] of text.slice(open).matchAll(/"(?:\\.|[^"\\])*"|[(),]/g)) {
    if (token === "(") depth += 1;
    else if (token === ")" && --depth === 0) break;
    else if (token === "," && depth === 1) count += 1;
  }
  return count;
}

/**
 * A test for the statements that mention an atom, a predicate `p/2` or a term, as whole words.
 * @param {string} query
 * @returns {(statement: Statement) => boolean}
 */
function matcher(query) {
  const spelled = query.replace(/("(?:\\.|[^"\\])*")|\s+/g, "$1");
  const [, name = spelled, wanted] = /^(-?[\w']+)\/(\d+)$/.exec(spelled) ?? [];
  const escaped = name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const [before, after] = [/^[\w-]/.test(name) ? "(?<![\\w'-])" : "", /\w$/.test(name) ? "(?![\\w'])" : ""];
  const pattern = new RegExp(before + escaped + after, "g");
  return ([, text]) =>
    text.includes(name) &&
    [...text.matchAll(pattern)].some((found) => !wanted || arity(text, found.index + name.length) === Number(wanted));
}

/**
 * @param {Statement[]} statements
 * @returns {HTMLElement}
 */
function cell(statements) {
  const made = element("td");
  paged(made, made, statements, ([module, text]) =>
    element("div", element("code", text), " ", element("small", data.modules[module])),
  );
  return made;
}

/**
 * @param {Group} group
 * @param {boolean} isOpen
 * @returns {HTMLElement}
 */
function section({ title, rows }, isOpen) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const [status, before, after] of rows) {
    const word = data.compares ? status : "in all";
    counts.set(word, (counts.get(word) ?? 0) + (before.length || (after?.length ?? 0)));
  }
  const tally = [...counts].map(([word, count]) => `${count} ${word}`).join(", ");
  const details = /** @type {HTMLDetailsElement} */ (
    element("details", element("summary", element("code", title), element("span", tally)))
  );
  const fill = () => {
    if (!details.open || details.children.length > 1) return;
    const headings = data.compares ? ["", "Before", "After"] : [];
    const table = element("table", element("tr", ...headings.map((heading) => element("th", heading))));
    details.append(table);
    paged(table, details, rows, ([status, before, after]) => {
      const cells = data.compares ? [element("td", status), cell(before), cell(after ?? before)] : [cell(before)];
      return Object.assign(element("tr", ...cells), { className: status });
    });
  };
  details.addEventListener("toggle", fill);
  details.open = isOpen;
  fill();
  return details;
}

/** @returns {void} */
function render() {
  const query = byId("filter").value.trim();
  const mentions = matcher(query);
  const showsAll = !data.compares || byId("unchanged").checked;
  /** @param {Row} row */
  const isShown = ([status, before, after = []]) =>
    (showsAll || status !== "unchanged") && (!query || before.some(mentions) || after.some(mentions));
  const groups = data.groups
    .map(({ title, rows }) => ({ title, rows: rows.filter(isShown) }))
    .filter((group) => group.rows.length > 0);
  const total = groups.reduce((sum, group) => sum + group.rows.length, 0);
  byId("count").textContent = `rows: ${total}, groups: ${groups.length}`;
  byId("groups").replaceChildren();
  paged(byId("groups"), byId("groups"), groups, (group) => section(group, total <= FEW));
}

// A link such as report.html#filter=ada opens the page filtered.
byId("filter").value = new URLSearchParams(location.hash.slice(1)).get("filter") ?? "";
byId("unchanged-label").hidden = !data.compares;
byId("filter").addEventListener("input", render);
byId("unchanged").addEventListener("change", render);
render();
