// The flow graph and the interference graph. Graphviz has placed their nodes, and this draws them.
// A crowded interference graph is shown one variable at a time, and this places those nodes too.

const ARROWHEAD = 8, CAPTION_HEIGHT = 70; // pixels
const SMALLEST_FIT = 0.85; // below this, names are too small to read
const NODE_HEIGHT = 28, NODE_GAP = 8, FIRST_RING = 130, RING_STRETCH = 1.5;

const pixels = (sizes) => Object.entries(sizes).map(([name, size]) => `${name}:${size}px`).join(";");
const canvas = (layout, ...children) =>
  svg("svg", { width: layout.width, height: layout.height }, ...children);

// ---- The flow graph ----

function flowEdge({ tail, head, points }, { blocks, layout }) {
  const [start, ...curve] = points, [x, y] = points.at(-1), [fromX, fromY] = points.at(-2);
  const angle = (Math.atan2(y - fromY, x - fromX) * 180) / Math.PI;
  const isLit = state.variable !== null && liveIn(blocks[head].first).includes(state.variable);
  // The two conditions of a branch stand on the outer sides of its two edges.
  const condition = blocks[tail].conditions[head], other = layout.edges.find((each) => each.tail === tail && each.head !== head);
  const isLeft = other && (start[0] - other.points[0][0] || head - other.head) < 0;
  const place = { x: start[0] + (isLeft ? -7 : 7), y: start[1] + 13, "text-anchor": isLeft ? "end" : "start" };
  return svg("g", { class: `edge${isLit ? " picked" : ""}` },
    svg("path", { d: `M${start}C${curve.join(" ")}` }),
    svg("polygon", { points: `0,-4 ${ARROWHEAD},0 0,4`, transform: `translate(${x},${y}) rotate(${angle})` }),
    condition ? svg("text", place, condition) : "");
}

function blockElement(block, { x, y, width, height }) {
  const { rows, variables } = state.procedure, variable = variables[state.variable];
  const setLine = (side, indexes, lines) => {
    const characters = lines === 1 ? block.setWidth : lines * (block.setWidth - 3);
    return html("div", { class: `set ${side}`, style: `--lines:${lines}` },
      html("b", {}, side), html("span", {}, ...shortSet(indexes, characters)));
  };
  const statements = rows.slice(block.first, block.last + 1).map((row, at) => {
    const pos = block.first + at;
    const lit = variable && (covers(variable, 2 * pos) || covers(variable, 2 * pos + 1));
    return html("div", { class: `statement${lit ? " lit" : ""}${pos === state.pos ? " picked" : ""}`, "data-pos": pos, title: row.text },
      html("i", {}, pos), row.labels && `${row.labels} `, ...statementParts(row));
  });
  return html("div", { class: "block", style: pixels({ left: x - width / 2, top: y - height / 2, width, height }) },
    setLine("in", liveIn(block.first), block.inLines), ...statements,
    setLine("out", liveOut(block.last), block.outLines));
}

const flowPicture = ({ layout, blocks }) => [
  canvas(layout, ...layout.edges.map((edge) => flowEdge(edge, { blocks, layout }))),
  ...blocks.map((block, index) => blockElement(block, layout.nodes[index])),
];

// ---- The interference graph ----

// Returns nothing if the page does not hold this procedure's graph.
function neighboursOf(index) {
  const touching = state.procedure.interference.edges?.filter((edge) => edge.includes(index));
  return touching?.map(([one, other]) => (one === index ? other : one)).sort((a, b) => a - b);
}

// Returns the part of a crowded graph that touches the picked variable, or else one of the picked row.
function neighbourhood({ edges, moves }) {
  const { rows, variables } = state.procedure;
  const centre = state.variable ?? rows[state.pos].defs[0] ?? liveIn(state.pos)[0] ?? 0;
  const [ownEdges, ownMoves] = [edges, moves].map((pairs) => pairs.filter((ends) => ends.includes(centre)));
  const around = new Set([...ownEdges, ...ownMoves].flat());
  around.delete(centre);
  const caption = `${variables[centre].name} and its ${plural(ownEdges.length, "neighbour")}. The whole graph, with ` +
    `${plural(edges.length, "edge")}, would be too crowded to read. Click a neighbour to see its own.`;
  return { caption, edges: ownEdges, moves: ownMoves, layout: inRings(centre, [...around].sort((a, b) => a - b)) };
}

// Puts one node in the middle, and the others in order on as few rings around it as will hold them.
function inRings(centre, around) {
  const width = longest(state.procedure.variables, barWidth) + NODE_GAP, step = width + NODE_GAP;
  const places = [[centre, 0, 0]];
  let radius = FIRST_RING;
  for (; around.length; radius += NODE_HEIGHT + NODE_GAP) {
    const ring = around.splice(0, Math.floor((2 * Math.PI * radius) / step));
    ring.forEach((index, at) => {
      const angle = (2 * Math.PI * at) / ring.length;
      places.push([index, RING_STRETCH * radius * Math.sin(angle), -radius * Math.cos(angle)]);
    });
  }
  const nodes = [], middle = { x: RING_STRETCH * radius + width, y: radius };
  for (const [index, x, y] of places) nodes[index] = { x: middle.x + x, y: middle.y + y, width, height: NODE_HEIGHT };
  return { nodes, width: 2 * middle.x, height: 2 * middle.y };
}

function interferencePicture({ layout, edges, moves }) {
  const neighbours = new Set(neighboursOf(state.variable));
  const line = (kind) => (ends) => {
    const [one, other] = ends.map((index) => layout.nodes[index]);
    const classes = `${kind}${ends.includes(state.variable) ? " picked" : ""}`;
    return svg("line", { class: classes, x1: one.x, y1: one.y, x2: other.x, y2: other.y });
  };
  const node = ({ x, y, width, height }, index) => {
    const { name, short, crossesCall } = state.procedure.variables[index];
    const classes = `node${pickedClass(index)}${neighbours.has(index) ? " neighbour" : ""}${crossesCall ? " crosses" : ""}`;
    return svg("g", { class: classes, "data-variable": index }, svg("title", {}, name),
      svg("ellipse", { cx: x, cy: y, rx: width / 2, ry: height / 2 }), svg("text", { x, y }, short));
  };
  const nodes = Object.values(layout.nodes.map(node)); // a neighbourhood leaves holes among the indexes
  return [canvas(layout, ...edges.map(line("conflict")), ...moves.map(line("move")), ...nodes)];
}

// ---- Both ----

const PICTURES = { flow: flowPicture, interference: interferencePicture };

function shownPicture() {
  const picture = state.procedure[state.view];
  return picture.isCrowded ? neighbourhood(picture) : picture;
}

function drawPicture() {
  const picture = shownPicture(), { layout } = picture;
  byId("zoom").value = state.zooms[state.view] ?? usualZoom(picture);
  byId("caption").textContent = picture.caption ?? picture.missing ?? "";
  byId("drawing").className = picture.caption ? "neighbourhood" : state.view;
  byId("drawing").style.cssText = layout ? `${pixels({ width: layout.width, height: layout.height })};zoom:${byId("zoom").value}` : "";
  byId("drawing").replaceChildren(...(layout ? PICTURES[state.view](picture) : []));
}

// A flow graph is read by scrolling. An interference graph is made to fit, as far as it stays legible.
function usualZoom({ layout, caption }) {
  if (!layout || state.view === "flow") return 1;
  const { clientWidth, clientHeight } = byId("picture");
  const fit = Math.min(clientWidth / layout.width, (clientHeight - (caption ? CAPTION_HEIGHT : 0)) / layout.height, 1.5);
  return Math.max(Math.floor(fit * 20) / 20, SMALLEST_FIT);
}

// `where` is "nearest" or "center".
function scrollToPicked(where) {
  byId("drawing").querySelector(".statement.picked, .node.picked")?.scrollIntoView({ block: where, inline: where });
}
