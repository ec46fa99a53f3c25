import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import type { Versions } from '../../merge/analysis';
import { managerOf, recipesOf, type Manager, type Start } from '../../formats/lockFiles/managers';
import { findProgram } from '../../vcs/launch';
import { fileName, Refusal } from '../platform/messages';
import type { Process } from '../platform/tasks';
import { configuredCommand } from '../workspace/generated';

/** One way to write a generated file again. */
export interface Plan {
  start: Start;
  /** What the file holds when the command starts. Without it, the file is left as it is. */
  text?: string;
  /** As the user is shown it. */
  commandLine: string;
  /** Refuses if the program is not installed. */
  process: () => Process;
}

export interface Generator {
  /** Absent for a file that only the user's setting knows. */
  manager?: Manager;
  /** Best first. */
  plans: Plan[];
}

const IS_WINDOWS = process.platform === 'win32';

function inShell(commandLine: string, cwd: string): Process {
  if (!IS_WINDOWS) return { executable: '/bin/sh', args: ['-c', commandLine], cwd };
  // Without this variable cmd.exe would prefer a program that the repository brings along.
  const env = { NoDefaultCurrentDirectoryInExePath: '1' };
  return { executable: findProgram(['cmd'], process.env), args: ['/d', '/c', commandLine], cwd, env };
}

function withoutShell([program, ...args]: string[], cwd: string): Process {
  // On Windows most package managers are batch files, which only the shell can start.
  if (IS_WINDOWS) return inShell([program, ...args].join(' '), cwd);
  try {
    return { executable: findProgram([program], process.env), args, cwd };
  } catch {
    throw new Refusal(vscode.l10n.t('The program "{0}" was not found on the PATH, so nothing was changed.', program));
  }
}

/** The setting goes before the table of package managers. Every command runs in the file's own folder. */
export function generatorOf(uri: vscode.Uri, versions: Versions, inGit: boolean): Generator {
  const cwd = dirname(uri.fsPath);
  const manager = managerOf(basename(uri.fsPath), versions);
  const commandLine = configuredCommand(uri);
  if (commandLine !== undefined) {
    const run = { commandLine, process: () => inShell(commandLine, cwd) };
    const fromSides = (['ours', 'theirs'] as const).map((start) => ({ ...run, start, text: versions[start] }));
    return { manager, plans: [{ ...run, start: 'both' }, ...fromSides] };
  }
  if (!manager) {
    const message = vscode.l10n.t(
      'No command is known that writes {0}. The setting "generatedFiles" can name one.',
      fileName(uri),
    );
    throw new Refusal(message);
  }
  const plans = recipesOf(manager, versions, inGit).map(({ command, ...recipe }) => ({
    ...recipe,
    commandLine: command.join(' '),
    process: () => withoutShell(command, cwd),
  }));
  return { manager, plans };
}
