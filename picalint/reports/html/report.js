// This script builds the report's list of records from the data in the page, and filters it.
// Text from records only ever becomes a text node, never markup.
"use strict";

/**
 * @typedef {[texts: number[], line: number, correction: number[], otherEnd: number[]]} FindingData
 * @typedef {[texts: number[], isRecord: number, hasIdn: number, findings: FindingData[]]} RecordData
 * @typedef {ReturnType<typeof readFinding>} Finding
 * @typedef {ReturnType<typeof readRecord>} CheckedRecord
 * @typedef {{ record: CheckedRecord, findings: Finding[] }} Match
 */

const RECORDS_PER_PAGE = 50;
const RECORDS_PER_STEP = 1000;
const MOST_RECORDS_PRINTED = 1000;
const MOST_FINDINGS_AT_FIRST = 20;
const SEVERITIES = ["error", "warning", "info"];
const LIBRARY_KINDS = /** @type {const} */ (["changedBy", "createdBy"]);

/**
 * @type {{ records: RecordData[], texts: string[], labels: Record<string, string>,
 *   rules: [string, string][], fields: [string, string][] }}
 */
const data = JSON.parse(byId("data").textContent ?? "");
const labels = data.labels;
const records = data.records.map(readRecord);
const form = /** @type {HTMLFormElement} */ (byId("filters"));
const numberFormat = new Intl.NumberFormat(document.documentElement.lang);

/** @type {Match[]} */
let matches = [];
let shownCount = 0;

// Reading the data

/** @param {number[]} numbers */
function textsOf(numbers) {
  return numbers.map((number) => data.texts[number]);
}

/** @param {RecordData} item */
function readRecord([texts, isRecord, hasIdn, findings]) {
  const [idn, title, number, changedBy, createdBy, path] = textsOf(texts);
  return { idn, title, number, changedBy, createdBy, path, isRecord, hasIdn, texts, findings: findings.map(readFinding) };
}

/** @param {FindingData} item */
function readFinding([texts, line, correction, otherEnd]) {
  const [severity, code, message, tagAtFault, ...field] = textsOf(texts);
  return { severity, code, message, tagAtFault, field, line, correction, otherEnd, texts, searchText: "" };
}

// Filtering

/**
 * Returns text as it is searched: in lower case and without accents.
 * @param {string} text
 */
function folded(text) {
  return text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
}

/** @type {(string | undefined)[]} */
const foldedTexts = new Array(data.texts.length);

/** @param {number} number */
function foldedText(number) {
  return (foldedTexts[number] ??= folded(data.texts[number]));
}

/**
 * Returns all that a search can find in a finding and its record.
 * @param {CheckedRecord} record
 * @param {Finding} finding
 */
function searchTextOf(record, finding) {
  if (!finding.searchText) {
    const [idn, title, number] = record.texts.map(foldedText);
    const [, code, message, tagAtFault, addedTag, ...field] = finding.texts.map(foldedText);
    finding.searchText = [idn, title, number, code, message, tagAtFault, addedTag, field.join("")].join("\n");
  }
  return finding.searchText;
}

/** Prepares the search in short steps, so that neither opening nor the first letter has to wait. */
function prepareSearch(start = 0) {
  const end = start + RECORDS_PER_STEP;
  for (const record of records.slice(start, end)) {
    for (const finding of record.findings) searchTextOf(record, finding);
  }
  if (end < records.length) setTimeout(() => prepareSearch(end));
}

/**
 * Returns the records that pass the filters, each with its findings of these severities.
 * @param {string[]} severities
 * @returns {Match[]}
 */
function findMatches(severities) {
  const [rule, field, library, file] = ["rule", "field", "library", "file"].map((id) => control(id).value);
  const words = folded(control("search").value).split(/\s+/).filter(Boolean);
  const found = [];
  for (const record of records) {
    if (file && record.path !== file) continue;
    if (library && !LIBRARY_KINDS.some((kind) => library === `${kind}:${record[kind]}`)) continue;
    const findings = record.findings.filter(
      (finding) =>
        severities.includes(finding.severity) &&
        (!rule || finding.code === rule) &&
        (!field || finding.tagAtFault === field) &&
        words.every((word) => searchTextOf(record, finding).includes(word)),
    );
    if (findings.length > 0) found.push({ record, findings });
  }
  return found;
}

function applyFilters() {
  matches = findMatches(SEVERITIES.filter((severity) => control(severity).checked));
  const findingCount = matches.reduce((sum, match) => sum + match.findings.length, 0);
  const recordCount = matches.filter((match) => match.record.isRecord).length;
  byId("status").textContent = `${counted(recordCount, "record")}, ${counted(findingCount, "finding")}`;
  byId("copied").textContent = "";
  byId("idns").hidden = true;
  control("copy").disabled = recordCount === 0;
  for (const row of chartRows()) {
    row.setAttribute("aria-pressed", String(control(row.dataset.control ?? "").value === row.dataset.value));
  }
  explainEmptyList();
  showFirst(RECORDS_PER_PAGE);
  // The filters stay in view while the list scrolls, and a new list is read from its start.
  if (byId("work").getBoundingClientRect().top < 0) byId("work").scrollIntoView();
}

function explainEmptyList() {
  byId("empty").hidden = matches.length > 0;
  if (matches.length > 0) return;
  const hidesInfos = !control("info").checked && findMatches(["info"]).length > 0;
  const reason = records.length === 0 ? labels.noFindings : labels.noMatch;
  byId("empty-text").textContent = hidesInfos ? labels.onlyInfos : reason;
  byId("show-infos").hidden = !hidesInfos;
}

// Showing records

/** @param {number} count */
function showFirst(count, isForPrint = false) {
  byId("records").replaceChildren();
  shownCount = 0;
  showMore(count, isForPrint);
}

/** @param {number} count */
function showMore(count, isForPrint = false) {
  const cards = matches.slice(shownCount, shownCount + count).map((match) => recordCard(match, isForPrint));
  byId("records").append(...cards);
  shownCount += cards.length;
  byId("more").hidden = shownCount === matches.length;
  byId("more").textContent = moreLabel(matches.length - shownCount);
  return cards;
}

/**
 * @param {Match} match
 * @param {boolean} isForPrint
 */
function recordCard({ record, findings }, isForPrint) {
  const heading = element("h3", record.title ? "" : "untitled", record.title || (record.isRecord ? labels.noTitle : labels.noRecord));
  heading.dir = "auto";
  const facts = element(
    "p",
    "facts",
    fact("IDN", record.idn),
    fact("ZDB", record.number),
    ...LIBRARY_KINDS.map((kind) => fact(labels[kind], record[kind])),
  );
  const first = isForPrint ? findings : findings.slice(0, MOST_FINDINGS_AT_FIRST);
  const list = element("ul", "", ...first.map((finding) => findingItem(record, finding)));
  const card = element("article", "record", element("div", "head", heading, facts), list);
  card.tabIndex = -1;
  if (first.length < findings.length) {
    const button = element("button", "rest", moreLabel(findings.length - first.length));
    button.addEventListener("click", () => {
      for (const finding of findings.slice(first.length)) list.append(findingItem(record, finding));
      list.children[first.length].querySelector("button")?.focus();
      button.remove();
    });
    card.append(button);
  }
  return card;
}

/**
 * @param {string} label
 * @param {string} value
 */
function fact(label, value) {
  return value && element("span", "", `${label} `, element("b", "", value));
}

/**
 * @param {CheckedRecord} record
 * @param {Finding} finding
 */
function findingItem(record, finding) {
  const rule = element("button", "rule", finding.code);
  rule.title = filled(labels.explain, { code: finding.code });
  rule.setAttribute("aria-label", rule.title);
  rule.setAttribute("aria-expanded", "false");
  const file = byId("file").parentElement?.hidden ? "" : `${record.path}, `;
  const summary = element(
    "div",
    "summary",
    element("span", "level", labels[finding.severity]),
    rule,
    element("span", "message", ...prose(finding.message)),
    element("span", "place", `${file}${labels.line} ${finding.line}`),
  );
  const item = element("li", `finding ${finding.severity}`, summary, fieldTable(finding));
  rule.addEventListener("click", () => toggleExplanation(item, rule, finding.code));
  return item;
}

/**
 * Returns the field as found, the other end of its link, and the correction.
 * @param {Finding} finding
 */
function fieldTable(finding) {
  const table = element("dl", "fields");
  /** @type {(label: string, ...content: (Node | string)[]) => void} */
  const addRow = (label, ...content) => table.append(element("dt", "", label), element("dd", "", ...content));
  if (finding.field.some(Boolean)) {
    addRow(labels.found, ...markedField(finding.field, "mark"));
  } else if (finding.tagAtFault) {
    addRow(labels.missing, element("b", "tag", finding.tagAtFault));
  }
  if (finding.otherEnd.length > 0) {
    const [place, ...field] = textsOf(finding.otherEnd);
    addRow(labels.otherEnd, ...markedField(field, "u"), element("span", "remark", fact(labels.inRecord, place)));
  }
  if (finding.correction.length > 0) {
    const [safety, advice, ...field] = textsOf(finding.correction);
    const label = safety === "safe" ? labels.corrected : labels.proposed;
    const remark = element("span", "remark", ...prose(advice), ` (${labels[safety]})`);
    addRow(label, ...(field.some(Boolean) ? markedField(field, "ins") : []), remark);
  }
  return table;
}

/**
 * Returns a field with its marked stretch, after its PICA3 tag if the field is in PICA+.
 * @param {string[]} field
 * @param {"mark" | "ins" | "u"} markName
 */
function markedField([addedTag, before, marked, after], markName) {
  const field = element("code", "field", before, element(markName, "", marked), after);
  return addedTag ? [element("b", "tag", addedTag), field] : [field];
}

/**
 * @param {HTMLElement} item
 * @param {HTMLElement} button
 * @param {string} code
 */
function toggleExplanation(item, button, code) {
  const shown = item.querySelector(".explanation");
  button.setAttribute("aria-expanded", String(!shown));
  if (shown) {
    shown.remove();
    return;
  }
  for (const explanation of explanations().filter((it) => it.dataset.rule === code)) {
    const copy = /** @type {HTMLElement} */ (explanation.cloneNode(true));
    copy.hidden = false;
    item.append(copy);
  }
}

// Copying and printing

async function copyIdns() {
  const shown = matches.map((match) => match.record).filter((record) => record.isRecord);
  const idns = new Set(shown.filter((record) => record.hasIdn).map((record) => record.idn));
  const lacking = shown.filter((record) => !record.hasIdn).length;
  const text = [...idns].map((idn) => `${idn}\n`).join("");
  let result = idns.size === 1 ? labels.copiedOne : filled(labels.copied, { count: numberFormat.format(idns.size) });
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const box = control("idns");
    box.hidden = false;
    box.value = text;
    box.focus();
    box.select();
    result = labels.copyByHand;
  }
  const leftOut = lacking > 0 ? filled(labels.withoutIdn, { records: counted(lacking, "record") }) : "";
  byId("copied").textContent = `${result} ${leftOut}`.trim();
}

/** Paper gets all matching records up to a limit, what they were filtered by, and their rules. */
function preparePrint() {
  const countBefore = shownCount;
  showFirst(MOST_RECORDS_PRINTED, true);
  const chosen = ["rule", "field", "library", "file"].map((id) => {
    const option = /** @type {HTMLSelectElement} */ (byId(id)).selectedOptions[0];
    const group = option.closest("optgroup");
    return option.value && (group ? `${group.label} ${option.text}` : option.text);
  });
  const severities = SEVERITIES.filter((severity) => control(severity).checked).map((severity) => labels[severity]);
  const filters = [severities.join(", "), ...chosen, control("search").value].filter(Boolean);
  byId("print-filter").textContent = `${byId("status").textContent}. ${labels.filter}: ${filters.join("; ")}`;
  const rest = matches.length - shownCount;
  byId("print-rest").textContent = rest > 0 ? filled(labels.notPrinted, { records: counted(rest, "record") }) : "";
  const codes = new Set(matches.slice(0, shownCount).flatMap((match) => match.findings.map((finding) => finding.code)));
  for (const explanation of explanations()) explanation.hidden = !codes.has(explanation.dataset.rule ?? "");
  byId("explanations").hidden = codes.size === 0;
  addEventListener("afterprint", () => showFirst(countBefore), { once: true });
}

// Small helpers

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
function control(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

function chartRows() {
  return /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".chart .row")]);
}

function explanations() {
  return /** @type {HTMLElement[]} */ ([...byId("explanations").querySelectorAll(".explanation")]);
}

/**
 * @param {string} name
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(name, className, ...children) {
  const made = document.createElement(name);
  if (className) made.className = className;
  made.append(...children.filter(Boolean));
  return made;
}

/**
 * Returns text in which what stands between backticks is set as code.
 * @param {string} text
 */
function prose(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}

/**
 * @param {string} label
 * @param {Record<string, string>} values
 */
function filled(label, values) {
  return label.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

/**
 * @param {number} count
 * @param {"record" | "finding"} noun
 */
function counted(count, noun) {
  return count === 1 ? labels[noun] : filled(labels[`${noun}s`], { count: numberFormat.format(count) });
}

/** @param {number} count */
function moreLabel(count) {
  return filled(labels.more, { count: numberFormat.format(count) });
}

// Starting

/** Fills the lists to choose from, and hides those that offer no choice. */
function fillChoices() {
  /** @param {"path" | "changedBy" | "createdBy"} key */
  const valuesOf = (key) => [...new Set(records.map((record) => record[key]))].filter(Boolean).sort();
  for (const [code, summary] of data.rules) byId("rule").append(new Option(`${code} ${summary.replaceAll("`", "")}`, code));
  for (const [tag, name] of data.fields) byId("field").append(new Option(`${tag} ${name}`, tag));
  for (const path of valuesOf("path")) byId("file").append(new Option(path, path));
  for (const kind of LIBRARY_KINDS) {
    const group = document.createElement("optgroup");
    group.label = labels[kind];
    for (const library of valuesOf(kind)) group.append(new Option(library, `${kind}:${library}`));
    if (group.hasChildNodes()) byId("library").append(group);
  }
  byId("library").parentElement?.toggleAttribute("hidden", byId("library").children.length === 1);
  byId("file").parentElement?.toggleAttribute("hidden", valuesOf("path").length < 2);
}

/**
 * A bar of a chart filters the list by its rule, field or library. A second click undoes that.
 * @param {HTMLElement} row
 */
function chooseRow(row) {
  const choice = control(row.dataset.control ?? "");
  const isChosen = choice.value === row.dataset.value;
  choice.value = isChosen ? "" : (row.dataset.value ?? "");
  if (!isChosen && row.dataset.severity === "info") control("info").checked = true;
  applyFilters();
  form.scrollIntoView({ block: "nearest" });
}

function start() {
  fillChoices();
  form.hidden = records.length === 0;
  form.addEventListener("input", applyFilters);
  form.addEventListener("submit", (event) => event.preventDefault());
  // The browser resets the controls only after this event.
  form.addEventListener("reset", () => setTimeout(applyFilters));
  for (const row of chartRows()) row.addEventListener("click", () => chooseRow(row));
  byId("copy").addEventListener("click", copyIdns);
  byId("more").addEventListener("click", () => showMore(RECORDS_PER_PAGE)[0].focus());
  byId("show-infos").addEventListener("click", () => {
    control("info").click();
    control("info").focus();
  });
  addEventListener("beforeprint", preparePrint);
  byId("work").hidden = false;
  applyFilters();
  setTimeout(prepareSearch);
}

start();
