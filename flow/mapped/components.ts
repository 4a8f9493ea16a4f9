/**
 * The strongly connected components of a graph by Tarjan's method, each after all that it reads.
 * It keeps a stack of its own, as chains of nets are deeper than the call stack.
 */
export function components(
  nodeCount: number,
  readBy: (node: number) => readonly number[],
): number[][] {
  const UNSEEN = 0;
  const FINISHED = nodeCount + 1;
  const found: number[][] = [];
  const arrival = new Int32Array(nodeCount);
  const earliestReached = new Int32Array(nodeCount);
  const edgesTaken = new Int32Array(nodeCount);
  const open: number[] = [];
  const path: number[] = [];
  let arrivals = 0;

  const enter = (node: number): void => {
    arrival[node] = earliestReached[node] = ++arrivals;
    open.push(node);
    path.push(node);
  };
  const leave = (node: number): void => {
    path.pop();
    if (earliestReached[node] < arrival[node]) return;
    const component = open.splice(open.lastIndexOf(node));
    for (const member of component) earliestReached[member] = FINISHED;
    found.push(component);
  };

  for (let root = 0; root < nodeCount; root++) {
    if (arrival[root] === UNSEEN) enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      const next = readBy(node).at(edgesTaken[node]);
      if (next === undefined) {
        leave(node);
      } else if (arrival[next] === UNSEEN) {
        enter(next);
      } else {
        earliestReached[node] = Math.min(earliestReached[node], earliestReached[next]);
        edgesTaken[node]++;
      }
    }
  }
  return found;
}
