import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ensurePackageManagers, packageManagerCommands } from '../../../scripts/lib/package-managers.mjs';
import { managerOf, recipesOf } from '../../../src/formats/lockFiles/managers';
import { packageChanges } from '../../../src/formats/lockFiles/packages';
import { needs } from '../../support/needs';
import { manifestWith, writeTarballs } from '../../support/packages';
import { makeRepository, temporaryFolder } from '../../support/repositories';

const { yarn1, yarn4, pnpm } = packageManagerCommands();
const MANAGERS = {
  npm: { file: 'package-lock.json', start: ['npm'], install: ['ci', '--ignore-scripts', '--no-audit'] },
  'Yarn 1': {
    file: 'yarn.lock',
    start: yarn1,
    install: ['install', '--frozen-lockfile', '--ignore-scripts'],
  },
  'Yarn 4': { file: 'yarn.lock', start: yarn4, install: ['install', '--immutable', '--mode=skip-build'] },
  pnpm: {
    file: 'pnpm-lock.yaml',
    start: pnpm,
    install: ['install', '--frozen-lockfile', '--ignore-scripts'],
  },
};

describe('regenerating a lock file with its real package manager', function () {
  this.timeout(180_000);
  const folder = temporaryFolder();
  // The home folder holds the caches, and hides the user's settings. CI makes the tools refuse to change a lock file.
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    CI: 'true',
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  };
  before(async () => {
    needs('sh');
    await ensurePackageManagers();
    writeTarballs(join(folder, 'tarballs'), ['by-ours', 'by-theirs', 'common', 'gone']);
    writeFileSync(join(folder, '.yarnrc'), '--offline true\ndisable-self-update-check true\n');
    writeFileSync(
      join(folder, '.yarnrc.yml'),
      'enableNetwork: false\nenableTelemetry: false\nnodeLinker: node-modules\n',
    );
  });
  after(() => rmSync(folder, { recursive: true, force: true }));

  for (const [name, { file, start, install }] of Object.entries(MANAGERS)) {
    it(`${name} keeps what each side added, runs no script, and installs from the result`, async () => {
      const run = (cwd: string, args: string[]) =>
        promisify(execFile)(start[0], [...start.slice(1), ...args], { cwd, env });
      const manager = managerOf(file);
      const major = Number(name.split(' ')[1]);
      const command = manager.olderCommands?.[major] ?? manager.command;
      const version = async (...names: string[]) => {
        const cwd = join(folder, `${name} ${names}`);
        mkdirSync(cwd);
        writeFileSync(join(cwd, 'package.json'), manifestWith(names));
        await run(cwd, command.split(' ').slice(1));
        return { 'package.json': manifestWith(names), [file]: readFileSync(join(cwd, file), 'utf8') };
      };
      const [base, ours, theirs] = [
        await version('common', 'gone'),
        await version('by-ours', 'common'),
        await version('by-theirs', 'common'),
      ];
      // After a stash, git names no commit for theirs. Yarn 4 would ask it for one if it were given markers.
      const repository = makeRepository({ folder: join(folder, name), operation: 'stash', base, ours, theirs });
      try {
        assert.match(repository.read(file), /^<{7}/m);
        const versions = { base: base[file], ours: ours[file], theirs: theirs[file] };
        const [recipe] = recipesOf(manager, versions, major);
        writeFileSync(repository.path('package.json'), manifestWith(['by-ours', 'by-theirs', 'common']));
        writeFileSync(repository.path(file), recipe.text);
        await run(repository.root, recipe.command.slice(1));

        const result = repository.read(file);
        assert.doesNotMatch(result, /^[<=>|]{7}/m);
        assert.ok(!existsSync(repository.path('script-ran')));
        const added = (side: string) =>
          packageChanges(manager.packages, side, result).map(({ name, from }) => [name, from]);
        assert.deepEqual(
          [added(versions.ours), added(versions.theirs)],
          [[['by-theirs', undefined]], [['by-ours', undefined]]],
        );
        rmSync(repository.path('node_modules'), { recursive: true, force: true });
        await run(repository.root, install);
        for (const it of ['by-ours', 'by-theirs', 'common'])
          assert.ok(existsSync(repository.path(`node_modules/${it}`)));
      } finally {
        repository.remove();
      }
    });
  }
});
