import * as vscode from 'vscode';
import type { Obstacle } from '../../../lock/readiness';
import { LOCK_KEY } from '../../lock/keys';
import { Refusal, type Actions } from '../../platform/messages';
import { cellAt, fileOf } from '../../platform/notebooks';
import { PREFIX } from '../../platform/settings';

function describe(uri: vscode.Uri, { kind, line }: Obstacle): string {
  const cell = cellAt(uri);
  const path = vscode.workspace.asRelativePath(fileOf(uri));
  const place = [cell ? vscode.l10n.t('cell {0} of {1}', cell.index + 1, path) : path, line + 1];
  switch (kind) {
    case 'regenerating':
      return vscode.l10n.t('{0} is being regenerated.', path);
    case 'preview':
      return vscode.l10n.t('{0} has a slide at line {1} that has not been accepted.', ...place);
    case 'mergeEditor':
      return vscode.l10n.t(
        '{0} is open in the merge editor, which shows conflicts as their base, without markers. Finish it there, or close the merge editor and press {1}.',
        place[0],
        LOCK_KEY,
      );
    case 'storedSlide':
      return vscode.l10n.t('{0} may hold a slide at line {1} that was never accepted.', ...place);
    case 'conflict':
      return vscode.l10n.t('{0} still has a conflict at line {1}.', ...place);
    case 'strayMarker':
      return vscode.l10n.t('{0} still has a marker at line {1}.', ...place);
    case 'lostChange':
      return vscode.l10n.t('{0} has lost a change at line {1} that had merged cleanly.', ...place);
    case 'unchosenBase':
      return vscode.l10n.t(
        "{0} has a conflict at line {1} that stands at its base, without either side's change. The merge editor leaves files so.",
        ...place,
      );
  }
}

/** Why a file was not marked resolved. */
export class NotReady extends Refusal {
  readonly uri: vscode.Uri;

  constructor(
    /** The file, or the cell of a notebook, that has the obstacle. */
    private readonly document: vscode.Uri,
    readonly obstacle: Obstacle,
  ) {
    super(describe(document, obstacle));
    this.uri = fileOf(document);
  }

  /** The button that leads to the obstacle, or removes it. */
  get remedy(): Actions {
    const { uri } = this;
    const { kind, line } = this.obstacle;
    if (kind === 'regenerating' || kind === 'mergeEditor' || kind === 'preview') return {};
    if (kind === 'unchosenBase') {
      const bringBack = (): unknown => vscode.commands.executeCommand(`${PREFIX}.bringBack`, { uri, atBase: true });
      return { [vscode.l10n.t('Bring Conflicts Back')]: bringBack };
    }
    if (kind === 'lostChange') return { [vscode.l10n.t('Show What Is Lost')]: () => this.showFinding() };
    const selection = new vscode.Range(line, 0, line, 0);
    return {
      [vscode.l10n.t('Show')]: () => vscode.window.showTextDocument(this.document, { selection, preview: false }),
    };
  }

  showFinding(): Thenable<unknown> {
    return vscode.commands.executeCommand(`${PREFIX}.reviewMerge`, { uri: this.uri });
  }
}
