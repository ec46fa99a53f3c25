import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import type { ConflictAnalysis } from '../../merge/analysis';
import type { SectionName } from '../../slides/content';
import { LIKELIHOOD_BANDS, likelihoodBand } from '../../slides/likelihood';
import { fromLines, fromSections, fromSlide } from '../../slides/shown';
import type { Slide } from '../../slides/slide';
import { trivialResolution } from '../../slides/trivial';
import { countConflicts, countFiles } from '../platform/counts';
import { filesWithTabs, openAsText } from '../platform/editors';
import { fileName, Refusal, warn } from '../platform/messages';
import { tellWithUndo, working } from '../platform/news';
import { isNotebookFile } from '../platform/notebooks';
import { linesOf } from '../platform/text';
import { cancellable } from '../platform/timing';
import { changedRefusal, prepareToWrite, propose, writeOrRefuse, type Proposal } from '../platform/writer';
import { describeDrops } from '../views/wording';
import { readInGroups } from '../workspace/disk';
import { editorFor, flag, type Args } from './arguments';
import { exceptCommitted, plan, type Decide, type Plan } from './bulk';
import type { Parts } from './parts';

/** The document's whole text with these replacements, which are in order. */
function textAfter(document: vscode.TextDocument, replacements: Plan['replacements']): string {
  const lineEnd = document.eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n';
  const before = document.getText();
  let [text, offset] = ['', 0];
  for (const { range, text: slide } of replacements) {
    text += before.slice(offset, document.offsetAt(range.start)) + slide.replaceAll('\n', lineEnd);
    offset = document.offsetAt(range.end);
  }
  return text + before.slice(offset);
}

interface Sweep {
  documents: vscode.TextDocument[];
  done: number;
  left: number;
  /** Why files were passed over. */
  failures: string[];
}

/** The refactor preview groups replacements by their label, and sorts the groups by it. */
function groupLabel({ likelihood, drops = [], harmless }: Partial<Slide> = {}): string {
  if (likelihood === undefined) return vscode.l10n.t('not ranked');
  const band = likelihoodBand(likelihood);
  return [`${LIKELIHOOD_BANDS.indexOf(band) + 1}. ${vscode.l10n.t(band)}`, describeDrops({ drops, harmless })]
    .filter(Boolean)
    .join(' · ');
}

/** The commands that go through a file, or every conflicted file, and decide each conflict by themselves. */
export class SweepCommands {
  constructor(
    private readonly parts: Parts<
      | 'documents'
      | 'versionCache'
      | 'controller'
      | 'queue'
      | 'recovery'
      | 'userChoices'
      | 'files'
      | 'finisher'
      | 'decks'
      | 'wholeFiles'
    >,
  ) {}

  /** The files that the arguments mean: one, or all. */
  private async filesFor(args: Args): Promise<vscode.Uri[]> {
    const everywhere = flag(args, 'workspace');
    await this.parts.controller.restore();
    if (!everywhere) return [(await editorFor(args)).document.uri];
    await this.parts.files.refresh();
    return this.parts.files.withConflicts().filter((uri) => !isNotebookFile(uri));
  }

  private async sweep(
    uris: vscode.Uri[],
    decider: (document: vscode.TextDocument) => Decide,
    use: (document: vscode.TextDocument, planned: Plan) => void | Promise<void>,
  ): Promise<Sweep> {
    const result: Sweep = { documents: [], done: 0, left: 0, failures: [] };
    await cancellable(vscode.l10n.t('Going through the conflicts'), async (pause, token) => {
      for await (const group of readInGroups(this.parts.versionCache, uris, token))
        for (const uri of group) {
          await pause();
          try {
            const document = await openAsText(uri);
            await prepareToWrite(document);
            const known = await this.parts.versionCache.wait(document);
            if (this.parts.recovery.countHidden(document) > 0) {
              throw new Refusal(
                vscode.l10n.t('{0} holds a slide that was never accepted. Open it first.', fileName(uri)),
              );
            }
            const conflicts = this.parts.documents.conflictsOf(document).all();
            const planned = await plan(
              this.parts.versionCache,
              document,
              conflicts,
              exceptCommitted(decider(document), known),
              pause,
            );
            if (planned.replacements.length > 0) {
              await use(document, planned);
              result.documents.push(document);
            }
            result.done += planned.replacements.length;
            result.left += conflicts.length - planned.replacements.length;
          } catch (error) {
            if (uris.length === 1 || !(error instanceof Refusal)) throw error;
            result.failures.push(error.message);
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
    await this.resolveIn(
      await this.filesFor(args),
      vscode.l10n.t('Resolve trivial conflicts'),
      decide,
      (conflicts, files) => vscode.l10n.t('Resolved {0} that needed no judgement, in {1}.', conflicts, files),
    );
  }

  /** Takes one side in every conflict of these files. What merged cleanly stays. */
  async takeSide(uris: vscode.Uri[], side: SectionName): Promise<void> {
    await this.parts.controller.restore();
    const decide: Decide = ({ conflict }) => fromSections(conflict, [side]);
    await this.resolveIn(uris, vscode.l10n.t('Take {0} in the conflicts', side), decide, (conflicts, files) =>
      vscode.l10n.t('Took {0} in {1}, in {2}.', side, conflicts, files),
    );
  }

  /** Of several files, those without a tab get none: they are changed on disk, and the message has the Undo. */
  private async resolveIn(
    uris: vscode.Uri[],
    title: string,
    decide: Decide,
    describe: (conflicts: string, files: string) => string,
  ): Promise<void> {
    const { userChoices, wholeFiles, finisher } = this.parts;
    const tabs = filesWithTabs();
    const unseen = new Map<vscode.TextDocument, string>();
    const write = async (document: vscode.TextDocument, { replacements }: Plan): Promise<void> => {
      if (uris.length === 1 || document.isDirty || document.uri.scheme !== 'file' || tabs.has(document.uri.toString()))
        await writeOrRefuse(document, replacements);
      else unseen.set(document, textAfter(document, replacements));
      for (const { analysis, shown } of replacements) userChoices.note(document.uri, analysis.conflict, shown.lines);
    };
    const { documents, done, left, failures } = await this.sweep(uris, () => decide, write);
    const undo = await working(title, () => wholeFiles.writeUnseen(title, unseen));
    const summary = [
      describe(countConflicts(done), countFiles(documents.length)),
      vscode.l10n.t('{0} left.', countConflicts(left)),
    ];
    (failures.length > 0 ? warn : tellWithUndo)([...summary, ...failures].join(' '), undo);
    if (documents.length === 1) finisher.noticeFinished(documents[0], 'by command');
  }

  /** Runs outside the command queue, which must not wait while the user reads the preview. */
  async reviewSuggestions(args: Args): Promise<void> {
    const suggestions: (Proposal & { conflict: Conflict; lines: string[] })[] = [];
    const versions = new Map<vscode.TextDocument, number>();
    const firstSlides = new Map<ConflictAnalysis, Slide>();
    const decider =
      (document: vscode.TextDocument): Decide =>
      (analysis) => {
        const [first] = this.parts.decks.build(document, analysis, linesOf(document), 'ranked');
        firstSlides.set(analysis, first);
        return fromSlide(analysis.conflict, first);
      };
    const collect = (document: vscode.TextDocument, { replacements }: Plan): void => {
      versions.set(document, document.version);
      for (const { range, text, shown, analysis } of replacements) {
        const label = groupLabel(firstSlides.get(analysis));
        suggestions.push({ uri: document.uri, range, text, label, conflict: analysis.conflict, lines: shown.lines });
      }
    };
    const { left, failures } = await this.parts.queue.run(async () =>
      this.sweep(await this.filesFor(args), decider, collect),
    );
    const notes =
      left > 0
        ? [
            vscode.l10n.t('Left out {0} whose markers are ambiguous, or may be meant as text.', countConflicts(left)),
            ...failures,
          ]
        : failures;
    if (suggestions.length === 0) throw new Refusal([vscode.l10n.t('There is nothing to review.'), ...notes].join(' '));
    if (notes.length > 0) warn(notes.join(' '));
    for (const [document, version] of versions) if (document.version !== version) throw changedRefusal(document);
    if (!(await propose(suggestions))) return;
    for (const { uri, conflict, lines } of suggestions) this.parts.userChoices.note(uri, conflict, lines);
    if (versions.size === 1) this.parts.finisher.noticeFinished([...versions.keys()][0], 'by command');
  }
}
