import { needsBase, type Content } from '../../slides/content';
import { flip, show, slideNumber } from '../../lock/state';
import type { Shown } from '../../slides/shown';
import type { Slide } from '../../slides/slide';
import type { ActiveLock } from '../lock/activeLock';
import { deckOf } from '../lock/dealer';
import type { Parts } from '../parts';
import { setting } from '../platform/settings';
import type { Args } from './arguments';
import { waitForBase, contentArgument, orRefuse, pickReading, render } from './contents';
import { ensureLock, type Step } from './navigate';

/** Makes sure that the lock's conflict has one reading: the repository's, or else the user's. */
export async function decideReading(parts: Parts, lock: ActiveLock): Promise<void> {
  if (lock.analysis.conflict.ambiguous) await parts.versionCache.wait(lock.document);
  if (!lock.analysis.conflict.ambiguous) return;
  lock.reading = await pickReading(parts, lock.analysis.conflict);
  parts.controller.reanalyze(lock);
}

export async function showContent(parts: Parts, lock: ActiveLock, content: Content, start?: Shown): Promise<void> {
  if (content.kind !== 'markers' || content.form !== 'forward') await decideReading(parts, lock);
  if (needsBase(content)) await waitForBase(parts, lock.document, [lock.analysis.conflict], content);
  const suggestion = (): Slide =>
    setting('slideOrder') === 'ranked'
      ? deckOf(lock, parts.decks)[0]
      : parts.decks.build(lock.document, lock.analysis, lock.textAsFound(), 'ranked')[0];
  const shown = orRefuse(render(lock.analysis.conflict, content, suggestion, start));
  await parts.controller.moveTo(lock, show(lock.state, shown));
}

export async function showCommand(parts: Parts, args: Args): Promise<void> {
  const lock = await ensureLock(parts);
  await showContent(parts, lock, await contentArgument(parts, args, lock.found));
}

export async function append(parts: Parts, args: Args): Promise<void> {
  const lock = await ensureLock(parts);
  await showContent(parts, lock, await contentArgument(parts, args, lock.found, 'sections'), lock.shown);
}

/** A ranked deck is dealt once, so it is worth a wait. The fixed one starts with ours and theirs whatever is learned. */
function deckAwaitsRepository(parts: Parts, lock: ActiveLock, step: Step): boolean {
  if (setting('slideOrder') === 'ranked') return !lock.deck;
  return step === -1 || (slideNumber(lock.shown, lock.analysis.conflict, deckOf(lock, parts.decks)) ?? 2) >= 2;
}

export async function flipSlide(parts: Parts, step: Step): Promise<void> {
  const lock = await ensureLock(parts);
  await decideReading(parts, lock);
  if (deckAwaitsRepository(parts, lock, step)) await parts.versionCache.waitBriefly(lock.document);
  await parts.controller.moveTo(lock, flip(lock.state, lock.analysis.conflict, deckOf(lock, parts.decks), step));
}
