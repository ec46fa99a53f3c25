import { randomUUID } from 'node:crypto';
import { logHeading, readCommits } from '../log';
import type { Commit } from '../repository';
import type { Tool } from '../tool';
import { checkedOutOperation } from './workingCopy';

/** The first version with `jj util snapshot`. */
const OLDEST_VERSION = '0.39';
/** The most earlier states of a change that are searched for a conflict which has since been resolved. */
const MAX_STATES = 100;
/** Windows allows 32,767 characters in a command line. */
const MAX_ARGUMENTS_LENGTH = 24_000;
const NEEDED = `Reading a Jujutsu repository needs jj ${OLDEST_VERSION} or later.`;

/** Whether an error says that jj is missing or too old. */
export function isUnusableJujutsu(error: unknown): boolean {
  return error instanceof Error && error.message.startsWith(NEEDED);
}

/** One state of a change. jj makes a new commit for every snapshot or rewrite, and keeps the old ones. */
export interface Revision {
  commit: { commit_id: string; change_id: string; parents: string[] };
  /** The names of its conflicted files. */
  conflicted: string[];
}

/** Prints a `Revision` as one line of JSON. */
const REVISION_TEMPLATE = `concat(
  '{"commit":', json(self.commit()),
  ',"conflicted":[', self.commit().conflicted_files().map(|file| json(file.path())).join(","), "]}\\n")`;

const COMMIT_TEMPLATE = `concat("${logHeading(
  '", self.change_id(), "',
  '", self.author().name(), "',
  '", self.author().timestamp().format("%s"), "',
  '", self.description().first_line(), "',
)}\\n")`;

/** A revset of these commits, hidden ones included. A bare id could also be the name of a bookmark. */
export function anyOf(commitIds: string[]): string {
  return commitIds.map((id) => `commit_id(${id})`).join('|') || 'none()';
}

/** A fileset for exactly this file or folder. */
export function fileset(name: string): string {
  return `root:"${name.replace(/["\\]/g, '\\$&')}"`;
}

/** Groups arguments so that each group fits a command line. */
export function inBatches(args: string[]): string[][] {
  const batches: string[][] = [];
  let length = Infinity;
  for (const arg of args) {
    if (length > MAX_ARGUMENTS_LENGTH) {
      batches.push([]);
      length = 0;
    }
    batches[batches.length - 1].push(arg);
    length += arg.length + '"" '.length;
  }
  return batches;
}

/** Runs jj, once it is known to be new enough. */
export class JujutsuCommands {
  private usable = false;

  constructor(
    private readonly jj: Tool,
    private readonly workingCopyFolder: string,
  ) {}

  /** Like any ordinary jj command, this first takes a snapshot of the working files. */
  async write(...args: string[]): Promise<void> {
    await this.requireUsable();
    await this.jj.run(args);
  }

  /**
   * With `--at-operation` jj takes no snapshot and adds nothing to the operation log, not even to join operations
   * that ran at once. The working copy's own operation also describes the files on disk when they are stale.
   */
  private async read(...args: string[]): Promise<Buffer> {
    await this.requireUsable();
    const operation = await checkedOutOperation(this.workingCopyFolder);
    return this.jj.run([...args, `--at-operation=${operation}`, '--config=ui.log-word-wrap=false']);
  }

  /** Children come before their parents. The ids are change ids, by which jj's users know their revisions. */
  async log(revset: string): Promise<Commit[]> {
    const log = await this.read('log', `--revisions=${revset}`, `--template=${COMMIT_TEMPLATE}`, '--no-graph');
    return readCommits(log.toString());
  }

  /** The present and earlier states of these revisions, newest first. */
  async evolution(revset: string): Promise<Revision[]> {
    const flags = [`--revisions=${revset}`, `--limit=${MAX_STATES}`, `--template=${REVISION_TEMPLATE}`, '--no-graph'];
    const lines = (await this.read('evolog', ...flags)).toString().split('\n');
    return lines.filter(Boolean).map((line) => JSON.parse(line) as Revision);
  }

  /** Makes a file or folder of the working copy what it is in a commit, be that resolved or in conflict. */
  restore(commit: string, name: string): Promise<void> {
    return this.write('restore', `--from=${anyOf([commit])}`, fileset(name));
  }

  /** The names of the files that differ between a commit and the last snapshot. */
  async changedSince(commit: string): Promise<string[]> {
    const names = await this.read('diff', `--from=${anyOf([commit])}`, '--template=self.path() ++ "\\0"');
    return names.toString().split('\0').filter(Boolean);
  }

  /** Files, by name, as jj would write them into the working copy, markers and all. */
  async show(commit: string, names: string[]): Promise<Map<string, Buffer>> {
    const boundary = randomUUID();
    const flags = [`--revision=${anyOf([commit])}`, `--template="${boundary}" ++ self.path() ++ "${boundary}"`];
    const files = new Map<string, Buffer>();
    for (const batch of inBatches(names.map(fileset))) {
      const output = await this.read('file', 'show', ...flags, ...batch);
      const parts = output
        .toString('latin1')
        .split(boundary)
        .map((part) => Buffer.from(part, 'latin1'));
      for (let at = 1; at < parts.length; at += 2) files.set(parts[at].toString(), parts[at + 1]);
    }
    return files;
  }

  private async requireUsable(): Promise<void> {
    if (this.usable) return;
    const output = await this.jj.text(['--version']).catch((error: Error) => {
      throw new Error(`${NEEDED} ${error.message}`);
    });
    const version = /\d+(\.\d+)+/.exec(output)?.[0];
    if (!version || version.localeCompare(OLDEST_VERSION, 'en', { numeric: true }) < 0) {
      throw new Error(`${NEEDED} The one on PATH is ${version ?? 'of an unknown version'}.`);
    }
    this.usable = true;
  }
}
