import { writeFileSync } from 'node:fs';
import type { Versions } from '../../../src/merge/analysis';
import { makeRepository, TestRepository } from '../../support/repositories';

export const TOOLS = ['git', 'hg'] as const;
type Tool = (typeof TOOLS)[number];

type Style = 'merge' | 'diff3' | 'zdiff3';

/** A real repository with one file, and a history of any shape. */
class Repository {
  private readonly work: TestRepository;

  constructor(private readonly tool: Tool) {
    this.work = new TestRepository(tool);
  }

  private run(args: string[]) {
    return this.work.run(...args);
  }

  /** Commits the text on one parent, or as the merge of two, and returns the commit. */
  commit(text: string, ...parents: string[]) {
    if (parents.length === 2) this.merge(parents[0], parents[1]);
    else if (parents.length === 1) this.goTo(parents[0]);
    writeFileSync(this.work.path('file'), text);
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
  merge(ours: string, theirs: string) {
    this.goTo(ours);
    this.work.attempt('merge', ...(this.tool === 'git' ? ['--no-commit'] : []), theirs);
    return this.work.read('file');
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
  return work(new Repository(tool));
}

/** The working file that the real tool leaves. */
export function mergedBy(system: Tool, versions: Versions, style: Style = 'merge') {
  const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map((file) => ({ file }));
  const config =
    system === 'git' ? { 'merge.conflictStyle': style } : { 'ui.merge': style === 'merge' ? ':merge' : ':merge3' };
  return makeRepository({ system, base, ours, theirs, config }).read('file');
}
