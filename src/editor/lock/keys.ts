// The window turns the locked keys on and off by context keys, which reach it a round trip late. So Alt+M sets
// `locking`, and `e` and `q` set `released`, in the window itself: scripts/keybindings.mjs has the conditions.
import * as vscode from 'vscode';
import { contextKeyIsOn, noteContextKey, setContextKey } from '../platform/contextKey';
import { PREFIX } from '../platform/settings';

interface Manifest {
  contributes: {
    commands: { command: string; title: string }[];
    keybindings: { command: string; key: string; mac?: string; when: string; args?: { content?: string } }[];
  };
}

export interface LockedKey {
  /** As people write it: `t`, `T`, `?`, `Shift+Tab`. */
  label: string;
  command: string;
  title: string;
  content?: string;
}

/** In a remote window the keyboard is on another machine. The default font is the API's only sign of its system. */
const IS_MAC = vscode.env.remoteName
  ? /^Menlo\b/.test(vscode.workspace.getConfiguration('editor').inspect<string>('fontFamily')?.defaultValue ?? '')
  : process.platform === 'darwin';

/** The key that locks a conflict, as people write it. */
export const LOCK_KEY = IS_MAC ? 'Ctrl+M' : 'Alt+M';

function labelOf(key: string): string {
  if (key === 'shift+/') return '?';
  if (/^shift\+[a-z]$/.test(key)) return key.slice(-1).toUpperCase();
  return key.length === 1 ? key : key.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}

/** The keys that do something while locked, as the manifest binds them on the window's system. */
export function lockedKeys(): LockedKey[] {
  const { contributes } = vscode.extensions.getExtension('conflict-slides.conflict-slides')?.packageJSON as Manifest;
  const titles = new Map(contributes.commands.map(({ command, title }) => [command, title]));
  const keys = contributes.keybindings.flatMap(({ command, key, mac = key, when, args }) => {
    const title = titles.get(command);
    if (!title || !when.includes(`${PREFIX}.lockedFiles`)) return [];
    return { label: labelOf(IS_MAC ? mac : key), command, title, content: args?.content };
  });
  // The manifest has the characters first, but the keys with names are the main ones.
  return keys.sort((a, b) => Number(a.label.length === 1) - Number(b.label.length === 1));
}

/**
 * The window holds back the first use of a contributed command until every extension host has heard of it, so the next
 * key could overtake it. This has the window run each key's command once, to no effect. Until `ready` is set, keys go
 * through `pressKey`, which is not contributed and so keeps its order.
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

/** The presses of `e` and `q` whose turn is not over. Commands from before them must not turn the keys on again. */
let releasesWaiting = 0;

/** `e` or `q` has turned the keys off in the window. Call what this gives when that key's turn is over. */
export function noteRelease(): () => void {
  noteContextKey('released', true);
  releasesWaiting++;
  return () => releasesWaiting--;
}

/** Lets the keys come on again after `e` or `q`, for a lock that Alt+M did not start. */
export function reclaimKeys(): void {
  if (releasesWaiting === 0) void setContextKey('released', false);
}

/** Turns the locked keys on until the command queue is idle, so that none is typed into a file on the way to a lock. */
export function holdKeys(): Promise<void> {
  reclaimKeys();
  return setContextKey('locking', true);
}

/** Ends `holdKeys`. After `e` or `q` the keys are off already, and this could undo an Alt+M that is on its way here. */
export function stopHoldingKeys(): void {
  if (!contextKeyIsOn('released')) void setContextKey('locking', false);
}
