import * as vscode from 'vscode';
import type { Side } from '../../markers/conflict';
import type { Commit, Operation, WholeFileSide, WholeFileSides } from '../../vcs/repository';
import { countConflicts } from '../platform/counts';
import { log } from '../platform/log';
import { isToolFailure, withoutIcons } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { deletes, describeClashSide, describeFile } from './conflictKinds';
import { isUtf16 } from './disk';
import type { ConflictedFile } from './files';
import type { SidePreview } from './sidePreview';

type Choice = vscode.QuickPickItem & { side?: Side; opens?: vscode.Uri };

/** What VS Code's own image viewer takes. */
const IMAGE = /\.(jpe?g|jpe|png|bmp|gif|ico|webp|avif)$/i;

/** The choice is offered even if the tool cannot say more about it. */
function withoutFacts(error: unknown): undefined {
  if (!isToolFailure(error)) throw error;
  log('info', error.message);
  return undefined;
}

/** UTF-16 text has zero bytes too, after its byte-order mark. */
function isBinary(bytes: Uint8Array): boolean {
  return bytes.includes(0) && !isUtf16(bytes);
}

function describeSize(bytes: number): string {
  if (bytes < 10_000) return vscode.l10n.t('{0} bytes', bytes);
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

function describeCommit({ id, subject, author, date }: Commit): string[] {
  const name = `${id.slice(0, 8)} ${subject}`.trim();
  // Of a submodule's commit that has not been fetched, only the id is known.
  if (date.getTime() === 0) return [name, vscode.l10n.t('not fetched')];
  return [name, `${author}, ${date.toLocaleDateString(vscode.env.language)}`];
}

function describeSide({ size, executable, commit }: WholeFileSide): string {
  const facts = [size !== undefined && describeSize(size), executable && vscode.l10n.t('executable')];
  return [...facts, ...(commit ? describeCommit(commit) : [])].filter(Boolean).join(' · ');
}

function sideChoice(side: Side, { kind, clash }: ConflictedFile, sides: WholeFileSides, operation?: Operation): Choice {
  const notes = [
    operation?.names[side],
    operation?.own === side && vscode.l10n.t('your work'),
    sides.contains === side && vscode.l10n.t('suggested: it contains the other commit'),
  ];
  const movedTo = sides.movedTo?.[side];
  const detail = sides[side]
    ? describeSide(sides[side])
    : movedTo && vscode.l10n.t('Its content moved to {0}', vscode.workspace.asRelativePath(movedTo));
  const what = clash ? describeClashSide(clash, side) : deletes(kind, side) && vscode.l10n.t('delete the file');
  return {
    label: withoutIcons(what ? vscode.l10n.t('Keep {0}: {1}', side, what) : vscode.l10n.t('Keep {0}', side)),
    description: withoutIcons(notes.filter(Boolean).join(', ')),
    detail: withoutIcons(detail ?? ''),
    side,
  };
}

/** Two images, or the change that deleting the file would lose. */
async function versionsToShow(
  { uri, kind, repository }: ConflictedFile,
  sides: WholeFileSides,
): Promise<Record<string, Uint8Array> | undefined> {
  const [ours, theirs] = [sides.ours?.bytes, sides.theirs?.bytes];
  const isImage = IMAGE.test(uri.path);
  if (ours && theirs) return isImage ? { ours, theirs } : undefined;
  const changed = ours ?? theirs;
  if (!changed || !kind.startsWith('deleted-by-') || (!isImage && isBinary(changed))) return undefined;
  const base = (await repository?.versions(uri.fsPath).catch(withoutFacts))?.base;
  return base && { base, [ours ? 'ours' : 'theirs']: changed };
}

/** Asks which side of a whole file to keep, and shows what the choice is about. Gives undefined for "as it is". */
export async function pickSide(
  queue: CommandQueue,
  preview: SidePreview,
  file: ConflictedFile,
): Promise<Side | undefined> {
  const { uri, kind, left, repository } = file;
  const [operation, sides = {}] = await Promise.all([
    repository?.operation(),
    file.clash ? undefined : repository?.describeSides?.(uri.fsPath).catch(withoutFacts),
  ]);
  const order = sides.contains === 'theirs' ? (['theirs', 'ours'] as const) : (['ours', 'theirs'] as const);
  const choices = order.map((side) => sideChoice(side, file, sides, operation));
  const hasConflicts = kind === 'text' && left > 0;
  choices.splice(kind === 'text' && !hasConflicts ? 0 : choices.length, 0, {
    label: vscode.l10n.t('Mark resolved as it is'),
  });
  for (const path of new Set(order.flatMap((side) => sides.movedTo?.[side] ?? []))) {
    const label = withoutIcons(vscode.l10n.t('Open {0}', vscode.workspace.asRelativePath(path)));
    choices.push({ label, description: vscode.l10n.t('to carry the change over'), opens: vscode.Uri.file(path) });
  }

  const versions = await versionsToShow(file, sides);
  if (versions) await preview.show(uri, versions);
  const title = withoutIcons(
    `${vscode.workspace.asRelativePath(uri)}: ${hasConflicts ? countConflicts(left) : describeFile(file)}`,
  );
  // The list stays while the user scrolls the preview, and the preview stays if the list is dismissed.
  const { side, opens } = await queue.pick(choices, { title, ignoreFocusOut: versions !== undefined });
  if (opens) {
    await vscode.commands.executeCommand('vscode.open', opens, vscode.ViewColumn.Beside);
    throw new vscode.CancellationError();
  }
  await preview.close();
  return side;
}
