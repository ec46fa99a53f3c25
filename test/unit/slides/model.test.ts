import assert from 'node:assert/strict';
import { parse } from '../../../src/markers/parse';
import { readAnswer } from '../../../src/slides/model/answer';
import { shorterForms, writePrompt } from '../../../src/slides/model/prompt';
import { twoWay } from '../../support/conflicts';

const fence = '```';
const block = (...lines: string[]) => [`${fence}js`, ...lines, fence].join('\n');

describe("a model's answer", () => {
  const around = {
    above: ['a', 'if (x) {'],
    below: ['}', 'z'],
    slides: [['one'], ['two']].map((lines) => ({ lines, likelihood: 0.4 })),
  };
  const two = (reason: string) => ({ lines: ['two'], reason });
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
    ['a bare number', 'o\n', '2', two('')],
    ['a number and a reason', 'o\n', '2. It keeps both.', two('It keeps both.')],
    ['a slide in bold', 'o\n', '**Slide 2**\n\nSlide 1 loses a line.', two('Slide 1 loses a line.')],
    ['a sentence about one slide', 'o\n', 'Slide 2 keeps both.', two('Slide 2 keeps both.')],
    ['the choice last', 'o\n', 'Slide 1 loses a line.\nAnswer: slide 2', two('Slide 1 loses a line.')],
    ['the choice in a fence', 'o\n', `${block('2')}\nBoth.`, two('Both.')],
    ['a fenced number, where the file holds numbers', '1\n', block('2'), { lines: ['2'], reason: '' }],
    [
      'a slide, and lines of its own',
      'o\n',
      `Slide 1 is close.\n${block('new')}`,
      { lines: ['new'], reason: 'Slide 1 is close.' },
    ],
    ['a sentence about two slides', 'o\n', 'Slide 1 loses a line, so take slide 2.', { fault: 'no block' }],
    ['a number that counts something', 'o\n', '2 lines differ.', { fault: 'no block' }],
    ['a version', 'o\n', '1.2 is newer.', { fault: 'no block' }],
    ['a slide that was not sent', 'o\n', 'Slide 3', { fault: 'no such slide' }],
    ['slide 0', 'o\n', '0', { fault: 'no such slide' }],
    ['nothing', 'o\n', '', { fault: 'no block' }],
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
  it('has the lines in fences that the file cannot close', () => {
    const sections = [{ title: 'ours', commits: ['Say "hi"'], lines: [fence] }];
    const prompt = writePrompt({ path: 'a.md', sections, above: ['near'], below: ['next'], slides: [] });
    assert.doesNotMatch(prompt, /slide/i);
    assert.match(
      prompt,
      /:\n````\nnear\n````\n\nours, commit "Say \\"hi\\"":\n````\n```\n````\n\n.*:\n````\nnext\n````\n/,
    );
  });

  it('has the five best slides and the nearest lines, and fewer of both in its shorter forms', () => {
    const numbered = (name: string) => Array.from({ length: 50 }, (_, n) => `${name}${n}`);
    const slides = numbered('s').map((line, at) => ({ lines: [line], likelihood: 0.5 / (at + 1) }));
    const forms = shorterForms({ path: 'a', sections: [], above: numbered('a'), below: numbered('b'), slides });
    const prompts = forms.map(writePrompt);
    assert.match(
      prompts[0],
      /```\na10\n.*b39\n```.*Slide 1, 50%:\n```\ns0\n.*Slide 5, 10%:\n```\ns4\n```\n\nIf a slide is right/s,
    );
    assert.ok(prompts.slice(1).every((prompt, at) => prompt.length < prompts[at].length));
    assert.doesNotMatch(prompts.at(-1), /Slide|Lines above|Lines below/);
  });
});
