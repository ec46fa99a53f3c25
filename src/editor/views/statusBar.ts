import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { ActiveLock } from '../lock/activeLock';
import type { SlideController } from '../lock/controller';
import { LOCK_KEY } from '../lock/keys';
import { countConflicts } from '../platform/counts';
import { DisposableOwner } from '../platform/disposableOwner';
import { withoutIcons, withoutLinks } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { onDidChangeSettings, PREFIX, setting } from '../platform/settings';
import { Debouncer } from '../platform/timing';
import type { ConflictedFiles } from '../workspace/files';
import type { Finisher } from '../workspace/finisher';
import type { ConflictNumbers } from './conflictNumbers';
import type { SlideErrors } from './slideErrors';
import type { Moves } from './slides/moves';
import { describeSlide } from './wording';

interface Status {
  icon: string;
  text: string;
  command: string;
  /** Keys such as Enter go to the extension just now, so the item is highlighted and announced. */
  urgent?: boolean;
  /** Names only keys that work just now. */
  hint?: { text: string; command: string };
}

const TYPING_MS = 50;
const ANNOUNCEMENT_MS = 1000;

/** The conflicts left, or the state of the lock, and beside it a hint of the main keys. */
export class StatusBar extends DisposableOwner {
  private readonly item = this.own(vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left, 1));
  private readonly hint = this.own(vscode.window.createStatusBarItem('hint', vscode.StatusBarAlignment.Left, 0.9));
  private drawn = '';

  constructor(
    documents: DocumentConflicts,
    private readonly controller: SlideController,
    queue: CommandQueue,
    private readonly files: ConflictedFiles,
    private readonly finisher: Finisher,
    private readonly errors: SlideErrors,
    private readonly moves: Moves,
    private readonly numbers: ConflictNumbers,
  ) {
    super();
    this.item.name = 'Conflict Slides';
    this.hint.name = vscode.l10n.t('Conflict Slides Keys');

    const later = this.own(new Debouncer(() => this.update(), TYPING_MS));
    const soon = (): void => later.request(0);
    this.own(
      documents.onDidChange(() => later.request()),
      queue.onDidBecomeIdle(soon),
      controller.onDidChange(soon),
      files.onDidChange(soon),
      finisher.onDidChangeOffer(soon),
      errors.onDidChange(soon),
      moves.onDidChange(soon),
      vscode.window.onDidChangeActiveTextEditor(soon),
      onDidChangeSettings(soon),
    );
    soon();
  }

  private update(): void {
    if (this.controller.isChanging) return; // The command's end draws again.
    const status = this.status();
    const highlight = status?.urgent && setting('statusBar.highlight');
    const hint = setting('keys.hint') ? status?.hint : undefined;
    const drawn = JSON.stringify([status, highlight, hint]);
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    this.hint.text = hint?.text ?? '';
    this.hint.command = hint && `${PREFIX}.${hint.command}`;
    if (hint) this.hint.show();
    else this.hint.hide();
    if (!status) return this.item.hide();
    this.item.text = `$(${status.icon}) ${withoutIcons(status.text)}`;
    this.item.command = `${PREFIX}.${status.command}`;
    this.item.backgroundColor = highlight ? new vscode.ThemeColor('statusBarItem.warningBackground') : undefined;
    // The role makes it a live region, which screen readers speak when it changes.
    this.item.accessibilityInformation = { label: status.text, role: status.urgent ? 'status' : 'button' };
    this.item.show();
    if (status.urgent) announce(status.text);
  }

  private status(): Status | undefined {
    const { controller, files, finisher } = this;
    if (controller.current) return this.lockStatus(controller.current);
    if (finisher.offer) return { icon: 'check', text: finisher.offer, command: 'finishMerge', urgent: true };
    const document = vscode.window.activeTextEditor?.document;
    const here = document ? this.controller.countLeft(document).total : 0;
    const left = here || files.progress().left;
    if (left === 0) return undefined;
    const count = countConflicts(left);
    const text = here ? count : vscode.l10n.t('{0} in other files', count);
    const hint =
      here || files.merging ? { text: vscode.l10n.t('{0} to resolve', LOCK_KEY), command: 'lock' } : undefined;
    return { icon: 'git-merge', text, command: 'lock', hint };
  }

  private lockStatus(lock: ActiveLock): Status {
    const { number, total } = this.numbers.of(lock);
    const { position, title, cautions, remark } = describeSlide(lock);
    const words = [
      vscode.l10n.t('conflict {0}/{1}', number, total),
      position,
      title,
      ...cautions,
      remark,
      this.moves.words,
      this.errors.words,
    ];
    return {
      icon: 'lock',
      text: words.filter(Boolean).join(' · '),
      command: 'reveal',
      urgent: lock.hasKeyboard,
      hint: keysHint(lock),
    };
  }
}

function keysHint({ hasKeyboard, shown }: ActiveLock): Status['hint'] {
  if (!hasKeyboard || !setting('keys.enabled')) return undefined;
  const text =
    shown.kind === 'slide'
      ? vscode.l10n.t('Space accept · Tab next · q quit · ? keys')
      : vscode.l10n.t('Space first slide · Tab next · q quit · ? keys');
  return { text, command: 'help' };
}

/** Not every screen reader follows the status bar, but all speak notifications. This kind closes by itself. */
function announce(text: string): void {
  if (vscode.workspace.getConfiguration('editor').get('accessibilitySupport') !== 'on') return;
  const options = { location: vscode.ProgressLocation.Notification, title: withoutLinks(text) };
  void vscode.window.withProgress(options, () => sleep(ANNOUNCEMENT_MS));
}
