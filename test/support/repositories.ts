import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serialize } from 'node:v8';
import { findOnPath } from '../../scripts/lib/programs.mjs';
import { utf8Locale } from '../../src/vcs/platforms';
import type { System } from '../../src/vcs/repository';
import type { OperationStep } from '../../src/vcs/steps';
import { needs } from './needs';
import { scratchFolder, temporaryFolder } from './scratch';

export { temporaryFolder };

/** Changes to files: a Buffer is written as it is, null deletes, and `from` renames. */
export type Files = Record<string, string | Buffer | null | { from: string; content?: string }>;

type BuiltSystem = Exclude<System, 'jj'>;

export interface Scenario {
  /** git by default. */
  system?: BuiltSystem;
  /**
   * merge by default. git has all but `update`; hg lacks `rebase-apply` and `squash` (its `cherry-pick` is a graft,
   * its `revert` a backout, its `stash` an unshelve); svn has `merge` and `update`.
   */
  operation?:
    'merge' | 'criss-cross' | 'rebase' | 'rebase-apply' | 'cherry-pick' | 'revert' | 'stash' | 'squash' | 'update';
  base: Files;
  /**
   * What each side changes in the base; in every operation `ours` ends up first in the markers. Ours is on `main`
   * (svn: `trunk`) and theirs on `topic`. A list makes several commits, with the subjects `ours 1`, `ours 2`...
   */
  ours: Files | Files[];
  theirs: Files | Files[];
  /** For `criss-cross`: what the two best common ancestors change in the base. Each side keeps its own in a clash. */
  ancestors?: [Files, Files];
  /** Settings of the repository, such as `merge.conflictStyle` (git) or `ui.merge` (hg). */
  config?: Record<string, string>;
  /** Where to make the working copy. A temporary folder by default. */
  folder?: string;
}

export const AUTHOR = 'Test Author';
const EMAIL = 'test@example.invalid';

/** Variables that hide the user's and the machine's settings from git and hg. Git for Windows knows `/dev/null` too. */
export const ISOLATED = { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1', HGRCPATH: '' };

/** Mercurial's `chg` has a server run each command, which spares Python's start. It ends once its socket is deleted. */
const CHG = [findOnPath('hg')?.replace(/hg(\.\w+)?$/, 'chg')].find((path) => path && existsSync(path));

/** A real working copy. Every method is synchronous. */
export class TestRepository {
  /** Holds Subversion's repository and settings, and the working copy unless a folder is given. */
  private readonly scratch = temporaryFolder();
  readonly store = join(this.scratch, 'store');
  readonly root: string;

  /** An empty one, or a copy of what `saveTo` has written to the folder `saved`. */
  constructor(
    readonly system: BuiltSystem,
    { folder, config = {} }: Pick<Scenario, 'folder' | 'config'> = {},
    saved?: string,
  ) {
    needs(system);
    this.root = folder ?? join(this.scratch, 'work');
    mkdirSync(this.root, { recursive: true });
    if (saved) {
      this.loadFrom(saved);
    } else if (system === 'git') {
      this.run('init', '--initial-branch=main', '--template=');
      for (const name of ['hooks', 'info']) mkdirSync(this.path(`.git/${name}`));
      const settings = { 'user.name': AUTHOR, 'user.email': EMAIL, 'maintenance.auto': 'false', ...config };
      const lines = Object.entries(settings).map(([name, value]) => {
        const [, section, subsection, key] = /^([^.]+)(?:\.(.+))?\.([^.]+)$/.exec(name) ?? [];
        return `[${section}${subsection ? ` "${subsection}"` : ''}]\n${key} = ${JSON.stringify(value)}\n`;
      });
      appendFileSync(this.path('.git/config'), lines.join(''));
    } else if (system === 'hg') {
      // The files that `hg init` writes, in a format that every version reads.
      mkdirSync(this.path('.hg/store'), { recursive: true });
      writeFileSync(this.path('.hg/requires'), 'dotencode\nfncache\ngeneraldelta\nrevlogv1\nsparserevlog\nstore\n');
      const settings = {
        'ui.username': `${AUTHOR} <${EMAIL}>`,
        'ui.merge': ':merge',
        'extensions.rebase': '',
        ...config,
      };
      const lines = Object.entries(settings).map(([name, value]) => `[${name.replace('.', ']\n')} = ${value}\n`);
      writeFileSync(this.path('.hg/hgrc'), lines.join(''));
      writeFileSync(this.path('.hg/branch'), 'main\n');
    } else {
      this.start('svnadmin', ['create', this.store], [0]);
      const trunk = `${pathToFileURL(this.store).href}/trunk`;
      this.run('mkdir', '-m', 'trunk', trunk);
      this.run('checkout', trunk, '.');
    }
  }

  saveTo(folder: string) {
    const draft = temporaryFolder();
    copy(this.root, join(draft, 'work'));
    if (this.system === 'svn') copy(this.store, join(draft, 'store'));
    try {
      renameSync(draft, folder);
    } catch (error) {
      const anotherProcessWasFirst = existsSync(folder);
      if (!anotherProcessWasFirst) throw error;
    }
  }

  private loadFrom(folder: string) {
    copy(join(folder, 'work'), this.root);
    // git knows an unchanged file by its inode, and Subversion its repository by an absolute address.
    if (this.system === 'git') this.run('update-index', '-q', '--unmerged', '--refresh');
    if (this.system !== 'svn') return;
    copy(join(folder, 'store'), this.store);
    this.run('relocate', `${pathToFileURL(this.store).href}/trunk`);
  }

  path(name: string) {
    return join(this.root, name);
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  /** Runs the system's tool in the root and gives its output. Throws if it fails. */
  run(...args: string[]) {
    return this.start(this.system, [...this.flags(), ...args], [0]);
  }

  /** The same for a command that may stop at conflicts. */
  attempt(...args: string[]) {
    return this.start(this.system, [...this.flags(), ...args], [0, 1]);
  }

  /** Runs one of `Repository.steps`, which may stop at the next conflict. An editor that opens makes it fail. */
  take(step: OperationStep | undefined) {
    if (!step) throw new Error('There is no such step.');
    const variables = { GIT_EDITOR: 'false', HGEDITOR: 'false', ...step.env };
    return this.start(step.executable, [...this.flags(), ...step.args], [0, 1], variables);
  }

  /** Changes files and tells the system of new, deleted and renamed ones. */
  change(files: Files) {
    this.write(files);
    this.run(
      ...{ git: ['add', '--all'], hg: ['addremove', '--similarity=0'], svn: ['add', '--force', '.'] }[this.system],
    );
  }

  private write(files: Files) {
    const target = (name: string) => (this.system === 'svn' ? `./${name}@` : `./${name}`);
    for (const [name, change] of Object.entries(files)) {
      if (change === null) {
        if (this.system === 'svn') this.run('delete', '--force', target(name));
        else rmSync(this.path(name), { recursive: true });
        continue;
      }
      mkdirSync(dirname(this.path(name)), { recursive: true });
      const renamed = typeof change === 'object' && 'from' in change;
      if (renamed) this.run('mv', target(change.from), `./${name}`);
      const content = renamed ? change.content : change;
      if (content !== undefined) writeFileSync(this.path(name), content);
    }
  }

  commit(files: Files, subject: string) {
    // Mercurial is slow to start, and can do both steps at once.
    if (this.system === 'hg') this.write(files);
    else this.change(files);
    const flags = { git: ['--allow-empty'], hg: ['--addremove', '--config=ui.allowemptycommit=yes'], svn: [] };
    this.run('commit', '-m', subject, ...flags[this.system]);
    if (this.system === 'svn') this.run('update');
  }

  /** Starts a branch at the current commit and goes to it. */
  branch(name: string) {
    if (this.system === 'git') this.run('checkout', '-b', name);
    else if (this.system === 'hg') writeFileSync(this.path('.hg/branch'), `${name}\n`);
    else {
      this.run('copy', '-m', `branch ${name}`, '^/trunk', `^/${name}`);
      this.goTo(name);
    }
  }

  goTo(branch: string) {
    if (this.system === 'svn') this.run('switch', `^/${branch === 'main' ? 'trunk' : branch}`);
    else this.run('checkout', branch);
  }

  /** Deletes all that was made, a given folder included. */
  remove() {
    for (const folder of [this.root, this.scratch]) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private flags() {
    if (this.system !== 'svn') return [];
    return ['--non-interactive', `--config-dir=${join(this.scratch, 'config')}`, `--username=${AUTHOR}`];
  }

  private start(program: string, args: string[], codes: number[], variables = {}) {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(GIT_|HG)/.test(name));
    const env = {
      ...Object.fromEntries(inherited),
      ...ISOLATED,
      GIT_EDITOR: 'true',
      HGEDITOR: 'true',
      CHGSOCKNAME: join(scratchFolder(), 'chg'),
      LC_ALL: utf8Locale(process.platform),
      ...variables,
    };
    const { status, stdout, stderr, error } = spawnSync((program === 'hg' && CHG) || program, args, {
      cwd: this.root,
      env,
      encoding: 'utf8',
    });
    if (!codes.includes(status ?? -1)) throw new Error(`${program} ${args.join(' ')}: ${error?.message ?? stderr}`);
    return stdout;
  }
}

/** Commands that start an operation from the branch `on`, once both branches are committed. */
const STARTS: Record<string, { on: string; args: string[] }> = {
  'git merge': { on: 'main', args: ['merge', '--no-commit', 'topic'] },
  'git squash': { on: 'main', args: ['merge', '--squash', 'topic'] },
  'git cherry-pick': { on: 'main', args: ['cherry-pick', 'topic'] },
  'git rebase': { on: 'topic', args: ['rebase', '--merge', 'main'] },
  'git rebase-apply': { on: 'topic', args: ['rebase', '--apply', 'main'] },
  'hg merge': { on: 'main', args: ['merge', 'topic'] },
  'hg cherry-pick': { on: 'main', args: ['graft', 'topic'] },
  'hg rebase': { on: 'topic', args: ['rebase', '--dest=main'] },
  'svn merge': { on: 'main', args: ['merge', '--accept=postpone', '^/topic'] },
};

function copy(from: string, to: string) {
  cpSync(from, to, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
}

/** Makes a repository and leaves it stopped in the middle of an operation. Each is built once in a run, then copied. */
export function makeRepository({ folder, ...scenario }: Scenario) {
  const saved = join(scratchFolder(), createHash('sha256').update(serialize(scenario)).digest('hex'));
  // Files that are already in the folder get committed too.
  const startsEmpty = !folder || !existsSync(folder) || readdirSync(folder).length === 0;
  const isSaved = startsEmpty && existsSync(saved);
  const repository = new TestRepository(scenario.system ?? 'git', { ...scenario, folder }, isSaved ? saved : undefined);
  if (isSaved) return repository;
  play(repository, scenario);
  if (startsEmpty) repository.saveTo(saved);
  return repository;
}

function play(repository: TestRepository, scenario: Scenario) {
  const { system = 'git', operation = 'merge', base } = scenario;
  const commit = (side: 'ours' | 'theirs') =>
    [scenario[side]].flat().forEach((files, index) => repository.commit(files, `${side} ${index + 1}`));
  const change = (side: 'ours' | 'theirs') => [scenario[side]].flat().forEach((files) => repository.change(files));
  const git = system === 'git';

  if (operation === 'revert' && system !== 'svn') {
    // Reverting a commit merges its parent in, with the commit itself for a base.
    repository.commit(Object.assign({}, base, ...[scenario.theirs].flat()), 'theirs 1');
    repository.commit(base, 'base');
    commit('ours');
    repository.attempt(git ? 'revert' : 'backout', `${git ? 'HEAD' : '.'}~${[scenario.ours].flat().length}`);
    return;
  }

  repository.commit(base, 'base');
  if (operation === 'stash' && system !== 'svn') {
    change('theirs');
    repository.run(git ? 'stash' : 'shelve');
    commit('ours');
    repository.attempt(...(git ? ['stash', 'pop'] : ['unshelve']));
  } else if (operation === 'update' && !git) {
    commit('theirs');
    repository.run('update', '-r', system === 'hg' ? '0' : '2');
    change('ours');
    repository.attempt('update', ...(system === 'hg' ? ['--merge', 'main'] : ['--accept=postpone']));
  } else {
    const start = STARTS[`${system} ${operation === 'criss-cross' && system !== 'svn' ? 'merge' : operation}`];
    if (!start) throw new Error(`There is no builder for ${operation} in ${system}.`);
    repository.branch('topic');
    if (operation === 'criss-cross') cross(repository, scenario.ancestors);
    commit('theirs');
    repository.goTo('main');
    commit('ours');
    if (start.on !== 'main') repository.goTo(start.on);
    repository.attempt(...start.args);
  }
}

/** The same in git, with every `.png` and `.bin` file stored in Git LFS. */
export function makeLfsRepository(scenario: Scenario) {
  needs('git-lfs');
  const attributes = ['png', 'bin'].map((type) => `*.${type} filter=lfs diff=lfs merge=lfs -text\n`).join('');
  return makeRepository({
    ...scenario,
    base: { '.gitattributes': attributes, ...scenario.base },
    config: { 'filter.lfs.process': 'git-lfs filter-process', 'filter.lfs.required': 'true', ...scenario.config },
  });
}

/** Where Git LFS keeps this content. Delete that file, and the content is as if never downloaded. */
export function lfsObjectPath(repository: TestRepository, content: string | Buffer) {
  const oid = createHash('sha256').update(content).digest('hex');
  return repository.path(`.git/lfs/objects/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`);
}

/** Commits an ancestor on each branch and merges each into the other. Starts and ends on `topic`. */
function cross(repository: TestRepository, ancestors?: [Files, Files]) {
  if (!ancestors) throw new Error('A criss-cross needs `ancestors`.');
  const git = repository.system === 'git';
  const merge = (revision: string) => {
    repository.run('merge', ...(git ? ['--no-commit', '-Xours'] : ['--tool=:merge-local']), revision);
    repository.run('commit', '-m', 'cross');
  };
  repository.commit(ancestors[1], 'ancestor 2');
  repository.goTo('main');
  repository.commit(ancestors[0], 'ancestor 1');
  merge('topic');
  repository.goTo('topic');
  merge('main^');
}
