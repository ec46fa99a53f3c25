import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import { sameLines } from '../../markers/lines';
import type { Versions } from '../../merge/analysis';
import { conflictsAtBase, isSameConflict, type ConflictAtBase } from '../../merge/atBase';
import type { SlideController } from '../lock/controller';
import { DisposableOwner } from '../platform/disposableOwner';
import { mergeEditorResult } from '../platform/editors';

/** Which conflicts the user has resolved with neither side. Only those may stand at their base when a file is marked. */
export class BaseChoices extends DisposableOwner {
  private readonly chosen = new Map<string, Conflict[]>();

  constructor(controller: SlideController) {
    super();
    this.own(
      controller.onDidUnlock(({ how, lock: { document, analysis, shown } }) => {
        if (how === 'accepted' && shown.kind === 'slide') this.note(document.uri, analysis.conflict, shown.lines);
      }),
      // The merge editor puts the base in place of resolutions too.
      vscode.window.tabGroups.onDidChangeTabs(({ opened }) => {
        for (const uri of opened.flatMap((tab) => mergeEditorResult(tab) ?? [])) this.forget(uri);
      }),
    );
  }

  note(uri: vscode.Uri, conflict: Conflict, lines: string[]): void {
    // A side that a tool has trimmed can have the very lines of the base.
    const isSide = conflict.sides.some((side) => sameLines(side, lines));
    if (isSide && !(conflict.base && sameLines(conflict.base, lines))) return;
    const conflicts = this.chosen.get(uri.toString()) ?? [];
    conflicts.push(conflict);
    this.chosen.set(uri.toString(), conflicts);
  }

  forget(uri: vscode.Uri): void {
    this.chosen.delete(uri.toString());
  }

  /** The conflicts that stand at their base in the document, though the user never chose that. */
  unchosenIn(document: vscode.TextDocument, versions: Versions | undefined): ConflictAtBase[] {
    const chosen = this.chosen.get(document.uri.toString()) ?? [];
    const atBase = versions ? conflictsAtBase(versions, document.getText()) : [];
    return atBase.filter((found) => !chosen.some((conflict) => isSameConflict(conflict, found)));
  }
}
