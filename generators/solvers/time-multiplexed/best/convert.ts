// Between graphs and the networks that the search works on.
import { SlotBuilder } from '../../../graph/slots/builder.ts';
import { factorOf, slotFactors } from '../../../graph/slots/evaluate.ts';
import {
  INPUT,
  liveSlots,
  type Operand,
  shifted,
  type SlotGraph,
} from '../../../graph/slots/graph.ts';
import { abs } from '../../../numbers/integers.ts';
import {
  FIRST_OUTPUT,
  INPUT_NODE,
  LARGEST_VALUE,
  linkTo,
  Network,
  NO_SHIFT,
  nodeOf,
  shiftOf,
  ZERO_LINK,
} from './network.ts';

/** For the nodes that the search adds. More allows larger detours, and slows each copy. */
const ROOM = { fixed: 24, perNode: 1.5 };

/** What an operand stands for in a slot, behind any multiplexers. */
function selected(graph: SlotGraph, operand: Operand, slot: number): Operand {
  const node = operand && graph.nodes[operand.node - 1];
  if (node?.op !== 'mux') return operand;
  return shifted(selected(graph, node.choices[slot], slot), operand!.shift);
}

/** Each port gets a multiplexer of its own. Null where a value is too large for a network. */
export function networkOf(graph: SlotGraph): Network | null {
  const { slots, nodes, outputs } = graph;
  const [live, factors] = [liveSlots(graph), slotFactors(graph)];
  const size = FIRST_OUTPUT + outputs.length + nodes.filter(({ op }) => op === 'add').length;
  const network = new Network(slots, outputs.length, ROOM.fixed + Math.ceil(ROOM.perNode * size));
  const images = [INPUT_NODE];
  let fits = true;

  function linkOf(operand: Operand, slot: number): number {
    const source = selected(graph, operand, slot);
    if (source === null) return ZERO_LINK;
    fits &&= source.shift < NO_SHIFT && abs(factorOf(source, slot, factors)) <= LARGEST_VALUE;
    return fits ? linkTo(images[source.node], source.shift) : ZERO_LINK;
  }

  nodes.forEach((node, index) => {
    if (node.op !== 'add') return;
    const image = (images[index + 1] = network.insert(network.order.length, node.rightShift));
    for (const slot of live[index + 1]) {
      const [first, second] = [linkOf(node.first, slot), linkOf(node.second, slot)];
      network.wire(image, slot, first, second, node.subtracts[slot]);
    }
  });
  outputs.forEach((output, index) => {
    for (let slot = 0; slot < slots; slot++) {
      network.wire(FIRST_OUTPUT + index, slot, linkOf(output, slot), ZERO_LINK, false);
    }
  });
  network.reorder([...network.order, ...outputs.map((_, index) => FIRST_OUTPUT + index)]);
  network.keep();
  return fits ? network : null;
}

export function graphOf(network: Network): SlotGraph {
  const builder = new SlotBuilder(network.slots);
  const slots = Array.from({ length: network.slots }, (_, slot) => slot);
  const images: Operand[] = [INPUT, null];
  for (const node of network.order) {
    const [first, second] = [0, 1].map((side) =>
      builder.mux(
        slots.map((slot) => {
          const link = network.isWired(node, slot) ? network.link(node, slot, side) : ZERO_LINK;
          return shifted(images[nodeOf(link)], shiftOf(link));
        }),
      ),
    );
    // Zero may be added or subtracted, so it follows the other slots.
    const matters = (slot: number): boolean =>
      network.isWired(node, slot) && network.link(node, slot, 1) !== ZERO_LINK;
    const usual = slots.find(matters) ?? 0;
    const subtracts = slots.map((slot) => network.subtracts(node, matters(slot) ? slot : usual));
    images[node] = builder.add(first, second, subtracts, network.rightShifts[node]);
  }
  return builder.finish(images.slice(FIRST_OUTPUT, FIRST_OUTPUT + network.outputs));
}
