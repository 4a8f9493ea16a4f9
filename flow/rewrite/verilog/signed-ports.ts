// Yosys writes every port unsigned, and its expressions count on that. A module's users count on
// the signs, so they are declared again here, and taken off wherever the module reads the port.
import { type Module, withoutBackslash } from '../../tools/yosys-json.ts';

const NAME = String.raw`[A-Za-z_][\w$]*|\\\S+ `;
const DECLARATION = new RegExp(
  String.raw`^(  (?:input|output|inout|wire|reg) )((?:\[-?\d+:-?\d+\] )?)(${NAME})(?=;| =)`,
);
/** Attributes, strings, numbers and casts are matched only to be passed over. */
const TOKEN = new RegExp(
  String.raw`\(\*.*?\*\)|"(?:\\.|[^"\\])*"|\d+'\w+|\$(?:un)?signed\((?:${NAME})\)|\$\w+|(${NAME})`,
  'g',
);
const ASSIGNMENT = new RegExp(String.raw`^  assign (?:\\\S+ |[^=\\])+= (?!(?:${NAME});)`);

function patchLine(line: string, isSigned: (name: string) => boolean): string {
  const [declared, keyword, range, declaredName] = DECLARATION.exec(line) ?? [];
  if (declared !== undefined) {
    const rest = line.slice(keyword.length + range.length);
    return isSigned(declaredName) ? `${keyword}signed ${range}${rest}` : line;
  }
  const expressionStart = ASSIGNMENT.exec(line)?.[0].length ?? Infinity;
  return line.replace(TOKEN, (token, name: string | undefined, at: number) => {
    if (name === undefined || !isSigned(name) || line[at + token.length] === '[') return token;
    return at >= expressionStart || line[at - 1] === '[' ? `$unsigned(${token})` : token;
  });
}

export function withSignedPorts(
  verilog: string,
  modules: Readonly<Record<string, Module>>,
): string {
  const plain = (name: string): string => withoutBackslash(name).trimEnd();
  const signedPorts = new Map(
    Object.entries(modules).map(([name, { ports }]) => [
      plain(name),
      new Set(Object.keys(ports).flatMap((port) => (ports[port].signed ? [plain(port)] : []))),
    ]),
  );
  let signed: Set<string> | undefined;
  const lines = verilog.split('\n').map((line) => {
    const [, module] = /^module (\\\S+|[^(]+)/.exec(line) ?? [];
    if (module !== undefined) signed = signedPorts.get(plain(module));
    return signed?.size ? patchLine(line, (name) => signed!.has(plain(name))) : line;
  });
  return lines.join('\n');
}
