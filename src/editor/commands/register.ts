import * as vscode from 'vscode';
import type { SlideController } from '../lock/controller';
import type { LateKeys } from '../lock/lateKeys';
import { report } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { PREFIX } from '../platform/settings';
import type { Finisher } from '../workspace/finisher';
import { toArgs, type Args } from './arguments';

export type Command = (args: Args) => unknown;

export interface CommandTable {
  /** Each of these takes one turn in the command queue. */
  queued: Record<string, Command>;
  /** These wait for the user, or run long, and so take turns in the queue only when they need one. */
  unqueued: Record<string, Command>;
}

export function registerCommands(
  { queued, unqueued }: CommandTable,
  queue: CommandQueue,
  controller: SlideController,
  finisher: Finisher,
  lateKeys: LateKeys,
): vscode.Disposable {
  /** A locked key or lens acts on the lock that it was meant for, or not at all. Keys pass `key`, and lenses `lock`. */
  const isLate = async (args: Args): Promise<boolean> => {
    if (args.lock !== undefined) return args.lock !== controller.current?.id;
    if (typeof args.key !== 'string' || controller.current) {
      lateKeys.allowIn(undefined);
      return false;
    }
    if (args.key === 'enter' && finisher.offer) await finisher.finishMerge();
    else await lateKeys.type(args.key);
    finisher.withdrawOffer();
    return true;
  };
  const register = (name: string, run: (args: Args) => Promise<unknown>): vscode.Disposable =>
    vscode.commands.registerCommand(`${PREFIX}.${name}`, async (first: unknown, second: unknown) => {
      const args = toArgs(first, second);
      if (!args.warmUp) await run(args).catch(report);
    });
  return vscode.Disposable.from(
    ...Object.entries(queued).map(([name, command]) =>
      register(name, (args) => queue.run(async () => (await isLate(args)) || command(args))),
    ),
    ...Object.entries(unqueued).map(([name, command]) =>
      register(name, async (args) => (await queue.run(() => isLate(args))) || command(args)),
    ),
  );
}
