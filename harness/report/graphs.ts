import { groupBy } from '../../generators/collections.ts';
import {
  type AdderGraph,
  countAdders,
  countMultipliers,
  graphDepth,
} from '../../generators/graph/graph.ts';
import { drawAdderGraph } from '../drawing/adder-graph.ts';
import { type Content, element } from '../drawing/markup.ts';
import type { RunRecord } from '../record.ts';
import { type Experiment, recordsOf, runNamer } from './experiments.ts';
import type { Gallery } from './gallery.ts';
import { type Appendix, chartRow, countOf, folded, note, notice, numbered } from './parts.ts';
import { readGraphs } from './stored-graph.ts';

/** Runs that have the same graphs. */
type Entry = readonly RunRecord[];

/** More show more graphs, and each takes a run of Graphviz. */
const MOST_ENTRIES = 16;
const UNFOLDED_ENTRIES = 2;
/** For all the blocks of one run. More draws larger graphs, whose layout is far slower. */
const MOST_VERTICES = 256;

/** Takes from each instance in turn, so that the first entries are not all of one. */
function roundRobin(entries: readonly Entry[]): Entry[] {
  const byInstance = groupBy(entries, ([{ group, instance }]) => JSON.stringify([group, instance]));
  return [...byInstance.values()]
    .flatMap((own) => own.map((entry, turn) => ({ entry, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ entry }) => entry);
}

function describeGraph(graph: AdderGraph): string {
  const multipliers = countMultipliers(graph);
  const parts = [
    multipliers > 0 && countOf(multipliers, 'multiplier'),
    countOf(countAdders(graph), 'adder'),
    `depth ${graphDepth(graph)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

async function drawBlocks(
  { graphs: stored }: RunRecord,
  name: string,
  gallery: Gallery,
): Promise<Content> {
  const graphs = readGraphs(stored, MOST_VERTICES);
  if (graphs === null) return notice('This graph is too large to draw, or damaged in the results.');
  const drawings = await Promise.all(graphs.map((graph) => drawAdderGraph(graph, name)));
  const figures = graphs.map((graph, index) => {
    const block = graphs.length > 1 ? `Block ${index + 1}: ` : '';
    return gallery.show({
      drawing: drawings[index],
      name: ['graph', name, block],
      caption: block + describeGraph(graph),
      notes: [name],
    });
  });
  return chartRow(figures);
}

async function showEntry(
  entry: Entry,
  index: number,
  name: string,
  gallery: Gallery,
): Promise<Content> {
  const others =
    entry.length > 1 && element('small', {}, `and ${countOf(entry.length - 1, 'other run')}`);
  return folded(
    { id: `graph-${index + 1}`, open: index < UNFOLDED_ENTRIES },
    [`Graph ${index + 1}: ${name}`, others],
    await drawBlocks(entry[0], name, gallery),
  );
}

export async function graphsAppendix(
  experiments: readonly Experiment[],
  gallery: Gallery,
): Promise<Appendix> {
  const nameOf = runNamer(experiments);
  const records = recordsOf(experiments).filter(({ graphs }) => graphs.length > 0);
  const entries = [...groupBy(records, ({ graphs }) => JSON.stringify(graphs)).values()];
  const chosen = new Set(roundRobin(entries).slice(0, MOST_ENTRIES));
  const shown = entries.filter((entry) => chosen.has(entry));
  // One after the other, so that the gallery has them in the page's order.
  const drawn: Content[] = [];
  for (const [index, entry] of shown.entries()) {
    drawn.push(await showEntry(entry, index, nameOf(entry[0]), gallery));
  }
  const content = [
    note(
      'A node adds its operands, each times the weight on its edge; a red edge is subtracted. ',
      'Results keep only small graphs, only one member of a set, and none of a suite.',
    ),
    gallery.limitNotice(shown.length, entries.length, 'graphs, taken from each instance in turn,'),
    drawn,
  ];
  return {
    section: shown.length > 0 ? { id: 'graphs', title: 'Adder graphs', content } : null,
    numbers: numbered(shown),
  };
}
