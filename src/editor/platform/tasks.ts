import * as vscode from 'vscode';
import { Refusal } from './messages';
import { isViewShown } from './news';
import { PREFIX } from './settings';
import { waitUntil } from './timing';

export interface Process {
  executable: string;
  args: string[];
  /** For a shell. It follows `args` as it is, where Windows would put a backslash before each quote of an argument. */
  commandLine?: string;
  cwd: string;
  env?: Record<string, string>;
}

/** A task that takes longer than this may be waiting for an answer. */
const QUIET_MS = 2000;
const VIEW_MS = 1000;

/** Refuses what `runTask` would refuse, for a caller that has to know before it changes anything. */
export function requireTaskCanRun(
  { executable, args, commandLine = '', cwd }: Process,
  toBeReverted: readonly vscode.TextDocument[] = [],
): void {
  // VS Code would save these, formatters and all and without a word.
  const savesFirst = vscode.workspace.getConfiguration('task').get('saveBeforeRun', 'always') === 'always';
  const unsaved = vscode.workspace.textDocuments.find(
    (it) => it.isDirty && !it.isUntitled && !toBeReverted.includes(it),
  );
  if (savesFirst && unsaved) {
    throw new Refusal(
      vscode.l10n.t(
        '{0} has unsaved changes, which VS Code would save before it runs a task. Save or revert it first.',
        vscode.workspace.asRelativePath(unsaved.uri),
      ),
    );
  }
  // Tasks have no way to escape their variables.
  const variable = [executable, cwd, commandLine, ...args].find((text) => /\$\{.*\}/.test(text));
  if (variable) throw new Refusal(vscode.l10n.t('A task would take "{0}" for a variable. Use a terminal.', variable));
}

function taskFor(name: string, { executable, args, commandLine, cwd, env }: Process): vscode.Task {
  const scope = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(cwd)) ?? vscode.TaskScope.Workspace;
  const execution = commandLine
    ? new vscode.ShellExecution(commandLine, { executable, shellArgs: args, cwd, env })
    : new vscode.ProcessExecution(executable, args, { cwd, env });
  return new vscode.Task({ type: commandLine ? 'shell' : 'process' }, scope, name, 'Conflict Slides', execution, []);
}

async function execute(task: vscode.Task, token?: vscode.CancellationToken): Promise<number | undefined> {
  // A quick process can end before `executeTask` has said which execution is its own.
  const isOwn = ({ task: { name, source } }: vscode.TaskExecution): boolean =>
    name === task.name && source === task.source;
  const listeners: vscode.Disposable[] = [];
  try {
    return await new Promise((resolve, reject) => {
      let code: number | undefined;
      listeners.push(
        vscode.tasks.onDidEndTaskProcess(({ execution, exitCode }) => isOwn(execution) && (code = exitCode)),
        vscode.tasks.onDidEndTask(({ execution }) => isOwn(execution) && resolve(code)),
      );
      vscode.tasks
        .executeTask(task)
        .then((execution) => token?.onCancellationRequested(() => execution.terminate(), undefined, listeners), reject);
    });
  } finally {
    vscode.Disposable.from(...listeners).dispose();
  }
}

/**
 * Runs a process in a terminal, where it can be seen and can ask. Settles when it has ended, with its exit code, or
 * with none if it was stopped or could not start. A terminal would cover the Slides view, so while that is shown the
 * terminal comes up only if the task is slow or fails.
 */
export async function runTask(
  name: string,
  process: Process,
  token?: vscode.CancellationToken,
): Promise<number | undefined> {
  requireTaskCanRun(process);
  const task = taskFor(name, process);
  const wasShown = isViewShown();
  const reveal = wasShown ? vscode.TaskRevealKind.Silent : vscode.TaskRevealKind.Always;
  task.presentationOptions = { reveal, focus: !wasShown, showReuseMessage: false };
  const showTerminal = (): void => vscode.window.terminals.findLast((terminal) => terminal.name.includes(name))?.show();
  const timer = wasShown ? setTimeout(showTerminal, QUIET_MS) : undefined;
  const code = await execute(task, token).finally(() => clearTimeout(timer));
  if (wasShown && code === 0 && !isViewShown()) {
    await vscode.commands.executeCommand(`${PREFIX}.slides.focus`, { preserveFocus: true });
    await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
    await waitUntil(VIEW_MS, isViewShown);
  }
  return code;
}
