import type { Side } from '../../markers/conflict';
import { overlap, similarity, surplus, total } from '../text/tally';
import { type ConflictCounts, type CountedLines, countWhere, type Features, isName, opposite, share } from './counts';

/** By how many words a slide differs from the base with both sides' changes, those they share counted once. */
function distanceFromBoth({ base, ours, theirs }: ConflictCounts, { words }: CountedLines): number {
  let distance = 0;
  for (const word of new Set([...base.words.keys(), ...ours.words.keys(), ...theirs.words.keys(), ...words.keys()])) {
    const old = base.words.get(word) ?? 0;
    const [a, b, own] = [ours.words, theirs.words, words].map((counts) => (counts.get(word) ?? 0) - old);
    const [low, high] = [
      Math.min(a + b, a * b > 0 ? Math.max(a, b) : a + b),
      Math.max(a + b, a * b > 0 ? Math.min(a, b) : a + b),
    ];
    distance += Math.max(low - own, own - high, 0);
  }
  return distance;
}

function repeatedKeys({ keyOf }: ConflictCounts, { texts }: CountedLines): number {
  const isLong = (text: string): boolean => text.length > 5;
  return countWhere(texts, isLong) - new Set([...texts.keys()].filter(isLong).map(keyOf)).size;
}

/** What a candidate keeps of each side's work, and what it has that no version had. */
export function contentFeatures(counts: ConflictCounts, slide: CountedLines, nearSide: Side): Features {
  const { base, around, file } = counts;
  const [near, far] = [counts[nearSide], counts[opposite(nearSide)]];
  const added = surplus(slide.words, base.words);
  const removed = surplus(base.words, slide.words);
  const novel = countWhere(slide.texts, (text) => !near.texts.has(text) && !far.texts.has(text));
  const distance = distanceFromBoth(counts, slide);
  const missingNames = new Set<string>();
  for (const side of [near, far]) {
    for (const word of side.added.keys()) {
      if (isName(word) && !base.words.has(word) && !slide.words.has(word) && around.words.has(word))
        missingNames.add(word);
    }
  }
  const dropped = (word: string): boolean => base.words.has(word) && !(near.words.has(word) && far.words.has(word));
  return {
    lines: slide.lines.length,
    nearAddedKept: share(overlap(near.added, added), total(near.added)),
    farAddedKept: share(overlap(far.added, added), total(far.added)),
    nearRemovedKept: share(overlap(near.removed, removed), total(near.removed)),
    farRemovedKept: share(overlap(far.removed, removed), total(far.removed)),
    nearLinesKept: share(overlap(near.addedTexts, slide.texts), total(near.addedTexts)),
    farLinesKept: share(overlap(far.addedTexts, slide.texts), total(far.addedTexts)),
    removedLinesBack: countWhere(
      slide.texts,
      (text) => base.texts.has(text) && !(near.texts.has(text) && far.texts.has(text)),
    ),
    likeNear: similarity(slide.words, near.words),
    likeFar: similarity(slide.words, far.words),
    novel,
    novelShare: share(novel, total(slide.texts)),
    distance,
    distanceShare: share(distance, total(near.added) + total(near.removed) + total(far.added) + total(far.removed)),
    repeatedKeys: repeatedKeys(counts, slide) - Math.max(repeatedKeys(counts, near), repeatedKeys(counts, far)),
    // Names that a side introduced and the text around uses, which would be left undefined.
    missingNames: missingNames.size,
    // Names that a side did away with and the text around no longer has.
    staleNames: countWhere(slide.words, (word) => isName(word) && dropped(word) && !around.words.has(word)),
    removedNames: file
      ? countWhere(slide.words, (word) => file.ours.isRemovedName(word) || file.theirs.isRemovedName(word))
      : -1,
    repeatsOutside: countWhere(slide.texts, (text) => text.length > 15 && around.texts.has(text)),
  };
}
