import * as vscode from 'vscode';
import { lineAfter, type Conflict } from '../../markers/conflict';
import type { Content } from '../../slides/content';
import { countConflicts } from '../platform/counts';
import { fileName, mention, Refusal, warn } from '../platform/messages';
import type { Parts } from '../parts';
import { indexAt } from '../places';
import { requireWritable } from '../platform/readOnly';
import { linesOf, rangeOfConflict } from '../platform/text';
import { cancellable } from '../platform/timing';
import { changedRefusal, writeOrRefuse } from '../platform/writer';
import { activeEditor, editorFor, oneOf, type Args } from './arguments';
import { describeLeft, plan, type Decide, type Plan } from './bulk';
import { waitForBase, contentArgument, pickReading, render } from './contents';
import { keepShown, waitForFinalLineEnd } from './keep';
import { waitForMarkerSize } from './navigate';
import { showContent } from './slides';

export function decideBy(parts: Parts, document: vscode.TextDocument, content: Content): Decide {
  return (analysis) =>
    render(analysis.conflict, content, () => parts.decks.build(document, analysis, linesOf(document), 'ranked')[0]);
}

/** Writes a plan as one edit. */
async function carryOut(parts: Parts, document: vscode.TextDocument, { replacements }: Plan): Promise<void> {
  if (replacements.length === 0) return;
  await writeOrRefuse(document, replacements);
  parts.finisher.noticeFinished(document, 'by command');
}

/** Gives one conflict to `prepare`, which may wait, and writes what that decides. A lens's conflict may be gone. */
export async function changeOne(
  parts: Parts,
  args: Args,
  prepare: (document: vscode.TextDocument, conflict: Conflict) => Promise<Decide>,
): Promise<void> {
  const { controller, documents, versionCache } = parts;
  const editor = await editorFor(args);
  const { document } = editor;
  const held = controller.lockIn(document);
  if (typeof args.id === 'number' && documents.conflictsOf(document).indexOfId(args.id) < 0) return;
  if (held) await controller.restore();
  await requireWritable(document);
  await waitForMarkerSize(parts, document);
  const conflicts = documents.conflictsOf(document);
  const line = held?.lines.start ?? editor.selection.active.line;
  const index = typeof args.id === 'number' ? conflicts.indexOfId(args.id) : indexAt(conflicts, line);
  if (index === -1) return;
  if (index === undefined) throw new Refusal(vscode.l10n.t('Put the cursor in a conflict first.'));
  const { version } = document;
  let conflict = conflicts.at(index);
  const decide = await prepare(document, conflict);
  if (conflict.ambiguous) await versionCache.wait(document);
  if (versionCache.analyze(document, conflict).conflict.ambiguous) conflict = await pickReading(parts, conflict);
  await waitForFinalLineEnd(parts, document, rangeOfConflict(document, conflict));
  if (document.version !== version) throw changedRefusal(document);
  const planned = await plan(parts, document, [conflict], decide);
  for (const reason of planned.left.keys()) throw new Refusal(reason);
  await carryOut(parts, document, planned);
  for (const { analysis, shown } of planned.replacements) {
    if (shown.kind === 'slide') parts.decks.remember(document, analysis, shown.lines);
  }
}

/** The same for every conflict in the command's scope, as one edit. What is left is reported. */
export async function changeAll(
  parts: Parts,
  args: Args,
  prepare: (document: vscode.TextDocument, conflicts: Conflict[]) => Promise<Decide>,
): Promise<void> {
  const scope = oneOf(args, 'scope', ['all', 'above', 'below']) ?? 'all';
  const editor = activeEditor();
  const { document } = editor;
  const held = parts.controller.lockIn(document);
  if (held) await parts.controller.restore();
  const line = held?.lines.start ?? editor.selection.active.line;
  const inScope = (): Conflict[] =>
    parts.documents
      .conflictsOf(document)
      .all()
      .filter((it) => scope === 'all' || (scope === 'above' ? lineAfter(it) <= line : it.startLine > line));
  await requireWritable(document);
  await waitForMarkerSize(parts, document);
  const conflicts = inScope();
  const last = conflicts.at(-1);
  if (!last) throw new Refusal(vscode.l10n.t('{0} has no conflicts in that scope.', fileName(document.uri)));
  const lastRange = rangeOfConflict(document, last);
  const decide = await prepare(document, conflicts);
  await waitForFinalLineEnd(parts, document, lastRange);
  const title = vscode.l10n.t('Changing {0} conflicts', conflicts.length);
  const planned = await cancellable(title, (pause) => plan(parts, document, inScope(), decide, pause));
  await carryOut(parts, document, planned);
  const done = vscode.l10n.t('Changed {0}.', countConflicts(planned.replacements.length));
  if (planned.left.size > 0) warn(`${done} ${describeLeft(planned)}`);
  else mention(done);
}

export async function resolve(parts: Parts, args: Args): Promise<void> {
  const lock = parts.controller.current;
  if (lock && args.id === undefined && lock.document === vscode.window.activeTextEditor?.document) {
    await showContent(parts, lock, await contentArgument(parts, args, lock.found));
    await keepShown(parts, lock);
    return parts.finisher.noticeFinished(lock.document, 'by command');
  }
  await changeOne(parts, args, async (document, conflict) => {
    const content = await contentArgument(parts, args, conflict);
    await waitForBase(parts, document, [conflict], content);
    return decideBy(parts, document, content);
  });
}

export function resolveAll(parts: Parts, args: Args): Promise<void> {
  return changeAll(parts, args, async (document, conflicts) => {
    const widest = conflicts.reduce((a, b) => (b.sides.length > a.sides.length ? b : a));
    const content = await contentArgument(parts, args, widest);
    await waitForBase(parts, document, conflicts, content);
    return decideBy(parts, document, content);
  });
}
