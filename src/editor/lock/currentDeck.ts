import { sameLines } from '../../markers/lines';
import type { ConflictAnalysis } from '../../merge/analysis';
import type { Slide } from '../../slides/slide';
import type { Decks } from '../documents/decks';
import type { VersionCache } from '../documents/versionCache';
import { DisposableOwner } from '../platform/disposableOwner';
import { setting } from '../platform/settings';
import { Debouncer } from '../platform/timing';
import type { ActiveLock } from './activeLock';
import type { SlideController } from './controller';

/** Gives the lock its deck: by itself once the repository has answered, or sooner if a command needs it. */
export class CurrentDeck extends DisposableOwner {
  private readonly builtFrom = new WeakMap<ActiveLock, ConflictAnalysis>();

  constructor(
    private readonly controller: SlideController,
    private readonly decks: Decks,
    versionCache: VersionCache,
  ) {
    super();
    const build = this.own(
      new Debouncer(() => {
        const lock = controller.current;
        if (!lock || lock.analysis.conflict.ambiguous) return;
        if (lock.deck || versionCache.known(lock.document)) this.of(lock);
      }, 0),
    );
    this.own(controller.onDidChange(() => build.request()));
  }

  /** What the repository says after a ranked deck was built only adds plain slides to its end, so no slide moves. */
  of(lock: ActiveLock): Slide[] {
    if (lock.deck && this.builtFrom.get(lock) === lock.analysis) return lock.deck;
    const order = setting('slideOrder');
    const kept = order === 'ranked' ? lock.deck : undefined;
    const slides = this.decks.build(lock.document, lock.analysis, lock.textAsFound(), kept ? 'fixed' : order);
    const isNew = (slide: Slide): boolean => !kept?.some((other) => sameLines(other.lines, slide.lines));
    const added = kept
      ? []
      : (lock.deck ?? []).filter(({ lines, note }) => note && !slides.some((it) => sameLines(it.lines, lines)));
    const deck = [...(kept ?? []), ...slides.filter(isNew), ...added];
    this.builtFrom.set(lock, lock.analysis);
    this.controller.setDeck(lock, deck);
    return deck;
  }

  /** Adds a slide to the end of the deck, or gives its note to the one with the same lines. Returns its number, from 1. */
  add(lock: ActiveLock, slide: Slide): number {
    const deck = this.of(lock);
    const index = deck.findIndex(({ lines }) => sameLines(lines, slide.lines));
    this.controller.setDeck(
      lock,
      index < 0 ? [...deck, slide] : deck.with(index, { ...deck[index], note: slide.note }),
    );
    return index < 0 ? deck.length + 1 : index + 1;
  }

  /** The likeliest slide, whatever the order of the deck. */
  suggestion(lock: ActiveLock): Slide {
    if (setting('slideOrder') === 'ranked') return this.of(lock)[0];
    return this.decks.build(lock.document, lock.analysis, lock.textAsFound(), 'ranked')[0];
  }
}
