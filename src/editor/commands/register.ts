import { wasSeen } from '../../lock/state';
import type { SlideController } from '../lock/controller';
import type { Keyboard } from '../lock/keyboard';
import { logFault } from '../platform/log';
import { isExpected, report } from '../platform/messages';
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

/** A command as VS Code calls it. */
export type Handler = (first: unknown, second: unknown) => Promise<unknown>;

/** The handlers by command id. */
export function commandHandlers(
  { queued, unqueued }: CommandTable,
  controller: SlideController,
  finisher: Finisher,
  keyboard: Keyboard,
): Record<string, Handler> {
  /** A locked key or lens acts on the lock that it was meant for, or not at all. Keys pass `key`, and lenses `lock`. */
  const isLate = async ({ key, lock }: Args, pressedAt: number): Promise<boolean> => {
    if (lock !== undefined) return lock !== controller.current?.id;
    if (typeof key !== 'string' || controller.current) {
      const held = controller.current;
      const accepts = key === 'enter' || key === 'e';
      return accepts && !!held && held.cameUnasked === held.state && !wasSeen(held.shownAt, pressedAt);
    }
    if (finisher.offer && (key === 'enter' || key === 'space')) {
      await finisher.takeOffer(key === 'space' ? pressedAt : undefined);
    } else {
      finisher.withdrawOffer();
    }
    return true;
  };

  const run = async (name: unknown, args: Args): Promise<unknown> => {
    const pressedAt = performance.now();
    const [inTurn, alone] = [queued[String(name)], unqueued[String(name)]];
    if (alone) return (await keyboard.takeTurn(args, () => isLate(args, pressedAt))) || alone(args, pressedAt);
    const command = inTurn ?? ((): void => keyboard.explain());
    return keyboard.takeTurn(args, async () => (await isLate(args, pressedAt)) || command(args, pressedAt));
  };

  const handlerOf =
    (name: string): Handler =>
    async (first, second) => {
      const args = toArgs(first, second);
      try {
        // `pressKey` runs the command that its argument names. A key that has none is ignored.
        if (!args.warmUp) await run(name === 'pressKey' ? args.run : name, args);
      } catch (error) {
        if (isExpected(error)) return report(error);
        logFault(error);
        throw error; // VS Code shows it, and a caller learns of it.
      }
    };
  const names = [...Object.keys({ ...queued, ...unqueued }), 'pressKey'];
  return Object.fromEntries(names.map((name) => [`${PREFIX}.${name}`, handlerOf(name)]));
}
