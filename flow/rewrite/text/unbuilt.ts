// The multiplications of the text for which Yosys makes no cell at all.
import { type Netlist, sourceNameOf } from '../../tools/yosys-json.ts';
import { linesOf } from '../findings.ts';
import type { LeftProduct } from '../left-alone.ts';
import { partsOf } from '../source/expression.ts';
import type { ModuleSyntax } from '../source/syntax.ts';
import { describeLine, type Span } from '../source/unit.ts';
import type { SourceDesign } from './design.ts';
import { mentionsSignal } from './sites.ts';

const UNUSED_MODULE = 'the top module does not use its module';
const NO_LOGIC =
  'it takes no logic: its branch is never taken, or its result is a constant, a shift, or not read';

function productsOf({ unit }: SourceDesign, { values }: ModuleSyntax): Span[] {
  return values.flatMap(({ expression, scope, update }) => {
    const products: Span[] = partsOf(expression).filter(
      (part) => part.kind === 'operator' && part.name === '*' && mentionsSignal(part, scope),
    );
    if (update === undefined || unit.tokens[update.operator].text !== '*=') return products;
    return [...products, { first: update.target.first, last: expression.last }];
  });
}

/** `netlist` has the user's own lines, and `used` is the design with its hierarchy. */
export function productsUnbuilt(
  design: SourceDesign,
  netlist: Netlist,
  used: Netlist,
): LeftProduct[] {
  const cells = Object.values(netlist.modules)
    .flatMap(({ cells }) => Object.values(cells))
    .filter(({ type }) => type === '$mul');
  const built = new Set(linesOf(cells).map(describeLine));
  // A cell without a line could be any product of the text.
  const isIdentified = cells.every((cell) => linesOf([cell]).length > 0);
  const isBuilt = ({ first, last }: Span): boolean => {
    for (let at = first; at <= last; at++) {
      if (built.has(design.lines.placeOf(at))) return true;
    }
    return !isIdentified;
  };
  const usedNames = new Set(Object.entries(used.modules).map((entry) => sourceNameOf(...entry)));
  return [...design.modules].flatMap(([module, syntax]) => {
    const isUsed = usedNames.has(module);
    return productsOf(design, syntax)
      .filter((product) => !isUsed || !isBuilt(product))
      .map(({ first }) => ({
        module,
        line: design.lines.ofToken(first),
        reason: isUsed ? NO_LOGIC : UNUSED_MODULE,
      }));
  });
}
