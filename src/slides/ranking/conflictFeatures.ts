import type { Side } from '../../markers/conflict';
import { isBlank, isComment, isImport } from '../text/shape';
import { overlap, similarity, type Tally, tallyWords, total } from '../text/tally';
import { compareVersions, versionsIn } from '../text/versions';
import { countWhere, type Features, isName, logRatio, opposite, type Scene, share, type SidePassage } from './scene';

const FILE_TYPES: Record<string, RegExp> = {
  changeLog: /(^|[/\\])(change|history|news|release|authors)[^/\\]*$/i,
  prose: /\.(md|markdown|mdown|rst|txt|rdoc|adoc)$/i,
  settings: /\.(json|ya?ml|toml|ini|cfg|xml|mod|properties|gradle|\w*proj|gemspec|config)$/i,
  test: /test|spec/i,
};

/** What holds for every candidate of a conflict. */
export function conflictFeatures({ situation, base, ours, theirs, around, file }: Scene): Features {
  const { analysis, path = '' } = situation;
  const texts = total(ours.texts) + total(theirs.texts);
  const features: Features = {
    base: analysis.conflict.base ? (analysis.exactBase ? 2 : 1) : 0,
    baseLines: base.lines.length,
    alike: similarity(ours.words, theirs.words),
    alikeLines: similarity(ours.texts, theirs.texts),
    alikeAdditions: similarity(ours.added, theirs.added),
    alikeStart: similarity(...firstLines(ours.lines, theirs.lines)),
    imports: share(countWhere(ours.texts, isImport) + countWhere(theirs.texts, isImport), texts),
    conflictsAround: countWhere(around.texts, (text) => text.startsWith('<<<<<<<')),
    sameInFile: file ? similarity(file.ours.added, file.theirs.added) : -1,
  };
  for (const [type, pattern] of Object.entries(FILE_TYPES)) features[type] = Number(pattern.test(path));
  return features;
}

function firstLines(a: string[], b: string[]): [Tally, Tally] {
  const first = (lines: string[]): Tally => tallyWords(lines.filter((line) => !isBlank(line)).slice(0, 1));
  return [first(a), first(b)];
}

/** What one side did, seen against the other. */
function sideFeatures(scene: Scene, side: Side): Features {
  const { base, around, file, keyOf } = scene;
  const [own, other] = [scene[side], scene[opposite(side)]];
  const [added, removed, addedTexts] = [total(own.added), total(own.removed), total(own.addedTexts)];
  const newName = (word: string): boolean => isName(word) && !base.words.has(word) && !other.words.has(word);
  const lostName = (word: string): boolean => isName(word) && !own.words.has(word);
  const otherKeys = new Set([...other.texts.keys()].map(keyOf));
  const otherFile = file?.[opposite(side)];
  const movedLines = new Set([...(file?.[side].added.keys() ?? [])].map((line) => line.trim()));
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
    balanceShift: Math.abs(own.balance - base.balance),
    fileChange: file ? total(file[side].added) + total(file[side].removed) : -1,
    fileChangeInOther:
      file && otherFile ? share(overlap(file[side].added, otherFile.added), total(file[side].added)) : -1,
    addedToFileByOther: otherFile ? share(overlap(own.added, tallyWords([...otherFile.added.keys()])), added) : -1,
    movedInFile: file
      ? share(
          countWhere(own.removedTexts, (text) => movedLines.has(text)),
          total(own.removedTexts),
        )
      : -1,
  };
}

/** 1 where the first version number that only `a` has is higher than the first that only `b` has, -1 where lower. */
function versionLead(a: string[], b: string[]): number {
  const [own, other] = [a, b].map((lines) => new Set(lines.flatMap(versionsIn)));
  const first = [...own].find((version) => !other.has(version));
  const second = [...other].find((version) => !own.has(version));
  return first && second ? compareVersions(first, second) : 0;
}

/** The highest number that a side added. Years and issue numbers tell which side is the later. */
function highestNumber({ added }: SidePassage): number {
  return [...added.keys()].reduce(
    (highest, word) => (/^\d{1,6}$/.test(word) ? Math.max(highest, Number(word)) : highest),
    0,
  );
}

/** What holds for every candidate that is closest to one side. */
export function leaningFeatures(scene: Scene): Record<Side, Features> {
  const sides = { ours: sideFeatures(scene, 'ours'), theirs: sideFeatures(scene, 'theirs') };
  const numbers = { ours: highestNumber(scene.ours), theirs: highestNumber(scene.theirs) };
  const lean = (side: Side): Features => {
    const [near, far] = [sides[side], sides[opposite(side)]];
    const features: Features = {
      nearIsOurs: Number(side === 'ours'),
      versionLead: versionLead(scene[side].lines, scene[opposite(side)].lines),
      numberLead: numbers.ours && numbers.theirs ? Math.sign(numbers[side] - numbers[opposite(side)]) : 0,
      sizeLead: logRatio(scene[side].size, scene[opposite(side)].size),
      changeLead: logRatio(near.added + near.removed, far.added + far.removed),
      fileChangeLead: scene.file ? logRatio(near.fileChange, far.fileChange) : 0,
    };
    for (const name of Object.keys(near)) {
      features[`near.${name}`] = near[name];
      features[`far.${name}`] = far[name];
    }
    return features;
  };
  return { ours: lean('ours'), theirs: lean('theirs') };
}
