/** Reads each thing once at a time. Requests that come during a reading share the one that follows it. */
export class Readings<Key> {
  private readonly latest = new Map<Key, { started: boolean; done: Promise<void> }>();

  /** `read` must not reject. */
  constructor(private readonly read: (key: Key) => Promise<void>) {}

  /** Ends with a reading that began after this call. */
  request(key: Key): Promise<void> {
    const last = this.latest.get(key);
    if (last && !last.started) return last.done;
    const next = { started: false, done: Promise.resolve(last?.done) };
    next.done = next.done.then(async () => {
      next.started = true;
      await this.read(key);
      if (this.latest.get(key) === next) this.latest.delete(key);
    });
    this.latest.set(key, next);
    return next.done;
  }

  /** Waits for the readings that were requested so far, and starts none. */
  async finished(): Promise<void> {
    await Promise.all([...this.latest.values()].map(({ done }) => done));
  }
}
