// What needs no jj. The stored files are real jj's, recorded by test/newest/samples.test.ts.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jujutsuMarkerSize } from '../../../src/markers/dialects/jujutsu';
import { findRepository } from '../../../src/vcs/find';
import { isUnusableJujutsu } from '../../../src/vcs/jj/commands';
import { checkedOutOperation, hasConflicts, writtenMarkerSize } from '../../../src/vcs/jj/workingCopy';
import { operationFromLabels } from '../../../src/vcs/labels';
import { needs } from '../../support/needs';
import { temporaryFolder } from '../../support/repositories';

const STORED = join(__dirname, '../../fixtures/jj');

describe('the labels of Jujutsu and Sapling', () => {
  const stored = Object.fromEntries(
    readFileSync(join(STORED, 'labels.txt'), 'utf8')
      .split('\n\n')
      .map((entry) => entry.split('\n'))
      .map(([step, ours, base, theirs]) => [step, { ours, base, theirs }]),
  );
  const read = (labels) => {
    const { kind, own, names } = operationFromLabels(labels);
    return [kind, own, ...[names.ours, names.theirs].map((name) => name.replace(/\b[k-z]{8}\b/g, 'ID'))];
  };

  it('say whose side is whose after each step of jj', () => {
    assert.deepEqual(Object.fromEntries(Object.entries(stored).map(([step, labels]) => [step, read(labels)])), {
      merge: ['merge', undefined, 'ID "main"', 'ID "topic"'],
      rebase: ['rebase', 'theirs', 'ID "main"', 'ID "topic"'],
      'rebase onto a merge': ['rebase', 'theirs', 'ID, ID', 'ID "topic"'],
      squash: ['squash', undefined, 'ID "main"', 'ID "topic"'],
      'squash of some files': ['squash', undefined, 'ID "main"', 'ID "topic"'],
      revert: ['revert', undefined, 'ID "main"', 'ID "topic"'],
    });
  });

  it('are read reversed, with a note on the line end, and with a description that looks like a role', () => {
    const { ours, theirs } = stored.rebase;
    const noted = `${theirs} (no terminating newline)`;
    assert.deepEqual(read({ ours: noted, theirs: ours }), ['rebase', 'ours', 'ID "topic"', 'ID "main"']);
    const tricky = stored.merge.theirs.replace('"topic"', '"a" (rebased revision)"');
    assert.deepEqual(read({ ...stored.merge, theirs: tricky }), [
      'merge',
      undefined,
      'ID "main"',
      'ID "a" (rebased revision)"',
    ]);
  });

  it("include Sapling's long labels for a rebase", () => {
    const ours = 'dest (rebasing onto):    4be1c09a77d2 - test: A';
    const theirs = 'source (being rebased):  0123456789ab - test: B';
    assert.deepEqual(read({ ours, theirs }), ['rebase', 'theirs', '4be1c09a77d2', '0123456789ab']);
  });
});

describe('a Jujutsu working copy', () => {
  const root = temporaryFolder();
  const folder = join(root, '.jj/working_copy');
  beforeEach(() => cpSync(STORED, folder, { recursive: true }));
  after(() => rmSync(root, { recursive: true }));

  it("has its state read from jj's records", async () => {
    assert.equal(await hasConflicts(folder), true);
    assert.match(await checkedOutOperation(folder), /^[0-9a-f]{128}$/);
    const sizes = await Promise.all(['kiln', 'guide', 'other'].map((name) => writtenMarkerSize(folder, name)));
    assert.deepEqual(sizes, [7, 11, undefined]);
  });

  it('gives markers the width that jj does', () => {
    const texts = [
      '',
      'a\n---\n',
      '----\r\n',
      'a\n=======',
      '<<<<<<<<< x\n',
      '=========x\n',
      ' =========\n',
      '#########\n',
    ];
    assert.deepEqual(
      texts.map((text) => jujutsuMarkerSize(['a\n', text])),
      [7, 7, 8, 11, 13, 7, 7, 7],
    );
  });

  it('names a record that is cut short, and may then be merging', async () => {
    writeFileSync(join(folder, 'tree_state'), readFileSync(join(STORED, 'tree_state')).subarray(0, 5));
    await assert.rejects(hasConflicts(folder), /\.jj\/working_copy is damaged/);
    assert.equal(await (await findRepository(root)).mayBeMerging(), true);
  });

  it('says which jj it needs, if there is none or an old one', async () => {
    needs('sh');
    const jj = join(root, 'jj');
    const repository = await findRepository(root, { jj });
    const refuses = (cause: string) =>
      assert.rejects(repository.unresolved(), (error: Error) => {
        assert.equal(error.message, `Reading a Jujutsu repository needs jj 0.39 or later. ${cause}`);
        return isUnusableJujutsu(error);
      });
    assert.equal(await repository.mayBeMerging(), true);
    await refuses(`The program "${jj}" was not found.`);
    writeFileSync(jj, '#!/bin/sh\necho jj 0.9.0-1a2b3c\n', { mode: 0o755 });
    await refuses('The one on PATH is 0.9.0.');
  });
});
