// Go compiles a function to one loop around one br_table, so that a goroutine can resume anywhere.
// An engine then sees no inner loops, and keeps little in registers. The module never resumes, so this
// step rebuilds ordinary blocks and loops, by the dominator-tree method of Ramsey's "Beyond Relooper".
//
//   loop                                       A
//     switch (next)                            if (test)
//       0: A                          →          loop
//       1: if (!test) { next = 2; continue }       B
//          B; next = 1; continue                   if (test) continue
//       2: C                                   C

import { is, type List, lists, rewrite, type Tree } from "./tree.js";

/** Straight-line code in which every way out is a return, a trap or a (goto N). */
type Segment = List;

const labelled = (label: string, code: List): List => ["block", label, ...code];

const gotoTargets = (segment: Segment): number[] =>
  [...lists(segment)].filter((list) => is(list, "goto")).map((list) => Number(list[1]));

/** Cuts the dispatch loop into segments, and makes the jumps between them explicit. */
function segmentsOf(loop: List): Segment[] {
  const segments: Segment[] = [];
  const labels: Tree[] = [];
  let block = loop;
  for (; is(block[2], "block"); block = block[2]) {
    labels.unshift(block[2][1] ?? "");
    segments.unshift(block.slice(3));
  }
  const table = block[2];
  if (!is(table, "br_table") || block.length !== 3) throw new Error("expected Go's dispatch table");

  const jump = (list: List): List => {
    const at = list.findIndex((item) => is(item, "br", String(loop[1])));
    if (at < 0) return list;
    const set = list[at - 1];
    if (!is(set, "local.set", "$0") || !is(set[2], "i32.const")) throw new Error("expected a jump to a constant");
    return [...list.slice(0, at - 1), ["goto", String(labels.indexOf(table[1 + Number(set[2][1])] ?? ""))]];
  };
  return segments.map((segment, i) => {
    const code = rewrite(segment, jump);
    const exit = code.findIndex((item) => is(item, "goto") || is(item, "return") || is(item, "unreachable"));
    if (exit >= 0) return code.slice(0, exit + 1);
    return [...code, i + 1 < segments.length ? ["goto", String(i + 1)] : ["unreachable"]];
  });
}

interface Node {
  id: number;
  code: Segment;
  /** The position in reverse postorder. Only a jump that closes a loop goes to a lower position. */
  order: number;
  predecessors: Node[];
  /** The nodes that lie on every path to this one, including itself. */
  dominators: Set<Node>;
}

/** Returns the reachable segments in reverse postorder. */
function graphOf(segments: Segment[]): Node[] {
  const seen = new Map<number, Node>();
  const nodes: Node[] = [];
  const visit = (id: number): Node => {
    const known = seen.get(id);
    if (known) return known;
    const code = segments[id];
    if (!code) throw new Error("a jump leaves the function");
    const node: Node = { id, code, order: 0, predecessors: [], dominators: new Set() };
    seen.set(id, node);
    for (const target of gotoTargets(code).sort((a, b) => b - a)) visit(target).predecessors.push(node);
    nodes.unshift(node);
    return node;
  };
  visit(0);

  for (const [order, node] of nodes.entries()) node.order = order;
  for (const node of nodes) {
    const [first, ...others] = node.predecessors.filter((from) => from.order < node.order);
    const shared = [...(first?.dominators ?? [])].filter((d) => others.every((from) => from.dominators.has(d)));
    node.dominators = new Set([...shared, node]);
  }
  for (const node of nodes) {
    if (backEdges(node).some((from) => !from.dominators.has(node))) throw new Error("a loop has two entries");
  }
  return nodes;
}

const backEdges = (node: Node): Node[] => node.predecessors.filter((from) => from.order >= node.order);

function loopMembers(header: Node): Set<Node> {
  const members = new Set([header, ...backEdges(header)]);
  for (const member of members) {
    if (member !== header) for (const from of member.predecessors) members.add(from);
  }
  return members;
}

/** The most instructions that are copied to move a loop's test. */
const SHORT_TEST = 24;

/**
 * Turns `while (test) body` into `if (test) do body while (test)`, by giving the loop's entries their
 * own copy of the test. V8 hoists invariants only out of code that runs on every pass.
 */
function invertLoops(segments: Segment[]): Segment[] {
  const result = [...segments];
  for (const header of graphOf(segments).filter((node) => backEdges(node).length > 0)) {
    const members = [...loopMembers(header)].map((node) => node.id);
    const targets = gotoTargets(header.code);
    const staying = targets.filter((target) => members.includes(target));
    if (header.id === 0 || targets.length !== 2 || staying.length !== 1 || staying[0] === header.id) continue;
    if ([...lists(header.code)].length > SHORT_TEST) continue;
    const copy = result.push(result[header.id] ?? []) - 1;
    for (const [id, code] of result.entries()) {
      if (members.includes(id)) continue;
      result[id] = rewrite(code, (list) => (is(list, "goto", String(header.id)) ? ["goto", String(copy)] : list));
    }
  }
  return result;
}

function emit(nodes: Node[]): List {
  const loops = nodes.filter((node) => backEdges(node).length > 0).map((node) => [node, loopMembers(node)] as const);
  // Each node is placed after its immediate dominator. If it is outside a loop that holds that dominator,
  // it is placed after the outermost such loop.
  const placed = nodes.slice(1).map((node) => {
    const parent = [...node.dominators].at(-2) ?? node;
    const left = loops.find(([, members]) => members.has(parent) && !members.has(node))?.[0];
    return { node, owner: left ?? parent, outside: left !== undefined };
  });

  const tree = (node: Node): List => {
    const followedBy = (code: List, outside: boolean): List =>
      placed
        .filter((place) => place.owner === node && place.outside === outside)
        .reduce((inner, { node: next }): List => [labelled(`$to${next.id}`, inner), ...tree(next)], code);
    const own = rewrite(node.code, (list) => {
      if (!is(list, "goto")) return list;
      const back = nodes.some((to) => to.id === Number(list[1]) && to.order <= node.order);
      return ["br", `$${back ? "again" : "to"}${list[1]}`];
    });
    const body = followedBy(own, false);
    return followedBy(backEdges(node).length > 0 ? [["loop", `$again${node.id}`, ...body]] : body, true);
  };
  return nodes[0] ? tree(nodes[0]) : [];
}

/** Replaces a function body's dispatch loop, if it has one, by structured control flow. */
export function structure(body: List): List {
  return rewrite(body, (list) =>
    is(list, "loop") && [...lists(list)].some((inner) => is(inner, "br_table"))
      ? ["block", ...emit(graphOf(invertLoops(segmentsOf(list)))), ["unreachable"]]
      : list,
  );
}
