import * as vscode from 'vscode';
import { flip, show, slideNumber } from '../../lock/state';
import { needsBase, type Content } from '../../slides/content';
import { fromSlide, type Shown } from '../../slides/shown';
import type { Slide } from '../../slides/slide';
import type { ActiveLock } from '../lock/activeLock';
import type { Step } from '../lock/navigator';
import { Refusal, withoutIcons } from '../platform/messages';
import { setting } from '../platform/settings';
import { describeDrops } from '../views/wording';
import { calledIn, type Args } from './arguments';
import { contentArgument, orRefuse, pickReading, render, waitForBase } from './contents';
import { hidesFromJujutsu, whyJujutsuForbids } from './jujutsuMarkers';
import type { Parts } from './parts';

/** The commands that change what the lock shows. */
export class SlideCommands {
  constructor(
    private readonly parts: Parts<'versionCache' | 'controller' | 'queue' | 'decks' | 'currentDeck' | 'navigator'>,
  ) {}

  /** Decides how ambiguous markers are read: by the repository's versions, or else by asking the user. */
  async decideReading(lock: ActiveLock): Promise<void> {
    if (lock.analysis.conflict.ambiguous) await this.parts.versionCache.wait(lock.document);
    if (!lock.analysis.conflict.ambiguous) return;
    lock.reading = await pickReading(this.parts.queue, lock.analysis.conflict);
    this.parts.controller.reanalyze(lock);
  }

  async showContent(lock: ActiveLock, content: Content, start?: Shown): Promise<void> {
    if (content.kind !== 'markers' || content.form !== 'forward') await this.decideReading(lock);
    if (needsBase(content))
      await waitForBase(this.parts.versionCache, lock.document, [lock.analysis.conflict], content);
    const suggestion = (): Slide => this.parts.currentDeck.suggestion(lock);
    const shown = orRefuse(render(lock.analysis.conflict, content, suggestion, start));
    const forbidden = hidesFromJujutsu(lock.found, shown) ? await whyJujutsuForbids(lock.document) : undefined;
    await this.parts.controller.moveTo(lock, show(lock.state, orRefuse(forbidden ?? shown)));
  }

  async show(args: Args): Promise<void> {
    const lock = await this.parts.navigator.ensureLock(calledIn(args));
    await this.showContent(lock, await contentArgument(this.parts.queue, args, lock.found));
  }

  async append(args: Args): Promise<void> {
    const lock = await this.parts.navigator.ensureLock(calledIn(args));
    await this.showContent(lock, await contentArgument(this.parts.queue, args, lock.found, 'sections'), lock.shown);
  }

  /** A ranked deck is built once, so it is worth a wait. The first two slides of the fixed one need no repository. */
  private deckAwaitsRepository(lock: ActiveLock, step: Step): boolean {
    if (setting('slideOrder') === 'ranked') return !lock.deck;
    return step === -1 || (slideNumber(lock.shown, lock.analysis.conflict, this.parts.currentDeck.of(lock)) ?? 2) >= 2;
  }

  async flip(args: Args, step: Step): Promise<void> {
    const lock = await this.parts.navigator.ensureLock(calledIn(args));
    await this.decideReading(lock);
    if (this.deckAwaitsRepository(lock, step)) await this.parts.versionCache.waitBriefly(lock.document);
    await this.parts.controller.moveTo(
      lock,
      flip(lock.state, lock.analysis.conflict, this.parts.currentDeck.of(lock), step),
    );
  }

  /** Shows a slide by its number in the deck, from 1. */
  async showSlide(args: Args): Promise<void> {
    const lock = await this.parts.navigator.ensureLock(calledIn(args));
    const deck = await this.deckOf(lock);
    const items = deck.map((slide, index) => ({
      number: index + 1,
      label: withoutIcons(`${index + 1} ${vscode.l10n.t(slide.label)}`),
      description: describeDrops(slide),
    }));
    const number =
      args.number ?? (await this.parts.queue.pick(items, { title: vscode.l10n.t('Show which slide?') })).number;
    const slide = deck.find((_, index) => index + 1 === number);
    if (!slide) {
      const message = 'The argument "number" is {0}, but the slides are numbered 1 to {1}.';
      throw new Refusal(vscode.l10n.t(message, JSON.stringify(number), deck.length));
    }
    await this.moveToSlide(lock, slide);
  }

  async showFirst(lock: ActiveLock): Promise<void> {
    await this.moveToSlide(lock, (await this.deckOf(lock))[0]);
  }

  private async deckOf(lock: ActiveLock): Promise<Slide[]> {
    await this.decideReading(lock);
    if (!lock.deck) await this.parts.versionCache.waitBriefly(lock.document);
    return this.parts.currentDeck.of(lock);
  }

  private moveToSlide(lock: ActiveLock, slide: Slide): Promise<void> {
    return this.parts.controller.moveTo(lock, show(lock.state, fromSlide(lock.analysis.conflict, slide)));
  }

  /** Accepts what the lock shows, and remembers the choice for ranking later decks. */
  async keepShown(lock: ActiveLock): Promise<void> {
    const resolves = lock.shown.kind === 'slide';
    if (resolves) await this.parts.versionCache.waitBriefly(lock.document);
    await this.parts.controller.accept(lock);
    if (resolves) this.parts.decks.remember(lock.document, lock.analysis, lock.shown.lines);
  }
}
