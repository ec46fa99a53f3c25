import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { atExit } from './cleanup.mjs';
import { root } from './project.mjs';

const WINDOWS = process.platform === 'win32';
const OUTPUT_KEPT = 20_000;

export function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path of the first of these commands that is on PATH. */
export function findOnPath(...commands) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const names = WINDOWS ? commands.flatMap((command) => [`${command}.exe`, `${command}.cmd`]) : commands;
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

function spawnCommand(command, args, options) {
  // Windows runs a batch file, as npm and code are, only through its shell.
  if (WINDOWS && /(^npm|\.cmd)$/.test(command)) {
    const [first, ...rest] = [findOnPath(command) ?? command, ...args].map((word) => `"${word}"`);
    return spawn(first, rest, { ...options, shell: true });
  }
  return spawn(command, args, { ...options, detached: !WINDOWS });
}

/**
 * Starts a command in a process group of its own, which ends with the command or with this process.
 * Its output is shown if `live`. Otherwise it is kept for `output()`, and handed to `print` if there is one.
 */
export function start(command, args, { cwd = root, env = {}, live = false, print } = {}) {
  const stream = live ? 'inherit' : 'pipe';
  const child = spawnCommand(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', stream, stream],
  });
  let output = '';
  for (const pipe of [child.stdout, child.stderr]) {
    pipe?.setEncoding('utf8').on('data', (text) => {
      output = (output + text).slice(-OUTPUT_KEPT);
      print?.(text);
    });
  }
  const stop = atExit(() => {
    if (!child.pid) return;
    try {
      // A command whose output is shown is a script of ours or a test run, which needs the chance to end groups of its own.
      process.kill(WINDOWS ? child.pid : -child.pid, live || print ? 'SIGTERM' : 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH' && error.code !== 'EPERM') throw error;
    }
  });
  child.on('exit', stop);
  const ended = once(child, 'close').then(([code, signal]) => code ?? signal);
  return { ended, stop, output: () => output };
}

/** Runs a command to its end and returns its output. A failure throws, with that output. */
export async function run(command, args, options) {
  const { ended, output } = start(command, args, options);
  const status = await ended;
  if (status !== 0) throw new Error(`${[command, ...args].join(' ')} failed (${status}).\n${output()}`.trimEnd());
  return output();
}
