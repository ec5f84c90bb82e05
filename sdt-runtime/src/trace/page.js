"use strict";
// Everything from the trace enters the page through `textContent`, so it stays text.
const { name, input, nodes, steps } = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const LINE = 17, CHARACTER = 7.9, PADDING = 7, GAP = 8, MIN_RISE = 20, MAX_RISE = 90, MAX_ROWS = 200, MIN_SCALE = 0.7;
let now = 0;

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function stackOf(top) {
  const entries = [];
  for (let id = top; id !== null; id = nodes[id].below) entries.push(id);
  return entries;
}

// The entries above the stack whose code has not run yet.
const waitingOf = (step) => stackOf(step.waiting).slice(0, step.waits);
const known = (id) => nodes[id].values.filter((value) => value.step <= now);
const spelled = (value) => (value.value === null ? value.name : `${value.name} = ${value.value}`);
const title = (id) => (nodes[id].text === null ? nodes[id].name : `${nodes[id].name} ${nodes[id].text}`);
const role = (id) => (steps[now].writes.includes(id) ? "written" : steps[now].reads.includes(id) ? "read" : "");

// The stack as the action finds it, with the entry that it makes above.
function drawStack(step) {
  const body = byId("stack"), entries = stackOf(step.top);
  body.replaceChildren();
  const row = (position, id) => {
    const line = add(body, "tr", { class: role(id) });
    const values = known(id).filter((value) => value.stored).map(spelled).join(", ");
    for (const text of [position, nodes[id].name, values]) add(line, "td", {}, text);
    return line;
  };
  if (made(step) !== null) row("new", made(step));
  if (madeWaiting(step) !== null) row("new", madeWaiting(step)).classList.add("waiting");
  for (const id of waitingOf(step).slice(0, MAX_ROWS)) row("waits", id).classList.add("waiting");
  entries.slice(0, MAX_ROWS).forEach((id, depth) => row(depth === 0 ? "top" : `top-${depth}`, id));
  if (entries.length > MAX_ROWS) add(add(body, "tr"), "td", { colspan: 3 }, `${entries.length - MAX_ROWS} more`);
}

function made(step) {
  const after = steps[now + 1];
  return after && after.top !== step.top && step.writes.includes(after.top) ? after.top : null;
}

function madeWaiting(step) {
  const after = steps[now + 1];
  return after && after.waiting !== step.waiting && step.writes.includes(after.waiting) ? after.waiting : null;
}

// Sets `offset` in each subtree, so that it is as near to those on its left as their outlines allow. An outline
// has the leftmost and rightmost edge of each level, from the deepest up. Gives the outline of them all.
function pack(subtrees) {
  let outline = [];
  for (const subtree of subtrees) {
    const own = subtree.outline, shared = Math.min(outline.length, own.length);
    subtree.offset = 0;
    for (let level = 1; level <= shared; level++) {
      subtree.offset = Math.max(subtree.offset, outline.at(-level).right + GAP - own.at(-level).left);
    }
    const moved = own.map(({ left, right }) => ({ left: left + subtree.offset, right: right + subtree.offset }));
    const deeper = moved.length > outline.length ? moved : outline;
    for (let level = 1; level <= shared; level++) {
      deeper[deeper.length - level] = { left: outline.at(-level).left, right: moved.at(-level).right };
    }
    outline = deeper;
    subtree.outline = null;
  }
  return outline;
}

// Loops, since a list makes a tree as deep as it is long.
function layOut(roots, room) {
  const box = (id, depth, waits) => {
    const lines = known(id).map((value) => [`${value.inherited ? "↓" : "↑"} ${spelled(value)}`, value.inherited ? "inherited" : "synthesized"]);
    // A marker's values are in the stack pane, and again at the symbols that inherit them.
    if (nodes[id].marker && depth > 0) lines.length = 0;
    lines.unshift([title(id), "title"]);
    const width = Math.max(...lines.map(([text]) => [...text].length)) * CHARACTER + 2 * PADDING;
    return { id, depth, waits, lines, width, height: lines.length * LINE + PADDING };
  };
  const tops = roots.map(({ id, waits }) => box(id, 0, waits)), boxes = [...tops], heights = [];
  for (const parent of boxes) {
    parent.children = nodes[parent.id].children.map((id) => box(id, parent.depth + 1, parent.waits));
    boxes.push(...parent.children);
    heights[parent.depth] = Math.max(heights[parent.depth] ?? 0, parent.height);
  }
  for (const each of [...boxes].reverse()) {
    const below = pack(each.children), middle = (each.children.at(-1)?.offset ?? 0) / 2;
    for (const child of each.children) child.offset -= middle;
    each.outline = below.map(({ left, right }) => ({ left: left - middle, right: right - middle }));
    each.outline.push({ left: -each.width / 2, right: each.width / 2 });
  }
  const outline = pack(tops);
  const left = Math.min(0, ...outline.map((level) => level.left)) - 1;
  const width = Math.max(0, ...outline.map((level) => level.right)) + 1 - left;

  // Height that the tree does not need goes between its levels, which makes the edges steeper.
  const fit = (height) => Math.max(MIN_SCALE, Math.min(1, room.width / width, room.height / height));
  const solid = heights.reduce((sum, height) => sum + height, 4), joints = Math.max(1, heights.length - 1);
  const scale = fit(solid + joints * MIN_RISE);
  const rise = Math.max(MIN_RISE, Math.min(MAX_RISE, (room.height / scale - solid) / joints));
  const levels = heights.reduce((list, height) => (list.push(list.at(-1) + height + rise), list), [2]);
  for (const top of tops) top.x = top.offset - left;
  for (const each of boxes) {
    each.y = levels[each.depth];
    for (const child of each.children) child.x = each.x + child.offset;
  }
  return { boxes, width, height: solid + (heights.length - 1) * rise, scale };
}

function drawTree(step) {
  const svg = byId("tree"), canvas = byId("canvas");
  const waiting = waitingOf(madeWaiting(step) === null ? step : steps[now + 1]).map((id) => ({ id, waits: true }));
  const roots = [...waiting, ...stackOf(made(step) ?? step.top).map((id) => ({ id, waits: false }))].reverse();
  svg.replaceChildren();
  svg.setAttribute("width", 0);
  svg.setAttribute("height", 0);
  if (roots.length === 0) return;
  const { boxes, width, height, scale } = layOut(roots, { width: canvas.clientWidth - 1, height: canvas.clientHeight - 4 });
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.setAttribute("width", width * scale);
  svg.setAttribute("height", height * scale);
  for (const { id, x, y, width, height, lines, children, waits } of boxes) {
    for (const child of children) {
      add(svg, "line", { x1: x, y1: y + height, x2: child.x, y2: child.y, class: nodes[child.id].marker ? "marker" : "" });
    }
    const kind = nodes[id].marker ? "marker" : nodes[id].token ? "token" : "";
    const group = add(svg, "g", { class: `${kind} ${role(id)} ${waits ? "waiting" : ""}` });
    add(group, "rect", { x: x - width / 2, y, width, height, rx: 5 });
    lines.forEach(([text, kind], index) => add(group, "text", { x, y: y + (index + 1) * LINE - 1, class: kind }, text));
  }
  svg.querySelector(".written")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function show(index) {
  now = Math.max(0, Math.min(steps.length - 1, index));
  const step = steps[now];
  pieces.forEach((piece, at) => (piece.className = at < 2 * step.read ? "done" : at === 2 * step.read + 1 ? "current" : ""));
  pieces[2 * step.read + 1]?.scrollIntoView({ block: "nearest" });
  byId("action").textContent = step.action;
  byId("action").className = step.action.startsWith("error") ? "error" : "";
  byId("code").textContent = step.code;
  byId("counter").textContent = `step ${now + 1} of ${steps.length}`;
  byId("slider").value = now;
  byId("first").disabled = byId("back").disabled = now === 0;
  byId("last").disabled = byId("next").disabled = now === steps.length - 1;
  drawStack(step);
  drawTree(step);
}

const pieces = input.map((text) => add(byId("input"), "span", {}, text));
const moves = { first: () => 0, back: () => now - 1, next: () => now + 1, last: () => steps.length - 1 };
const keys = { Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last };
for (const [id, move] of Object.entries(moves)) byId(id).onclick = () => show(move());
document.onkeydown = (event) => {
  if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(keys[event.key]());
};
byId("slider").max = steps.length - 1;
byId("slider").oninput = (event) => show(Number(event.target.value));
window.onresize = () => show(now);
document.title = `${name}: sdt! trace`;
byId("name").textContent = name;
byId("waiting-key").hidden = steps.every((step) => step.waits === 0);
// `page.html#12` opens at step 12.
show((parseInt(location.hash.slice(1), 10) || 1) - 1);
