// How a step says what it is doing and what it has done: in the Slides view, or by notification while that is hidden.
// What went wrong is not news. It goes through `warn` or a `Refusal`, which always notify.
import * as vscode from 'vscode';
import { log } from './log';
import { type Actions, inform, report, withoutIcons, withoutLinks } from './messages';
import { cancellable as withCancelButton, withStatus } from './timing';

/** Something that has happened. */
export interface NewsItem {
  id: number;
  text: string;
  actions: Actions;
  /** Its actions take back a step that discarded something. */
  undoes: boolean;
}

/** A step that is under way. */
export interface RunningStep {
  id: number;
  title: string;
  actions: Actions;
}

const MOST_ITEMS = 3;
const SUGGESTION_MS = 15_000;

let lastId = 0;
let items: NewsItem[] = [];
let running: RunningStep[] = [];
let viewShown = false;
let closeSuggestion: (() => void) | undefined;
const changed = new vscode.EventEmitter<void>();

export const onDidChangeNews = changed.event;
/** The oldest first. */
export const newsItems = (): readonly NewsItem[] => items;
export const runningStep = (): RunningStep | undefined => running.at(-1);
export const isViewShown = (): boolean => viewShown;

export function setViewShown(shown: boolean): void {
  viewShown = shown;
  if (shown) withdrawSuggestion();
}

export function dropNews(isOver: (item: NewsItem) => boolean): void {
  if (!items.some(isOver)) return;
  items = items.filter((item) => !isOver(item));
  changed.fire();
}

/** Carries out a click in the view: on an action of a news item or a running step, or else on an item's close button. */
export async function answerNews(id: number, title: string): Promise<void> {
  const action = [...items, ...running].find((item) => item.id === id)?.actions[title];
  const before = lastId;
  await action?.();
  // An item is over once its action has news of its own. So an Undo that was cancelled stays within reach.
  if (!action || items.some((item) => item.id > before)) dropNews((item) => item.id === id);
}

function publish(text: string, actions: Actions, undoes: boolean): void {
  withdrawSuggestion();
  // Other news never pushes an Undo out of reach.
  const rivals = items.filter((item) => item.undoes === undoes);
  if (rivals.length >= MOST_ITEMS) items = items.filter((item) => item !== rivals[0]);
  items = [...items, { id: ++lastId, text, actions, undoes }];
  changed.fire();
  if (viewShown) log('info', text);
  else inform(text, actions);
}

/** Says what a step has done. Word it as an event, such as "The merge is finished.", so that it stays true. */
export function tell(text: string, actions: Actions = {}): void {
  publish(text, actions, false);
}

/** As `tell`, after a step that discarded something. The view keeps it on every page until it is used or dismissed. */
export function tellWithUndo(text: string, undo: Actions): void {
  publish(text, undo, Object.keys(undo).length > 0);
}

/** Shows a step as under way until its work ends. The view offers `actions` meanwhile, and no next step. */
export async function working<T>(
  title: string,
  work: (token: vscode.CancellationToken) => Promise<T>,
  { cancellable = false, actions = {} }: { cancellable?: boolean; actions?: Actions } = {},
): Promise<T> {
  withdrawSuggestion();
  const cancellation = new vscode.CancellationTokenSource();
  const cancel = (): void => cancellation.cancel();
  const step = {
    id: ++lastId,
    title,
    actions: { ...actions, ...(cancellable && { [vscode.l10n.t('Cancel')]: cancel }) },
  };
  running = [...running, step];
  changed.fire();
  try {
    if (!cancellable || viewShown) return await withStatus(withoutIcons(title), () => work(cancellation.token));
    return await withCancelButton(withoutLinks(title), (_, token) => {
      token.onCancellationRequested(cancel);
      return work(cancellation.token);
    });
  } finally {
    cancellation.dispose();
    running = running.filter((other) => other !== step);
    changed.fire();
  }
}

/**
 * Names the next step of a merge while the view, which always shows that step, is hidden. An extension can close only
 * a progress notification, so this is one, with links in place of buttons. It closes when the merge moves on.
 */
export function suggestStep(text: string, actions: Actions): void {
  log('info', text);
  withdrawSuggestion();
  if (viewShown) return;
  const links = Object.entries(actions).map(([title, action]) => {
    const id = `conflictSlides.suggestion.${++lastId}`;
    const command = vscode.commands.registerCommand(id, () => {
      withdrawSuggestion();
      Promise.resolve().then(action).catch(report);
    });
    return { command, text: `[${title}](command:${id})` };
  });
  const title = `${withoutLinks(text)} ${links.map((link) => link.text).join(' · ')}`;
  const timer = setTimeout(withdrawSuggestion, SUGGESTION_MS);
  const closed = new Promise<void>((resolve) => {
    closeSuggestion = (): void => {
      clearTimeout(timer);
      for (const { command } of links) command.dispose();
      resolve();
    };
  });
  // Without a button VS Code would cut it to one line, links and all.
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  void vscode.window.withProgress(options, (progress) => {
    progress.report({ increment: 100 });
    return closed;
  });
}

export function withdrawSuggestion(): void {
  closeSuggestion?.();
  closeSuggestion = undefined;
}
