import * as vscode from 'vscode';
import { wasSeen } from '../../lock/state';
import type { SlideController } from '../lock/controller';
import type { LateKeys } from '../lock/lateKeys';
import { logFault } from '../platform/log';
import { isExpected, report } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { PREFIX } from '../platform/settings';
import type { Finisher } from '../workspace/finisher';
import { toArgs, type Args } from './arguments';

/** `pressedAt` is when the call arrived, by `performance.now`, which can be long before its turn in the queue. */
export type Command = (args: Args, pressedAt: number) => unknown;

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
  const isLate = async ({ key, lock }: Args, pressedAt: number): Promise<boolean> => {
    if (lock !== undefined) return lock !== controller.current?.id;
    if (typeof key === 'string') lateKeys.noteKey();
    if (typeof key !== 'string' || controller.current) {
      lateKeys.allowIn(undefined);
      const held = controller.current;
      const accepts = key === 'enter' || key === 'e';
      return accepts && !!held && held.cameUnasked === held.state && !wasSeen(held.shownAt, pressedAt);
    }
    if (finisher.offer && (key === 'enter' || key === ' ')) {
      await finisher.takeOffer(key === ' ' ? pressedAt : undefined);
    } else {
      finisher.withdrawOffer();
      await lateKeys.type(key);
    }
    return true;
  };

  const run = async (name: unknown, args: Args): Promise<unknown> => {
    const pressedAt = performance.now();
    const [inTurn, alone] = [queued[String(name)], unqueued[String(name)]];
    if (!alone) return queue.run(async () => (await isLate(args, pressedAt)) || inTurn?.(args, pressedAt));
    return (await queue.run(() => isLate(args, pressedAt))) || alone(args, pressedAt);
  };

  const register = (name: string): vscode.Disposable =>
    vscode.commands.registerCommand(`${PREFIX}.${name}`, async (first: unknown, second: unknown) => {
      const args = toArgs(first, second);
      try {
        // `pressKey` runs the command that its argument names. A key that has none only takes its turn.
        if (!args.warmUp) await run(name === 'pressKey' ? args.run : name, args);
      } catch (error) {
        if (isExpected(error)) return report(error);
        logFault(error);
        throw error; // VS Code shows it, and a caller learns of it.
      }
    });
  return vscode.Disposable.from(...[...Object.keys({ ...queued, ...unqueued }), 'pressKey'].map(register));
}
