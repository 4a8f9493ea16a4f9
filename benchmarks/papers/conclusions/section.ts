// The tutorial's conclusions with their verdicts, as Markdown.
import { type Cells, table } from '../markdown.ts';
import type { Row } from '../rows.ts';
import { ADVICE } from './advice.ts';
import { ASYMMETRIC_IN_CELLS, ASYMMETRIC_ON_FPGAS } from './asymmetric.ts';
import { IN_CELLS } from './cells.ts';
import type { Comparison, Conclusion, Figure } from './comparisons.ts';
import { AT_OTHER_WIDTHS, ON_OTHER_DEVICES, ON_VIRTEX_4 } from './fpga.ts';
import { type Finding, judge, measuredSource, printedSource, type Source } from './verdict.ts';

export const CONCLUSIONS: Readonly<Record<string, readonly Conclusion[]>> = {
  'Symmetric filters in standard cells (sections 4.1.1, 4.1.2 and 4.1.4)': IN_CELLS,
  'Symmetric filters on Virtex-4 (section 4.1.1)': ON_VIRTEX_4,
  'Filter 5 on Virtex-4 at other widths (section 4.1.2)': AT_OTHER_WIDTHS,
  'Filter 5 on other devices (section 4.1.3)': ON_OTHER_DEVICES,
  'Asymmetric filters in standard cells (section 4.2)': ASYMMETRIC_IN_CELLS,
  'Asymmetric filters on FPGAs (section 4.2)': ASYMMETRIC_ON_FPGAS,
  'Advice on filters without multipliers (section 5)': ADVICE,
};

const INTRODUCTION = [
  "Each conclusion of the tutorial is a set of comparisons among GM, SA-A and SA-D, made on our records and on the paper's own tables.",
  'A printed figure goes by the name of the target that it stands beside.',
  'A tie is a counter-example, and so is an exception to what the paper says is mostly so. The size of a difference is not tested.',
  'Where open tools lack a figure, the same comparisons are made on a stand-in, if there is one.',
  'Only a verdict in bold rests on a figure of the kind that the paper measured. A delay on a Virtex has no wires, and the cell delays of an Artix-7; where the routed iCE40 disagrees with it, trust the routed one.',
  'Without multipliers, Yosys makes the same netlist for a Virtex-5 and a Virtex-6, so the two count as one comparison.',
  'Toggles leave out the clock, the wires and the insides of DSP blocks.',
  'The paper also says that asymmetric filters in standard cells behave alike at other widths and in another library; it has no table for that, and it is not run.',
].join(' ');

interface Judged {
  readonly cells: Cells;
  readonly counterExamples: readonly string[];
}

function wordsOf({ verdict, held, counterExamples, pending, absent }: Finding): string {
  const made = held + counterExamples.length;
  const soFar = pending > 0 && made > 0 && verdict !== 'holds' ? `; ${held} of ${made} so far` : '';
  const lacking = absent > 0 && made > 0 ? `; ${absent} without figures` : '';
  return verdict + soFar + lacking;
}

function listed(name: string, finding: Finding | undefined): string[] {
  return finding?.counterExamples.map((example) => `${name}: ${example}`) ?? [];
}

/** Yosys makes the same netlist for both of these, and one table of delays times them. */
const SAME_DEVICE: Readonly<Record<string, string>> = { xc6v: 'xc5v' };

/** On other figures. Comparisons that become the same one count once. */
export function restated(conclusion: Conclusion, replaces: Partial<Figure> = {}): Conclusion {
  const distinct = new Map<string, Comparison>();
  for (const { figures: given, holds } of conclusion.comparisons) {
    const figures = given.map((figure) => ({ ...figure, ...replaces }));
    const places = figures.map((figure) => ({
      ...figure,
      target: SAME_DEVICE[figure.target] ?? figure.target,
    }));
    const key = JSON.stringify(places) + String(holds);
    if (!distinct.has(key)) distinct.set(key, { figures, holds });
  }
  return { ...conclusion, comparisons: [...distinct.values()] };
}

function isOnLogicDelay({ comparisons }: Conclusion): boolean {
  const figures = comparisons.flatMap((each) => each.figures);
  return figures.some(({ metric, target }) => metric === 'delayNs' && target.startsWith('xc'));
}

function verdictOnOurs(conclusion: Conclusion, ours: Finding | undefined): string {
  if (ours === undefined) return `cannot be told on open tools (${conclusion.lacking})`;
  const made = ours.held + ours.counterExamples.length;
  const isMerged = restated(conclusion).comparisons.length < conclusion.comparisons.length;
  const words = wordsOf(ours) + (isMerged && made > 0 ? '; Virtex-5 and -6 count once' : '');
  return isOnLogicDelay(conclusion) ? `by logic delay alone: ${words}` : `**${words}**`;
}

function judgeEverywhere(conclusion: Conclusion, measured: Source, printed: Source): Judged {
  const { sentence, comparisons, lacking, standIn } = conclusion;
  const ours = lacking === undefined ? judge(restated(conclusion), measured) : undefined;
  const other = standIn && judge(restated(conclusion, standIn.replaces), measured);
  const theirs = judge(conclusion, printed);
  // A routed delay is a measurement, where one of the logic alone is an estimate.
  const stress = ours && isOnLogicDelay(conclusion) ? '**' : '';
  return {
    cells: [
      sentence,
      verdictOnOurs(conclusion, ours),
      other ? `${standIn.name}: ${stress}${wordsOf(other)}${stress}` : '',
      wordsOf(theirs),
      comparisons.length,
    ],
    counterExamples: [
      ...listed('Ours', ours),
      ...listed(standIn?.name ?? '', other),
      ...listed('Printed', theirs),
    ],
  };
}

function counterExamplesOf(judged: readonly Judged[], part: number): string {
  const lines = judged.flatMap(({ counterExamples }, at) =>
    counterExamples.map((example) => `- ${part}.${at + 1}. ${example}`),
  );
  if (lines.length === 0) return '';
  return `<details><summary>Counter-examples</summary>\n\n${lines.join('\n')}\n\n</details>`;
}

export function conclusionsSection(rows: readonly Row[]): string[] {
  const [measured, printed] = [measuredSource(rows), printedSource(rows)];
  const headings = ['No.', 'Conclusion', 'On our records', 'Stand-in', 'As printed', 'Comparisons'];
  const parts = Object.entries(CONCLUSIONS).flatMap(([title, conclusions], index) => {
    const judged = conclusions.map((each) => judgeEverywhere(each, measured, printed));
    const body = judged.map(({ cells }, at) => [`${index + 1}.${at + 1}`, ...cells]);
    return [`### ${title}`, table(headings, 5, body), counterExamplesOf(judged, index + 1)];
  });
  return ['## Conclusions', INTRODUCTION, ...parts];
}
