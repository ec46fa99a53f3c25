import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { splitLines } from '../../../src/markers/lines';
import { parse } from '../../../src/markers/parse';
import { allCandidates } from '../../../src/slides/candidates';
import { KINDS } from '../../../src/slides/kinds';
import { softmax } from '../../../src/slides/ranking/calibration';
import { describe as describeCandidates } from '../../../src/slides/ranking/features';
import model from '../../../src/slides/ranking/model.json';
import { score } from '../../../src/slides/ranking/trees';
import { situationOf } from '../../../src/slides/suggest';
import { boost } from '../../../scripts/fit/history/boost';
import { calibrate } from '../../../scripts/fit/history/calibrate';
import { loadCases } from '../../../scripts/fit/history/cases';
import { locateResolutions } from '../../../scripts/fit/history/locate';
import { matrixOf } from '../../../scripts/fit/history/matrix';
import { diff3, twoWay } from './marked';

describe('locating committed resolutions', () => {
  const located = (text, committed) => [...locateResolutions(text, parse(text), splitLines(committed))];
  const conflict = twoWay('o\n', 't\n');

  it('finds them between unchanged lines, empty ones too', () => {
    assert.deepEqual(located(`${conflict}a\nb\n${conflict}`, 'x\na\nb\n'), [
      [0, ['x']],
      [1, []],
    ]);
  });

  it('is not misled by a line that equals the one after the conflict', () => {
    assert.deepEqual(located(`a\n${conflict}}\nz\n`, 'a\no\n}\nt\n}\nz\n'), [[0, ['o', '}', 't']]]);
  });

  it('leaves out one whose neighbours were rewritten, or that was committed unresolved', () => {
    assert.deepEqual(located(`a\n${conflict}z\n`, 'A\no\nz\n'), []);
    assert.deepEqual(located(`a\n${conflict}z\n`, `a\n${conflict}z\n`), []);
  });
});

describe('replaying a clone', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'conflict-slides-test-'))));
  after(() => rmSync(folder, { recursive: true }));

  it('gives each conflict with its resolution, bare or not', () => {
    const settings = [
      'user.name=Test',
      'user.email=test@example.invalid',
      'commit.gpgSign=false',
      'core.autocrlf=false',
    ];
    const git = (...args) =>
      execFileSync('git', [...settings.flatMap((each) => ['-c', each]), ...args], { cwd: folder, stdio: 'pipe' });
    const commit = (middle) => {
      writeFileSync(join(folder, 'é b.txt'), `top\n${middle}\nend\n`);
      git('add', '.');
      git('commit', '-m', middle);
    };
    git('init', '-b', 'main');
    commit('base');
    git('checkout', '-b', 'topic');
    commit('theirs');
    git('checkout', 'main');
    commit('ours');
    git('merge', '--no-commit', '-s', 'ours', 'topic');
    commit('resolved');
    git('clone', '--bare', '.', 'bare.git');
    const cases = loadCases([folder, join(folder, 'bare.git')]);
    assert.equal(cases.length, 2);
    for (const { path, diff3, twoWay } of cases) {
      assert.deepEqual([path, parse(diff3.text)[0].base, parse(twoWay.text)[0].base], ['é b.txt', ['base'], null]);
      for (const { resolutions } of [diff3, twoWay]) assert.deepEqual([...resolutions], [[0, ['resolved']]]);
    }
  });

  it('names a source that it cannot read', () => {
    writeFileSync(join(folder, 'bad.jsonl'), '\n{}\n');
    assert.throws(() => loadCases([join(folder, 'bad.jsonl')]), /bad\.jsonl, line 2, is not a case/);
    assert.throws(() => loadCases([join(folder, 'gone')]), /gone does not exist/);
  });
});

describe('the model', () => {
  it('learns which feature marks the answer, and the same way every time', () => {
    const examples = Array.from({ length: 600 }, (_, at) => {
      const candidates = [0, 1, 2].map((place) => ({ mark: Number(place === at % 3), noise: (at * place) % 7 }));
      return { repository: 'test', candidates, answer: at % 3, weight: 1 };
    });
    const matrix = matrixOf(examples);
    const fitted = boost(matrix, matrix.groups);
    assert.ok(score(fitted, { mark: 1 }) > score(fitted, { mark: 0 }) + 1);
    assert.deepEqual(boost(matrix, matrix.groups), fitted);
  });

  it('is calibrated to how often each outcome was committed', () => {
    const inputs = [{}, { second: 1 }, { none: 1 }];
    const answers = [0, 0, 0, 0, 0, 0, 1, 1, 1, 2];
    const { second, none } = calibrate(Array.from({ length: 2000 }, (_, at) => ({ inputs, answer: answers[at % 10] })));
    assert.deepEqual(
      softmax([0, second, none]).map((chance) => chance.toFixed(2)),
      ['0.60', '0.30', '0.10'],
    );
  });

  it('was fitted on the features and kinds that there are today', () => {
    const situation = situationOf({ text: diff3('o\n', 'b\n', 't\n'), index: 0 });
    const [features] = describeCandidates(situation, allCandidates(situation));
    const always = (names) => names.filter((name) => !/^(is|clean)\./.test(name)).sort();
    assert.deepEqual(always(model.features), always(Object.keys(features)));
    assert.deepEqual(
      KINDS.filter(({ name }) => !model.features.includes(`is.${name}`)),
      [],
    );
  });
});
