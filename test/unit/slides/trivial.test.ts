import assert from 'node:assert/strict';
import { analyzeMarkers } from '../../../src/merge/analysis';
import { trivialResolution } from '../../../src/slides/trivial';
import { conflictOf, diff3, manySided, twoWay } from './marked';

const trivial = (text, known = {}) => trivialResolution({ ...analyzeMarkers(conflictOf(text)), ...known });

describe('trivialResolution', () => {
  it('takes equal sides, and the only side that changed', () => {
    assert.deepEqual(trivial(twoWay('a\n', 'a\n')), ['a']);
    assert.deepEqual(trivial(diff3('a\n', 'a\n', 'b\n')), ['b']);
    assert.deepEqual(trivial(diff3('', 'a\n', 'a\n')), []);
    assert.deepEqual(trivial(manySided(['a\n', 'a\n', 'c\n'], 'a\n')), ['c']);
  });

  it('leaves what needs judgement', () => {
    assert.equal(trivial(diff3('o\n', 'b\n', 't\n')), undefined);
    assert.equal(trivial(twoWay('', 't\n')), undefined);
    assert.equal(trivial(manySided(['b\n', 'b\n', 'c\n'], 'a\n')), undefined);
  });

  it('trusts no inexact base, disputed base or ambiguous reading', () => {
    const text = diff3('a\n', 'a\n', 'b\n');
    assert.equal(trivial(text, { exactBase: false }), undefined);
    assert.equal(trivial(text, { bids: [{ ancestor: 'x', base: ['b'], outcome: 'ours' }] }), undefined);
    assert.equal(trivial(text, { conflict: { ...conflictOf(text), ambiguous: true } }), undefined);
  });
});
