import type { Side } from '../../markers/conflict';
import type { Versions } from '../../merge/analysis';
import { merge } from '../../merge/merge';
import { joinNpmLocks, npmPackages } from './npmLock';
import { composerPackages, lostUpgrades, packageChanges, type PackageChange, type PackageReader } from './packages';
import {
  byPattern,
  gemPackages,
  joinGemLocks,
  joinTomlLocks,
  joinYarnLocks,
  PLATFORMS,
  tomlPackages,
  yarnPackages,
} from './textLocks';

/** What the file holds when its tool starts: both sides' work in a form that the tool reads, or one side's file. */
export type Start = 'both' | Side;

export interface Manager {
  /** The names of its lock files. */
  files: string[];
  /** The names of the files from which it works. A monorepo has more of them in folders below. */
  manifests: string[];
  /** The names of other files that it reads, anywhere in the repository, without noticing markers in them. */
  alsoReads?: RegExp;
  /** The files beside the lock file that it writes as well. */
  alsoWrites?: string[];
  /** It changes as few versions as it can, and neither installs nor runs scripts where the tool has a flag for that. */
  command: string;
  /** The command for each major version of the tool that needs another. */
  olderCommands?: Record<number, string>;
  /** The first major version that can read this lock file. An older one would start from nothing. */
  oldestReader?: (text: string) => number;
  /** Further arguments, for a tool that has to be told what the side that it does not start from has changed. */
  argumentsFor?: (changes: PackageChange[]) => string[];
  /** Both sides' work in one file. Absent if the tool can start only from one side. */
  join?: (versions: Versions, toolVersion?: number) => string | undefined;
  packages: PackageReader;
}

const NODE_SETTINGS = /^\.(npmrc|yarnrc)$/;

const MANAGERS: Manager[] = [
  {
    files: ['package-lock.json', 'npm-shrinkwrap.json'],
    manifests: ['package.json'],
    alsoReads: NODE_SETTINGS,
    command: 'npm install --package-lock-only --ignore-scripts --no-audit --no-fund',
    join: joinNpmLocks,
    packages: npmPackages,
  },
  {
    files: ['yarn.lock'],
    manifests: ['package.json', '.yarnrc.yml'],
    alsoReads: NODE_SETTINGS,
    command: 'yarn install --mode=update-lockfile',
    olderCommands: { 1: 'yarn install --ignore-scripts', 2: 'yarn install --skip-builds' },
    oldestReader: (text) => (/^__metadata:/m.test(text) ? 2 : 1),
    join: joinYarnLocks,
    packages: yarnPackages,
  },
  {
    files: ['pnpm-lock.yaml'],
    manifests: ['package.json', 'pnpm-workspace.yaml'],
    alsoReads: NODE_SETTINGS,
    command: 'pnpm install --lockfile-only --ignore-scripts --no-frozen-lockfile',
    // pnpm joins the sides itself, but knows only git's markers of the usual size, which the file may not have.
    join: ({ base, ours, theirs }) => merge(base, ours, theirs, { style: 'diff3', markerSize: 7 }).text,
    packages: byPattern(
      /^ {2}'?\/?(?<name>(?:@[^\s/]+\/)?[^\s/@']+)(?:@|\/(?=\d))(?<version>[^\s(']+)\S*:(?: \{\})?$/gm,
    ),
  },
  {
    files: ['bun.lock'],
    manifests: ['package.json'],
    alsoReads: NODE_SETTINGS,
    command: 'bun install --lockfile-only --ignore-scripts',
    packages: byPattern(/^ {4}"[^"]+": \["(?<name>@?[^@"]+)@(?<version>[^"]+)"/gm),
  },
  {
    files: ['Cargo.lock'],
    manifests: ['Cargo.toml'],
    command: 'cargo update --workspace',
    join: joinTomlLocks,
    packages: tomlPackages,
  },
  {
    files: ['poetry.lock'],
    manifests: ['pyproject.toml'],
    command: 'poetry lock',
    olderCommands: { 0: 'poetry lock --no-update', 1: 'poetry lock --no-update' },
    join: joinTomlLocks,
    packages: tomlPackages,
  },
  { files: ['uv.lock'], manifests: ['pyproject.toml'], command: 'uv lock', packages: tomlPackages },
  {
    files: ['Gemfile.lock'],
    manifests: ['Gemfile'],
    alsoReads: /\.gemspec$|^\.ruby-version$/,
    command: 'bundle lock',
    argumentsFor: (changes) => {
      const added =
        changes
          .find(({ name }) => name === PLATFORMS)
          ?.to?.split(', ')
          .filter(isPlainWord) ?? [];
      return added.length > 0 ? ['--add-platform', ...added] : [];
    },
    join: joinGemLocks,
    packages: gemPackages,
  },
  {
    files: ['composer.lock'],
    manifests: ['composer.json'],
    command: 'composer update --no-install --no-scripts',
    // With no name it would update every package.
    argumentsFor: (changes) => {
      const names = changes.map(({ name }) => name).filter(isPlainWord);
      return names.length > 0 ? names : ['--lock'];
    },
    packages: composerPackages,
  },
  {
    files: ['go.sum'],
    manifests: ['go.mod'],
    // It drops the requirements of a source file whose imports it cannot read.
    alsoReads: /\.go$/,
    alsoWrites: ['go.mod'],
    command: 'go mod tidy',
    join: ({ base, ours, theirs }) => merge(base, ours, theirs, { favor: 'union' }).text,
    packages: byPattern(/^(?<name>\S+) (?<version>v[^\s/]+) h1:/gm),
  },
];

/** An argument that comes from a file must not pass for an option, or mean anything to a shell. */
function isPlainWord(word: string): boolean {
  return /^\w[\w./-]*$/.test(word);
}

export function managerOf(fileName: string): Manager | undefined {
  return MANAGERS.find(({ files }) => files.includes(fileName));
}

/** In what a tool prints for `--version`. */
export function majorVersionIn(output: string): number | undefined {
  const major = /^(?:.*version )?(\d+)\.\d/m.exec(output)?.[1];
  return major === undefined ? undefined : Number(major);
}

/** One way to have a lock file written again: the text to put in it, and the command to run then. */
export interface Recipe {
  start: Start;
  text: string;
  command: string[];
}

/** Best first: both sides, and then the side whose file lacks fewer of the other's upgrades. */
export function recipesOf(manager: Manager, versions: Versions, toolVersion?: number): Recipe[] {
  const { join, argumentsFor, packages } = manager;
  const command = (manager.olderCommands?.[toolVersion ?? NaN] ?? manager.command).split(' ');
  const [ours, theirs] = (['ours', 'theirs'] as const).map((start) => {
    const [text, other] = [versions[start], start === 'ours' ? 'theirs' : 'ours'] as const;
    const more = argumentsFor?.(packageChanges(packages, versions.base || text, versions[other]) ?? []) ?? [];
    return { start, text, command: [...command, ...more], lacks: lostUpgrades(packages, versions, other, text).length };
  });
  const sides = theirs.lacks < ours.lacks ? [theirs, ours] : [ours, theirs];
  const text = join?.(versions, toolVersion);
  return text === undefined ? sides : [{ start: 'both', text, command: ours.command }, ...sides];
}
