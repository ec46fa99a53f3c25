// For the seeded tests of steps: dice that also make up texts, and a check that none of those texts is lost.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DiscardStore } from '../../src/jobs/discarded/store';
import { type RiskScope, workAtRisk } from '../../src/jobs/discarded/workAtRisk';
import type { Side } from '../../src/markers/conflict';
import type { Repository } from '../../src/vcs/repository';
import { randomNumbers } from './random';
import { temporaryFolder } from './repositories';

/** One seed for each kind of situation, or as `CONFLICT_SLIDES_SEEDS` says: `50`, or `51-100`. */
export function seeds(usual = 1) {
  const [last, first = 1] = (process.env.CONFLICT_SLIDES_SEEDS ?? `${usual}`).split('-').map(Number).reverse();
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export class Dice {
  private readonly next: () => number;
  private count = 0;

  /** The same title gives the same throws. */
  constructor(title: string) {
    this.next = randomNumbers([...title].reduce((hash, letter) => (hash * 7919 + letter.charCodeAt(0)) % 1e9, 1) + 1);
    this.next();
  }

  chance(share: number) {
    return this.next() < share;
  }

  pick<T>(...choices: T[]) {
    return choices[Math.floor(this.next() * choices.length)];
  }

  /** A word that stands nowhere else. */
  text() {
    return `written-${++this.count}-here`;
  }
}

const wordsIn = (text: string) => text.match(/written-\d+-here/g) ?? [];

/** All the files below a folder as one text, without the tools' own. */
function textBelow(folder: string): string {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !/^\.(git|hg|svn|jj)$/.test(name));
  const read = (entry) => (entry.isDirectory() ? textBelow : readFileSync)(join(folder, entry.name));
  return entries.map(read).join('\n');
}

/**
 * Takes a step under the safety net. Each text of `Dice` that was in the files or in `recorded`, which gives what the
 * tool holds, must afterwards be in one of those or in the copy. Gives the files that the question would name.
 */
export async function losesNothing(scope: RiskScope, recorded: () => string, step: () => unknown) {
  const held = () => wordsIn(`${textBelow(scope.repository.root)}\n${recorded()}`);
  const before = held();
  const folder = temporaryFolder();
  try {
    const files = await workAtRisk(scope);
    await new DiscardStore(folder).around({ title: 'A step' }, files, async () => step());
    const after = new Set([...held(), ...wordsIn(textBelow(folder))]);
    assert.deepEqual(
      before.filter((word) => !after.has(word)),
      [],
    );
    return files.filter(({ isOwn }) => isOwn).map(({ path }) => path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The same for keeping one side of a file. */
export async function keepsSafely(repository: Repository, path: string, side: Side, recorded: () => string) {
  const { replaced } = await repository.effectsOfKeeping([path], side);
  await losesNothing({ repository, paths: replaced, wholeFiles: true }, recorded, () => repository.keep(path, side));
}
