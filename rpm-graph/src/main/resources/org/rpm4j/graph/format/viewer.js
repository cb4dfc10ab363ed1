// Text from the graph only ever enters the page through textContent and setAttribute.
"use strict";
const $ = (id) => document.getElementById(id);
const BATCH = 100;

// The graph

const data = JSON.parse($("data").textContent);
const text = (index) => data.strings[index];
const nodes = data.nodes.map(([name, kind, parent, loop, details, problems]) => (
  { name: text(name), kind: text(kind), parent, loop, details, problems: problems.map(text), needs: [], neededBy: [] }));
const byName = new Map(nodes.map((node) => [node.name, node]));
const loopSizes = data.cycles.map(() => 0);
for (const node of nodes) {
  node.parent = nodes[node.parent];
  if (node.loop >= 0) loopSizes[node.loop]++;
}
const edgeKinds = new Map();
for (let i = 0; i < data.edges.length; i += 4) {
  const edge = { from: nodes[data.edges[i]], to: nodes[data.edges[i + 1]], label: text(data.edges[i + 2]), kind: text(data.edges[i + 3]) };
  edge.from.needs.push(edge);
  edge.to.neededBy.push(edge);
  edgeKinds.set(edge.kind, (edgeKinds.get(edge.kind) ?? 0) + 1);
}
const usualKind = [...edgeKinds].sort((a, b) => b[1] - a[1])[0]?.[0];
const compare = (a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0);
const inLoop = (edge) => edge.from.loop >= 0 && edge.from.loop === edge.to.loop;
const hasSources = nodes.some((node) => node.kind === "source");
const isAboutPackages = hasSources || edgeKinds.has("install");

/** Gives each member of a loop of binary packages alone that loop's list. A loop with a source package in it may hold many. */
function findInstallLoops() {
  const counts = (edge) => inLoop(edge) && edge.from.kind !== "source" && edge.to.kind !== "source";
  const finished = [];
  const seen = new Set();
  for (const start of nodes.filter((node) => node.loop >= 0)) {
    const stack = seen.has(start) ? [] : [[start, 0]];
    seen.add(start);
    while (stack.length) {
      const top = stack.at(-1);
      const edge = top[0].needs[top[1]++];
      if (!edge) finished.push(stack.pop()[0]);
      else if (counts(edge) && !seen.has(edge.to) && seen.add(edge.to)) stack.push([edge.to, 0]);
    }
  }
  for (const start of finished.reverse().filter((node) => node.kind !== "source")) {
    if (!seen.delete(start)) continue;
    const members = [start];
    for (const node of members) for (const edge of node.neededBy) if (counts(edge) && seen.delete(edge.from)) members.push(edge.from);
    if (members.length > 1 || start.needs.some((edge) => edge.to === start)) for (const node of members) node.installLoop = members;
  }
}

findInstallLoops();
const buildLoops = new Set(nodes.filter((node) => node.kind === "source").map((node) => node.loop));
const inInstallLoop = (edge) => edge.from.installLoop !== undefined && edge.from.installLoop === edge.to.installLoop;
const loopWord = (build) => (!isAboutPackages ? "loop" : build ? "build loop" : "install loop");
// Nearly every edge of a large build loop is in it, so a mark there would say nothing.
const markOf = (edge) => (inInstallLoop(edge) ? loopWord(false) : inLoop(edge) && loopSizes[edge.from.loop] <= 20 ? loopWord(true) : "");
const childrenOf = (node) => (data.reverse ? node.neededBy.map((edge) => edge.from) : node.needs.map((edge) => edge.to)).sort(compare);
const edgeText = (edge) => [edge.kind === usualKind ? "" : edge.kind, edge.label].filter(Boolean).join(": ");
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

function pathTo(node) {
  const path = [node];
  for (; node.parent !== node; node = node.parent) path.push(node.parent);
  return path.reverse();
}

// Pieces of the page

function make(tag, className, ...content) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...content);
  return element;
}

/** Returns a name with its version and release, if it has them, in a quieter colour. */
function nameOf(node) {
  const cut = node.name.search(/-\d[^-]*-[^-]+$/);
  return cut > 0 ? [node.name.slice(0, cut), make("i", "", node.name.slice(cut))] : [node.name];
}

function link(node, className, ...content) {
  const anchor = make("a", className, ...(content.length ? content : nameOf(node)));
  anchor.setAttribute("href", "#" + encodeURIComponent(node.name.toWellFormed()));
  return anchor;
}

const badge = (word, className = "") => make("span", "badge " + className, word);

/** Appends items a batch at a time, so that a long list costs nothing until it is read. */
function fill(box, items, render, first = BATCH) {
  let shown = 0;
  const more = make("button", "more");
  const showMore = (size) => {
    const batch = items.slice(shown, shown += size).map(render);
    more.before(...batch);
    more.textContent = `Show more (${(items.length - shown).toLocaleString("en")} left)`;
    more.hidden = shown >= items.length;
    return batch;
  };
  more.onclick = () => {
    showMore(BATCH)[0].focus();
    drawWires();
  };
  box.append(more);
  showMore(first);
}

// The tree

const rowData = new WeakMap();

function addRows(box, members, parentRow) {
  const rows = new Map();
  const depth = parentRow ? rowData.get(parentRow).depth + 1 : 0;
  const newRow = (node) => {
    const row = make("div", "row", make("span", "twist"), ...nameOf(node));
    let above = parentRow;
    while (above && rowData.get(above).node !== node) above = rowData.get(above).parentRow;
    if (above) row.append(badge("loop", "loop"));
    if (node.problems.length) row.append(badge("problem", "problem"));
    if (!above && (data.reverse ? node.neededBy : node.needs).length) row.setAttribute("aria-expanded", "false");
    row.setAttribute("role", "treeitem");
    row.setAttribute("aria-level", depth + 1);
    row.style.setProperty("--depth", Math.min(depth, 40));
    row.tabIndex = -1;
    rowData.set(row, { node, depth, parentRow });
    rows.set(node, row);
    return row;
  };
  fill(box, members, (node) => {
    const early = rows.get(node);
    if (early) for (const element of [early, rowData.get(early).group]) element?.remove();
    const row = newRow(node);
    if (early && early === selectedRow) selectRow(row);
    return row;
  });
  // A row beyond the batches that are shown goes on top, until its own batch is shown.
  return (node) => {
    if (!rows.has(node)) box.prepend(newRow(node));
    return rows.get(node);
  };
}

function setOpen(row, open) {
  if (!row.hasAttribute("aria-expanded")) return;
  const state = rowData.get(row);
  if (open && !state.group) {
    state.group = make("div");
    state.group.setAttribute("role", "group");
    row.after(state.group);
    state.rowOf = addRows(state.group, childrenOf(state.node), row);
  }
  if (state.group) state.group.hidden = !open;
  row.setAttribute("aria-expanded", open);
}

let selectedRow;

function selectRow(row) {
  selectedRow?.removeAttribute("aria-selected");
  selectedRow?.setAttribute("tabindex", -1);
  selectedRow = row;
  row.setAttribute("aria-selected", "true");
  row.tabIndex = 0;
  const tree = $("tree");
  const offset = row.getBoundingClientRect().top - tree.getBoundingClientRect().top;
  if (offset < 0 || offset > tree.clientHeight - 30) tree.scrollTop += offset - tree.clientHeight / 2;
}

function reveal(node) {
  if (selectedRow && rowData.get(selectedRow).node === node) return;
  let row;
  for (const step of pathTo(node).slice(0, 200)) {
    if (row) setOpen(row, true);
    row = (row ? rowData.get(row).rowOf : rootRow)(step);
  }
  selectRow(row);
}

function chooseRow(row) {
  selectRow(row);
  location.hash = link(rowData.get(row).node).getAttribute("href");
}

$("tree").onclick = (event) => {
  const row = event.target.closest(".row");
  if (!row) return;
  const twist = event.target.className === "twist";
  setOpen(row, !twist || row.getAttribute("aria-expanded") === "false");
  if (!twist) chooseRow(row);
};

$("tree").onkeydown = (event) => {
  const row = event.target.closest(".row");
  if (!row) return;
  const open = row.getAttribute("aria-expanded") === "true";
  if (event.key === "ArrowRight" && open) step($("tree"), 1);
  else if (event.key === "ArrowRight") setOpen(row, true);
  else if (event.key === "ArrowLeft" && open) setOpen(row, false);
  else if (event.key === "ArrowLeft") rowData.get(row).parentRow?.focus();
  else if (event.key === "Enter" || event.key === " ") chooseRow(row);
  else return;
  event.preventDefault();
};

// The chosen package

function showColumn(id, title, edges, end) {
  $(id + "-title").textContent = `${title} (${edges.length.toLocaleString("en")})`;
  $(id).replaceChildren(...(edges.length ? [] : [make("p", "quiet", "nothing here")]));
  $(id).scrollTop = 0;
  fill($(id), [...edges].sort((a, b) => compare(a[end], b[end])), (edge) => {
    const node = edge[end];
    const card = link(node, "card", make("span", "", ...nameOf(node)), make("small", "", edgeText(edge)));
    if (markOf(edge)) card.lastChild.setAttribute("data-mark", markOf(edge));
    card.classList.toggle("loop", markOf(edge) !== "");
    card.classList.toggle("problem", node.problems.length > 0);
    card.classList.toggle("other", edge.kind !== usualKind);
    card.title = [node.name, edge.label].filter(Boolean).join("\n");
    return card;
  });
}

function drawWires() {
  const origin = $("wires").getBoundingClientRect();
  const middle = $("chosen").getBoundingClientRect();
  const centre = (box) => (box.top + box.bottom) / 2 - origin.top;
  const wires = [];
  for (const id of ["dependents", "dependencies"]) {
    const view = $(id).getBoundingClientRect();
    for (const card of $(id).querySelectorAll(".card")) {
      const box = card.getBoundingClientRect();
      if (centre(box) < view.top - origin.top) continue;
      if (centre(box) > view.bottom - origin.top) break;
      const [from, to] = id === "dependents" ? [box, middle] : [middle, box];
      const [x1, y1, x2, y2] = [from.right - origin.left, centre(from), to.left - origin.left, centre(to)];
      const bend = (x1 + x2 - 6) / 2;
      const wire = document.createElementNS($("wires").namespaceURI, "path");
      wire.setAttribute("d", `M${x1},${y1} C${bend},${y1} ${bend},${y2} ${x2 - 6},${y2} h6 m-5,-4 l5,4 l-5,4`);
      wire.setAttribute("class", card.className.replace("card", ""));
      wires.push(wire);
    }
  }
  $("wires").replaceChildren(...wires);
}

/** Lists nodes with the edge that leads to each. */
function chain(path, backwards) {
  const list = make("ol");
  fill(list, path.map((node, i) => [node, path[i - 1]]), ([node, before]) => {
    const edge = before && (backwards ? node : before).needs.find((candidate) => candidate.to === (backwards ? before : node));
    return make("li", "", link(node), make("small", "", edge && edgeText(edge) ? (backwards ? "needs " : "for ") + edgeText(edge) : ""));
  });
  return list;
}

function show(node) {
  const picking = document.querySelector("main").contains(document.activeElement);
  document.title = `${node.name} - ${text(data.title)}`;
  $("chosen").replaceChildren(make("span", "", ...nameOf(node)));
  if (node.kind) $("chosen").append(badge(node.kind));
  showColumn("dependents", "Needed by", node.neededBy, "from");
  showColumn("dependencies", "Needs", node.needs, "to");
  $("details").replaceChildren(make("dt", "", "name"), make("dd", "", node.name), ...node.details.map((index, i) => (i % 2 ? make("dd", "", detail(text(node.details[i - 1]), text(index))) : make("dt", "", text(index)))));
  $("trouble").replaceChildren(...(node.problems.length ? [make("h2", "bad", "Problems")] : []), ...node.problems.map((problem) => make("p", "bad", problem)));
  $("why").replaceChildren(node.parent === node ? make("p", "quiet", "It is where this graph starts.") : chain(pathTo(node), data.reverse));
  $("loop").replaceChildren();
  if (node.installLoop) showLoop(node, false, node.installLoop.length, inInstallLoop);
  if (node.loop >= 0 && buildLoops.has(node.loop)) showLoop(node, true, loopSizes[node.loop], inLoop);
  showMap(node);
  reveal(node);
  drawWires();
  if (picking) $("chosen").focus({ preventScroll: true });
}

function detail(name, value) {
  if (name !== "download" || !/^https?:\/\//.test(value)) return value;
  return Object.assign(make("a", "", value), { href: value, rel: "noreferrer" });
}

function showLoop(node, build, size, within) {
  const word = loopWord(build);
  $("loop").append(make("h2", "", `In ${word.startsWith("i") ? "an" : "a"} ${word} of ${count(size, "package")}`));
  if (!build || !node.installLoop) $("loop").append(make("p", "quiet", "The shortest cycle through it:"), chain(cycleThrough(node, within), false));
}

function cycleThrough(start, within) {
  const from = new Map();
  const queue = [start];
  for (const node of queue) {
    if (from.has(start)) break;
    for (const edge of node.needs.filter((candidate) => within(candidate) && !from.has(candidate.to))) {
      from.set(edge.to, node);
      queue.push(edge.to);
    }
  }
  const cycle = [start];
  do cycle.push(from.get(cycle.at(-1))); while (cycle.at(-1) !== start);
  return cycle.reverse();
}

// The map

const WHOLE_MAP_CELLS = 120;
const FIRST_CHIPS = 6;

/** Returns the cells, each a package or a whole loop, in layers above all that they need. */
function layersOfCells() {
  const loops = data.cycles.map(() => ({ members: [] }));
  for (const node of nodes) (node.cell = loops[node.loop] ?? { members: [] }).members.push(node);
  const cells = [...new Set(nodes.map((node) => node.cell))];
  const outward = (cell, edges, end) => cell.members.flatMap((node) => node[edges]).map((edge) => edge[end].cell).filter((other) => other !== cell);
  for (const cell of cells) Object.assign(cell, { layer: 0, waiting: outward(cell, "needs", "to").length });
  const settled = cells.filter((cell) => !cell.waiting);
  const layers = [];
  for (const cell of settled) {
    (layers[cell.layer] ??= []).push(cell);
    for (const above of outward(cell, "neededBy", "from")) {
      above.layer = Math.max(above.layer, cell.layer + 1);
      if (!--above.waiting) settled.push(above);
    }
  }
  return layers.reverse().map((layer) => layer.sort((a, b) => b.members.length - a.members.length || compare(a.members[0], b.members[0])));
}

const layers = layersOfCells();
const cells = layers.flat();
const labelOf = (cell) => (cell.members.length > 1 ? `${loopWord(buildLoops.has(cell.members[0].loop))} of ${cell.members.length.toLocaleString("en")}` : nameOf(cell.members[0])[0] + (cell.members[0].kind === "source" ? ".src" : ""));

/** Returns the nodes at each distance from a node, nearest first, following its dependencies or its dependents. */
function rings(start, edges, end) {
  const seen = new Set([start]);
  const found = [];
  for (let ring = [start]; ring.length; ring.length && found.push(ring)) {
    ring = ring.flatMap((node) => node[edges]).map((edge) => edge[end]).filter((node) => !seen.has(node) && seen.add(node)).sort(compare);
  }
  return found;
}

/** Returns the rows of the map, each with a label and its cells: every layer of a small graph, or else the neighbourhood of a node. */
function mapRows(node) {
  if (cells.length <= WHOLE_MAP_CELLS) return layers.map((layer, i) => [i === layers.length - 1 ? "Layer 1: needs nothing" : `Layer ${layers.length - i}`, layer]);
  const side = (edges, end, words) => rings(node, edges, end).map((ring, i) => (
    [`${words} ${i ? `in ${i + 1} steps` : "directly"} (${ring.length.toLocaleString("en")})`, ring.map((member) => ({ members: [member] }))]));
  return [...side("neededBy", "from", "Need it").reverse(), ["Chosen", [{ members: [node] }]], ...side("needs", "to", "It needs")];
}

function showMap(node) {
  const whole = cells.length <= WHOLE_MAP_CELLS;
  const roles = new Map([...node.neededBy.map((edge) => [edge.from, "needed"]), ...node.needs.map((edge) => [edge.to, "needs"])]);
  const chip = (cell) => {
    const [first] = cell.members;
    const role = cell.members.includes(node) ? "chosen" : cell.members.map((member) => roles.get(member)).find(Boolean)
      ?? (cell.members.some((member) => member.problems.length) ? "problem" : first.loop >= 0 ? "loop" : first.kind === "source" ? "source" : "");
    return Object.assign(link(first, "chip " + role, labelOf(cell)), { title: first.name });
  };
  $("map-title").textContent = whole ? "All packages, each above what it needs" : `The neighbourhood of ${nameOf(node)[0]}`;
  $("map").replaceChildren(...mapRows(node).map(([label, row]) => {
    const box = make("div");
    fill(box, row, chip, whole ? WHOLE_MAP_CELLS : FIRST_CHIPS);
    return make("div", "layer", make("small", "", label), box);
  }));
  centreMap();
}

function centreMap() {
  const chosen = $("map").querySelector(".chosen");
  if (chosen) $("map").scrollTop = chosen.offsetTop - ($("map").clientHeight - chosen.offsetHeight) / 2;
}

$("whole").ontoggle = centreMap;

// The side panes

let pane = "tree";

function showPane(id) {
  for (const box of document.querySelectorAll(".pane")) box.hidden = box.id !== id;
  for (const tab of $("tabs").children) tab.setAttribute("aria-pressed", tab.dataset.pane === id);
}

function matches(query) {
  const wanted = query.toLowerCase();
  const place = (node) => (node.lower ??= node.name.toLowerCase()).indexOf(wanted);
  // Names that start with the text come first, and of those the ones where only a version follows.
  const rank = (node) => (place(node) > 0 ? 2 : /^(-\d|$)/.test(node.lower.slice(wanted.length)) ? 0 : 1);
  return nodes.filter((node) => place(node) >= 0).map((node) => [rank(node), node]).sort((a, b) => a[0] - b[0] || a[1].kind.length - b[1].kind.length || compare(a[1], b[1])).map(([, node]) => node);
}

$("search").oninput = () => {
  const query = $("search").value.trim();
  showPane(query ? "results" : pane);
  if (!query) return;
  const found = matches(query);
  $("results").replaceChildren(make("p", "quiet", `${found.length.toLocaleString("en")} found`));
  fill($("results"), found, (node) => link(node));
};

$("search").onkeydown = (event) => {
  if (event.key === "Enter" && !$("results").hidden) $("results").querySelector("a")?.click();
};

function clearSearch() {
  $("search").value = "";
  showPane(pane);
}

$("tabs").onclick = (event) => {
  pane = event.target.dataset.pane ?? pane;
  clearSearch();
};

$("theme").onclick = () => {
  const root = document.documentElement.dataset;
  root.theme = (root.theme ? root.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches) ? "light" : "dark";
};

// The keyboard

function step(box, by) {
  const stops = [...box.querySelectorAll("a, .row, .more")].filter((element) => element.offsetParent);
  stops[stops.indexOf(document.activeElement) + by]?.focus();
}

document.onkeydown = (event) => {
  const target = event.target;
  const columns = [$("dependents"), $("chosen"), $("dependencies")];
  const column = columns.findIndex((box) => box.contains(target));
  const list = target === $("search") ? document.querySelector(".pane:not([hidden])") : target.closest(".pane, .column");
  const down = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const across = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "/" && target !== $("search")) $("search").focus();
  else if (event.key === "Escape") clearSearch();
  else if (down && list) step(list, down);
  else if (across && column >= 0) (column === 1 ? columns[1 + across].querySelector("a") : columns[column + across])?.focus();
  else return;
  event.preventDefault();
};

// Start

function follow() {
  let wanted = location.hash.slice(1);
  try {
    wanted = decodeURIComponent(wanted);
  } catch {
    // A lone percent sign stands for itself.
  }
  const node = byName.get(wanted) ?? (wanted ? matches(wanted)[0] : undefined) ?? nodes[data.roots[0]];
  if (node) show(node);
}

const troubled = nodes.flatMap((node) => node.problems.map((problem) => ({ node, problem }))).concat(data.problems.map((index) => ({ problem: text(index) })));
$("title").textContent = document.title = text(data.title);
$("summary").textContent = [count(nodes.length, "package"), count(data.edges.length / 4, "edge"), count(data.cycles.length, "loop"), count(troubled.length, "problem")].join(" \u00b7 ");
if (data.cycles.length) $("tabs").children[1].append(badge(data.cycles.length, "loop"));
if (troubled.length) $("tabs").children[2].append(badge(troubled.length, "problem"));
if (!data.cycles.length) $("loops").append(make("p", "quiet", "No loops."));
if (!troubled.length) $("problems").append(make("p", "quiet", "No problems."));
fill($("loops"), [...data.cycles.keys()].sort((a, b) => loopSizes[b] - loopSizes[a]), (loop) => {
  const cycle = data.cycles[loop].map((index) => nodes[index]);
  return link(cycle[0], "", loopWord(buildLoops.has(loop)).replace(/^./, (first) => first.toUpperCase()) + ` of ${loopSizes[loop].toLocaleString("en")}`, make("small", "", "shortest cycle: " + [...cycle.slice(0, 20), ...(cycle.length > 20 ? [{ name: `${cycle.length - 20} more` }] : []), cycle[0]].map((node) => node.name).join(" \u2192 ")));
});
fill($("problems"), troubled, ({ node, problem }) => (node ? link(node, "", node.name, make("small", "", problem)) : make("p", "bad", problem)));
const rootRow = addRows($("tree"), data.roots.map((index) => nodes[index]).sort(compare), null);
if (data.roots.length === 1) setOpen(rootRow(nodes[data.roots[0]]), true);
if (!nodes.length) pane = "problems";
document.querySelector("main").hidden = !nodes.length;
showPane(pane);
addEventListener("hashchange", follow);
addEventListener("resize", drawWires);
addEventListener("resize", centreMap);
$("dependents").onscroll = $("dependencies").onscroll = drawWires;
follow();
