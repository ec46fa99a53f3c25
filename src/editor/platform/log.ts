import * as vscode from 'vscode';

export interface LogEntry {
  level: 'info' | 'warn' | 'error';
  text: string;
}

let channel: vscode.LogOutputChannel | undefined;
const logged = new vscode.EventEmitter<LogEntry>();
export const onDidLog = logged.event;

/** Writes to the output channel. `error` is for faults of the extension itself, and fails any test that causes one. */
export function log(level: LogEntry['level'], text: string): void {
  channel ??= vscode.window.createOutputChannel('Conflict Slides', { log: true });
  channel[level](text);
  logged.fire({ level, text });
}

export function logFault(error: unknown): void {
  // VS Code rejects every call that is under way with this when the window closes or reloads.
  if (error instanceof Error && error.name === 'Canceled') return;
  log('error', error instanceof Error ? (error.stack ?? error.message) : String(error));
}

export function showLog(): void {
  channel?.show(true);
}
