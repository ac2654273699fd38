// Pictures of automata. graph.ts chooses what to show (a result, a variable, or the paths of one word) and labels it;
// this file lays that out as SVG, or writes it for Graphviz.
import dagre from "@dagrejs/dagre";
import { displayWidth } from "../../text/columns.js";
import type { Graph } from "./graph.js";

interface Point {
  x: number;
  y: number;
}

const RADIUS = 15;
const LINE_HEIGHT = 18;
const CELL_WIDTH = 8.5;
const LOOP_HEIGHT = 28;
const MARGIN = 12;
const START_ARROW = 24;

export function toDot({ final, edges }: Graph): string {
  // Graphviz reads entities in labels, and a backslash begins an escape.
  const quoted = (text: string): string => `"${text.replaceAll("&", "&amp;").replace(/["\\]/g, "\\$&")}"`;
  const lines = [
    "rankdir=LR",
    "node [shape=circle]",
    "start [shape=point]",
    "start -> 0",
    ...final.flatMap((isFinal, state) => (isFinal ? `${state} [shape=doublecircle]` : [])),
    ...edges.map(({ from, to, label }) => `${from} -> ${to} [label=${quoted(label)}]`),
  ];
  return `digraph {\n${lines.map((line) => `  ${line};\n`).join("")}}\n`;
}

/** A picture that stands alone: no script, no link, no font of its own. */
export function toSvg({ final, edges }: Graph): string {
  const widthOf = (label: string): number => CELL_WIDTH * displayWidth(label);
  // Loops are drawn above their state, in room that the state reserves.
  const loops = new Map(edges.flatMap(({ from, to, label }) => (from === to ? [[from, label] as const] : [])));
  const links = edges.filter(({ from, to }) => from !== to);
  const layout = new dagre.graphlib.Graph();
  layout.setGraph({ rankdir: "LR", nodesep: 18, ranksep: 40, marginx: MARGIN + START_ARROW, marginy: MARGIN });
  final.forEach((_, state) => {
    const height = 2 * (RADIUS + (loops.has(state) ? LOOP_HEIGHT + LINE_HEIGHT : 0));
    layout.setNode(`${state}`, { width: Math.max(2 * RADIUS, widthOf(loops.get(state) ?? "")), height });
  });
  for (const { from, to, label } of links)
    layout.setEdge(`${from}`, `${to}`, { width: widthOf(label), height: LINE_HEIGHT, labelpos: "c" });
  dagre.layout(layout);

  const centre = (state: number): Point => layout.node(`${state}`) as Point;
  const at = ({ x, y }: Point, dx: number = 0, dy: number = 0): string => `${round(x + dx)},${round(y + dy)}`;
  const text = ({ x, y }: Point, content: string, dy: number = 0): string =>
    `<text x="${round(x)}" y="${round(y + dy)}">${content.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`)}</text>`;
  const arrows = [`M${at(centre(0), -RADIUS - START_ARROW)} L${at(centre(0), -RADIUS)}`];
  const labels = final.map((_, state) => text(centre(state), `${state}`));
  for (const { from, to, label } of links) {
    const edge = layout.edge(`${from}`, `${to}`) as Point & { points: Point[] };
    const bends = edge.points.slice(1, -1);
    // The curve is drawn towards each bend, and passes through these points between them.
    const stops = [
      rim(centre(from), bends[0]),
      ...bends.slice(1).map((bend, i) => between(bends[i], bend, 0.5)),
      rim(centre(to), bends.at(-1)!),
    ];
    arrows.push(`M${at(stops[0])} ${bends.map((bend, i) => `Q${at(bend)} ${at(stops[i + 1])}`).join(" ")}`);
    const i = Math.max(
      0,
      bends.findIndex(({ x }) => x === edge.x),
    );
    labels.push(text(between(bends[i], between(stops[i], stops[i + 1], 0.5), 0.5), label));
  }
  for (const [state, label] of loops) {
    const [c, top] = [centre(state), -RADIUS - LOOP_HEIGHT];
    arrows.push(`M${at(c, -7, 2 - RADIUS)} C${at(c, -22, top)} ${at(c, 22, top)} ${at(c, 7, 2 - RADIUS)}`);
    labels.push(text(c, label, top - 2));
  }
  const circles = final.flatMap((isFinal, state) =>
    (isFinal ? [RADIUS, RADIUS - 3] : [RADIUS]).map(
      (radius) => `<circle cx="${round(centre(state).x)}" cy="${round(centre(state).y)}" r="${radius}"/>`,
    ),
  );
  const [width, height] = [layout.graph().width!, layout.graph().height!].map(Math.ceil);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>An automaton with ${final.length} states</title>`,
    '<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto"><path d="M0,1 L8,4 L0,7 Z" fill="#555"/></marker>',
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    '<g fill="none" stroke="#555">',
    ...arrows.map((path) => `<path d="${path}" marker-end="url(#head)"/>`),
    ...circles,
    "</g>",
    '<g font-family="sans-serif" font-size="13" text-anchor="middle" dominant-baseline="central" stroke="#fff" stroke-width="5" stroke-linejoin="round" paint-order="stroke">',
    ...labels,
    "</g>",
    "</svg>\n",
  ].join("\n");
}

const round = (value: number): number => Math.round(10 * value) / 10;

function between(a: Point, b: Point, share: number): Point {
  return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
}

/** Where the line from a state's centre to a point leaves its circle. */
function rim(centre: Point, toward: Point): Point {
  return between(centre, toward, RADIUS / Math.hypot(toward.x - centre.x, toward.y - centre.y));
}
