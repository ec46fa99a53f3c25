import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ensureAllPackageManagers, packageManagerCommands } from '../../scripts/lib/package-managers.mjs';
import { writeFiles } from '../../scripts/lib/project.mjs';
import { majorVersionIn, managerOf, recipesOf } from '../../src/formats/lockFiles/managers';
import { lostUpgrades, packageChanges } from '../../src/formats/lockFiles/packages';
import type { Versions } from '../../src/merge/analysis';
import { needs } from '../support/needs';
import { ISOLATED, temporaryFolder, TestRepository } from '../support/repositories';
import * as registries from './registries';
import type { Wanted } from './registries';

const { yarn1, yarn2, yarn4, pnpm, bun } = packageManagerCommands();
const TOOLS = {
  npm: { file: 'package-lock.json', start: ['npm'], language: 'node' },
  'Yarn 1': { file: 'yarn.lock', start: yarn1, language: 'node' },
  'Yarn 2': { file: 'yarn.lock', start: yarn2, language: 'node' },
  'Yarn 4': { file: 'yarn.lock', start: yarn4, language: 'node' },
  pnpm: { file: 'pnpm-lock.yaml', start: pnpm, language: 'node' },
  Bun: { file: 'bun.lock', start: bun, language: 'node' },
  Cargo: { file: 'Cargo.lock', start: ['cargo'], language: 'rust' },
  Poetry: { file: 'poetry.lock', start: ['poetry'], language: 'python' },
  Bundler: { file: 'Gemfile.lock', start: ['bundle'], language: 'ruby' },
  Composer: { file: 'composer.lock', start: ['composer'], language: 'php' },
  Go: { file: 'go.sum', start: ['go'], language: 'go' },
} as const;
type ToolName = keyof typeof TOOLS;

// Each side adds a package and upgrades one, and both upgrade a third. The registry has 1.0.3 of them all.
const BASE = { both: '1.0.0', still: '1.0.0', upo: '1.0.0', upt: '1.0.0' };
const OURS = { addo: '1.0.1', ...BASE, both: '1.0.1', upo: '1.0.1' };
const THEIRS = { addt: '1.0.1', ...BASE, both: '1.0.2', upt: '1.0.1' };
const MERGED = { addo: '1.0.1', addt: '1.0.1', both: '1.0.2', still: '1.0.0', upo: '1.0.1', upt: '1.0.1' };
const anyVersion = (wanted: Wanted) => Object.fromEntries(Object.keys(wanted).map((name) => [name, null]));

describe('real package managers', function () {
  this.timeout(600_000);
  const home = temporaryFolder();
  const server = createServer(({ url }, response) => {
    const path = join(home, url);
    const file = existsSync(path) && statSync(path).isDirectory() ? join(path, 'index') : path;
    if (existsSync(file)) response.end(readFileSync(file));
    else response.writeHead(404).end();
  });
  const address = (language: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${language}`;
  // The home folder holds the caches, and hides the user's settings.
  const env = {
    ...ISOLATED,
    PATH: process.env.PATH,
    HOME: home,
    RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), '.rustup'),
    COMPOSER_ALLOW_SUPERUSER: '1',
    PYTHON_KEYRING_BACKEND: 'keyring.backends.null.Keyring',
    GOPROXY: `file://${home}/go`,
    GOPATH: join(home, 'gopath'),
    GOSUMDB: 'off',
    GOFLAGS: '-modcacherw',
  };

  before(async () => {
    needs('sh');
    await ensureAllPackageManagers();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    for (const language of new Set(Object.values(TOOLS).map((tool) => tool.language))) {
      mkdirSync(join(home, language));
      registries[language].publish(join(home, language), address(language));
    }
  });
  after(() => {
    server.close();
    rmSync(home, { recursive: true, force: true });
  });

  /** A project outside any repository, so that no tool can ask git for the sides. */
  async function projectOf(name: ToolName) {
    const { file, start, language } = TOOLS[name];
    const cwd = mkdtempSync(join(home, 'project-'));
    const manager = managerOf(file);
    const run = async (...args: string[]) =>
      (await promisify(execFile)(start[0], [...start.slice(1), ...args], { cwd, env })).stdout;
    const read = (path: string = file) => readFileSync(join(cwd, path), 'utf8');
    const write = (files: Record<string, string>) => writeFiles(cwd, files);
    const want = (wanted: Wanted) =>
      write(registries[language].project(wanted, join(home, language), address(language)));
    const major = manager.olderCommands && majorVersionIn(await run('--version'));
    const command = (manager.olderCommands?.[major] ?? manager.command).split(' ').slice(1);
    const afresh = () => {
      for (const path of [file, 'node_modules', '.yarn']) rmSync(join(cwd, path), { recursive: true, force: true });
    };
    /** The lock file with these versions, of a project that allows any. */
    const lockAt = async (versions: Wanted) => {
      afresh();
      want(versions);
      await run(...command);
      if (name === 'Go') return read();
      // Yarn would resolve a changed range anew.
      if (file === 'yarn.lock')
        write({ [file]: read().replace(/(?<=^"?\w+@(npm:)?|^ {4}\w+: "?(npm:)?)1\.0\.\d/gm, '^1.0.0') });
      want(anyVersion(versions));
      await run(...command, ...(manager.argumentsFor?.([]) ?? []));
      return read();
    };
    const regenerate = async (versions: Versions) => {
      const [best] = recipesOf(manager, versions, major);
      afresh();
      write({ [file]: best.text });
      await run(...best.command.slice(1));
      assert.doesNotMatch(read(), /^[<=>|]{7}/m);
      return read();
    };
    const versionsIn = (text: string) =>
      Object.fromEntries(
        [...manager.packages(text)]
          .map(([path, versions]) => [path.split('/').at(-1), versions.join().replace(/^v/, '')])
          .filter(([key]) => registries.NAMES.includes(key)),
      );
    const lost = (versions: Versions, result: string) =>
      (['ours', 'theirs'] as const).flatMap((side) => lostUpgrades(manager.packages, versions, side, result));
    return { manager, run, read, write, want, lockAt, regenerate, versionsIn, lost };
  }

  /** Where a tool cannot be given both sides, it picks the newest version of what it is not given. */
  const EXCEPTIONS: Partial<Record<ToolName, Wanted>> = {
    Bun: { addo: '1.0.3', upo: '1.0.0' },
    Bundler: { addt: '1.0.3' },
    Composer: { addo: '1.0.3', both: '1.0.3', upo: '1.0.3' },
  };
  for (const name of Object.keys(TOOLS) as ToolName[]) {
    it(`${name} keeps each side's upgrades and makes none of its own, or a lost one is reported`, async () => {
      const { want, lockAt, regenerate, versionsIn, lost } = await projectOf(name);
      const versions = { base: await lockAt(BASE), ours: await lockAt(OURS), theirs: await lockAt(THEIRS) };
      assert.deepEqual([versions.ours, versions.theirs].map(versionsIn), [OURS, THEIRS]);
      want(name === 'Go' ? MERGED : anyVersion(MERGED));
      const result = await regenerate(versions);
      assert.deepEqual(versionsIn(result), { ...MERGED, ...EXCEPTIONS[name] });
      assert.deepEqual(lost(versions, result), name === 'Bun' ? [{ name: 'upo', from: '1.0.1', to: '1.0.0' }] : []);
    });
  }

  for (const name of ['npm', 'Cargo', 'Poetry', 'Bundler'] as const) {
    it(`${name} puts the manifest before a joined version, and drops what is no longer needed`, async () => {
      const { want, lockAt, regenerate, versionsIn, lost } = await projectOf(name);
      const [base, theirs] = [await lockAt(BASE), await lockAt({ ...BASE, upt: '1.0.2' })];
      const versions = { base, ours: base, theirs };
      want({ still: null, upt: '1.0.0' });
      const result = await regenerate(versions);
      assert.deepEqual(versionsIn(result), { still: '1.0.0', upt: '1.0.0' });
      assert.deepEqual(lost(versions, result), [{ name: 'upt', from: '1.0.2', to: '1.0.0' }]);
    });
  }

  it('Bundler keeps a platform that the other side added', async () => {
    const { run, read, want, lockAt, regenerate } = await projectOf('Bundler');
    const [ours, base] = [await lockAt(OURS), await lockAt(BASE)];
    await run('lock', '--add-platform', 'java', 'x64-mingw-ucrt');
    const theirs = read();
    want(anyVersion(OURS));
    assert.match(await regenerate({ base, ours, theirs }), /^PLATFORMS\n {2}java\n(.+\n)* {2}x64-mingw-ucrt$/m);
  });

  for (const name of ['Composer', 'Bundler'] as const) {
    it(`${name} keeps the commit to which the other side moved a package from git`, async () => {
      const { manager, run, read, write, want, lockAt, regenerate } = await projectOf(name);
      const library = new TestRepository('git', { folder: join(home, `library-${name}`) });
      const commit = (number: number) => {
        const gemspec = `Gem::Specification.new('lib', '1.0.0') { |it| it.summary = '${number}'; it.authors = ['Test'] }`;
        library.commit({ 'composer.json': '{"name": "test/lib"}', 'lib.gemspec': gemspec }, `${number}`);
        return library.run('rev-parse', '--short=7', 'HEAD').trim();
      };
      const wantWithLibrary = (wanted: Wanted) => {
        want(wanted);
        if (name === 'Bundler')
          return write({ Gemfile: `${read('Gemfile')}gem "lib", git: "${library.root}", branch: "main"\n` });
        const manifest = JSON.parse(read('composer.json'));
        manifest.repositories.push({ type: 'git', url: library.root });
        manifest.require['test/lib'] = 'dev-main';
        write({ 'composer.json': JSON.stringify(manifest) });
      };
      const update = async (wanted: Wanted) => {
        await lockAt(wanted);
        wantWithLibrary(anyVersion(wanted));
        await (name === 'Bundler' ? run('lock') : run('update', '--no-install', 'test/lib'));
        return read();
      };
      const first = commit(1);
      const [base, ours] = [await update(BASE), await update(OURS)];
      const second = commit(2);
      const theirs = await update(BASE);
      wantWithLibrary(anyVersion(OURS));
      const changes = packageChanges(manager.packages, ours, await regenerate({ base, ours, theirs }));
      const moved = changes.find((change) => change.name.endsWith('lib'));
      assert.deepEqual(
        [moved?.from, moved?.to].map((it) => it?.split('#')[1]),
        [first, second],
      );
      library.remove();
    });
  }

  it('Go drops the requirements of a source file with markers, so such a file has to be waited for', async () => {
    const { manager, run, read, write, lockAt } = await projectOf('Go');
    await lockAt(BASE);
    write({ 'main.go': read('main.go').replace(/\t.*\n/, '<<<<<<< HEAD\n$&=======\n>>>>>>> topic\n') });
    await run(...manager.command.split(' ').slice(1));
    assert.doesNotMatch(read('go.mod'), /still/);
    assert.deepEqual([manager.alsoReads.test('main.go'), manager.alsoWrites], [true, ['go.mod']]);
  });
});
