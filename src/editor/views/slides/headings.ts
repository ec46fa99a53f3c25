import * as vscode from 'vscode';
import type { SlideController } from '../../lock/controller';
import { LOCK_KEY } from '../../lock/keys';
import { fileName } from '../../platform/messages';
import { setting } from '../../platform/settings';
import type { ConflictNumbers } from '../conflictNumbers';
import type { SlideErrors } from '../slideErrors';
import type { MergePage } from './mergePage';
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

/** The first line above a conflict: where the user is in the merge, and what to press. */
export class Headings {
  constructor(
    private readonly controller: SlideController,
    private readonly numbers: ConflictNumbers,
    private readonly merge: MergePage,
    private readonly errors: SlideErrors,
  ) {}

  get onDidChange(): vscode.Event<void> {
    return this.errors.onDidChange;
  }

  ofConflict(viewed: Viewed): Heading {
    const { reason, document, analysis, lines } = viewed;
    const lock = this.controller.current;
    const { number, total } = lock ? this.numbers.of(lock) : { number: 1, total: 1 };
    const goOn = lock ? [] : this.merge.nextStep().actions.slice(0, 1);
    const place = {
      locked: vscode.l10n.t('conflict {0} of {1}', number, total),
      editing: vscode.l10n.t('editing at line {0}', lines.start + 1),
      cursor: vscode.l10n.t('conflict at line {0}', lines.start + 1),
      moved: vscode.l10n.t('conflict at line {0}', lines.start + 1),
    };
    const back = { uri: document.uri.toString(), line: lines.start };
    const actions = {
      locked: lockedActions(viewed, lock?.hasKeyboard ?? false),
      editing: goOn,
      cursor: [{ command: 'lock', key: LOCK_KEY, label: vscode.l10n.t('lock it') }],
      moved: viewed.resolution
        ? goOn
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
      progress: this.merge.progress(),
      cautions: cautions.filter((caution) => typeof caution === 'string'),
      actions: actions[reason],
    };
  }
}
