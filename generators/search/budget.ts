/** More reads the clock less often, and overruns a time limit further. */
const WORK_BETWEEN_CLOCK_READINGS = 100_000;

/** Counts a search's work in units that are about proportional to time, yet the same everywhere. */
export class Budget {
  spent = 0;
  private allowed: number;
  private nextClockReading = 0;
  private readonly clockInterval: number;
  private readonly expired: () => boolean;

  constructor(
    allowed: number,
    expired = (): boolean => false,
    clockInterval = WORK_BETWEEN_CLOCK_READINGS,
  ) {
    this.clockInterval = clockInterval;
    this.allowed = allowed;
    this.expired = expired;
  }

  /** From 0 at the start to 1 at the end. */
  get progress(): number {
    return Math.min(this.spent / this.allowed, 1);
  }

  get exhausted(): boolean {
    if (this.spent >= this.nextClockReading) {
      this.nextClockReading = this.spent + this.clockInterval;
      if (this.expired()) this.allowed = this.spent;
    }
    return this.spent >= this.allowed;
  }
}
