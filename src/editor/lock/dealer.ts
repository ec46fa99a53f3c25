import { sameLines } from '../../markers/lines';
import type { ConflictAnalysis } from '../../merge/analysis';
import type { Slide } from '../../slides/slide';
import type { Decks } from '../documents/decks';
import { setting } from '../platform/settings';
import type { ActiveLock } from './activeLock';

const dealtFor = new WeakMap<ActiveLock, ConflictAnalysis>();

/** The lock's deck, built on first use. What the repository says later only adds plain slides, and moves none. */
export function deckOf(lock: ActiveLock, decks: Decks): Slide[] {
  if (lock.deck && dealtFor.get(lock) === lock.analysis) return lock.deck;
  const order = setting('slideOrder');
  const dealt = order === 'ranked' ? lock.deck : undefined;
  const slides = decks.build(lock.document, lock.analysis, lock.textAsFound(), dealt ? 'fixed' : order);
  const isNew = (slide: Slide): boolean => !dealt?.some((other) => sameLines(other.lines, slide.lines));
  dealtFor.set(lock, lock.analysis);
  return (lock.deck = [...(dealt ?? []), ...slides.filter(isNew)]);
}
