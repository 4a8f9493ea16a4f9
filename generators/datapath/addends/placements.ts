// The cheapest way to add a constant to an output. Bits under an operand's shift, bits from its top
// one upwards, and the carry into a chain all take no adder.
import { leastBy } from '../../collections.ts';
import { carryOf, type Dataflow } from '../../dataflow/dataflow.ts';
import { bitLength, trailingZeros } from '../../numbers/integers.ts';
import { formatOfRange, offsetRange, type Range } from '../../numbers/range.ts';
import { type Reader, type Site, takesAdder } from './sites.ts';

/** A part of the constant, in the output's units. */
export interface Placement {
  /** With `carry`, the site is one of the adder's operands. A `merged` one joins a constant adder. */
  readonly kind: 'wired' | 'carry' | 'merged' | 'adder';
  readonly site: Site;
  readonly value: bigint;
}

/** In bits. It is more than wiring costs, so that an adder is built only where none will do. */
const ADDER_SURCHARGE = 64;
/** Of the sites whose top is lowest, and of those that cost least. More find little, and take longer. */
const SITES_TRIED = 24;

/** The value of the range that has the most low zeros. */
export function roundest({ min, max }: Range): bigint {
  if (min <= 0n && 0n <= max) return 0n;
  const differing = BigInt(bitLength((min - 1n) ^ max) - 1);
  return (max >> differing) << differing;
}

/** The value in the units of the node that is read there. */
export function inUnitsAt({ negate }: Site, value: bigint, position: number): bigint {
  return (negate ? -value : value) >> BigInt(position);
}

/** The adders and registers from there to the output. */
export function readersFrom({ reader }: Site): Reader[] {
  const readers: Reader[] = [];
  for (let next = reader; next; next = next.site.reader) readers.push(next);
  return readers;
}

function isMultiple(value: bigint, position: number): boolean {
  return value === 0n || trailingZeros(value) >= position;
}

/** What the site's operand has under its shift. A flipped carry's weight rests on that shift. */
function lowPart({ nodes }: Dataflow, site: Site, value: bigint): bigint | null {
  const part = BigInt.asUintN(Math.max(site.low, 0), site.negate ? -value : value);
  const isFixed = site.reader !== null && nodes[site.reader.node].flipsCarry;
  if (!isMultiple(part, site.least) || (isFixed && part !== 0n)) return null;
  return site.negate ? -part : part;
}

/** The whole value at one site. */
function wholeAt(flow: Dataflow, site: Site, value: bigint, isPipelined: boolean): Placement[] {
  const low = lowPart(flow, site, value);
  if (low === null || !isMultiple(value, site.least)) return [];
  const source = flow.nodes[site.term.node];
  // The offset of a word is known to its readers, and wiring would hide it from them.
  if (source.offset || (site.reader && flow.nodes[site.reader.node].op === 'part')) return [];
  const isBehindRegisters = site.reader === null && flow.latency! > 0;
  if (value === low || (isMultiple(value - low, site.top) && !isBehindRegisters)) {
    return [{ kind: 'wired', site, value }];
  }
  return takesAdder(flow, site, isPipelined) ? [{ kind: 'adder', site, value }] : [];
}

function carryAt({ nodes }: Dataflow, site: Site): Placement[] {
  const { reader, place } = site;
  const node = reader && nodes[reader.node];
  if (node?.op !== 'add' || place > 0 || node.flipsCarry || node.rightShift > 0) return [];
  const carry = carryOf({ ...node, flipsCarry: true });
  // A subtractor without its carry is an addition of an inverse, for which synthesis may spend LUTs.
  if (carry < 0n || trailingZeros(carry) + reader!.low < site.least) return [];
  return [{ kind: 'carry', site, value: inUnitsAt(reader!.site, carry, -reader!.low) }];
}

/** The bits that the placement adds to chains and registers. */
function bitsOf({ nodes }: Dataflow, { kind, site, value }: Placement): number {
  const widening = readersFrom(site).reduce((bits, { node, site: read }) => {
    const { range } = nodes[node];
    const moved = offsetRange(range, inUnitsAt(read, value, read.low));
    return bits + formatOfRange(moved).width - formatOfRange(range).width;
  }, 0);
  if (kind === 'carry') return widening;
  const below = Math.max(site.low - trailingZeros(value), 0);
  const top = Math.max(site.top, bitLength(value));
  const own = kind === 'adder' ? ADDER_SURCHARGE + top - trailingZeros(value) : 0;
  return widening + below + own;
}

/** Wiring at one site for the upper bits, and wiring or a carry at another for the rest. */
function pairsFor(flow: Dataflow, sites: readonly Site[], value: bigint): Placement[][] {
  const uppers = sites.toSorted((a, b) => a.top - b.top).slice(0, SITES_TRIED);
  const lowers = sites.flatMap((site): Placement[] => {
    const low = lowPart(flow, site, value);
    return [...(low ? wholeAt(flow, site, low, true) : []), ...carryAt(flow, site)];
  });
  return lowers.flatMap((lower) => {
    if (lower.value === value) return [[lower]];
    // A constant under an operand's shift would move the start of that adder's chain.
    const others = uppers.filter(({ reader }) => reader !== lower.site.reader);
    const wired = others.flatMap((site) => wholeAt(flow, site, value - lower.value, true));
    return wired.filter(({ kind }) => kind === 'wired').map((upper) => [upper, lower]);
  });
}

/** Null where no site takes the constant. */
export function cheapestPlacements(
  flow: Dataflow,
  sites: readonly Site[],
  value: bigint,
  { isPipelined, readers }: { isPipelined: boolean; readers: Uint32Array },
): Placement[] | null {
  const [output, ...inner] = sites;
  const low = BigInt.asUintN(Math.max(output.low, 0), value);
  const atOutput: Placement[] = low === 0n ? [] : [{ kind: 'wired', site: output, value: low }];
  const rest = value - low;
  if (rest === 0n) return atOutput;
  const adder = sites.find(
    ({ term: { node } }) => flow.nodes[node].op === 'addConstant' && readers[node] === 1,
  );
  if (adder && isMultiple(rest, Math.max(adder.low, adder.least))) {
    return [...atOutput, { kind: 'merged', site: adder, value: rest }];
  }
  const ways = [
    ...wholeAt(flow, output, value, isPipelined).map((whole) => [whole]),
    ...inner
      .flatMap((site) => wholeAt(flow, site, rest, isPipelined))
      .map((one) => [...atOutput, one]),
    ...pairsFor(flow, inner, rest)
      .slice(0, SITES_TRIED)
      .map((pair) => [...atOutput, ...pair]),
  ];
  const bitsIn = (way: Placement[]): number =>
    way.reduce((bits, placement) => bits + bitsOf(flow, placement), 0);
  return leastBy(ways, bitsIn) ?? null;
}
