import * as vscode from 'vscode';
import { PREFIX } from './settings';

const sent = new Map<string, string>();

/** Takes note that a key binding has set this context key in the window. */
export function noteContextKey(key: string, value: boolean): void {
  sent.set(key, String(value));
}

export function contextKeyIsOn(key: string): boolean {
  return sent.get(key) === 'true';
}

/** Sets one of the extension's context keys, unless it has that value already. */
export async function setContextKey(key: string, value: boolean | vscode.Uri[]): Promise<void> {
  if (sent.get(key) === String(value)) return;
  sent.set(key, String(value));
  await vscode.commands.executeCommand('setContext', `${PREFIX}.${key}`, value);
}
