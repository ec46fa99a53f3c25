import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Versions } from '../../../src/merge/analysis';

export const TOOLS = ['git', 'hg'] as const;
type Tool = (typeof TOOLS)[number];

type Style = 'merge' | 'diff3' | 'zdiff3';

/** A real repository with one file. */
class Repository {
  readonly folder = mkdtempSync(join(tmpdir(), 'merge-test-'));
  private readonly file = join(this.folder, 'file');
  private readonly tool: Tool;

  constructor(tool: Tool) {
    this.tool = tool;
    this.run(['init']);
  }

  run(args: string[], statuses = [0]) {
    const env = {
      ...process.env,
      GIT_CONFIG_GLOBAL: join(this.folder, 'no-config'),
      GIT_CONFIG_NOSYSTEM: '1',
      HGRCPATH: '',
      HGPLAIN: '1',
      HGUSER: 'Test',
    };
    const identity = this.tool === 'git' ? ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'] : [];
    const run = spawnSync(this.tool, [...identity, ...args], { cwd: this.folder, env, encoding: 'utf8' });
    if (!statuses.includes(run.status)) throw new Error(`${this.tool} ${args.join(' ')}: ${run.error ?? run.stderr}`);
    return run.stdout;
  }

  /** Commits the text on one parent, or as the merge of two, and returns the commit. */
  commit(text: string, ...parents: string[]) {
    if (parents.length === 2) this.merge(parents[0], parents[1]);
    else if (parents.length === 1) this.goTo(parents[0]);
    writeFileSync(this.file, text);
    if (this.tool === 'git') {
      this.run(['add', 'file']);
      this.run(['commit', '--allow-empty', '-m', 'Change']);
      return this.run(['rev-parse', 'HEAD']).trim();
    }
    if (parents.length === 2) this.run(['resolve', '--mark']);
    return /[0-9a-f]{40}/.exec(
      this.run(['commit', '--debug', '-A', '-m', 'Change']).split('committed changeset')[1],
    )[0];
  }

  /** Merges, and returns the working file. */
  merge(ours: string, theirs: string, style: Style = 'merge') {
    this.goTo(ours);
    const git = ['-c', `merge.conflictStyle=${style}`, 'merge', '--no-commit', theirs];
    this.run(this.tool === 'git' ? git : ['merge', '--tool', style === 'merge' ? ':merge' : ':merge3', theirs], [0, 1]);
    return readFileSync(this.file, 'utf8');
  }

  /** The file in each best common ancestor. */
  ancestors(ours: string, theirs: string) {
    const names =
      this.tool === 'git'
        ? this.run(['merge-base', '--all', ours, theirs])
        : this.run(['log', '-T', '{node}\n', '-r', `heads(commonancestors(${ours} + ${theirs}))`]);
    const read = (name: string) =>
      this.run(this.tool === 'git' ? ['show', `${name}:file`] : ['cat', '-r', name, 'file']);
    return names
      .trim()
      .split('\n')
      .map((name) => ({ name, text: read(name) }));
  }

  /** The base that the merge in progress used. */
  base() {
    if (this.tool === 'git') return this.run(['show', ':1:file']);
    const [{ files }] = JSON.parse(this.run(['debugmergestate', '-Tjson']));
    return this.run(['debugdata', 'file', files[0].ancestor_node]);
  }

  private goTo(commit: string) {
    this.run(this.tool === 'git' ? ['checkout', '--detach', commit] : ['update', commit]);
  }
}

export function inRepository<Result>(tool: Tool, work: (repository: Repository) => Result) {
  const repository = new Repository(tool);
  try {
    return work(repository);
  } finally {
    rmSync(repository.folder, { recursive: true, force: true });
  }
}

/** The working file that the real tool leaves. */
export function mergedBy(tool: Tool, { base, ours, theirs }: Versions, style?: Style) {
  return inRepository(tool, (repository) => {
    const root = repository.commit(base);
    return repository.merge(repository.commit(ours, root), repository.commit(theirs, root), style);
  });
}
