import * as vscode from 'vscode';
import type { SlideController } from '../../lock/controller';
import { LOCK_KEY } from '../../lock/keys';
import { countConflicts } from '../../platform/counts';
import { fileName } from '../../platform/messages';
import { setting } from '../../platform/settings';
import type { ConflictedFiles } from '../../workspace/files';
import type { Finisher } from '../../workspace/finisher';
import type { SlideErrors } from '../slideErrors';
import type { Action, Heading } from './messages';
import type { Viewed } from './viewedConflict';

function lockedActions({ resolution }: Viewed, hasKeyboard: boolean): Action[] {
  const actions: Action[] = [
    {
      command: 'advance',
      key: 'Space',
      label: resolution ? vscode.l10n.t('accept and go on') : vscode.l10n.t('first slide'),
    },
    { command: 'nextSlide', key: 'Tab', label: vscode.l10n.t('next') },
    { command: 'accept', key: 'e', label: vscode.l10n.t('edit') },
    { command: 'quit', key: 'q', label: vscode.l10n.t('quit') },
    { command: 'help', key: '?', label: vscode.l10n.t('keys') },
  ];
  return hasKeyboard && setting('keys.enabled') ? actions : actions.map((action) => ({ ...action, key: undefined }));
}

/** The first line of the Slides view: where the user is in the merge, and what to press. */
export class Headings {
  constructor(
    private readonly controller: SlideController,
    private readonly files: ConflictedFiles,
    private readonly finisher: Finisher,
    private readonly errors: SlideErrors,
  ) {}

  get changeEvents(): vscode.Event<void>[] {
    return [this.files.onDidChange, this.finisher.onDidChangeOffer, this.errors.onDidChange];
  }

  ofConflict(viewed: Viewed): Heading {
    const { reason, document, analysis, lines } = viewed;
    const { locked, total } = this.controller.countLeft(document);
    const place = {
      locked: vscode.l10n.t('conflict {0} of {1}', locked ?? 1, total),
      editing: vscode.l10n.t('editing at line {0}', lines.start + 1),
      cursor: vscode.l10n.t('conflict at line {0}', lines.start + 1),
      moved: vscode.l10n.t('conflict at line {0}', lines.start + 1),
    };
    const back = { uri: document.uri, line: lines.start };
    const actions = {
      locked: lockedActions(viewed, this.controller.current?.hasKeyboard ?? false),
      editing: this.goOn(),
      cursor: [{ command: 'lock', key: LOCK_KEY, label: vscode.l10n.t('lock it') }],
      moved: viewed.resolution
        ? this.goOn()
        : [{ command: 'lock', args: back, label: vscode.l10n.t('↩ back to the conflict') }],
    };
    const cautions = [
      analysis.conflict.ambiguous && vscode.l10n.t('ambiguous markers'),
      !analysis.conflict.base && vscode.l10n.t('no base: the sides are compared with each other'),
      analysis.conflict.base && !analysis.exactBase && vscode.l10n.t('base is not exact'),
      this.errors.words,
    ];
    return {
      title: `${fileName(document.uri)} · ${place[reason]}`,
      progress: this.progress(),
      cautions: cautions.filter((caution) => typeof caution === 'string'),
      actions: actions[reason],
    };
  }

  /** For when no conflict is in view. */
  ofMerge(): { heading: Heading; message: string } {
    const { left } = this.files.progress();
    const title = left > 0 ? vscode.l10n.t('{0} left', countConflicts(left)) : vscode.l10n.t('No conflicts left');
    const heading = { title, progress: this.progress(), cautions: [], actions: this.goOn() };
    if (this.finisher.offer) return { heading, message: this.finisher.offer };
    if (left > 0) {
      const start =
        'Press {0} to lock a conflict. Space shows its likeliest slide; Space again accepts it and goes on.';
      return { heading, message: vscode.l10n.t(start, LOCK_KEY) };
    }
    if (this.files.merging) return { heading, message: vscode.l10n.t('The files are still to be marked resolved.') };
    const actions = [{ command: 'tryIt', label: vscode.l10n.t('Try it on a practice conflict') }];
    return {
      heading: { ...heading, title: vscode.l10n.t('No conflicts'), actions },
      message: vscode.l10n.t('During a merge, this view shows what each side changed and what each slide would drop.'),
    };
  }

  private goOn(): Action[] {
    if (this.finisher.offer) return [{ command: 'finishMerge', key: 'Enter', label: vscode.l10n.t('finish') }];
    if (this.files.progress().left > 0)
      return [{ command: 'lock', key: LOCK_KEY, label: vscode.l10n.t('next conflict') }];
    if (this.files.merging) return [{ command: 'lock', key: LOCK_KEY, label: vscode.l10n.t('finish the merge') }];
    return [];
  }

  private progress(): Heading['progress'] {
    const { left, total } = this.files.progress();
    const done = total - left;
    return total > 0 ? { done, total, label: vscode.l10n.t('{0} of {1} resolved', done, total) } : undefined;
  }
}
