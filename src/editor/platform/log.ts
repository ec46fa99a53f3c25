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

/** The user cancelled, or the window is closing, which cancels every call to VS Code that is under way. */
export function isCancellation(error: unknown): boolean {
  return error instanceof vscode.FileSystemError
    ? error.name.startsWith('Canceled ')
    : error instanceof Error && error.name === 'Canceled';
}

export function logFault(error: unknown): void {
  if (isCancellation(error)) return;
  log('error', error instanceof Error ? (error.stack ?? error.message) : String(error));
}

export function showLog(): void {
  channel?.show(true);
}
