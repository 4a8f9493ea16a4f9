// Yosys runs in a folder of its own and sees only what is put there. So each file that the sources
// name goes there under a made-up name, and that name takes the place of the user's in the text.
import type { Files } from '../../tools/tool.ts';
import { isSystemVerilog } from '../../tools/yosys.ts';

export interface NamedText {
  /** What messages call it. */
  readonly name: string;
  readonly text: string;
}

/** The file that `from` means by `name` in an `include or a $readmemh; undefined if there is none. */
export type FindFile = (name: string, from: string) => Promise<NamedText | undefined>;

const NAMED_FILE = /(`include\s*|\$readmem[hb]\s*\(\s*)"([^"\n]+)"/g;
const MADE_UP_NAME = /shiftadd\+\d+\.s?v/g;

export class Workspace {
  readonly files: Files = {};
  /** From a made-up name to the words in the source that it stands for. */
  readonly writtenNames = new Map<string, string>();
  private readonly ownNames = new Map<string, string>();
  private readonly madeUpNames = new Map<string, string>();
  private readonly findFile: FindFile;

  constructor(findFile: FindFile) {
    this.findFile = findFile;
  }

  /** Adds a file with all that it names, and gives its name in the folder. */
  async add({ name, text }: NamedText): Promise<string> {
    const known = this.madeUpNames.get(name);
    if (known !== undefined) return known;
    const madeUp = `shiftadd+${this.ownNames.size}.${isSystemVerilog(name) ? 'sv' : 'v'}`;
    this.madeUpNames.set(name, madeUp);
    this.ownNames.set(madeUp, name);
    const places = new Map<string, string>();
    for (const [, , wanted] of text.matchAll(NAMED_FILE)) {
      // One that is missing may stand in a comment; if it matters, Yosys says so.
      const found = await this.findFile(wanted, name);
      if (!found) continue;
      places.set(wanted, await this.add(found));
      this.writtenNames.set(places.get(wanted)!, wanted);
    }
    this.files[madeUp] = text.replace(
      NAMED_FILE,
      (_, lead: string, wanted: string) => `${lead}"${places.get(wanted) ?? wanted}"`,
    );
    return madeUp;
  }

  /** For a name that reaches Yosys through a macro or a parameter. False where that does not help. */
  async addMissing(wanted: string): Promise<boolean> {
    const quoted = `"${wanted}"`;
    const holders = Object.keys(this.files).filter((name) => this.files[name].includes(quoted));
    if (holders.length === 0) return false;
    // It is not known which file uses the name in the end, so any may be the one that it lies beside.
    for (const from of [...this.madeUpNames.keys()]) {
      const found = await this.findFile(wanted, from);
      if (!found) continue;
      const madeUp = await this.add(found);
      this.writtenNames.set(madeUp, wanted);
      for (const name of holders)
        this.files[name] = this.files[name].replaceAll(quoted, `"${madeUp}"`);
      return true;
    }
    return false;
  }

  /** The text with the user's file names back in it, each as `spell` writes it. */
  withOwnNames(text: string, spell = (name: string): string => name): string {
    return text.replace(MADE_UP_NAME, (madeUp) => spell(this.ownNames.get(madeUp) ?? madeUp));
  }

  texts(): NamedText[] {
    return [...this.ownNames].map(([madeUp, name]) => ({ name, text: this.files[madeUp] }));
  }
}
