// The messages here are read by a model, so they are not translated.
import * as vscode from 'vscode';
import {
  conflictAnswer,
  conflictAt,
  conflictId,
  conflictWithId,
  linesGiven,
  listedFile,
  requireNoMarkers,
  resolvedAnswer,
  slideAt,
} from '../../../jobs/conflicts/answers';
import type { Conflict } from '../../../markers/conflict';
import { sameLines } from '../../../markers/lines';
import { fromLines } from '../../../slides/shown';
import { situate } from '../../../slides/situation';
import type { Slide } from '../../../slides/slide';
import type { ActiveLock } from '../../lock/activeLock';
import { protectBytes } from '../../platform/bytes';
import { openAsText } from '../../platform/editors';
import { Refusal } from '../../platform/messages';
import { linesOf } from '../../platform/text';
import { prepareToWrite, writeOrRefuse } from '../../platform/writer';
import { describeConflict } from '../../views/description';
import { describeFile } from '../../workspace/conflictKinds';
import { awaitsRegeneration, hasMarkers } from '../../workspace/files';
import type { Args } from '../arguments';
import { plan } from '../bulk';
import { fileInWorkspace, pathForAgent } from './workspacePath';
import type { Parts } from '../parts';

const MOST_DECKS_KEPT = 200;

/** What a coding agent can do with conflicts: list them, read one, and resolve one. */
export class ConflictTools {
  /** The decks that `get` gave, by id. A deck built later could have another order. */
  private readonly given = new Map<string, Slide[]>();

  constructor(private readonly parts: Parts<'versionCache' | 'decks' | 'controller' | 'queue' | 'files'>) {}

  async list(): Promise<object> {
    await this.parts.files.refresh();
    const inside = this.parts.files.all.filter(({ uri }) => vscode.workspace.getWorkspaceFolder(uri));
    const files = inside.map((file) =>
      listedFile(pathForAgent(file.uri), file.left, {
        generated: awaitsRegeneration(file),
        noMarkers: hasMarkers(file) ? undefined : describeFile(file),
      }),
    );
    return { files };
  }

  async get({ path, index }: Args): Promise<object> {
    const document = await this.open(path);
    const conflicts = this.parts.controller.conflictsIn(document);
    const conflict = conflictAt(conflicts, index);
    const lock = this.lockOn(document, conflict);
    const text = lock?.textAsFound() ?? linesOf(document);
    const analysis = lock?.analysis ?? this.parts.versionCache.analyze(document, conflict);
    const slides = this.parts.decks.build(document, analysis, text, 'ranked');
    const id = conflictId(document.uri.toString(), conflicts, conflict);
    this.given.set(id, slides);
    for (const old of [...this.given.keys()].slice(0, -MOST_DECKS_KEPT)) this.given.delete(old);
    const description = await describeConflict(this.parts.versionCache, document, analysis);
    return conflictAnswer(
      { id, locked: lock !== undefined },
      situate(analysis, text, undefined, []),
      slides,
      description,
    );
  }

  /** The lines that `resolve` would write, for the user to see before they allow it. */
  linesFor({ id, slide, lines }: Args): string[] {
    const slides = this.given.get(String(id));
    if (!slides) throw new Refusal('That id is stale or unknown. Call conflictSlides_get for the conflict again.');
    if ((slide === undefined) === (lines === undefined)) throw new Refusal('Give either `slide` or `lines`.');
    return lines === undefined ? slideAt(slides, slide).lines : linesGiven(lines);
  }

  resolve(args: Args): Promise<object> {
    return this.parts.queue.run(async () => {
      const document = await this.open(args.path);
      const lines = this.linesFor(args);
      await prepareToWrite(document);
      const conflicts = this.parts.controller.conflictsIn(document);
      const conflict = conflictWithId(document.uri.toString(), conflicts, String(args.id));
      if (this.lockOn(document, conflict)) throw new Refusal('The user has locked this conflict. Leave it to them.');
      requireNoMarkers(conflict, lines);

      const planned = await plan(this.parts.versionCache, document, [conflict], (it) =>
        fromLines(it.conflict, 'agent', lines),
      );
      for (const reason of planned.left.keys()) throw new Refusal(reason);
      const situation = situate(planned.replacements[0].analysis, linesOf(document), document.uri.path, []);
      await writeOrRefuse(document, planned.replacements);
      return resolvedAnswer(situation, lines, {
        conflictsLeft: this.parts.controller.countLeft(document).total,
        note: 'The edit is in the editor, unsaved and unstaged. The user saves and stages it.',
      });
    });
  }

  private async open(path: unknown): Promise<vscode.TextDocument> {
    const uri = await fileInWorkspace(path);
    const document = await openAsText(uri);
    // Reopening it in another encoding later would change the conflicts' text, and so their ids.
    await protectBytes(document);
    await this.parts.versionCache.wait(document);
    return document;
  }

  private lockOn(document: vscode.TextDocument, { startLine, found }: Conflict): ActiveLock | undefined {
    const lock = this.parts.controller.lockIn(document);
    return lock?.lines.start === startLine && sameLines(lock.found.found, found) ? lock : undefined;
  }
}
