import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join } from 'node:path';
import { AUTHOR, ISOLATED, temporaryFolder } from '../support/repositories';

/** Changes to files: null deletes, `link` makes a symbolic link, and `program` an executable file. */
export type Files = Record<string, string | null | { link: string } | { program: string }>;

const made: string[] = [temporaryFolder()];
process.on('exit', () => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

// The extension's own runs of jj inherit these too. jj keeps a repository's settings under XDG_CONFIG_HOME.
Object.assign(process.env, ISOLATED, {
  JJ_CONFIG: devNull,
  JJ_USER: AUTHOR,
  JJ_EMAIL: 'test@example.invalid',
  JJ_EDITOR: 'true',
  XDG_CONFIG_HOME: made[0],
});

/** A real Jujutsu working copy, removed when the tests end. Every method is synchronous. */
export class Workspace {
  readonly root: string;

  constructor({ colocated = true, folder = temporaryFolder() } = {}) {
    made.push((this.root = folder));
    this.jj('git', 'init', colocated ? '--colocate' : '--no-colocate');
  }

  jj(...args: string[]) {
    return execFileSync('jj', args, { cwd: this.root, encoding: 'utf8', stdio: 'pipe' });
  }

  /** A template's output for each revision. Like any ordinary jj command, this takes a snapshot. */
  log(revset: string, template: string) {
    return this.jj('log', '--no-graph', `-r=${revset}`, `-T=${template}`);
  }

  conflictedFiles(revset = '@') {
    return this.log(revset, 'self.conflicted_files().map(|file| file.path()).join(" ")');
  }

  path(name: string) {
    return join(this.root, name);
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  write(files: Files) {
    for (const [name, change] of Object.entries(files)) {
      const path = this.path(name);
      rmSync(path, { recursive: true, force: true });
      if (change === null) continue;
      mkdirSync(dirname(path), { recursive: true });
      if (typeof change === 'string') writeFileSync(path, change);
      else if ('link' in change) symlinkSync(change.link, path);
      else {
        writeFileSync(path, change.program);
        chmodSync(path, 0o755);
      }
    }
  }

  /** Makes a revision whose description and bookmark are `name`, and stays on it. */
  commit(name: string, parents: string, files: Files) {
    this.jj('new', `-m=${name}`, parents);
    this.write(files);
    this.jj('bookmark', 'create', name);
    return this;
  }

  /** A revision `base`, and a child of it for each side. */
  fork(base: Files, sides: Record<string, Files>) {
    this.commit('base', 'root()', base);
    for (const [name, files] of Object.entries(sides)) this.commit(name, 'base', files);
    return this;
  }

  /** Rebases `topic` onto `main`, and starts an empty revision on it, as jj advises. */
  rebase() {
    this.jj('rebase', '--source=topic', '--destination=main');
    this.jj('new', 'topic');
    return this;
  }
}
