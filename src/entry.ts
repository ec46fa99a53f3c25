// What VS Code loads in every window. The rest of the extension, extension.ts, is a bundle of its own, which is loaded
// when the scout finds work for it or something calls on it. Loading is synchronous, so calls keep their order.
import { createRequire } from 'node:module';
import * as vscode from 'vscode';
import type { ConflictSlidesApi } from './api';
import { PREFIX } from './editor/platform/settings';
import type { wire, Wiring } from './extension';
import { Scout } from './scout';

interface Manifest {
  contributes: { commands: { command: string }[]; languageModelTools: { name: string }[] };
}

export function activate(context: vscode.ExtensionContext): ConflictSlidesApi {
  const { subscriptions } = context;
  const { contributes } = context.extension.packageJSON as Manifest;
  const registered = new Set<string>();
  let wiring: Wiring | undefined;

  const register = (id: string): void => {
    if (registered.has(id)) return;
    registered.add(id);
    const run = (first: unknown, second: unknown): unknown => load(id).commands[id](first, second);
    subscriptions.push(vscode.commands.registerCommand(id, run));
  };

  const load = (reason: string): Wiring => {
    if (wiring) return wiring;
    scout.dispose();
    const bundle = createRequire(__filename)('./wiring.js') as { wire: typeof wire };
    wiring = bundle.wire(context, reason);
    Object.keys(wiring.commands).forEach(register);
    return wiring;
  };

  const scout = new Scout(context.globalStorageUri, load);
  // Keys that are waiting for this command go first.
  register(`${PREFIX}.pressKey`);
  for (const { command } of contributes.commands) register(command);
  // Some editors that are built from VS Code lack this part of its API.
  const tools = typeof vscode.lm?.registerTool === 'function' ? contributes.languageModelTools : [];
  subscriptions.push(
    scout,
    ...tools.map(({ name }) =>
      vscode.lm.registerTool<Record<string, unknown>>(name, {
        invoke: (options, token) => load(name).tools[name].invoke(options, token),
        prepareInvocation: (options, token) => load(name).tools[name].prepareInvocation?.(options, token),
      }),
    ),
    vscode.window.registerWebviewViewProvider(
      `${PREFIX}.slides`,
      { resolveWebviewView: (...args) => load('the Slides view').slidesView.resolveWebviewView(...args) },
      { webviewOptions: { retainContextWhenHidden: true } },
    ),
  );

  const loaded = (): Wiring => load('another extension');
  const api: ConflictSlidesApi = {
    parse: (...args) => loaded().api.parse(...args),
    merge: (...args) => loaded().api.merge(...args),
    review: (...args) => loaded().api.review(...args),
    suggest: (...args) => loaded().api.suggest(...args),
    state: () => wiring?.api.state(),
    onDidLock: (...args) => loaded().api.onDidLock(...args),
    onDidUnlock: (...args) => loaded().api.onDidUnlock(...args),
    onDidChangeSlide: (...args) => loaded().api.onDidChangeSlide(...args),
  };
  // Tests read what the user was told from the log, and fail on any error in it.
  const onDidLog: Wiring['onDidLog'] = (...args) => loaded().onDidLog(...args);
  return Object.assign(api, context.extensionMode === vscode.ExtensionMode.Test && { onDidLog });
}
