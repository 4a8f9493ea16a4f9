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
