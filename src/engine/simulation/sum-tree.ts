/**
 * Weights that can be changed, and drawn from, in logarithmic time. Each sum is made afresh from its two halves, so
 * no rounding builds up and the tree depends on the weights alone.
 */
export class SumTree {
  readonly leaves: number;
  /** While picking: the weight before each of a node's four grandchildren. */
  private readonly before = new Float64Array(4);

  /** It keeps its sums in `nodes`, of which `nodesFor` gives the number. */
  constructor(private readonly nodes: Float64Array) {
    this.leaves = nodes.length / 2;
  }

  get total(): number {
    return this.nodes[1];
  }

  set(item: number, weight: number): void {
    const { nodes } = this;
    let sum = weight;
    let node = this.leaves + item;
    for (; node > 1; node >>= 1) {
      nodes[node] = sum;
      sum += nodes[node ^ 1];
    }
    nodes[1] = sum;
  }

  /** The item that a uniform draw from [0, 1) selects. Never one of weight 0, however the sums were rounded. */
  pick(draw: number): number {
    const { nodes, leaves, before } = this;
    let rest = draw * nodes[1];
    let node = 1;
    // Two levels at a time, and without a branch, which a processor would often guess wrong.
    while (node < leaves) {
      const first = 4 * node;
      const one = (before[1] = nodes[first]);
      const two = (before[2] = one + nodes[first + 1]);
      const three = (before[3] = two + nodes[first + 2]);
      const passed = (+(rest >= one) + +(rest >= two) + +(rest >= three)) | 0;
      rest -= before[passed];
      node = first + passed;
    }
    while (nodes[node] === 0) node--;
    return node - leaves;
  }
}

export function nodesFor(items: number): number {
  const side = powerOfTwoFrom(Math.sqrt(items));
  return 2 * side * side;
}

/** The least power of two that is not below `least`. */
export function powerOfTwoFrom(least: number): number {
  let power = 1;
  while (power < least) power *= 2;
  return power;
}
