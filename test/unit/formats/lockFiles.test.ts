import assert from 'node:assert/strict';
import { majorVersionIn, managerOf, recipesOf } from '../../../src/formats/lockFiles/managers';
import { npmPackages } from '../../../src/formats/lockFiles/npmLock';
import { isNewer, lostUpgrades, packageChanges } from '../../../src/formats/lockFiles/packages';

const same = (text: string) => ({ base: text, ours: text, theirs: text });
const recipes = (name: string, versions = same(''), toolVersion?: number) =>
  recipesOf(managerOf(name), versions, toolVersion);
const three = <T>(file: (value: T) => string, [base, ours, theirs]: T[]) => ({
  base: file(base),
  ours: file(ours),
  theirs: file(theirs),
});
const yarnLock = (versions: Record<string, string>) =>
  Object.entries(versions)
    .map(([ranges, version]) => `${ranges}:\n  version "${version}"\n`)
    .join('\n');
const [SHA, OTHER_SHA] = ['a', 'b'].map((digit) => digit.repeat(40));

describe('lock files', () => {
  it('are known by their whole names', () =>
    assert.deepEqual(
      ['go.sum', 'npm-shrinkwrap.json', 'my-yarn.lock', 'package.json'].map((name) => !!managerOf(name)),
      [true, true, false, false],
    ));

  it('give their packages, with either kind of line end', () => {
    const toml =
      '[[package]]\nname = "a"\nversion = "1.0"\n\n[[package]]\nname = "a"\nversion = "2.0"\ndependencies = []\n';
    const fromGit = { a: '1.0#aaaaaaa' };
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
      [
        'composer.lock',
        `{"packages":[{"name":"s/a","version":"dev-main","source":{"reference":"${SHA}"}}]}`,
        { 's/a': 'dev-main#aaaaaaa' },
      ],
      ['Cargo.lock', `[[package]]\nname = "a"\nversion = "1.0"\nsource = "git+ssh://x.test/a#${SHA}"\n`, fromGit],
      [
        'poetry.lock',
        `[[package]]\nname = "a"\nversion = "1.0"\n\n[package.source]\nresolved_reference = "${SHA}"\n`,
        fromGit,
      ],
      ['uv.lock', `[[package]]\nname = "a"\nversion = "1.0"\nsource = { git = "ssh://x.test/a#${SHA}" }\n`, fromGit],
      ['yarn.lock', `"a@x/a":\n  version "1.0"\n  resolved "git+ssh://x.test/a#${SHA}"\n`, fromGit],
      ['yarn.lock', `a@1:\n  version "1.0"\n  resolved "http://x.test/git-1.0.tgz#${SHA}"\n`, { a: '1.0' }],
      [
        'package-lock.json',
        `{"packages":{"node_modules/a":{"version":"1.0","resolved":"git+ssh://x.test/a#${SHA}"}}}`,
        fromGit,
      ],
      [
        'Gemfile.lock',
        `GIT\n  remote: x\n  revision: ${SHA}\n  specs:\n    a (1.0)\n\nGEM\n  specs:\n    b (2.0)\n    b (2.0-java)\n\nPLATFORMS\n  java\n  ruby\n`,
        { ...fromGit, b: '2.0', PLATFORMS: 'java, ruby' },
      ],
      ['go.sum', 'x.test/a v1.0.0/go.mod h1:x=\nx.test/a v1.1.0 h1:x=\n', { 'x.test/a': 'v1.1.0' }],
    ] as const) {
      for (const saved of [text, text.replaceAll('\n', '\r\n')]) {
        const found = [...managerOf(name).packages(saved)];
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
    const { packages } = managerOf('yarn.lock');
    assert.deepEqual(packageChanges(packages, lock('1', '2'), lock('1', '3')), [{ name: 'a', from: '2', to: '3' }]);
    assert.deepEqual(packageChanges(packages, lock('1'), lock('1', '2')), [{ name: 'a', from: undefined, to: '2' }]);
  });

  it('start from both sides where those can be joined, and else from the side that lacks fewer upgrades', () => {
    const starts = (...args: Parameters<typeof recipes>) =>
      recipes(...args)
        .map(({ start }) => start)
        .join();
    assert.equal(starts('Cargo.lock'), 'both,ours,theirs');
    assert.equal(starts('poetry.lock', same('[metadata.files]\n')), 'ours,theirs');
    assert.equal(starts('yarn.lock', same('__metadata:\n  version: 8\n')), 'both,ours,theirs');
    assert.equal(starts('yarn.lock', { ...same(''), theirs: '__metadata:\n  version: 8\n' }), 'ours,theirs');
    assert.equal(starts('package-lock.json', { ...same('{"packages":{}}'), theirs: '{' }), 'ours,theirs');
    assert.equal(
      starts(
        'bun.lock',
        three((it) => `    "a": ["a@${it}"],\n`, [1, 1, 2]),
      ),
      'theirs,ours',
    );
    assert.equal(recipes('go.sum', { base: 'a\n', ours: 'a\nb\n', theirs: 'a\nc\n' })[0].text, 'a\nb\nc\n');
  });

  it("give npm each package's entry whole, from the side that changed its version", () => {
    const [old, flagged] = [{ version: '1.0.0' }, { version: '1.0.0', peer: true }];
    const [newer, newest] = [{ version: '1.0.9' }, { version: '1.0.10', dependencies: {} }];
    const fromGit = (commit: string) => ({ version: '1.0.0', resolved: `git+ssh://x.test/a#${commit}` });
    for (const [base, one, other, expected] of [
      [old, flagged, newer, newer],
      [old, flagged, old, flagged],
      [old, newer, newest, newest],
      [undefined, newer, newest, newest],
      [undefined, undefined, newer, newer],
      [newer, { ...newer, dev: true }, old, old],
      [old, undefined, flagged, undefined],
      [old, undefined, newer, newer],
      [old, undefined, undefined, undefined],
      [fromGit(SHA), { ...fromGit(SHA), dev: true }, fromGit(OTHER_SHA), fromGit(OTHER_SHA)],
    ]) {
      const nested = (a: object) => ({ dependencies: { outer: { version: '1', dependencies: { a } } } });
      for (const lock of [(a: object) => ({ packages: { 'node_modules/a': a } }), nested]) {
        const text = (entry: object) => JSON.stringify(lock(entry));
        for (const sides of [
          [one, other],
          [other, one],
        ])
          assert.equal(recipes('package-lock.json', three(text, [base, ...sides]))[0].text, text(expected));
      }
    }
  });

  it('give npm the list that both versions of its format have', () => {
    const [old, newer] = [{ a: { version: '1' } }, { a: { version: '2' } }];
    const locks = [
      { dependencies: old },
      { packages: { 'node_modules/a': old.a }, dependencies: old },
      { dependencies: newer },
    ];
    assert.deepEqual(JSON.parse(recipes('package-lock.json', three(JSON.stringify, locks))[0].text), {
      dependencies: newer,
    });
  });

  it("give Yarn each range's version, with the line ends of ours, and markers only if it is Yarn 1", () => {
    const versions = three(
      (it: Record<string, string>) => yarnLock(it).replaceAll('\n', '\r\n'),
      [
        { 'a@^1': '1.0', 'b@1': '1.0' },
        { 'a@^1, a@~1.0': '1.0', 'b@1': '1.1' },
        { 'a@^1': '1.2', '"@s/c@1"': '1.0' },
      ],
    );
    const expected = yarnLock({ '"a@^1"': '1.2', '"a@~1.0"': '1.0', '"b@1"': '1.1', '"@s/c@1"': '1.0' });
    assert.equal(recipes('yarn.lock', versions, 4)[0].text, expected.replaceAll('\n', '\r\n'));
    assert.match(recipes('yarn.lock', versions, 1)[0].text, /^<{7}/m);
  });

  it('give Cargo the upgrades of each major version of a package', () => {
    const lock = (all: string[]) => all.map((it) => `[[package]]\nname = "a"\nversion = "${it}"\n\n`).join('');
    const versions = three(lock, [
      ['0.1.0', '0.2.0', '1.0.0'],
      ['0.1.1', '0.2.0', '1.0.0'],
      ['0.1.0', '0.2.1', '1.3.0'],
    ]);
    assert.equal(recipes('Cargo.lock', versions)[0].text, lock(['0.1.1', '0.2.1', '1.3.0']));
  });

  it('order versions by their numbers, with pre-releases first', () => {
    const rising = ['0.9.0', '1.0.0-beta.2', '1.0.0-beta.10', '1.0.0rc1', '1.0.0', '1.0.0.post1', 'v1.2.0', '1.10.0'];
    rising.forEach((a, at) => rising.forEach((b, other) => assert.equal(isNewer(a, b), at > other, `${a} ${b}`)));
    assert.ok(!isNewer('1.0#bbbbbbb', '1.0#aaaaaaa'));
  });

  it('have lost an upgrade only if the package is left at an older version', () => {
    const lock = (all: string) =>
      yarnLock(
        Object.fromEntries(
          all
            .split(' ')
            .filter(Boolean)
            .map((it) => [`a@${it}`, it]),
        ),
      );
    for (const [base, theirs, result, lost] of [
      ['1', '3', '1', '3'],
      ['1', '3', '2', '3'],
      ['3', '1', '3', '1'],
      ['1 5', '2 5', '1 5', '2'],
      ['1', '3', '3', undefined],
      ['1', '3', '4', undefined],
      ['1', '3', '1 4', undefined],
      ['1', '3', '', undefined],
      ['1', '1 3', '1', undefined],
    ]) {
      const found = lostUpgrades(
        managerOf('yarn.lock').packages,
        three(lock, [base, base, theirs]),
        'theirs',
        lock(result),
      );
      assert.equal(found[0]?.from, lost, [base, theirs, result].join(', '));
    }
  });

  it('get the flags of the installed tool, whichever wrote them', () => {
    const command = (name: string, text: string, printed: string) =>
      recipes(name, same(text), majorVersionIn(printed))[0].command.join(' ');
    assert.equal(command('poetry.lock', '# @generated by Poetry 1.8.3', 'Poetry (version 2.1.0)\n'), 'poetry lock');
    assert.equal(
      command('poetry.lock', '# @generated by Poetry 2.1.0', 'Poetry version 1.1.4\n'),
      'poetry lock --no-update',
    );
    assert.deepEqual(
      ['1.22.22\n', '2.4.2\n', 'Using 1.0 first\n4.18.1\n'].map((printed) => command('yarn.lock', '', printed)),
      ['yarn install --ignore-scripts', 'yarn install --skip-builds', 'yarn install --mode=update-lockfile'],
    );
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
