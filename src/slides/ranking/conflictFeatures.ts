import type { Side } from '../../markers/conflict';
import { isBlank, isComment } from '../text/shape';
import { overlap, similarity, type Tally, tallyWords, total } from '../text/tally';
import { compareVersions, versionsIn } from '../text/versions';
import { type ConflictCounts, countWhere, type Features, isName, logRatio, opposite, share } from './counts';

const CHANGE_LOG = /(^|[/\\])(change|history|news|release|authors)[^/\\]*$/i;

/** The features that all candidates of a conflict share. */
export function conflictFeatures({ situation, base, ours, theirs, around, file }: ConflictCounts): Features {
  const { analysis, surroundings } = situation;
  return {
    base: analysis.conflict.base ? (analysis.exactBase ? 2 : 1) : 0,
    baseLines: base.lines.length,
    alike: similarity(ours.words, theirs.words),
    alikeLines: similarity(ours.texts, theirs.texts),
    alikeStart: similarity(...firstLines(ours.lines, theirs.lines)),
    conflictsAround: countWhere(around.texts, (text) => text.startsWith('<<<<<<<')),
    sameInFile: file ? similarity(file.ours.added, file.theirs.added) : -1,
    changeLog: Number(CHANGE_LOG.test(surroundings.path ?? '')),
  };
}

function firstLines(a: string[], b: string[]): [Tally, Tally] {
  const first = (lines: string[]): Tally => tallyWords(lines.filter((line) => !isBlank(line)).slice(0, 1));
  return [first(a), first(b)];
}

/** What one side changed, and how much of that the other side or the text around has too. */
function sideFeatures(counts: ConflictCounts, side: Side): Features {
  const { base, around, file, keyOf } = counts;
  const [own, other] = [counts[side], counts[opposite(side)]];
  const [added, removed, addedTexts] = [total(own.added), total(own.removed), total(own.addedTexts)];
  const newName = (word: string): boolean => isName(word) && !base.words.has(word) && !other.words.has(word);
  const lostName = (word: string): boolean => isName(word) && !own.words.has(word);
  const otherKeys = new Set([...other.texts.keys()].map(keyOf));
  const otherFile = file?.[opposite(side)];
  return {
    lines: own.lines.length,
    added,
    removed,
    removedShare: share(removed, base.size),
    addedLines: addedTexts,
    removedLines: total(own.removedTexts),
    addedByOther: share(overlap(own.added, other.added), added),
    removedByOther: share(overlap(own.removed, other.removed), removed),
    linesInOther: share(overlap(own.addedTexts, other.texts), addedTexts),
    keysInOther: share(
      countWhere(own.addedTexts, (text) => otherKeys.has(keyOf(text))),
      addedTexts,
    ),
    linesAround: share(overlap(own.addedTexts, around.texts), addedTexts),
    removedAround: share(overlap(own.removedTexts, around.texts), total(own.removedTexts)),
    comments: share(countWhere(own.addedTexts, isComment), addedTexts),
    numbers: share(
      countWhere(own.added, (word) => /^v?\d/.test(word)),
      added,
    ),
    newNames: countWhere(own.added, newName),
    newNamesAround: share(
      countWhere(own.added, (word) => newName(word) && around.words.has(word)),
      countWhere(own.added, newName),
    ),
    lostNamesAround: share(
      countWhere(own.removed, (word) => lostName(word) && around.words.has(word)),
      countWhere(own.removed, lostName),
    ),
    fileChange: file ? total(file[side].added) + total(file[side].removed) : -1,
    fileChangeInOther:
      file && otherFile ? share(overlap(file[side].added, otherFile.added), total(file[side].added)) : -1,
  };
}

/** 1 where the first version number that only `a` has is higher than the first that only `b` has, -1 where lower. */
function versionLead(a: string[], b: string[]): number {
  const [own, other] = [a, b].map((lines) => new Set(lines.flatMap(versionsIn)));
  const first = [...own].find((version) => !other.has(version));
  const second = [...other].find((version) => !own.has(version));
  return first && second ? compareVersions(first, second) : 0;
}

/** For each side, the features that all candidates with that near side share. */
export function nearSideFeatures(counts: ConflictCounts): Record<Side, Features> {
  const sides = { ours: sideFeatures(counts, 'ours'), theirs: sideFeatures(counts, 'theirs') };
  const nearTo = (side: Side): Features => {
    const [near, far] = [sides[side], sides[opposite(side)]];
    const features: Features = {
      nearIsOurs: Number(side === 'ours'),
      versionLead: versionLead(counts[side].lines, counts[opposite(side)].lines),
      sizeLead: logRatio(counts[side].size, counts[opposite(side)].size),
      changeLead: logRatio(near.added + near.removed, far.added + far.removed),
      fileChangeLead: counts.file ? logRatio(near.fileChange, far.fileChange) : 0,
    };
    for (const name of Object.keys(near)) {
      features[`near.${name}`] = near[name];
      features[`far.${name}`] = far[name];
    }
    return features;
  };
  return { ours: nearTo('ours'), theirs: nearTo('theirs') };
}
