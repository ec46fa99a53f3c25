import * as vscode from 'vscode';
import { flag, oneOf, type Args } from './arguments';
import { noBase } from './contents';
import { ensureLock } from './navigate';
import { decideReading } from './slides';
import { sectionTitle } from '../views/wording';
import type { ActiveLock } from '../lock/activeLock';
import { Refusal } from '../platform/messages';
import type { Parts } from '../parts';
import type { Pair } from '../views/compare/comparison';
import { COMPARABLE, textToCompare } from '../views/compare/versions';

/** A lock whose conflict has one reading, and a base if `base` is set. */
async function lockToCompare(parts: Parts, base: boolean, wholeFile: boolean): Promise<ActiveLock> {
  const lock = await ensureLock(parts);
  await decideReading(parts, lock);
  if (wholeFile || (base && !lock.analysis.conflict.base)) await parts.versionCache.wait(lock.document);
  if (base && textToCompare(parts.versionCache, lock, 'base', wholeFile) === undefined) throw new Refusal(noBase());
  return lock;
}

/** Asking again for what is open closes it. */
async function toggle(parts: Parts, args: Args, pairs: Pair[]): Promise<void> {
  const request = { pairs, wholeFile: flag(args, 'wholeFile') ?? false };
  const { comparison } = parts;
  if (JSON.stringify(comparison.showing) === JSON.stringify(request)) return comparison.show(undefined);
  const base = pairs.some(({ left, right }) => left === 'base' || right === 'base');
  await lockToCompare(parts, base, request.wholeFile);
  await parts.contextKeys.holdKeys();
  await comparison.show(request);
}

export async function compare(parts: Parts, args: Args): Promise<void> {
  const words = [...COMPARABLE, 'local', 'other', 'slide'] as const;
  const [left, right] = ['left', 'right'].map((name) => {
    const word = oneOf(args, name, words);
    return word === 'local' ? 'ours' : word === 'other' ? 'theirs' : word === 'slide' ? 'shown' : word;
  });
  const plain = !left && !right && args.wholeFile === undefined;
  await (plain && parts.comparison.showing ? parts.comparison.show(undefined) : toggle(parts, args, [{ left, right }]));
}

export async function askWhatToCompare(parts: Parts): Promise<void> {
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
  const { pair, wholeFile } = await parts.queue.pick(items, options);
  await toggle(parts, { wholeFile }, [pair]);
}

export function compareChanges(parts: Parts, args: Args): Promise<void> {
  return toggle(parts, args, [
    { left: 'base', right: 'ours' },
    { left: 'base', right: 'theirs' },
  ]);
}

export async function openMergeEditor(parts: Parts): Promise<void> {
  const { comparison, controller, versionCache } = parts;
  const lock = await lockToCompare(parts, true, true);
  const { document, analysis } = lock;
  const operation = versionCache.operation(document, analysis.conflict);
  const input = async (name: 'base' | 'ours' | 'theirs'): Promise<{ uri: vscode.Uri; title: string }> => ({
    uri: await comparison.texts.put(document, `merge-${name}`, textToCompare(versionCache, lock, name, true) ?? ''),
    title: sectionTitle(name, analysis.conflict, operation),
  });
  const [base, input1, input2] = await Promise.all([input('base'), input('ours'), input('theirs')]);
  await controller.restore();
  // There is no API for the merge editor. The built-in Git extension opens it with this command too.
  await vscode.commands.executeCommand('_open.mergeEditor', { base: base.uri, input1, input2, output: document.uri });
}
