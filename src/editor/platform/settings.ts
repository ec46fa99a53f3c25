import * as vscode from 'vscode';

/** The settings that the code reads. Their defaults and descriptions are in package.json. */
interface Settings {
  'keys.enabled': boolean;
  'keys.hint': boolean;
  confineCursor: boolean;
  wrap: boolean;
  'codeLens.enabled': boolean;
  slideOrder: 'ranked' | 'fixed';
  slidesView: 'onLock' | 'manual';
  'statusBar.highlight': boolean;
  continueToNextFile: boolean;
  markResolved: 'ask' | 'always' | 'never';
  lockOnOpen: boolean;
  'model.enabled': boolean;
  'model.id': string;
  'model.timeout': number;
}

export const PREFIX = 'conflictSlides';

export function setting<Key extends keyof Settings>(key: Key): Settings[Key] {
  return vscode.workspace.getConfiguration(PREFIX).get(key) as Settings[Key];
}

export async function changeSetting<Key extends keyof Settings>(key: Key, value: Settings[Key]): Promise<void> {
  await vscode.workspace.getConfiguration(PREFIX).update(key, value, vscode.ConfigurationTarget.Global);
}

export function onDidChangeSettings(listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration(PREFIX)) listener();
  });
}

/** Whether the user's settings have VS Code trim or format the document when it is saved. */
export function saveEditsText(document: vscode.TextDocument): boolean {
  const settings = vscode.workspace.getConfiguration(undefined, document);
  const switches = [
    'files.trimTrailingWhitespace',
    'files.trimFinalNewlines',
    'files.insertFinalNewline',
    'editor.formatOnSave',
  ];
  return (
    switches.some((key) => settings.get(key)) || Object.keys(settings.get('editor.codeActionsOnSave') ?? {}).length > 0
  );
}

export function savesAutomatically(document: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration('files', document).get('autoSave') !== 'off';
}
