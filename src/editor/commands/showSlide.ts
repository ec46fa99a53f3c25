import * as vscode from 'vscode';
import { show } from '../../lock/state';
import { fromSlide } from '../../slides/shown';
import type { VersionCache } from '../documents/versionCache';
import type { SlideController } from '../lock/controller';
import type { CurrentDeck } from '../lock/currentDeck';
import type { LockNavigator } from '../lock/navigator';
import { Refusal, withoutIcons } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { describeDrops } from '../views/wording';
import { calledIn, type Args } from './arguments';
import type { SlideCommands } from './slides';

/** Shows a slide by its number in the deck, from 1. */
export class ShowSlideCommand {
  constructor(
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
    private readonly queue: CommandQueue,
    private readonly currentDeck: CurrentDeck,
    private readonly navigator: LockNavigator,
    private readonly slides: SlideCommands,
  ) {}

  async run(args: Args): Promise<void> {
    const lock = await this.navigator.ensureLock(calledIn(args));
    await this.slides.decideReading(lock);
    if (!lock.deck) await this.versionCache.waitBriefly(lock.document);
    const deck = this.currentDeck.of(lock);
    const items = deck.map(({ label, drops }, index) => ({
      number: index + 1,
      label: withoutIcons(`${index + 1} ${vscode.l10n.t(label)}`),
      description: describeDrops(drops),
    }));
    const number = args.number ?? (await this.queue.pick(items, { title: vscode.l10n.t('Show which slide?') })).number;
    const slide = deck.find((_, index) => index + 1 === number);
    if (!slide) {
      const message = 'The argument "number" is {0}, but the slides are numbered 1 to {1}.';
      throw new Refusal(vscode.l10n.t(message, JSON.stringify(number), deck.length));
    }
    await this.controller.moveTo(lock, show(lock.state, fromSlide(lock.analysis.conflict, slide)));
  }
}
