import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { atExit } from './cleanup.mjs';
import { findOnPath, WINDOWS } from './programs.mjs';
import { root } from './project.mjs';

const OUTPUT_KEPT = 20_000;

function spawnCommand(command, args, options) {
  // Windows runs a batch file, as npm and code are, only through its shell.
  if (WINDOWS && /(^npm|\.cmd)$/.test(command)) {
    const words = [findOnPath(command) ?? command, ...args].map((word) => `"${word}"`);
    return spawn(words.join(' '), { ...options, shell: true });
  }
  return spawn(command, args, { ...options, detached: !WINDOWS });
}

function endGroup({ pid, exitCode, signalCode }, signal) {
  if (WINDOWS) {
    // Windows has no groups, and soon gives the id of an ended process to another.
    if ((exitCode ?? signalCode) === null) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    return;
  }
  try {
    process.kill(-pid, signal);
  } catch (error) {
    if (error.code !== 'ESRCH' && error.code !== 'EPERM') throw error;
  }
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
    // A command whose output is shown is a script of ours or a test run, which needs the chance to end groups of its own.
    if (child.pid) endGroup(child, live || print ? 'SIGTERM' : 'SIGKILL');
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
