/** Reading a long document takes a while without any input; beyond this, the assessor is taken to be away. */
const IDLE_AFTER_MS = 120_000;

export const ACTIVITY = ['keydown', 'pointerdown', 'pointermove', 'scroll', 'focus', 'blur', 'visibilitychange'];

/** Time spent on each work, active apart from away. */
export class ActiveTime {
  private readonly spent = new Map<string, { activeMs: number; awayMs: number }>();
  private work: string | undefined;
  private since = performance.now();
  private present = true;

  /** Books the time since the last call. Call it on any sign of activity, and when the page gains or loses focus. */
  readonly tick = (): void => {
    const elapsed = performance.now() - this.since;
    const active = this.present ? Math.min(elapsed, IDLE_AFTER_MS) : 0;
    if (this.work !== undefined) {
      const { activeMs = 0, awayMs = 0 } = this.spent.get(this.work) ?? {};
      this.spent.set(this.work, { activeMs: activeMs + active, awayMs: awayMs + elapsed - active });
    }
    this.since += elapsed;
    this.present = !document.hidden && document.hasFocus();
  };

  show(work: string | undefined): void {
    this.tick();
    this.work = work;
  }

  /** The time not yet reported for a work. */
  take(work: string): { activeMs: number; awayMs: number } {
    this.tick();
    const { activeMs = 0, awayMs = 0 } = this.spent.get(work) ?? {};
    this.spent.delete(work);
    return { activeMs: Math.round(activeMs), awayMs: Math.round(awayMs) };
  }
}
