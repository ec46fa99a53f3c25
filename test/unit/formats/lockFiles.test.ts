import assert from 'node:assert/strict';
import { isLockFile, managerOf, recipesOf } from '../../../src/formats/lockFiles/managers';
import { npmPackages, packageChanges } from '../../../src/formats/lockFiles/packages';

const same = (text: string) => ({ base: text, ours: text, theirs: text });
const recipes = (name: string, versions = same(''), inGit = true) =>
  recipesOf(managerOf(name, versions), versions, inGit);

describe('lock files', () => {
  it('are known by their whole names', () =>
    assert.deepEqual(['go.sum', 'npm-shrinkwrap.json', 'my-yarn.lock', 'package.json'].map(isLockFile), [
      true,
      true,
      false,
      false,
    ]));

  it('give their packages, with either kind of line end', () => {
    const toml =
      '[[package]]\nname = "a"\nversion = "1.0"\n\n[[package]]\nname = "a"\nversion = "2.0"\ndependencies = []\n';
    const two = { '@s/a': '1.0', b: '2.0' };
    for (const [name, text, expected] of [
      [
        'package-lock.json',
        '{"packages":{"":{},"node_modules/@s/a":{"version":"1.0"},"node_modules/@s/a/node_modules/b":{"version":"2.0"}}}',
        two,
      ],
      [
        'npm-shrinkwrap.json',
        '\uFEFF{"dependencies":{"@s/a":{"version":"1.0","dependencies":{"b":{"version":"2.0"}}}}}',
        two,
      ],
      ['yarn.lock', '"@s/a@^1", "@s/a@~1.0":\n  version "1.0"\n\nb@2:\n  version "2.0"\n', two],
      ['yarn.lock', '__metadata:\n  version: 8\n\n"@s/a@npm:^1":\n  version: 1.0\n\n"b@npm:2":\n  version: 2.0\n', two],
      [
        'pnpm-lock.yaml',
        "importers:\n  packages/x:\n    a: b\npackages:\n  '@s/a@1.0':\n    x: y\nsnapshots:\n  b@2.0(c@3): {}\n",
        two,
      ],
      ['pnpm-lock.yaml', 'packages:\n  /@s/a@1.0:\n    x: y\n  /b/2.0:\n    x: y\n', two],
      ['bun.lock', '  "packages": {\n    "@s/a": ["@s/a@1.0", "", {}],\n    "@s/a/b": ["b@2.0", "", {}],\n', two],
      ['Cargo.lock', toml, { a: '1.0, 2.0' }],
      ['poetry.lock', toml, { a: '1.0, 2.0' }],
      ['uv.lock', toml, { a: '1.0, 2.0' }],
      [
        'Gemfile.lock',
        'GEM\n  specs:\n    a (1.0)\n      b (>= 1)\n    b (2.0)\n\nDEPENDENCIES\n  a (~> 1)\n',
        { a: '1.0', b: '2.0' },
      ],
      [
        'composer.lock',
        '{"packages":[{"name":"s/a","version":"1"}],"packages-dev":[{"name":"s/b","version":"2"}]}',
        { 's/a': '1', 's/b': '2' },
      ],
      ['go.sum', 'x.test/a v1.0.0/go.mod h1:x=\nx.test/a v1.1.0 h1:x=\n', { 'x.test/a': 'v1.1.0' }],
    ] as const) {
      for (const saved of [text, text.replaceAll('\n', '\r\n')]) {
        const found = [...managerOf(name, same(saved)).packages(saved)];
        assert.deepEqual(Object.fromEntries(found.map(([key, all]) => [key, all.join(', ')])), expected, name);
      }
    }
  });

  it('differ in what was added, removed and changed, unless one cannot be read', () => {
    const lock = (versions: object) =>
      JSON.stringify({
        dependencies: Object.fromEntries(Object.entries(versions).map(([name, version]) => [name, { version }])),
      });
    assert.deepEqual(packageChanges(npmPackages, lock({ a: '1', b: '1', c: '1' }), lock({ b: '2', c: '1', d: '1' })), [
      { name: 'a', from: '1', to: undefined },
      { name: 'b', from: '1', to: '2' },
      { name: 'd', from: undefined, to: '1' },
    ]);
    assert.equal(packageChanges(npmPackages, '{', '{}'), undefined);
  });

  it('differ only in the versions that came or went, where a package has several', () => {
    const lock = (...versions: string[]) => versions.map((it) => `a@${it}:\n  version "${it}"\n`).join('\n');
    const { packages } = managerOf('yarn.lock', same(''));
    assert.deepEqual(packageChanges(packages, lock('1', '2'), lock('1', '3')), [{ name: 'a', from: '2', to: '3' }]);
    assert.deepEqual(packageChanges(packages, lock('1'), lock('1', '2')), [{ name: 'a', from: undefined, to: '2' }]);
  });

  it('start from both sides only where the tool reads them', () => {
    const starts = (...args: Parameters<typeof recipes>) =>
      recipes(...args)
        .map(({ start }) => start)
        .join();
    assert.equal(starts('Cargo.lock'), 'ours,theirs');
    assert.equal(starts('yarn.lock', same(''), false), 'both,ours,theirs');
    assert.equal(starts('yarn.lock', same('__metadata:\n'), false), 'ours,theirs');
    assert.equal(recipes('go.sum', { base: 'a\n', ours: 'a\nb\n', theirs: 'a\nc\n' })[0].text, 'a\nb\nc\n');
  });

  it("give npm each side's packages, each entry whole", () => {
    const lock = (packages: object) => JSON.stringify({ packages });
    const [first] = recipes('package-lock.json', {
      base: lock({ gone: { v: 1 }, a: { v: 1 }, b: { v: 1 }, c: { v: 1 }, d: { v: 1 } }),
      ours: lock({ a: { v: 2 }, b: { v: 1 }, c: { v: 1 }, x: { v: 1 } }),
      theirs: lock({ a: { v: 3, needs: 'y' }, b: { v: 3 }, d: { v: 3 }, y: { v: 1 } }),
    });
    assert.equal(first.text, lock({ a: { v: 2 }, b: { v: 3 }, x: { v: 1 }, d: { v: 3 }, y: { v: 1 } }));
    assert.equal(recipes('package-lock.json', { base: '{}', ours: '{}', theirs: '{' })[0].start, 'ours');
  });

  it('get the command of the Poetry that wrote them', () => {
    const command = (version: string) =>
      recipes('poetry.lock', same(`# @generated by Poetry ${version}`))[0].command.join(' ');
    assert.deepEqual(['1.8.3', '2.1.0'].map(command), ['poetry lock --no-update', 'poetry lock']);
  });

  it("have Composer repeat the other side's changes, and pass it nothing but names", () => {
    const lock = (...names: string[]) => JSON.stringify({ packages: names.map((name) => ({ name, version: '1' })) });
    const versions = {
      base: lock('s/a'),
      ours: lock('s/a'),
      theirs: lock('s/a', 's/b', '--working-dir=x/y', 's/c & d'),
    };
    assert.deepEqual(
      recipes('composer.lock', versions).map(({ command }) => command.slice(4)),
      [['s/b'], ['--lock']],
    );
  });
});
