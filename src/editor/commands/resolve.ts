import * as vscode from 'vscode';
import { lineAfter, type Conflict } from '../../markers/conflict';
import type { Content } from '../../slides/content';
import { countConflicts } from '../platform/counts';
import { fileName, mention, Refusal, warn } from '../platform/messages';
import { linesOf } from '../platform/text';
import { cancellable } from '../platform/timing';
import { changedRefusal, writeOrRefuse } from '../platform/writer';
import { editorFor, oneOf, type Args } from './arguments';
import { describeLeft, exceptCommitted, plan, type Decide, type Plan } from './bulk';
import { contentArgument, pickReading, render, waitForBase } from './contents';
import type { SlideCommands } from './slides';
import type { Parts } from './parts';

/** The commands that write over conflicts without a lock. */
export class ResolveCommands {
  constructor(
    private readonly parts: Parts<
      'documents' | 'versionCache' | 'controller' | 'queue' | 'userChoices' | 'finisher' | 'decks'
    >,
    private readonly slides: SlideCommands,
  ) {}

  decideBy(document: vscode.TextDocument, content: Content): Decide {
    return (analysis) =>
      render(
        analysis.conflict,
        content,
        () => this.parts.decks.build(document, analysis, linesOf(document), 'ranked')[0],
      );
  }

  /** Writes a plan as one edit. */
  private async carryOut(document: vscode.TextDocument, { replacements }: Plan): Promise<void> {
    if (replacements.length === 0) return;
    await writeOrRefuse(document, replacements);
    for (const { analysis, shown } of replacements)
      this.parts.userChoices.note(document.uri, analysis.conflict, shown.lines);
    this.parts.finisher.noticeFinished(document, 'by command');
  }

  /** Rewrites the conflict at the cursor, or a lens's if it still exists. `prepare` may wait, and says what to write. */
  async changeOne(
    args: Args,
    prepare: (document: vscode.TextDocument, conflict: Conflict) => Promise<Decide>,
  ): Promise<void> {
    const { controller, documents, versionCache } = this.parts;
    const editor = await editorFor(args);
    const { document } = editor;
    const held = controller.lockIn(document);
    if (typeof args.id === 'number' && documents.conflictsOf(document).indexOfId(args.id) < 0) return;
    if (held) await controller.restore();
    await this.parts.versionCache.prepareToResolve(document);
    const conflicts = documents.conflictsOf(document);
    const line = held?.lines.start ?? editor.selection.active.line;
    const index = typeof args.id === 'number' ? conflicts.indexOfId(args.id) : conflicts.indexAt(line);
    if (index === -1) return;
    if (index === undefined) throw new Refusal(vscode.l10n.t('Put the cursor in a conflict first.'));
    const { version } = document;
    let conflict = conflicts.at(index);
    const decide = await prepare(document, conflict);
    if (conflict.ambiguous) await versionCache.wait(document);
    if (versionCache.analyze(document, conflict).conflict.ambiguous)
      conflict = await pickReading(this.parts.queue, conflict);
    if (document.version !== version) throw changedRefusal(document);
    const planned = await plan(this.parts.versionCache, document, [conflict], decide);
    for (const reason of planned.left.keys()) throw new Refusal(reason);
    await this.carryOut(document, planned);
    for (const { analysis, shown } of planned.replacements) {
      if (shown.kind === 'slide') this.parts.decks.remember(document, analysis, shown.lines);
    }
  }

  /** The same for every conflict in the command's scope, as one edit. What is left is reported. */
  async changeAll(
    args: Args,
    prepare: (document: vscode.TextDocument, conflicts: Conflict[]) => Promise<Decide>,
  ): Promise<void> {
    const scope = oneOf(args, 'scope', ['all', 'above', 'below']) ?? 'all';
    const editor = await editorFor(args);
    const { document } = editor;
    const held = this.parts.controller.lockIn(document);
    if (held) await this.parts.controller.restore();
    const line = held?.lines.start ?? editor.selection.active.line;
    const inScope = (): Conflict[] =>
      this.parts.documents
        .conflictsOf(document)
        .all()
        .filter((it) => scope === 'all' || (scope === 'above' ? lineAfter(it) <= line : it.startLine > line));
    await this.parts.versionCache.prepareToResolve(document);
    const conflicts = inScope();
    if (conflicts.length === 0)
      throw new Refusal(vscode.l10n.t('{0} has no conflicts in that scope.', fileName(document.uri)));
    const decide = exceptCommitted(await prepare(document, conflicts), this.parts.versionCache.known(document));
    const title = vscode.l10n.t('Changing {0} conflicts', conflicts.length);
    const planned = await cancellable(title, (pause) =>
      plan(this.parts.versionCache, document, inScope(), decide, pause),
    );
    await this.carryOut(document, planned);
    const done = vscode.l10n.t('Changed {0}.', countConflicts(planned.replacements.length));
    if (planned.left.size > 0) warn(`${done} ${describeLeft(planned)}`);
    else mention(done);
  }

  async resolve(args: Args): Promise<void> {
    const lock = this.parts.controller.current;
    if (lock && args.id === undefined && lock.document === (await editorFor(args)).document) {
      await this.slides.showContent(lock, await contentArgument(this.parts.queue, args, lock.found));
      await this.slides.keepShown(lock);
      return this.parts.finisher.noticeFinished(lock.document, 'by command');
    }
    await this.changeOne(args, async (document, conflict) => {
      const content = await contentArgument(this.parts.queue, args, conflict);
      await waitForBase(this.parts.versionCache, document, [conflict], content);
      return this.decideBy(document, content);
    });
  }

  resolveAll(args: Args): Promise<void> {
    return this.changeAll(args, async (document, conflicts) => {
      const widest = conflicts.reduce((a, b) => (b.sides.length > a.sides.length ? b : a));
      const content = await contentArgument(this.parts.queue, args, widest);
      await waitForBase(this.parts.versionCache, document, conflicts, content);
      return this.decideBy(document, content);
    });
  }
}
