import assert from 'node:assert/strict';
import { lineSource } from '../../../src/markers/lines';
import { FileHistory } from '../../../src/merge/history';
import { resolved, text, versionsOf } from './texts';
import { mergedBy, TOOLS } from './tools';

const versions = versionsOf(
  'a } B1 } c d e f g B2 h i j k l',
  'a } O1 } c D e f g O2 h i j k l',
  'a } T1 } c d e f g T2 h i J k l',
);
const history = new FileHistory(versions);
const block = (n: number) => ['<<<<<<< ours', `O${n}`, '||||||| base', `B${n}`, '=======', `T${n}`, '>>>>>>> theirs'];

/** The working lines that the conflict at a line would replace. */
function replaced(words: string, line: number) {
  const found = history.conflictAt(line, lineSource(text(words)));
  return found && words.split(' ').slice(found.range.start, found.range.end).join(' ');
}

describe('FileHistory.conflictAt', () => {
  for (const tool of TOOLS) {
    it(`brings back a conflict that ${tool} wrote, and not one that has its markers`, () => {
      const working = resolved(mergedBy(tool, versions), (_, index) => (index === 1 ? ['mine', 'T2'] : undefined));
      const found = working.split('\n').map((_, line) => history.conflictAt(line, lineSource(working)));
      const second = { range: { start: 13, end: 15 }, lines: block(2) };
      assert.deepEqual(
        found,
        found.map((_, line) => (line === 13 || line === 14 ? second : undefined)),
      );
    });
  }

  const rest = 'c D e f g O2 h i J k l';
  for (const resolution of ['O1', 'T1 O1', 'B1', 'new', 'O1 } T1', 'new } more } T1', 'x c y']) {
    it(`finds the whole resolution "${resolution}"`, () => {
      assert.equal(replaced(`a } ${resolution} } ${rest}`, 2), resolution);
    });
  }

  it('finds a resolution of no lines from the lines above and below', () => {
    const working = lineSource(text('a } O1 } c D e f g h i J k l'));
    assert.deepEqual(
      [7, 8, 9, 10].map((line) => history.conflictAt(line, working)?.range),
      [undefined, { start: 9, end: 9 }, { start: 9, end: 9 }, undefined],
    );
  });

  it('leaves edited lines around the conflict alone', () => {
    assert.equal(replaced('top a } O1 } c D e f GG T2 HH i J k l', 10), 'T2');
  });

  it('finds nothing where the sides merged cleanly', () => {
    assert.equal(replaced(`a } O1 } ${rest}`, 5), undefined);
  });

  it('brings back a whole file, with the given labels and marker size', () => {
    const whole = new FileHistory({ base: '', ours: 'o\r\n', theirs: 't' });
    assert.deepEqual(whole.conflictAt(0, lineSource('\uFEFFx\r\ny\r\n'), { ours: 'HEAD', theirs: 'a\nb' }, 3), {
      range: { start: 0, end: 2 },
      lines: ['<<< HEAD', 'o', '||| base', '===', 't', '>>> a b'],
    });
  });
});
