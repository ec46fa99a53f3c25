import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { needs } from './needs';
import { ISOLATED, temporaryFolder } from './repositories';

// git goes by the file's time to tell whether the tool changed it.
const RESOLVE = 'sleep 1 && echo resolved > "$3"';

/** Runs a command that starts `code --new-window --wait FILE`, with a script in its place. Gives the text it was handed. */
export function withStandInForCode(program: string, args: string[], cwd: string, edit = RESOLVE) {
  needs('sh');
  const tools = temporaryFolder();
  try {
    const standIn = `#!/bin/sh\n[ "$2" = --wait ] && cp "$3" '${tools}/seen' && ${edit}\n`;
    writeFileSync(join(tools, 'code'), standIn, { mode: 0o755 });
    const env = { ...process.env, ...ISOLATED, PATH: tools + delimiter + process.env.PATH };
    execFileSync(program, args, { cwd, env, stdio: 'pipe' });
    return readFileSync(join(tools, 'seen'), 'utf8');
  } finally {
    rmSync(tools, { recursive: true });
  }
}
