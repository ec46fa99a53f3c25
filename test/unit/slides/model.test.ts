import assert from 'node:assert/strict';
import { parse } from '../../../src/markers/parse';
import { readAnswer } from '../../../src/slides/model/answer';
import { writePrompt } from '../../../src/slides/model/prompt';
import { twoWay } from '../../support/conflicts';

const fence = '```';
const block = (...lines: string[]) => [`${fence}js`, ...lines, fence].join('\n');

describe("a model's answer", () => {
  const around = { above: ['a', 'if (x) {'], below: ['}', 'z'] };
  const TABLE = [
    [
      'a block and a reason',
      'o\n',
      `Here:\r\n${block('  new')}\r\n\r\nBoth are\nkept.`,
      { lines: ['  new'], reason: 'Both are kept.' },
    ],
    [
      'an empty block, the reason first',
      'o\n',
      `Both deleted it.\n${block()}`,
      { lines: [], reason: 'Both deleted it.' },
    ],
    ['the lines around, repeated', 'o\n', block('a', 'if (x) {', 'new', '} ', 'z'), { lines: ['new'], reason: '' }],
    ["a side's own last line", 'o\n}\n', block('new', '}'), { lines: ['new', '}'], reason: '' }],
    ['that line, and the one below', 'o\n}\n', block('new', '}', '}'), { lines: ['new', '}'], reason: '' }],
    [
      'fences of the file itself',
      `${block('o')}\n`,
      block(block('new')),
      { lines: block('new').split('\n'), reason: '' },
    ],
    ['no block', 'o\n', 'Keep ours.', { fault: 'no block' }],
    ['no closing fence', 'o\n', `${fence}\nnew`, { fault: 'cut off' }],
    ['two blocks', 'o\n', `${block('one')}\nor\n${block('two')}`, { fault: 'several blocks' }],
    ['a marker', 'o\n', block('o', '=======', 't'), { fault: 'markers' }],
  ] as const;
  for (const [title, ours, answer, expected] of TABLE) {
    it(title, () => assert.deepEqual(readAnswer(answer, parse(twoWay(ours, 't\n'))[0], around), expected));
  }
});

describe("a model's prompt", () => {
  it('has only the nearest lines, in fences that the file cannot close', () => {
    const sections = [{ title: 'ours', commits: ['Say "hi"'], lines: [fence] }];
    const prompt = writePrompt({ path: 'a.md', sections, above: ['far', 'near'], below: ['next', 'last'] }, 1);
    assert.match(
      prompt,
      /:\n````\nnear\n````\n\nours, commit "Say \\"hi\\"":\n````\n```\n````\n\n.*:\n````\nnext\n````\n/,
    );
  });
});
