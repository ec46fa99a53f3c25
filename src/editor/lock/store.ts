import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { parseRecord, type LockRecord } from '../../lock/record';
import { messageOf, Refusal, report } from '../platform/messages';
import { removeStoredFile, writeStoredFile } from '../platform/storage';

const KEEP_OFFERED_MS = 30 * 24 * 60 * 60 * 1000;

export function fingerprint(...texts: string[]): string {
  const hash = createHash('sha256');
  for (const text of texts) hash.update(text).update('\0');
  return hash.digest('base64url').slice(0, 22);
}

function unlessItFails<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** Lock records, one file each. Files outlive a crash, which a memento's delayed write may not. */
export class LockStore {
  private readonly records = new Map<LockRecord, string>();

  /** A file that cannot be read, such as one from a later release, is left as it is. */
  constructor(private readonly folder: string) {
    const names = unlessItFails(() => readdirSync(folder)) ?? [];
    for (const name of names.filter((it) => it.endsWith('.json'))) {
      const file = join(folder, name);
      const record = unlessItFails(() => parseRecord(readFileSync(file, 'utf8')));
      if (record) this.records.set(record, file);
      if (record?.status === 'offered' && Date.now() - record.time > KEEP_OFFERED_MS) this.remove(record);
    }
  }

  /** Newest first. */
  recordsOf(uri: vscode.Uri): LockRecord[] {
    const key = uri.toString();
    return [...this.records.keys()].filter((record) => record.uri === key).sort((a, b) => b.time - a.time);
  }

  /** If the disk refuses, the user is told, and the record lasts until the window closes. */
  save(record: LockRecord): void {
    try {
      this.saveOrRefuse(record);
    } catch (error) {
      report(error);
    }
  }

  saveOrRefuse(record: LockRecord): void {
    const name = `${fingerprint(record.uri, record.original)}-${record.time}.json`;
    const file = this.records.get(record) ?? join(this.folder, name);
    this.records.set(record, file);
    try {
      writeStoredFile(file, JSON.stringify(record));
    } catch (error) {
      throw new Refusal(vscode.l10n.t('A copy of the conflict could not be stored. {0}', messageOf(error)));
    }
  }

  remove(record: LockRecord): void {
    const file = this.records.get(record);
    this.records.delete(record);
    if (file) unlessItFails(() => removeStoredFile(file));
  }
}
