// The messages here are read by a model, so they are not translated.
import * as vscode from 'vscode';
import type { Conflict } from '../../../markers/conflict';
import { sameLines, splitLines } from '../../../markers/lines';
import { droppedSides } from '../../../slides/drops';
import { addsMarkers } from '../../../slides/model/answer';
import { novelLines } from '../../../slides/novel';
import { fromLines } from '../../../slides/shown';
import { situate } from '../../../slides/situation';
import type { Slide } from '../../../slides/slide';
import type { ActiveLock } from '../../lock/activeLock';
import { fingerprint } from '../../lock/store';
import { protectBytes } from '../../platform/bytes';
import { openAsText } from '../../platform/editors';
import { Refusal } from '../../platform/messages';
import { isNotebookFile } from '../../platform/notebooks';
import { linesOf } from '../../platform/text';
import { prepareToWrite, writeOrRefuse } from '../../platform/writer';
import { describeConflict } from '../../views/description';
import { describeKind } from '../../workspace/conflictKinds';
import { awaitsRegeneration, hasMarkers, type ConflictedFile } from '../../workspace/files';
import type { Args } from '../arguments';
import { plan } from '../bulk';
import { fileInWorkspace, pathForAgent } from './workspacePath';
import type { Parts } from '../parts';

function whyLeftToUser(file: ConflictedFile): string | undefined {
  if (awaitsRegeneration(file)) return 'a generated file, which its own tool should write again';
  if (!hasMarkers(file)) return describeKind(file.kind);
  return isNotebookFile(file.uri) ? 'a notebook, which is merged by cell' : undefined;
}

const CONTEXT_LINES = 10;
const MOST_DECKS_KEPT = 200;

/** Changes with the conflict's text, and with the number of its copies, so that it never comes to mean another. */
function idOf(uri: vscode.Uri, conflicts: Conflict[], conflict: Conflict): string {
  const copies = conflicts.filter(({ found }) => sameLines(found, conflict.found));
  return fingerprint(uri.toString(), conflict.found.join('\n'), `${copies.indexOf(conflict)} ${copies.length}`);
}

/** What a coding agent can do with conflicts: list them, read one, and resolve one. */
export class ConflictTools {
  /** The decks that `get` gave, by id. A deck built later could have another order. */
  private readonly given = new Map<string, { found: string[]; slides: Slide[] }>();

  constructor(private readonly parts: Parts<'versionCache' | 'decks' | 'controller' | 'queue' | 'files'>) {}

  async list(): Promise<object> {
    await this.parts.files.refresh();
    const inside = this.parts.files.all.filter(({ uri }) => vscode.workspace.getWorkspaceFolder(uri));
    const files = inside.map((file) => ({
      path: pathForAgent(file.uri),
      conflicts: whyLeftToUser(file) ? 0 : file.left,
      note: whyLeftToUser(file) && `Leave this to the user: ${whyLeftToUser(file)}.`,
    }));
    return { files };
  }

  async get({ path, index }: Args): Promise<object> {
    const document = await this.open(path);
    const conflicts = this.parts.controller.conflictsIn(document);
    const conflict = typeof index === 'number' ? (conflicts[index] as Conflict | undefined) : undefined;
    if (!conflict) throw new Refusal(`\`index\` counts from 0, and the file has ${conflicts.length} conflicts now.`);
    const lock = this.lockOn(document, conflict);
    const text = lock?.textAsFound() ?? linesOf(document);
    const analysis = lock?.analysis ?? this.parts.versionCache.analyze(document, conflict);
    const slides = this.parts.decks.build(document, analysis, text, 'ranked');
    const { above, below } = situate(analysis, text, undefined, []);
    const id = idOf(document.uri, conflicts, conflict);
    this.given.set(id, { found: conflict.found, slides });
    for (const old of [...this.given.keys()].slice(0, -MOST_DECKS_KEPT)) this.given.delete(old);

    const { sections, notes } = await describeConflict(this.parts.versionCache, document, analysis);
    const { ours, theirs, base, sides } = analysis.conflict;
    return {
      ...{ id, line: conflict.startLine + 1, locked: lock !== undefined, ours, theirs, base },
      furtherSides: sides.length > 2 ? sides.slice(2) : undefined,
      titles: Object.fromEntries(sections.map(({ name, title }) => [name, title])),
      commits: Object.fromEntries(sections.map(({ name, commits }) => [name, commits.map(({ subject }) => subject)])),
      ...{ notes, above: above.slice(-CONTEXT_LINES), below: below.slice(0, CONTEXT_LINES) },
      slides: slides.map(({ label, lines, likelihood, drops, novel }, at) => ({
        slide: at + 1,
        label,
        lines,
        likelihood,
        drops,
        novel,
      })),
    };
  }

  /** The lines that `resolve` would write, for the user to see before they allow it. */
  linesFor({ id, slide, lines }: Args): string[] {
    const slides = this.given.get(String(id))?.slides;
    if (!slides) throw new Refusal('That id is stale or unknown. Call conflictSlides_get for the conflict again.');
    if ((slide === undefined) === (lines === undefined)) throw new Refusal('Give either `slide` or `lines`.');
    if (lines === undefined) {
      const chosen = typeof slide === 'number' ? (slides[slide - 1] as Slide | undefined) : undefined;
      if (!chosen) throw new Refusal(`\`slide\` counts from 1, and this deck has ${slides.length}.`);
      return chosen.lines;
    }
    if (!Array.isArray(lines) || !lines.every((line) => typeof line === 'string')) {
      throw new Refusal('`lines` must be an array of strings, without line ends.');
    }
    return lines.flatMap((line) => (line === '' ? line : splitLines(line)));
  }

  resolve(args: Args): Promise<object> {
    return this.parts.queue.run(async () => {
      const document = await this.open(args.path);
      const lines = this.linesFor(args);
      await prepareToWrite(document);
      const conflicts = this.parts.controller.conflictsIn(document);
      const found = this.given.get(String(args.id))?.found ?? [];
      const conflict = conflicts.find(
        (it) => sameLines(it.found, found) && idOf(document.uri, conflicts, it) === args.id,
      );
      if (!conflict)
        throw new Refusal('That id is stale: the conflict has changed or is resolved. Call conflictSlides_get again.');
      if (this.lockOn(document, conflict)) throw new Refusal('The user has locked this conflict. Leave it to them.');
      if (addsMarkers(conflict, lines)) throw new Refusal('`lines` holds a conflict marker.');

      const planned = await plan(this.parts.versionCache, document, [conflict], (it) =>
        fromLines(it.conflict, 'agent', lines),
      );
      for (const reason of planned.left.keys()) throw new Refusal(reason);
      await writeOrRefuse(document, planned.replacements);
      const known = planned.replacements[0].analysis.conflict;
      return {
        resolved: true,
        dropped: droppedSides(known, lines),
        novel: novelLines(known, lines).map((index) => lines[index]),
        conflictsLeft: this.parts.controller.countLeft(document).total,
        note: 'The edit is in the editor, unsaved and unstaged. The user saves and stages it.',
      };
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
