/** A tool is missing, failed or timed out. The message is one sentence; the log has the rest. */
export class ToolError extends Error {
  override name = 'ToolError';
  readonly log: string;

  constructor(message: string, log = '') {
    super(message);
    this.log = log;
  }
}

/** The netlist is sound, but has what the built-in simulators cannot run. */
export class UnsupportedNetlist extends ToolError {}

/** The temporary folder is full or cannot be written to, which no other tool or setting gets round. */
export class FolderError extends ToolError {}

/** A program is not there at all, as against one that does not work. */
export class NotInstalled extends ToolError {}
