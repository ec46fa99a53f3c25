import * as vscode from 'vscode';
import { isCancellation, log, logFault, showLog } from './log';

/** Why a command does nothing. Thrown from anywhere in a command, and shown as a warning. */
export class Refusal extends Error {}

/** A version control tool or the disk said no. Those give a plain `Error`, where a bug gives a `TypeError` or the like. */
export function isToolFailure(error: unknown): error is Error {
  return error instanceof Error && (error.constructor === Error || error instanceof vscode.FileSystemError);
}

/** For `catch` on a step that a tool or the disk may refuse. */
export function refuseToolFailure(error: unknown): never {
  throw isToolFailure(error) ? new Refusal(error.message) : error;
}

/** Keeps `$(name)` from becoming an icon in lenses, quick picks and the status bar. */
export function withoutIcons(text: string): string {
  return text.replace(/\$\([A-Za-z0-9-]+(?:~[A-Za-z]+)?\)/g, '\\$&');
}

/** Notifications turn `[text](command:id)` into a link and have no escape for it, so a zero-width space breaks it. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200B(');
}

export function shorten(text: string, length: number): string {
  const characters = [...text.slice(0, 2 * length + 1)];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
}

export function fileName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

/** A notification's buttons by title, each with what it does. No command waits for the click. */
export type Actions = Record<string, () => unknown>;

async function act(answer: Thenable<string | undefined>, actions: Actions): Promise<void> {
  const title = await answer;
  if (title !== undefined) await actions[title]();
}

export function inform(message: string, actions: Actions = {}): void {
  log('info', message);
  act(vscode.window.showInformationMessage(withoutLinks(message), ...Object.keys(actions)), actions).catch(report);
}

export function warn(message: string, actions: Actions = {}): void {
  log('warn', message);
  act(vscode.window.showWarningMessage(withoutLinks(message), ...Object.keys(actions)), actions).catch(report);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Asks in a dialog before something is lost, and cancels the command unless the user picks one of the answers. */
export async function confirm(question: string, detail: string, ...answers: string[]): Promise<string> {
  log('warn', `${question} ${detail}`);
  // VS Code rejects where it cannot show a dialog, as in an extension's tests.
  const answer = await vscode.window
    .showWarningMessage(question, { modal: true, detail }, ...answers)
    .then(undefined, () => undefined);
  if (answer === undefined) throw new vscode.CancellationError();
  return answer;
}

/** The error ends a command as intended: the user cancelled, or is told why nothing happened. */
export function isExpected(error: unknown): boolean {
  return error instanceof Refusal || isCancellation(error);
}

export function report(error: unknown): void {
  if (error instanceof Refusal) warn(error.message);
  if (isExpected(error)) return;
  logFault(error);
  const details = vscode.l10n.t('Show Details');
  void vscode.window.showErrorMessage(withoutLinks(messageOf(error)), details).then((answer) => answer && showLog());
}

/** A short-lived message in the status bar, for what is not worth a notification. */
export function mention(message: string): void {
  log('info', message);
  vscode.window.setStatusBarMessage(withoutIcons(message), 4000);
}
