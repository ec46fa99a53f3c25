import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/**
 * Writes one of the extension's own small files, so that neither a crash nor another window ever finds half of it.
 * `vscode.workspace.fs` will not do: it goes through the window, and is cancelled when that closes.
 */
export function writeStoredFile(path: string, text: string): void {
  const draft = `${path}.${randomUUID()}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, text);
  renameSync(draft, path);
}
