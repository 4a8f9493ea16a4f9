/** A request that cannot be served. Its message is one sentence that names the value and the cure. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A refusal of these very constants. The same options may suit others. */
export class ConstantsError extends InputError {}

/** The design cannot be made fast enough. */
export class ClockError extends ConstantsError {
  readonly highestMhz: number;

  constructor(message: string, highestMhz: number) {
    super(message);
    this.highestMhz = highestMhz;
  }
}

/** A result that failed one of the project's own checks: a fault of shiftadd, not of the request. */
export class CheckError extends Error {
  override name = 'CheckError';
}

/** The fault of an algorithm that is the user's. */
export class WrongGraphError extends CheckError {
  constructor(algorithm: string, fault: string) {
    super(`${algorithm} gave a wrong graph. ${fault}`);
  }
}

/** "a", "a or b", "a, b or c". */
export function listChoices(choices: readonly string[]): string {
  if (choices.length < 2) return choices.join('');
  return `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
}
