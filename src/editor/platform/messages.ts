import * as vscode from 'vscode';

/** Why a command does nothing. Thrown from anywhere in a command, and shown as a warning. */
export class Refusal extends Error {}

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

/** Buttons by their titles. Nothing waits for a notification, so a button brings its own action. */
export type Actions = Record<string, () => unknown>;

async function act(answer: Thenable<string | undefined>, actions: Actions): Promise<void> {
  const title = await answer;
  if (title !== undefined) await actions[title]();
}

export function inform(message: string, actions: Actions = {}): void {
  act(vscode.window.showInformationMessage(withoutLinks(message), ...Object.keys(actions)), actions).catch(report);
}

export function warn(message: string, actions: Actions = {}): void {
  act(vscode.window.showWarningMessage(withoutLinks(message), ...Object.keys(actions)), actions).catch(report);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function report(error: unknown): void {
  if (error instanceof vscode.CancellationError) return;
  if (error instanceof Refusal) warn(error.message);
  else void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
}

/** A passing word in the status bar, for what is not worth a notification. */
export function mention(message: string): void {
  vscode.window.setStatusBarMessage(withoutIcons(message), 4000);
}
