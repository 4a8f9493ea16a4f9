// The drawings that `--out` holds beside the design.
import type { Design } from '../generators/design.ts';
import { drawingOf } from '../generators/graph/describe.ts';
import { slotDrawingOf } from '../generators/graph/slots/describe.ts';
import type { Constants } from '../generators/tuning/choose.ts';
import { remark } from './output.ts';

/** The time that a layout takes grows fast, and a larger one cannot be read. */
const MOST_DRAWN_LINES = 1500;

async function graphDrawings({
  circuit,
  graphs,
  multiplexed,
}: Design): Promise<[string, string][]> {
  const { drawDot } = await import('../harness/drawing/adder-graph.ts');
  const dots = multiplexed
    ? [slotDrawingOf(multiplexed.graph)]
    : graphs.map(({ graph }) => drawingOf(graph));
  if (dots.length === 0) remark('This design has no adder graph to draw.');
  if (dots.join('\n').split('\n').length > MOST_DRAWN_LINES) {
    remark('The adder graph is too large to draw; "shiftadd solve --dot" prints it for Graphviz.');
    return [];
  }
  const drawings = dots.map(async (dot, at): Promise<[string, string]> => {
    const name = `${circuit.name}_graph${dots.length > 1 ? at + 1 : ''}.svg`;
    return [name, (await drawDot(dot, circuit.name)).source];
  });
  return Promise.all(drawings);
}

async function responseDrawing(design: Design, constants: Constants): Promise<[string, string][]> {
  if (design.behaviour.kind !== 'filter') return [];
  const { drawResponse } = await import('../harness/drawing/response.ts');
  const taps = design.behaviour.taps.map(Number);
  const reals = 'mask' in constants ? design.choice!.ideal! : constants.reals!;
  const { source } = drawResponse([
    { label: 'Before quantising', taps: reals },
    { label: 'As built', taps },
  ]);
  return [[`${design.circuit.name}_response.svg`, source]];
}

export async function drawingsOf(
  design: Design,
  constants: Constants,
): Promise<Record<string, string>> {
  return Object.fromEntries([
    ...(await graphDrawings(design)),
    ...(await responseDrawing(design, constants)),
  ]);
}
