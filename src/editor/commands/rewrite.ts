import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import { sameLines } from '../../markers/lines';
import { minimized, restyled } from '../../markers/rewrite';
import type { ConflictAnalysis } from '../../merge/analysis';
import { printer } from '../../merge/printer';
import { asMarkers } from '../../slides/shown';
import { Refusal } from '../platform/messages';
import { linesOf, replacingLines } from '../platform/text';
import { prepareToWrite, writeOrRefuse } from '../platform/writer';
import { editorFor, flag, oneOf, type Args } from './arguments';
import type { Decide } from './bulk';
import { noBase } from './contents';
import type { ResolveCommands } from './resolve';
import type { Parts } from './parts';

const STYLES = ['merge', 'diff3', 'mergediff'] as const;

/** A base that the markers lacked gets a label, which also says if it is not exact. */
function withBaseLabel({ conflict, exactBase }: ConflictAnalysis): Conflict {
  const base = conflict.labels.base ?? (exactBase ? 'base' : 'base (approximate)');
  return { ...conflict, labels: { ...conflict.labels, base } };
}

/** The commands that write markers: in another style, narrower, or where a resolution stands. */
export class RewriteCommands {
  constructor(
    private readonly parts: Parts<'versionCache' | 'controller' | 'queue' | 'navigator' | 'userChoices'>,
    private readonly resolver: ResolveCommands,
  ) {}

  private async restyler(args: Args, document: vscode.TextDocument, conflicts: Conflict[]): Promise<Decide> {
    const descriptions = {
      merge: vscode.l10n.t('two-way: ours and theirs'),
      diff3: vscode.l10n.t('ours, base and theirs'),
      mergediff: vscode.l10n.t('one side whole, the other as a diff from the base'),
    };
    const items = STYLES.map((label) => ({ label, description: descriptions[label] }));
    const placeHolder = vscode.l10n.t('Which style of markers?');
    const style = oneOf(args, 'style', STYLES) ?? (await this.parts.queue.pick(items, { placeHolder })).label;
    if (conflicts.some(({ base, ambiguous }) => ambiguous || (!base && style !== 'merge')))
      await this.parts.versionCache.wait(document);
    return (analysis) => {
      const lines = restyled(withBaseLabel(analysis), style);
      if (lines) return asMarkers(style, lines);
      return analysis.conflict.sides.length > 2 ? vscode.l10n.t('That style holds only two sides.') : noBase();
    };
  }

  rewrite(args: Args): Promise<void> {
    return this.resolver.changeOne(args, (document, conflict) => this.restyler(args, document, [conflict]));
  }

  rewriteAll(args: Args): Promise<void> {
    return this.resolver.changeAll(args, (document, conflicts) => this.restyler(args, document, conflicts));
  }

  minimize(args: Args): Promise<void> {
    return this.resolver.changeOne(args, (_, parsed) =>
      Promise.resolve(({ conflict }) => {
        // A base from the repository stays out of markers that had none.
        const lines = minimized(parsed.base ? conflict : { ...conflict, base: null, bases: [] });
        const shared = lines && !sameLines(lines, conflict.found);
        return shared
          ? asMarkers('minimized', lines)
          : vscode.l10n.t('The sides share no lines at their start or end.');
      }),
    );
  }

  /**
   * Writes a resolved conflict anew from the repository's versions, and locks it: the one at the cursor, or with
   * `atBase` each that stands at its base though the user never chose that.
   */
  async bringBack(args: Args): Promise<void> {
    const editor = await editorFor(args);
    const { document } = editor;
    await this.parts.controller.restore();
    await prepareToWrite(document);
    const { history, versions, operation, markerSize } = await this.parts.versionCache.wait(document);
    if (!history) throw new Refusal(vscode.l10n.t('No repository has the versions that were merged into this file.'));
    const labels = operation?.names;
    const found = flag(args, 'atBase')
      ? this.parts.userChoices.unchosenBasesIn(document, versions).map(({ sections, range }) => ({
          range,
          lines: printer([sections], { style: 'diff3', labels, markerSize })(sections),
        }))
      : [history.conflictAt(editor.selection.active.line, linesOf(document), labels, markerSize) ?? []].flat();
    if (found.length === 0)
      throw new Refusal(vscode.l10n.t('The merge had no conflict here that has since been resolved.'));
    const replacements = found.map(({ range, lines }) => replacingLines(document, range, lines));
    await writeOrRefuse(document, replacements);
    await this.parts.navigator.lockFrom(editor, found[0].range.start);
  }
}
