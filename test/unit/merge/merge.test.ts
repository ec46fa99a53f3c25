import fc from 'fast-check';
import assert from 'node:assert/strict';
import { parse } from '../../../src/markers/parse';
import { merge, type MergeOptions } from '../../../src/merge/merge';
import { numbered, resolved, SEEDED, someLines, text } from './texts';

const STYLES = ['merge', 'diff3', 'zdiff3', 'mergediff'] as const;
const someText = someLines.map((lines) => lines.map((line) => `${line}\n`).join(''));
const someOptions = fc.constantFrom<MergeOptions>({ minimal: true }, ...STYLES.map((style) => ({ style })));
const savedText = fc
  .tuple(fc.constantFrom('', '\uFEFF'), fc.array(fc.constantFrom('a', 'b', '\n', '\n', '\r\n', '\r')))
  .map(([bom, parts]) => bom + parts.join(''));

describe('merge', () => {
  const files = [text('a old z'), text('a s O m O2 e z'), text('a s T m T2 e z')] as const;
  const lines = (options: MergeOptions) =>
    merge(...files, options)
      .text.trimEnd()
      .split('\n')
      .join(',');

  it('prints each style', () => {
    assert.equal(lines({}), 'a,<<<<<<< ours,s,O,m,O2,e,=======,s,T,m,T2,e,>>>>>>> theirs,z');
    assert.equal(
      lines({ style: 'diff3' }),
      'a,<<<<<<< ours,s,O,m,O2,e,||||||| base,old,=======,s,T,m,T2,e,>>>>>>> theirs,z',
    );
    assert.equal(
      lines({ style: 'zdiff3' }),
      'a,s,<<<<<<< ours,O,m,O2,||||||| base,old,=======,T,m,T2,>>>>>>> theirs,e,z',
    );
    assert.equal(
      lines({ style: 'mergediff' }),
      'a,<<<<<<<,------- base,+++++++ ours,-old,+s,+O,+m,+O2,+e,======= theirs,s,T,m,T2,e,>>>>>>>,z',
    );
  });

  it('takes every shared line out of a minimal conflict', () => {
    const options = { minimal: true, markerSize: 3, labels: { ours: 'L', theirs: '' } };
    assert.equal(lines(options), 'a,s,<<< L,O,===,T,>>>,m,<<< L,O2,===,T2,>>>,e,z');
    assert.equal(merge(...files, options).conflicts, 2);
  });

  it('favors a side, or both', () => {
    assert.deepEqual(merge(...files, { favor: 'ours' }), { text: files[1], conflicts: 0 });
    assert.deepEqual(merge(...files, { favor: 'theirs' }), { text: files[2], conflicts: 0 });
    assert.equal(lines({ favor: 'union', minimal: true }), 'a,s,O,T,m,O2,T2,e,z');
    assert.equal(merge('b\n', 'o\n', 't', { favor: 'ours' }).text, 'o\n');
    assert.equal(merge('b', 'o', 't', { favor: 'union' }).text, 'o\nt');
  });

  it('keeps a label on its marker line', () => {
    assert.match(lines({ labels: { ours: 'one\r\n=======\rtwo' } }), /^a,<<<<<<< one ======= two,s,/);
  });

  it('widens its markers around a line that looks like one', () => {
    const [conflict] = parse(merge('b\n', text('Install ======= o'), 't\n').text);
    assert.deepEqual([conflict.ours, conflict.ambiguous], [['Install', '=======', 'o'], false]);
  });

  it('gives the same result however the files are saved', () => {
    const saving = fc.tuple(fc.constantFrom('', '\uFEFF'), fc.constantFrom('\n', '\r\n', '\r'), fc.boolean());
    const property = fc.property(someText, someText, someText, someOptions, saving, (b, o, t, options, how) => {
      const [bom, lineEnd, terminated] = how;
      const save = (text: string) => bom + (terminated ? text : text.slice(0, -1)).replaceAll('\n', lineEnd);
      const clean = [b, o, t].map((text) => `first\n${text}last\n`) as [string, string, string];
      const { text, conflicts } = merge(...clean, options);
      assert.deepEqual(merge(save(clean[0]), save(clean[1]), save(clean[2]), options), { text: save(text), conflicts });
    });
    fc.assert(property, SEEDED);
  });

  it('merges a change of line ends, byte order mark or final newline with edits', () => {
    assert.equal(merge('a\nb\n', '\uFEFFa\r\nb', 'A\nB\n').text, '\uFEFFA\r\nB');
  });

  it('keeps mixed line ends', () => {
    assert.equal(merge('a\nb\r\nc\n', 'A\nb\r\nc\n', 'a\nb\r\nC\r').text, 'A\nb\r\nC\r');
  });

  it('keeps a missing final newline after a closing marker', () => {
    assert.equal(merge('b', 'o', 't').text, '<<<<<<< ours\no\n=======\nt\n>>>>>>> theirs');
  });

  it('gives the other side where one equals the base, and the side where both are equal', () => {
    const property = fc.property(savedText, savedText, someOptions, (base, side, options) => {
      for (const [ours, theirs] of [
        [base, side],
        [side, base],
        [side, side],
      ]) {
        assert.deepEqual(merge(base, ours, theirs, options), { text: side, conflicts: 0 });
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 3000 });
  });

  it('mirrors the result when the sides are exchanged', () => {
    const property = fc.property(someText, someText, someText, someOptions, (base, ours, theirs, options) => {
      const read = (first: string, second: string) => parse(merge(base, first, second, options).text);
      assert.deepEqual(
        read(ours, theirs).map((conflict) => [conflict.ours, conflict.base, conflict.theirs]),
        read(theirs, ours).map((conflict) => [conflict.theirs, conflict.base, conflict.ours]),
      );
      assert.equal(
        merge(base, ours, theirs, { ...options, favor: 'ours' }).text,
        merge(base, theirs, ours, { ...options, favor: 'theirs' }).text,
      );
    });
    fc.assert(property, SEEDED);
  });

  it('prints what parse reads back', () => {
    const tricky = fc
      .array(
        fc.constantFrom('a\n', 'b\n', '\n', '=======\n', '------ x\n', '------- x\n', '+++++++ y\n', '||||||| z\n'),
      )
      .map((lines) => lines.join(''));
    const texts = fc.oneof(someText, tricky);
    const property = fc.property(texts, texts, texts, someOptions, (base, ours, theirs, options) => {
      const merged = merge(base, ours, theirs, options);
      assert.equal(parse(merged.text).length, merged.conflicts);
      for (const favor of ['ours', 'theirs'] as const) {
        const chosen = resolved(merged.text, (conflict) => conflict[favor]);
        assert.equal(chosen, merge(base, ours, theirs, { ...options, favor }).text);
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });

  it('merges scattered edits to 20,000 equal lines', () => {
    const edited = (...places: number[]) =>
      numbered(20_000, (index) => (places.includes(index % 100) ? `edit ${index}\n` : 'x\n')).join('');
    assert.deepEqual(merge(edited(), edited(10), edited(60)), { text: edited(10, 60), conflicts: 0 });
  });

  const refused: [unknown[], RegExp][] = [
    [[null, '', ''], /base must be a string, not null/],
    [['', '', Buffer.from('')], /theirs must be a string, not a value of type object/],
    [['', '', '', null], /options must be an object, not null/],
    [['', '', '', { favour: 'ours' }], /a key of options must be one of .*favor.*, not "favour"/],
    [['', '', '', { style: 'jj' }], /style must be one of merge, diff3, zdiff3, mergediff, not "jj"/],
    [['', '', '', { favor: 'base' }], /favor must be one of ours, theirs, union/],
    [['', '', '', { minimal: 1 }], /minimal must be true or false/],
    [['', '', '', { labels: { ours: 1 } }], /labels.ours must be a string/],
    ...[0, 7.5, NaN, 1e9].map((markerSize): [unknown[], RegExp] => [
      ['', '', '', { markerSize }],
      /markerSize must be/,
    ]),
    ...STYLES.slice(1).map((style): [unknown[], RegExp] => [
      ['', '', '', { style, minimal: true }],
      /minimal does not/,
    ]),
  ];
  it('names a bad argument', () => {
    for (const [args, message] of refused) assert.throws(() => Reflect.apply(merge, undefined, args), message);
  });
});
