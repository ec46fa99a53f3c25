import { createHash } from 'node:crypto';
import * as vscode from 'vscode';
import { parseRecord, type LockRecord } from '../../lock/record';

const { fs } = vscode.workspace;
const KEEP_OFFERED_MS = 30 * 24 * 60 * 60 * 1000;

export function fingerprint(...texts: string[]): string {
  const hash = createHash('sha256');
  for (const text of texts) hash.update(text).update('\0');
  return hash.digest('base64url').slice(0, 22);
}

/** Lock records, one file each. Files outlive a crash, which a memento's delayed write may not. */
export class LockStore {
  private readonly records = new Map<LockRecord, vscode.Uri>();
  private writes: Promise<unknown> = Promise.resolve();
  readonly loaded: Promise<void>;

  constructor(private readonly folder: vscode.Uri) {
    this.loaded = this.load();
  }

  /** Newest first. */
  recordsOf(uri: vscode.Uri): LockRecord[] {
    const key = uri.toString();
    return [...this.records.keys()].filter((record) => record.uri === key).sort((a, b) => b.time - a.time);
  }

  save(record: LockRecord): Promise<void> {
    const name = `${fingerprint(record.uri, record.original)}-${record.time}.json`;
    const file = this.records.get(record) ?? vscode.Uri.joinPath(this.folder, name);
    this.records.set(record, file);
    return this.inTurn(async () => {
      const draft = file.with({ path: `${file.path}.tmp` });
      await fs.writeFile(draft, Buffer.from(JSON.stringify(record)));
      await fs.rename(draft, file, { overwrite: true });
    });
  }

  remove(record: LockRecord): void {
    const file = this.records.get(record);
    this.records.delete(record);
    // Another window may have removed it first.
    if (file) this.inTurn(() => fs.delete(file)).catch(() => undefined);
  }

  private inTurn(action: () => Thenable<void>): Promise<void> {
    const done = this.writes.then(action);
    this.writes = done.catch(() => undefined);
    return done;
  }

  /** A file that cannot be read, such as one from a later release, is left as it is. */
  private async load(): Promise<void> {
    const entries = await fs.readDirectory(this.folder).then(undefined, () => []);
    for (const [name] of entries.filter(([entry]) => entry.endsWith('.json'))) {
      const file = vscode.Uri.joinPath(this.folder, name);
      const record = await fs.readFile(file).then(
        (bytes) => parseRecord(Buffer.from(bytes).toString()),
        () => undefined,
      );
      if (record) this.records.set(record, file);
      if (record?.status === 'offered' && Date.now() - record.time > KEEP_OFFERED_MS) this.remove(record);
    }
  }
}
