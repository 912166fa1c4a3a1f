/** The seeds and all that they lead to, breadth first. */
export function closure<Node>(seeds: Iterable<Node>, next: (node: Node) => Iterable<Node>): Set<Node> {
  const found = new Set(seeds);
  for (const node of found) for (const other of next(node)) found.add(other);
  return found;
}

/** For each number below `size`, the indices of the items that have it among their members. */
export function holdersOf<Item>(items: Item[], size: number, membersOf: (item: Item) => Iterable<number>): number[][] {
  const holders = Array.from({ length: size }, (): number[] => []);
  for (const [at, item] of items.entries()) for (const member of membersOf(item)) holders[member].push(at);
  return holders;
}

export class DisjointSets<Item> {
  private readonly parents = new Map<Item, Item>();

  find(item: Item): Item {
    let root = item;
    for (let parent = this.parents.get(root); parent !== undefined; parent = this.parents.get(root)) root = parent;
    for (let below = item; below !== root;) {
      const parent = this.parents.get(below) ?? root;
      this.parents.set(below, root);
      below = parent;
    }
    return root;
  }

  join(a: Item, b: Item): void {
    const [rootA, rootB] = [this.find(a), this.find(b)];
    if (rootA !== rootB) this.parents.set(rootB, rootA);
  }
}
