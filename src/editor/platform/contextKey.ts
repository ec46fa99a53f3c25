import * as vscode from 'vscode';
import { PREFIX } from './settings';

const sent = new Map<string, string>();

/** Sets one of the extension's context keys, unless it has that value already. */
export async function setContextKey(key: string, value: boolean | vscode.Uri[]): Promise<void> {
  if (sent.get(key) === String(value)) return;
  sent.set(key, String(value));
  await vscode.commands.executeCommand('setContext', `${PREFIX}.${key}`, value);
}
