import * as vscode from 'vscode';
import { Refusal } from './messages';

export interface Process {
  executable: string;
  args: string[];
  cwd: string;
  env?: Record<string, string>;
}

/** The editors that VS Code would save, formatters and all and without a word, before it runs any task. */
function savedByTasks(): vscode.TextDocument[] {
  if (vscode.workspace.getConfiguration('task').get('saveBeforeRun', 'always') !== 'always') return [];
  return vscode.workspace.textDocuments.filter(({ isDirty, isUntitled }) => isDirty && !isUntitled);
}

/**
 * Runs a process in a terminal, where it can be seen and can ask. Settles when it has ended, with its exit code, or
 * with none if it was stopped or could not start.
 */
export async function runTask(
  name: string,
  { executable, args, cwd, env }: Process,
  token?: vscode.CancellationToken,
): Promise<number | undefined> {
  const unsaved = savedByTasks().at(0);
  if (unsaved) {
    throw new Refusal(
      vscode.l10n.t(
        '{0} has unsaved changes, which VS Code would save before it runs a task. Save or revert it first.',
        vscode.workspace.asRelativePath(unsaved.uri),
      ),
    );
  }
  // Tasks have no way to escape their variables.
  const variable = [executable, cwd, ...args].find((text) => /\$\{.*\}/.test(text));
  if (variable) throw new Refusal(vscode.l10n.t('A task would take "{0}" for a variable. Use a terminal.', variable));
  const scope = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(cwd)) ?? vscode.TaskScope.Workspace;
  const process = new vscode.ProcessExecution(executable, args, { cwd, env });
  const task = new vscode.Task({ type: 'process' }, scope, name, 'Conflict Slides', process, []);
  task.presentationOptions = { reveal: vscode.TaskRevealKind.Always, focus: true, showReuseMessage: false };
  // A quick process can end before `executeTask` has said which execution is its own.
  const isOwn = ({ task: other }: vscode.TaskExecution): boolean => other.name === name && other.source === task.source;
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
