import * as vscode from 'vscode';
import type { ActiveLock } from '../lock/activeLock';
import { holdKeys } from '../lock/keys';
import { confirm, fileName, Refusal } from '../platform/messages';
import type { Pair } from '../views/compare/comparison';
import { COMPARABLE, textToCompare, withSection } from '../views/compare/versions';
import { sectionTitle } from '../views/wording';
import { calledIn, flag, oneOf, type Args } from './arguments';
import { noBase } from './contents';
import type { SlideCommands } from './slides';
import type { Parts } from './parts';

/** The commands that open diff editors or the merge editor on the locked conflict. */
export class CompareCommands {
  constructor(
    private readonly parts: Parts<'versionCache' | 'controller' | 'queue' | 'navigator' | 'comparison'>,
    private readonly slides: SlideCommands,
  ) {}

  /** A lock whose markers are not ambiguous. With `base`, it refuses if no base is known. */
  private async lockToCompare(args: Args, base: boolean, wholeFile: boolean): Promise<ActiveLock> {
    const lock = await this.parts.navigator.ensureLock(calledIn(args));
    await this.slides.decideReading(lock);
    if (wholeFile || (base && !lock.analysis.conflict.base)) await this.parts.versionCache.wait(lock.document);
    if (base && textToCompare(this.parts.versionCache, lock, 'base', wholeFile) === undefined)
      throw new Refusal(noBase());
    return lock;
  }

  /** Opens the comparison, or closes it if it is the one that is open. */
  private async toggle(args: Args, pairs: Pair[]): Promise<void> {
    const request = { pairs, wholeFile: flag(args, 'wholeFile') ?? false };
    const { comparison } = this.parts;
    if (JSON.stringify(comparison.showing) === JSON.stringify(request)) return comparison.show(undefined);
    const base = pairs.some(({ left, right }) => left === 'base' || right === 'base');
    await this.lockToCompare(args, base, request.wholeFile);
    await holdKeys();
    await comparison.show(request);
  }

  async compare(args: Args): Promise<void> {
    const words = [...COMPARABLE, 'local', 'other', 'slide'] as const;
    const [left, right] = ['left', 'right'].map((name) => {
      const word = oneOf(args, name, words);
      return word === 'local' ? 'ours' : word === 'other' ? 'theirs' : word === 'slide' ? 'shown' : word;
    });
    const plain = !left && !right && args.wholeFile === undefined;
    await (plain && this.parts.comparison.showing
      ? this.parts.comparison.show(undefined)
      : this.toggle(args, [{ left, right }]));
  }

  async askWhatToCompare(args: Args): Promise<void> {
    const order = ['base', 'ours', 'theirs', 'shown'] as const;
    const pairs = order.flatMap((left, index) => order.slice(index + 1).map((right) => ({ left, right })));
    const items = [false, true].flatMap((wholeFile) =>
      pairs.map((pair) => ({
        label: `${vscode.l10n.t(pair.left)} ↔ ${vscode.l10n.t(pair.right)}`,
        description: wholeFile ? vscode.l10n.t('whole file') : vscode.l10n.t('this conflict'),
        pair,
        wholeFile,
      })),
    );
    const options = { placeHolder: vscode.l10n.t('Compare which two?'), matchOnDescription: true };
    const { pair, wholeFile } = await this.parts.queue.pick(items, options);
    await this.toggle({ ...args, wholeFile }, [pair]);
  }

  compareChanges(args: Args): Promise<void> {
    return this.toggle(args, [
      { left: 'base', right: 'ours' },
      { left: 'base', right: 'theirs' },
    ]);
  }

  /**
   * The merge editor throws away the text of a file with markers, and merges its three inputs anew. So they are made
   * from the file as it is now, which keeps what has been resolved and typed.
   */
  async openMergeEditor(args: Args): Promise<void> {
    const { comparison, controller, versionCache } = this.parts;
    const lock = await this.lockToCompare(args, true, true);
    const { document, analysis, operation } = lock;
    const keepsWork = withSection(versionCache, lock, 'base') !== undefined;
    if (!keepsWork) {
      const question = vscode.l10n.t('Start {0} over in the merge editor?', fileName(document.uri));
      const detail = vscode.l10n.t(
        'The base of a conflict is not known, so your resolutions and edits in it cannot be kept.',
      );
      await confirm(question, detail, vscode.l10n.t('Start Over'));
    }
    const input = async (name: 'base' | 'ours' | 'theirs'): Promise<{ uri: vscode.Uri; title: string }> => {
      const text = keepsWork ? withSection(versionCache, lock, name) : textToCompare(versionCache, lock, name, true);
      const uri = await comparison.texts.put(document, `merge-${name}`, text ?? '');
      return { uri, title: sectionTitle(name, analysis.conflict, operation) };
    };
    const [base, input1, input2] = await Promise.all([input('base'), input('ours'), input('theirs')]);
    await controller.restore();
    // There is no API for the merge editor. The built-in Git extension opens it with this command too.
    await vscode.commands.executeCommand('_open.mergeEditor', { base: base.uri, input1, input2, output: document.uri });
  }
}
