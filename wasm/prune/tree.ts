// WebAssembly's folded text format as nested arrays, which is what every step of the pruner rewrites.
// (i32.add (local.get $0) (i32.const 8)) is ["i32.add", ["local.get", "$0"], ["i32.const", "8"]].

export type Tree = string | List;
export type List = Tree[];

export function parse(text: string): List {
  const open: List[] = [];
  let list: List = [];
  for (const [token] of text.replace(/;;.*/g, "").matchAll(/[()]|[^\s()]+/g)) {
    if (token === "(") {
      open.push(list);
      list = [];
    } else if (token === ")") {
      const parent = open.pop();
      if (!parent) throw new Error("unbalanced parentheses");
      parent.push(list);
      list = parent;
    } else {
      list.push(token);
    }
  }
  return list;
}

export function print(tree: Tree): string {
  return typeof tree === "string" ? tree : `(${tree.map(print).join(" ")})`;
}

/** Whether tree is a list that starts with these words. */
export function is(tree: Tree | undefined, ...head: string[]): tree is [string, ...Tree[]] {
  return Array.isArray(tree) && head.every((word, i) => tree[i] === word);
}

/** Every list in tree, outermost first. */
export function* lists(tree: Tree): Generator<List> {
  if (typeof tree === "string") return;
  yield tree;
  for (const child of tree) yield* lists(child);
}

/** Applies change to every list in tree, innermost first. */
export function rewrite(tree: List, change: (list: List) => List): List {
  return change(tree.map((child) => (typeof child === "string" ? child : rewrite(child, change))));
}
