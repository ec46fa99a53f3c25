import * as vscode from 'vscode';
import { askWhatToCompare, compare, compareChanges, openMergeEditor } from './compare';
import type { ActiveLock } from '../lock/activeLock';
import { mention, report } from '../platform/messages';
import type { Parts } from '../parts';
import { PREFIX } from '../platform/settings';
import { scanWorkspace } from './scan';
import { activeEditor, fileArgument, oneOf, toArgs, type Args } from './arguments';
import { accept, acceptAndNext, quit, skip, stepBack } from './leave';
import { flash, help, info, reveal, select } from './look';
import { mergeFiles } from './mergeFiles';
import { goToNeighbour, lock, lockNeighbour } from './navigate';
import { pickLines } from './pickLines';
import { tryIt } from './practice';
import { resolve, resolveAll } from './resolve';
import { bringBack, minimize, rewrite, rewriteAll } from './rewrite';
import { append, flipSlide, showCommand } from './slides';
import { resolveTrivial, reviewSuggestions } from './sweep';

type Command = (parts: Parts, args: Args) => unknown;

function onLock(command: (parts: Parts, lock: ActiveLock, args: Args) => unknown): Command {
  return (parts, args) => {
    const { current } = parts.controller;
    return current ? command(parts, current, args) : mention(vscode.l10n.t('No conflict is locked.'));
  };
}

const fileOf = (args: Args): vscode.Uri => fileArgument(args, 'uri') ?? activeEditor().document.uri;

/** The commands that take one turn in the queue. */
const QUEUED: Record<string, Command> = {
  lock,
  lockNext: (parts, args) => lockNeighbour(parts, args, 1),
  lockPrevious: (parts, args) => lockNeighbour(parts, args, -1),
  goToNext: (parts, args) => goToNeighbour(parts, args, 1),
  goToPrevious: (parts, args) => goToNeighbour(parts, args, -1),
  resolve,
  resolveAll,
  resolveTrivial,
  resolveTrivialInWorkspace: (parts) => resolveTrivial(parts, { workspace: true }),
  rewrite,
  rewriteAll,
  minimize,
  bringBack,
  restoreOriginal: (parts) => parts.recovery.restoreOriginal(activeEditor().document),
  markResolved: (parts, args) => parts.finisher.markResolved([fileOf(args)]),
  finishMerge: (parts) => parts.finisher.finishMerge(),
  keepVersion: (parts, args) => parts.finisher.keepVersion(fileOf(args), oneOf(args, 'side', ['ours', 'theirs'])),
  mergeFiles,
  openMergeEditor,
  tryIt,
  nextSlide: (parts) => flipSlide(parts, 1),
  previousSlide: (parts) => flipSlide(parts, -1),
  show: showCommand,
  append,
  acceptAndNext: onLock(acceptAndNext),
  accept: onLock(accept),
  skip: onLock(skip),
  quit: onLock(quit),
  stepBack: onLock(stepBack),
  flash: onLock(flash),
  select: onLock(select),
  compare,
  compareAny: askWhatToCompare,
  compareChanges,
  reveal: onLock(reveal),
  info: onLock(info),
  help,
  ignoreKey: () => undefined,
};

/** The commands that wait for the user, or run long, and so take turns in the queue only when they need one. */
const UNQUEUED: Record<string, Command> = {
  pickLines,
  reviewSuggestions,
  reviewSuggestionsInWorkspace: (parts) => reviewSuggestions(parts, { workspace: true }),
  scanWorkspace,
};

/** A locked key or lens acts on the lock that it was meant for, or not at all. Keys pass `key`, and lenses `lock`. */
async function isLate({ controller, finisher, lateKeys }: Parts, args: Args): Promise<boolean> {
  if (args.lock !== undefined) return args.lock !== controller.current?.id;
  if (typeof args.key !== 'string' || controller.current) {
    lateKeys.allowIn(undefined);
    return false;
  }
  if (args.key === 'enter' && finisher.offer) await finisher.finishMerge();
  else await lateKeys.type(args.key);
  finisher.withdrawOffer();
  return true;
}

export function registerCommands(parts: Parts): vscode.Disposable {
  const register = (name: string, run: (args: Args) => Promise<unknown>): vscode.Disposable =>
    vscode.commands.registerCommand(`${PREFIX}.${name}`, async (first: unknown, second: unknown) => {
      const args = toArgs(first, second);
      if (!args.warmUp) await run(args).catch(report);
    });
  const { queue } = parts;
  return vscode.Disposable.from(
    ...Object.entries(QUEUED).map(([name, command]) =>
      register(name, (args) => queue.run(async () => (await isLate(parts, args)) || command(parts, args))),
    ),
    ...Object.entries(UNQUEUED).map(([name, command]) =>
      register(name, async (args) => (await queue.run(() => isLate(parts, args))) || command(parts, args)),
    ),
  );
}
