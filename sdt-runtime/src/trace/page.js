"use strict";
// Everything from the trace enters the page through `textContent`, so it stays text.
const { name, input, nodes, steps } = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const LINE = 17, CHARACTER = 7.9, PADDING = 7, GAP = 10, RISE = 20, MAX_ROWS = 200, MIN_SCALE = 0.7;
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
  };
  if (made(step) !== null) row("new", made(step));
  entries.slice(0, MAX_ROWS).forEach((id, depth) => row(depth === 0 ? "top" : `top-${depth}`, id));
  if (entries.length > MAX_ROWS) add(add(body, "tr"), "td", { colspan: 3 }, `${entries.length - MAX_ROWS} more`);
}

function made(step) {
  const after = steps[now + 1];
  return after && after.top !== step.top && step.writes.includes(after.top) ? after.top : null;
}

// Each subtree gets a strip of its own. A loop, since a list makes a tree as deep as it is long.
function layOut(roots) {
  const box = (id, depth) => {
    const lines = known(id).map((value) => [`${value.inherited ? "↓" : "↑"} ${spelled(value)}`, value.inherited ? "inherited" : "synthesized"]);
    lines.unshift([title(id), "title"]);
    const width = Math.max(...lines.map(([text]) => [...text].length)) * CHARACTER + 2 * PADDING;
    return { id, depth, lines, width, height: lines.length * LINE + PADDING };
  };
  const boxes = roots.map((id) => box(id, 0)), heights = [];
  for (const parent of boxes) {
    parent.children = nodes[parent.id].children.map((id) => box(id, parent.depth + 1));
    boxes.push(...parent.children);
    heights[parent.depth] = Math.max(heights[parent.depth] ?? 0, parent.height);
  }
  const strips = (list) => list.reduce((sum, child) => sum + child.strip, 0);
  for (const each of [...boxes].reverse()) each.strip = Math.max(each.width + GAP, strips(each.children));
  const tops = heights.reduce((list, height) => (list.push(list.at(-1) + height + RISE), list), [2]);
  const place = (list, left) => list.forEach((each) => ((each.left = left), (left += each.strip)));
  place(boxes.slice(0, roots.length), 0);
  for (const each of boxes) {
    place(each.children, each.left + (each.strip - strips(each.children)) / 2);
    Object.assign(each, { x: each.left + each.strip / 2, y: tops[each.depth] });
  }
  return { boxes, width: strips(boxes.slice(0, roots.length)), height: tops.at(-1) };
}

function drawTree(step) {
  const svg = byId("tree"), canvas = byId("canvas");
  const { boxes, width, height } = layOut(stackOf(made(step) ?? step.top).reverse());
  const scale = Math.max(MIN_SCALE, Math.min(1, canvas.clientWidth / width, (canvas.clientHeight - 4) / height));
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.setAttribute("width", width * scale);
  svg.setAttribute("height", height * scale);
  for (const { id, x, y, width, height, lines, children } of boxes) {
    for (const child of children) {
      add(svg, "line", { x1: x, y1: y + height, x2: child.x, y2: child.y, class: nodes[child.id].marker ? "marker" : "" });
    }
    const group = add(svg, "g", { class: `${nodes[id].marker ? "marker" : nodes[id].token ? "token" : ""} ${role(id)}` });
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
// `page.html#12` opens at step 12.
show((parseInt(location.hash.slice(1), 10) || 1) - 1);
