import assert from 'node:assert/strict';
import { merge } from '../../../src/merge/merge';
import { parse } from '../../../src/markers/parse';
import { allCandidates } from '../../../src/slides/candidates';
import { situationOf, suggest } from '../../../src/slides/suggest';
import { deckOf, diff3, textOf, twoWay } from './marked';

/** The file with its only conflict replaced by a slide. */
function resolved(text, slide) {
  const [{ found }, ...others] = parse(text);
  assert.deepEqual(others, []);
  return text.replace(textOf({ lines: found }), () => textOf(slide));
}

describe('a value', () => {
  /** What comes before and after an entry's name, and after its value. */
  const FORMATS = {
    Maven: ['<dependency>\n  <artifactId>', '</artifactId>\n  <version>', '</version>\n</dependency>\n'],
    JSON: ['  "', '": {\n    "version": "', '"\n  },\n'],
    YAML: ['- name: ', '\n  version: ', '\n'],
    TOML: ['[[package]]\nname = "', '"\nversion = "', '"\n\n'],
  };

  for (const [format, [start, middle, end]] of Object.entries(FORMATS)) {
    const entry = (name, value) => `${start}${name}${middle}${value}${end}`;
    const candidatesOf = (text) => allCandidates(situationOf({ text, index: 0 }));

    it(`stays in its entry where both sides bumped two neighbours: ${format}`, () => {
      const [above, indent] = (start + 'junit' + middle).split(/(?<=\n)(?=[^\n]*$)/);
      const side = (junit, guava) => `${indent}${junit}${end}${entry('guava', guava)}`;
      const [ours, base, theirs] = [side('4.13', '31.0'), side('4.11', '30.0'), side('4.12', '32.1')];
      for (const text of [above + twoWay(ours, theirs), above + diff3(ours, base, theirs)]) {
        assert.equal(textOf(deckOf(text)[0]), side('4.13', '32.1'));
        for (const candidate of candidatesOf(text)) {
          const file = resolved(text, candidate);
          for (const wrong of [`junit${middle}3`, `guava${middle}4`]) assert.ok(!file.includes(wrong), file);
        }
      }
    });

    it(`stays in its entry where each side added a different one: ${format}`, () => {
      const [ours, theirs] = [entry('junit', '4.13'), entry('guava', '32.1')];
      for (const candidate of [twoWay(ours, theirs), diff3(ours, '', theirs)].flatMap(candidatesOf)) {
        const text = textOf(candidate);
        for (const wrong of [`junit${middle}3`, `guava${middle}4`]) assert.ok(!text.includes(wrong), text);
      }
    });

    it(`follows an entry that the other side renamed: ${format}`, () => {
      const text = diff3(entry('fresh', '1.0'), entry('stale', '1.0'), entry('stale', '1.1'));
      assert.ok(deckOf(text).map(textOf).includes(entry('fresh', '1.1')));
    });
  }

  it('is matched by its place where lines look alike and nothing names them', () => {
    assert.equal(textOf(deckOf(twoWay('v 4.13\nand\nv 31.0\n', 'v 4.12\nand\nv 32.1\n'))[0]), 'v 4.13\nand\nv 32.1\n');
  });
});

describe('objects that both sides added to a JSON map', () => {
  const added = (name, more = {}) => ({
    [name]: { version: `${name.length}.0.0`, resolved: `${name}.tgz`, license: 'MIT', engines: { node: '8' }, ...more },
  });
  const file = (...parts) => `${JSON.stringify({ packages: Object.assign({}, ...parts) }, null, 2)}\n`;
  const [ours, theirs] = [added('left'), added('right')];

  for (const [where, before, after] of [
    ['between two others', added('a'), added('z')],
    ['at the end', added('a'), {}],
    ['after a last member of one line', { a: 1 }, {}],
    ['to an empty map', {}, {}],
  ]) {
    it(`come first, each whole: ${where}`, () => {
      const versions = {
        base: file(before, after),
        ours: file(before, ours, after),
        theirs: file(before, theirs, after),
      };
      for (const options of [{ style: 'diff3' }, { style: 'zdiff3' }, { style: 'merge', minimal: true }]) {
        const { text } = merge(versions.base, versions.ours, versions.theirs, options);
        for (const known of [undefined, versions]) {
          const [first] = suggest({ text, index: 0, versions: known, path: 'package-lock.json' });
          assert.deepEqual(JSON.parse(resolved(text, first)), JSON.parse(file(before, ours, theirs, after)));
        }
      }
    });
  }

  it('are not joined if they have one key, or replace one object', () => {
    const object = (key, value) => `  "${key}": {\n    "v": ${value}\n  }\n`;
    for (const text of [
      twoWay(object('a', 1), object('a', 2)),
      diff3(object('a', 1), object('b', 1), object('c', 1)),
    ]) {
      assert.ok(deckOf(`{\n${text}}\n`).every(({ names }) => !names.some((name) => name.startsWith('blocks'))));
    }
  });

  it('never take in the markers of the next conflict', () => {
    const text = `${twoWay('  "a": {\n', '  "b": {\n')}    "x": 1,\n${twoWay('    "y": 1\n', '    "y": 2\n')}  }\n`;
    for (const candidate of allCandidates(situationOf({ text, index: 0 }))) {
      assert.doesNotMatch(textOf(candidate), /<<<<<<</);
    }
  });
});
