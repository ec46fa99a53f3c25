import * as vscode from 'vscode';
import { droppedSides } from '../../slides/drops';
import { fromLines } from '../../slides/shown';
import { trivialResolution } from '../../slides/trivial';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { VersionCache } from '../documents/versionCache';
import type { SlideController } from '../lock/controller';
import { countConflicts, countFiles } from '../platform/counts';
import { activeEditor } from '../platform/editors';
import { inform, messageOf, Refusal, warn } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { requireWritable } from '../platform/readOnly';
import { cancellable } from '../platform/timing';
import { changedRefusal, propose, writeOrRefuse, type Proposal } from '../platform/writer';
import { describeDrops } from '../views/wording';
import type { ConflictedFiles } from '../workspace/files';
import type { Finisher } from '../workspace/finisher';
import { flag, type Args } from './arguments';
import { plan, type Decide, type Plan } from './bulk';
import type { ResolveCommands } from './resolve';

interface Sweep {
  documents: vscode.TextDocument[];
  done: number;
  left: number;
  /** Why files were passed over. */
  failures: string[];
}

/** The commands that go through a file, or every conflicted file, and decide each conflict by themselves. */
export class SweepCommands {
  constructor(
    private readonly documents: DocumentConflicts,
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
    private readonly files: ConflictedFiles,
    private readonly finisher: Finisher,
    private readonly resolver: ResolveCommands,
  ) {}

  private async sweep(
    args: Args,
    decider: (document: vscode.TextDocument) => Decide,
    use: (document: vscode.TextDocument, planned: Plan) => void | Promise<void>,
  ): Promise<Sweep> {
    const everywhere = flag(args, 'workspace');
    await this.controller.restore();
    if (everywhere) await this.files.refresh();
    const uris = everywhere ? this.files.withConflicts() : [activeEditor().document.uri];
    const result: Sweep = { documents: [], done: 0, left: 0, failures: [] };
    await cancellable(vscode.l10n.t('Going through the conflicts'), async (pause) => {
      for (const uri of uris) {
        await pause();
        try {
          const document = await vscode.workspace.openTextDocument(uri);
          await requireWritable(document);
          await this.versionCache.wait(document);
          const conflicts = this.documents.conflictsOf(document).all();
          const planned = await plan(this.versionCache, document, conflicts, decider(document), pause);
          if (planned.replacements.length > 0) {
            await use(document, planned);
            result.documents.push(document);
          }
          result.done += planned.replacements.length;
          result.left += conflicts.length - planned.replacements.length;
        } catch (error) {
          if (!everywhere || error instanceof vscode.CancellationError) throw error;
          result.failures.push(messageOf(error));
        }
      }
    });
    return result;
  }

  async resolveTrivial(args: Args): Promise<void> {
    const decide: Decide = (analysis) => {
      const lines = trivialResolution(analysis);
      return lines ? fromLines(analysis.conflict, 'trivial', lines) : 'not trivial';
    };
    const { documents, done, left, failures } = await this.sweep(
      args,
      () => decide,
      (document, { replacements }) => writeOrRefuse(document, replacements),
    );
    const summary = vscode.l10n.t(
      'Resolved {0} that needed no judgement, in {1}. {2} left.',
      countConflicts(done),
      countFiles(documents.length),
      countConflicts(left),
    );
    (failures.length > 0 ? warn : inform)([summary, ...failures].join(' '));
    if (documents.length === 1) this.finisher.noticeFinished(documents[0], 'by command');
  }

  /** Runs outside the command queue, which must not wait while the user reads the preview. */
  async reviewSuggestions(args: Args): Promise<void> {
    const proposals: Proposal[] = [];
    const versions = new Map<vscode.TextDocument, number>();
    const collect = (document: vscode.TextDocument, { replacements }: Plan): void => {
      versions.set(document, document.version);
      for (const { range, text, shown, analysis } of replacements) {
        const drops = describeDrops(droppedSides(analysis.conflict, shown.lines));
        const label = [vscode.l10n.t(shown.label), drops].filter(Boolean).join(' · ');
        proposals.push({ uri: document.uri, range, text, label });
      }
    };
    const { left, failures } = await this.queue.run(() =>
      this.sweep(args, (document) => this.resolver.decideBy(document, { kind: 'suggested' }), collect),
    );
    const notes =
      left > 0 ? [vscode.l10n.t('Left out {0} with ambiguous markers.', countConflicts(left)), ...failures] : failures;
    if (proposals.length === 0) throw new Refusal([vscode.l10n.t('There is nothing to review.'), ...notes].join(' '));
    if (notes.length > 0) warn(notes.join(' '));
    for (const [document, version] of versions) if (document.version !== version) throw changedRefusal(document);
    const applied = await propose(proposals);
    if (applied && versions.size === 1) this.finisher.noticeFinished([...versions.keys()][0], 'by command');
  }
}
