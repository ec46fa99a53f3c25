import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import { jujutsuReads } from '../../markers/dialects/jujutsu';
import { parse } from '../../markers/parse';
import type { Shown } from '../../slides/shown';
import { findRepository } from '../../vcs/find';

/** Whether these are other markers for a conflict that Jujutsu reads, and ones that it does not. */
export function hidesFromJujutsu(conflict: Conflict, shown: Shown): boolean {
  return (
    shown.kind === 'markers' && jujutsuReads(conflict) && !parse(`${shown.lines.join('\n')}\n`).every(jujutsuReads)
  );
}

/** Why such markers may not go into a file, if they may not. No tool is run, so this holds without jj or trust. */
export async function whyJujutsuForbids({ uri }: vscode.TextDocument): Promise<string | undefined> {
  if (uri.scheme !== 'file' || (await findRepository(uri.fsPath))?.system !== 'jj') return undefined;
  return vscode.l10n.t('Jujutsu would commit those markers as text. It reads only its own, and diff3.');
}
