import * as vscode from 'vscode';
import { setContextKey } from '../platform/contextKey';
import { PREFIX } from '../platform/settings';

interface Manifest {
  contributes: {
    commands: { command: string; title: string }[];
    keybindings: { command: string; key: string; mac?: string; when: string; args?: { content?: string } }[];
  };
}

export interface LockedKey {
  key: string;
  command: string;
  title: string;
  content?: string;
}

/** The keys that do something while locked, as the manifest binds them on this platform. */
export function lockedKeys(): LockedKey[] {
  const { contributes } = vscode.extensions.getExtension('conflict-slides.conflict-slides')?.packageJSON as Manifest;
  const titles = new Map(contributes.commands.map(({ command, title }) => [command, title]));
  return contributes.keybindings.flatMap(({ command, key, mac = key, when, args }) => {
    const title = titles.get(command);
    if (!title || !when.includes(`${PREFIX}.lockedFiles`)) return [];
    return { key: process.platform === 'darwin' ? mac : key, command, title, content: args?.content };
  });
}

/** The key that locks a conflict, as people write it. */
export const LOCK_KEY = process.platform === 'darwin' ? 'Ctrl+M' : 'Alt+M';

/**
 * The window holds back the first use of a contributed command until every extension host has heard of it, so the next
 * key could overtake it. This has the window run each key's command once, to no effect. Until `ready` is set, every key
 * goes through `pressKey`, which is not contributed and so keeps its order.
 */
export async function warmUpKeys(): Promise<void> {
  const others = ['lock', 'lockPrevious', 'finishMerge'].map((name) => `${PREFIX}.${name}`);
  const commands = new Set([...others, ...lockedKeys().map(({ command }) => command)]);
  const runs = [...commands].map((command) =>
    vscode.commands.executeCommand('runCommands', { commands: [{ command, args: { warmUp: true } }] }),
  );
  await Promise.allSettled(runs);
  await setContextKey('ready', true);
}

/**
 * Turns the locked keys on until the command queue is idle, so that none is typed into a file on the way to a lock.
 * Alt+M sets the same context key in the window itself, ahead of the keys that follow it.
 */
export function holdKeys(): Promise<void> {
  return setContextKey('locking', true);
}
