import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import type { Versions } from '../../merge/analysis';
import { majorVersionIn, managerOf, recipesOf, type Manager, type Start } from '../../formats/lockFiles/managers';
import { findProgram, launch } from '../../vcs/launch';
import { programPaths } from '../../vcs/platforms';
import { fileName, messageOf, Refusal } from '../platform/messages';
import type { Process } from '../platform/tasks';
import { configuredCommand } from '../workspace/generated';

/** One way to write a generated file again. */
export interface Regeneration {
  start: Start;
  /** What the file holds when the command starts. Without it, the file is left as it is. */
  text?: string;
  /** As the user is shown it. */
  commandLine: string;
  /** Refuses if the program is missing, does not start, or is too old for the file. */
  process: () => Process;
}

export interface Generator {
  /** Absent for a file that only the user's setting knows. */
  manager?: Manager;
  /** Best first. */
  ways: Regeneration[];
}

const IS_WINDOWS = process.platform === 'win32';
const VERSION_MS = 20_000;

function inCmd(words: string[], cwd: string): Process {
  // Without this variable cmd.exe would prefer a program that the repository brings along.
  const env = { NoDefaultCurrentDirectoryInExePath: '1' };
  return { executable: findProgram(['cmd'], process.env), args: ['/d', '/s', '/c', ...words], cwd, env };
}

function inShell(commandLine: string, cwd: string): Process {
  // With /s, cmd.exe takes off the outer quotes and leaves those inside alone.
  if (IS_WINDOWS) return { ...inCmd([], cwd), commandLine: `"${commandLine}"` };
  return { executable: '/bin/sh', args: ['-c'], commandLine, cwd };
}

/** No word may need quotes. */
function withoutShell([program, ...args]: string[], cwd: string): Process {
  const paths = programPaths(program, process.env, process.platform);
  // On Windows most package managers are batch files, which only the shell can start.
  const batchFiles = IS_WINDOWS ? paths.flatMap((path) => ['cmd', 'bat'].map((end) => path.slice(0, -3) + end)) : [];
  if (![...paths, ...batchFiles].some(existsSync))
    throw new Refusal(vscode.l10n.t('The program "{0}" was not found on the PATH, so nothing was changed.', program));
  return IS_WINDOWS ? inCmd([program, ...args], cwd) : { executable: findProgram([program], process.env), args, cwd };
}

/** Asked in the project's folder, since a project can pin the version of its tool. */
async function majorVersionOf(program: string, folder: string): Promise<number> {
  const { executable, args, env } = withoutShell([program, '--version'], folder);
  const title = `${program} --version`;
  // The user has not agreed to a download yet.
  const offline = { ...process.env, ...env, COREPACK_ENABLE_NETWORK: '0' };
  const output = await launch({ title, programs: [executable], args, folder, env: offline, timeoutMs: VERSION_MS });
  const major = majorVersionIn(output.toString());
  if (major === undefined) throw new Error(`${title} named no version.`);
  return major;
}

async function waysOf(manager: Manager, versions: Versions, cwd: string): Promise<Regeneration[]> {
  const [program] = manager.command.split(' ');
  const version = manager.olderCommands && (await majorVersionOf(program, cwd).catch(messageOf));
  const major = typeof version === 'number' ? version : undefined;
  return recipesOf(manager, versions, major).map(({ start, text, command }) => ({
    start,
    text,
    commandLine: command.join(' '),
    process: (): Process => {
      const found = withoutShell(command, cwd);
      if (typeof version === 'string') throw new Refusal(vscode.l10n.t('Nothing was regenerated: {0}', version));
      if (major !== undefined && major < (manager.oldestReader?.(text) ?? 0))
        throw new Refusal(vscode.l10n.t('Nothing was regenerated: {0} {1} is too old for this file.', program, major));
      return found;
    },
  }));
}

/** The setting goes before the table of package managers. Every command runs in the file's own folder. */
export async function generatorOf(uri: vscode.Uri, versions: Versions): Promise<Generator> {
  const cwd = dirname(uri.fsPath);
  const manager = managerOf(basename(uri.fsPath));
  const commandLine = configuredCommand(uri);
  if (commandLine !== undefined) {
    const run = { commandLine, process: () => inShell(commandLine, cwd) };
    const fromSides = (['ours', 'theirs'] as const).map((start) => ({ ...run, start, text: versions[start] }));
    return { manager, ways: [{ ...run, start: 'both' }, ...fromSides] };
  }
  if (manager) return { manager, ways: await waysOf(manager, versions, cwd) };
  throw new Refusal(
    vscode.l10n.t('No command is known that writes {0}. The setting "generatedFiles" can name one.', fileName(uri)),
  );
}
