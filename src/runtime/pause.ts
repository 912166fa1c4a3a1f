/** Holds a job at its next checkpoint. */
export class Pause {
  private gate: Promise<void> | undefined;
  private open: (() => void) | undefined;

  pause(): void {
    this.gate ??= new Promise((resolve) => (this.open = resolve));
  }

  resume(): void {
    this.open?.();
    this.gate = undefined;
  }

  async passed(): Promise<void> {
    await this.gate;
  }
}
