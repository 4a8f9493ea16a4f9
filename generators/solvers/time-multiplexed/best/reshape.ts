// Changes to the multiplexers and the order that leave every product as it is.
import { linkTo, type Network, NO_SHIFT, nodeOf, shiftOf, UNWIRED, ZERO_LINK } from './network.ts';
import { portOf, type Pricing } from './pricing.ts';

function shiftedLink(link: number, shift: number): number {
  return linkTo(nodeOf(link), shiftOf(link) + shift);
}

/** Calls `visit` for each port that reads the cell. */
export function forEachReader(
  network: Network,
  node: number,
  slot: number,
  visit: (reader: number, side: number) => void,
): void {
  const { order } = network;
  for (let rank = network.ranks[node] + 1; rank < order.length; rank++) {
    for (let side = 0; side < 2; side++) {
      const link = network.link(order[rank], slot, side);
      if (link !== UNWIRED && nodeOf(link) === node) visit(order[rank], side);
    }
  }
}

/** Has the cell's readers read `link`, which has the same value, instead. */
function redirect(network: Network, node: number, slot: number, link: number): void {
  const isZero = network.value(node, slot) === 0;
  forEachReader(network, node, slot, (reader, side) => {
    const shift = shiftOf(network.link(reader, slot, side));
    const overflows = isZero && shiftOf(link) + shift >= NO_SHIFT;
    network.relink(reader, slot, side, overflows ? ZERO_LINK : shiftedLink(link, shift));
  });
}

/** Moves a port's links in those slots to a multiplexer of their own, which others may read too. */
export function extractMux(
  network: Network,
  node: number,
  side: number,
  slots: readonly number[],
): void {
  const mux = network.insert(network.ranks[node]);
  const links = slots.map((slot) => network.link(node, slot, side));
  const common = Math.min(...links.map(shiftOf));
  slots.forEach((slot, at) => {
    network.wire(mux, slot, shiftedLink(links[at], -common), ZERO_LINK, false);
    network.relink(node, slot, side, linkTo(mux, common));
  });
}

/** Gives the links of a node that only selects to its readers. */
export function inlineMux(network: Network, node: number): void {
  for (let slot = 0; slot < network.slots; slot++) {
    if (network.isWired(node, slot)) redirect(network, node, slot, network.link(node, slot, 0));
  }
}

/** Moves a shift that all of a node's links have to its readers. */
function hoistShift(network: Network, node: number, shift: number): void {
  for (let slot = 0; slot < network.slots; slot++) {
    if (!network.isWired(node, slot)) continue;
    const first = shiftedLink(network.link(node, slot, 0), -shift);
    const second = shiftedLink(network.link(node, slot, 1), -shift);
    network.wire(node, slot, first, second, network.subtracts(node, slot));
    redirect(network, node, slot, linkTo(node, shift));
  }
}

/** Does what `tidy` will do to the graph, so that the prices agree. */
export function tidyNetwork(network: Network, pricing: Pricing): void {
  const { leastShifts, inputs, wiredSlots } = pricing;
  for (const node of network.order) {
    if (network.isOutput(node) || wiredSlots[node] === 0 || network.rightShifts[node] > 0) continue;
    const common = Math.min(leastShifts[portOf(node, 0)], leastShifts[portOf(node, 1)]);
    if (!pricing.isAdder(node) && inputs[portOf(node, 0)] === 1) inlineMux(network, node);
    else if (common > 0 && common < NO_SHIFT) hoistShift(network, node, common);
    pricing.update();
  }
}

/** Puts a node and all that depend on it last, so that it may read any other. */
export function postpone(network: Network, pricing: Pricing, node: number): void {
  const { order, ranks } = network;
  const late = [node];
  let kept = ranks[node];
  ranks[node] = order.length;
  const readsLate = (port: number): boolean => {
    for (let index = 0; index < pricing.inputs[port]; index++) {
      if (ranks[nodeOf(pricing.linkAt(port, index))] === order.length) return true;
    }
    return false;
  };
  for (let rank = kept + 1; rank < order.length; rank++) {
    const other = order[rank];
    if (readsLate(portOf(other, 0)) || readsLate(portOf(other, 1))) {
      ranks[other] = order.length;
      late.push(other);
    } else order[kept++] = other;
  }
  for (const other of late) order[kept++] = other;
  network.reorder(order);
}
