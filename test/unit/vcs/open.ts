import assert from 'node:assert/strict';
import { relative } from 'node:path';
import { findRepository } from '../../../src/vcs/find';
import type { Repository } from '../../../src/vcs/repository';
import { ISOLATED, makeRepository, type Scenario, type TestRepository } from '../../support/repositories';
import { HgServer } from './hgServer';

Object.assign(process.env, ISOLATED);

const hg = new HgServer();

export const ONE_FILE = { base: { f: 'base\n' }, ours: { f: 'ours\n' }, theirs: { f: 'theirs\n' } };
export const FIRST_LINE = { start: 0, end: 1 };

export async function found(path: string) {
  const repository = await findRepository(path, {}, hg.launch);
  assert.ok(repository, `no repository at ${path}`);
  return repository;
}

export async function adopt(work: TestRepository) {
  return { work, repository: await found(work.root) };
}

export function open(scenario: Scenario) {
  return adopt(makeRepository(scenario));
}

export async function kinds(repository: Repository) {
  const files = await repository.unresolved();
  return Object.fromEntries(files.map(({ path, kind }) => [relative(repository.root, path), kind]));
}

/** The base, ours and theirs. */
export async function texts(repository: Repository, path: string, encoding: BufferEncoding = 'utf8') {
  const versions = await repository.versions(path);
  return (
    versions && [versions.base, versions.ours, versions.theirs].map((bytes) => Buffer.from(bytes).toString(encoding))
  );
}

export async function subjects(repository: Repository, ...request: Parameters<Repository['commits']>) {
  return (await repository.commits(...request)).map(({ subject }) => subject);
}

/** A file of one line for each word. */
export function lines(words: string) {
  return words.replaceAll(' ', '\n') + '\n';
}

/** By name: whether it conflicted, then base, ours, theirs and result. A version that is not text is only said to exist. */
export async function merged(repository: Repository, commit?: string) {
  const files = (await repository.mergedFiles?.(commit)) ?? assert.fail('no mergedFiles');
  const rows = files.map(({ path, conflicted, isText, base, ours, theirs, result, staged }) => {
    const versions = [base, ours, theirs, result, ...(staged ? [staged] : [])];
    const texts = versions.map((bytes) => (bytes ? !isText || Buffer.from(bytes).toString() : null));
    return [relative(repository.root, path), [conflicted, ...texts]];
  });
  return Object.fromEntries(rows);
}
