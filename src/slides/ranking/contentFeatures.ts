import type { Side } from '../../markers/conflict';
import { overlap, similarity, surplus, total } from '../text/tally';
import { countWhere, type Features, isName, opposite, type Passage, type Scene, share } from './scene';

/** By how many words a passage differs from the base with both sides' changes, those they share counted once. */
function distanceFromBoth({ base, ours, theirs }: Scene, { words }: Passage): number {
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

function repeatedKeys({ keyOf }: Scene, { texts }: Passage): number {
  const isLong = (text: string): boolean => text.length > 5;
  return countWhere(texts, isLong) - new Set([...texts.keys()].filter(isLong).map(keyOf)).size;
}

/** What a candidate keeps of each side's work, and what it has that no version had. */
export function contentFeatures(scene: Scene, passage: Passage, nearSide: Side): Features {
  const { base, around, file } = scene;
  const [near, far] = [scene[nearSide], scene[opposite(nearSide)]];
  const added = surplus(passage.words, base.words);
  const removed = surplus(base.words, passage.words);
  const novel = countWhere(passage.texts, (text) => !near.texts.has(text) && !far.texts.has(text));
  const distance = distanceFromBoth(scene, passage);
  const orphans = new Set<string>();
  for (const side of [near, far]) {
    for (const word of side.added.keys()) {
      if (isName(word) && !base.words.has(word) && !passage.words.has(word) && around.words.has(word))
        orphans.add(word);
    }
  }
  const dropped = (word: string): boolean => base.words.has(word) && !(near.words.has(word) && far.words.has(word));
  return {
    lines: passage.lines.length,
    nearAddedKept: share(overlap(near.added, added), total(near.added)),
    farAddedKept: share(overlap(far.added, added), total(far.added)),
    nearRemovedKept: share(overlap(near.removed, removed), total(near.removed)),
    farRemovedKept: share(overlap(far.removed, removed), total(far.removed)),
    nearLinesKept: share(overlap(near.addedTexts, passage.texts), total(near.addedTexts)),
    farLinesKept: share(overlap(far.addedTexts, passage.texts), total(far.addedTexts)),
    removedLinesBack: countWhere(
      passage.texts,
      (text) => base.texts.has(text) && !(near.texts.has(text) && far.texts.has(text)),
    ),
    likeNear: similarity(passage.words, near.words),
    likeFar: similarity(passage.words, far.words),
    novel,
    novelShare: share(novel, total(passage.texts)),
    distance,
    distanceShare: share(distance, total(near.added) + total(near.removed) + total(far.added) + total(far.removed)),
    repeatedKeys: repeatedKeys(scene, passage) - Math.max(repeatedKeys(scene, near), repeatedKeys(scene, far)),
    // Names that a side introduced and the text around uses, which would be left undefined.
    orphans: orphans.size,
    // Names that a side did away with and the text around no longer has.
    strangers: countWhere(passage.words, (word) => isName(word) && dropped(word) && !around.words.has(word)),
    retired: file ? countWhere(passage.words, (word) => file.ours.retired(word) || file.theirs.retired(word)) : -1,
    repeatsOutside: countWhere(passage.texts, (text) => text.length > 15 && around.texts.has(text)),
  };
}
