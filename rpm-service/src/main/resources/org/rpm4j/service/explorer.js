// The page's URL is its only state. The form, the downloads and the answer are all set from it.
"use strict";
const $ = (id) => document.getElementById(id);
const form = $("form");
const boxes = () => [...form.querySelectorAll("[name=repo]")];
const FIRST_ENTRIES = 12;
const MORE_ENTRIES = 200;
const NO_SERVICE = "The service does not answer.";

/** Counts what has been shown, so that a late reply to an earlier request is dropped. */
let view = 0;
let shownQuery;

function make(tag, properties, ...content) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...content);
  return element;
}

async function getData(path) {
  const reply = await fetch(path).then((response) => response.json()).catch(() => ({ msg: NO_SERVICE }));
  if (!reply.data) throw new Error(reply.msg);
  return reply.data;
}

/** With the default repositories chosen none is named, so that the catalog's own priorities apply. */
function parameters() {
  const chosen = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== ""));
  if (boxes().every((box) => box.checked === box.defaultChecked)) chosen.delete("repo");
  if (!boxes().some((box) => box.checked)) chosen.set("repo", "");
  return chosen;
}

function showOptions() {
  for (const label of form.querySelectorAll("[data-for]")) {
    label.hidden = label.firstElementChild.disabled = !label.dataset.for.includes($("question").value);
  }
}

function fillForm(query) {
  form.reset();
  for (const field of form.elements) {
    if (!query.has(field.name)) continue;
    if (field.type === "checkbox") field.checked = query.getAll(field.name).includes(field.value);
    else field.value = query.get(field.name);
  }
  showOptions();
}

function note(text) {
  $("note").textContent = text;
  $("note").hidden = !text;
}

function failureIn(page) {
  if (!page) return NO_SERVICE;
  const text = (page.querySelector("pre") ?? page.body).textContent;
  return page.contentType === "application/json" ? JSON.parse(text).msg : text;
}

/** Each answer gets a new frame, because changing a frame's address would add an entry of its own to the history. */
function showAnswer(query) {
  note("Working\u2026");
  const frame = make("iframe", { id: "answer", title: "Answer", hidden: true, src: "api/answer?" + query });
  frame.onload = () => {
    const page = frame.contentDocument;
    if (page?.contentType !== "text/html") return note(failureIn(page));
    note("");
    frame.hidden = $("downloads").hidden = false;
    frame.contentWindow.dispatchEvent(new Event("resize"));
  };
  document.body.append(frame);
  $("downloads").replaceChildren("Download:", ...["json", "tree", "dot", "make", "names", "html"].map((format) => (
    make("a", { href: `api/answer?${query}&format=${format}&download=1` }, format))));
}

function section(title, items, entry) {
  let shown = 0;
  const more = make("button", { type: "button" });
  const showMore = (size) => {
    more.before(...items.slice(shown, shown += size).map(entry));
    more.textContent = `Show more (${items.length - shown} left)`;
    more.hidden = shown >= items.length;
  };
  more.onclick = () => showMore(MORE_ENTRIES);
  const box = make("section", {}, make("h2", {}, title), items.length ? "" : "None.", more);
  showMore(FIRST_ENTRIES);
  return box;
}

function showOverview(data) {
  const number = (value) => value.toLocaleString("en");
  const entry = (name, query, detail) => make("a", { href: "?" + new URLSearchParams(query) }, name, make("small", {}, detail));
  const isShared = (item) => data.broken.some((other) => other !== item && other.name === item.name);
  $("overview").replaceChildren(
    section("Repositories", data.repositories, (item) => entry(item.name, { repo: item.name },
      `${number(item.binaries)} binary and ${number(item.sources)} source packages${item.enabled ? "" : ", disabled"}`)),
    section(`Broken (${number(data.brokenCount)})`, data.broken, (item) => entry(isShared(item) ? item.nevra : item.name, { name: item.nevra, question: item.source ? "builddep" : "installdep" }, item.reason)),
    section(`Install loops, largest first (${number(data.loopCount)})`, data.loops, (item) => entry(item.name, { name: item.nevra }, `in a loop of ${number(item.size)}`)),
    section("Most needed", data.needed, (item) => entry(item.name, { name: item.name, question: "bedepend", binary: 1, depth: 1 }, `needed directly by ${number(item.dependents)}`)));
  $("overview").hidden = false;
  note("Type a package's name and choose a question. The lists below cover the enabled repositories.");
}

function showLocation() {
  const current = ++view;
  const query = new URLSearchParams(shownQuery = location.search);
  query.delete("format");
  query.delete("download");
  fillForm(query);
  $("answer")?.remove();
  $("overview").hidden = $("downloads").hidden = true;
  if (query.get("repo") === "") return note("Choose at least one repository.");
  if (query.get("name")) return showAnswer(query);
  note("Checking the repositories\u2026");
  getData("api/overview").then((data) => current === view && showOverview(data), (error) => current === view && note(error.message));
}

function ask() {
  const search = "?" + parameters();
  if (search !== location.search) history.pushState(null, "", search);
  showLocation();
}

form.onsubmit = (event) => {
  event.preventDefault();
  ask();
};

form.onchange = (event) => {
  showOptions();
  if (event.target !== $("name")) ask();
};

$("name").oninput = async () => {
  const query = parameters();
  const typed = $("name").value;
  query.set("q", typed);
  const names = typed ? await getData("api/search?" + query).catch(() => []) : [];
  if (typed === $("name").value) $("names").replaceChildren(...names.map((name) => new Option(name, name)));
};

getData("repodatas").then((repositories) => {
  for (const { database_name: name, status } of repositories) {
    $("repositories").append(make("label", {}, make("input", { type: "checkbox", name: "repo", value: name, defaultChecked: status === "enable" }), " " + name));
  }
  addEventListener("popstate", () => location.search === shownQuery || showLocation());
  showLocation();
}, (error) => note(error.message));
