import assert from 'node:assert/strict';
import { situationOf, suggest } from '../../../src/slides/suggest';
import { deckOf, diff3, twoWay } from './marked';

describe('suggest', () => {
  it('merges two-way markers with the base from the versions', () => {
    const file = (middle) => `top\n${middle}end\n`;
    const versions = { base: file('f(a, 1)\n'), ours: file('f(a, 2)\n'), theirs: file('f(b, 1)\n') };
    const deck = suggest({ text: file(twoWay('f(a, 2)\n', 'f(b, 1)\n')), index: 0, versions });
    assert.deepEqual(deck[0].lines, ['f(b, 2)']);
    assert.deepEqual(deck.find(({ names }) => names.includes('base'))?.lines, ['f(a, 1)']);
  });

  it('gives the same deck with a byte order mark, CRLF or no final line end', () => {
    const text = `import a\n${diff3('import c\n', '', 'import b\n')}end\n`;
    for (const saved of [`\uFEFF${text}`, text.replaceAll('\n', '\r\n'), text.trimEnd()]) {
      assert.deepEqual(deckOf(saved), deckOf(text));
    }
  });

  it('reads a bounded window of the file', () => {
    const { above, below } = situationOf({
      text: `${'x\n'.repeat(5000)}near\n${twoWay('o\n', 't\n')}last\n`,
      index: 0,
    });
    assert.deepEqual([above.length, above.at(-1), below], [200, 'near', ['last']]);
  });

  it('names what is wrong with a request', () => {
    const text = twoWay('o\n', 't\n');
    const refusals = [
      [undefined, /`text` must be a string/],
      [{ text: 'plain\n', index: 0 }, /the text has no conflicts/],
      [{ text, index: 1 }, /`index` is 1, but the text's conflicts are numbered 0 to 0/],
      [{ text, index: -1 }, /`index` is -1/],
      [{ text, index: '0' }, /`index` is "0"/],
      [{ text, index: 0, path: 3 }, /`path`/],
      [{ text, index: 0, versions: { base: '' } }, /`versions`/],
      [{ text, index: 0, accepted: { 0: 'o' } }, /array of lines/],
      [{ text, index: 0, accepted: { 4: [] } }, /a key of `accepted` is 4/],
    ];
    for (const [request, message] of refusals) assert.throws(() => suggest(request), message);
  });
});
