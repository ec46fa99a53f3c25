import * as vscode from 'vscode';
import type { Conflict } from '../../../markers/conflict';
import { readLines, sameLines } from '../../../markers/lines';
import type { Versions } from '../../../merge/analysis';
import { conflictsAtBase, isSameConflict, type ConflictAtBase } from '../../../merge/atBase';
import type { Finding } from '../../../review/finding';
import type { SlideController } from '../../lock/controller';
import { DisposableOwner } from '../../platform/disposableOwner';
import { mergeEditorResult } from '../../platform/editors';
import { linesOf } from '../../platform/text';

/** A side that a tool has trimmed can have the very lines of the base. */
function mayBeBase({ sides, base }: Conflict, lines: string[]): boolean {
  return !sides.some((side) => sameLines(side, lines)) || (base !== null && sameLines(base, lines));
}

/** The conflicts that the user has resolved from here. What those lack was left out by choice, and stops no marking. */
export class UserChoices extends DisposableOwner {
  private readonly chosen = new Map<string, { conflict: Conflict; lines: string[] }[]>();
  private readonly wholeFiles = new Set<string>();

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
    const conflicts = this.chosen.get(uri.toString()) ?? [];
    conflicts.push({ conflict, lines });
    this.chosen.set(uri.toString(), conflicts);
  }

  /** The file was written whole, and not merged by lines, so any of its lines may be the base's. */
  noteWholeFile(uri: vscode.Uri): void {
    this.wholeFiles.add(uri.toString());
  }

  forget(uri: vscode.Uri): void {
    this.wholeFiles.delete(uri.toString());
    this.chosen.delete(uri.toString());
  }

  /** The conflicts that stand at their base in the document, though the user never chose that. */
  unchosenBasesIn(document: vscode.TextDocument, versions: Versions | undefined): ConflictAtBase[] {
    if (this.wholeFiles.has(document.uri.toString())) return [];
    const chosen = (this.chosen.get(document.uri.toString()) ?? []).filter(({ conflict, lines }) =>
      mayBeBase(conflict, lines),
    );
    const atBase = versions ? conflictsAtBase(versions, document.getText()) : [];
    return atBase.filter((found) => !chosen.some(({ conflict }) => isSameConflict(conflict, found)));
  }

  /** Whether a lost change was inside a conflict that the user resolved here: the tool's can be wider than ours. */
  explains(document: vscode.TextDocument, lost: Finding): boolean {
    return (this.chosen.get(document.uri.toString()) ?? []).some(({ conflict, lines }) => {
      if (!lost.lines.every((line) => conflict.found.includes(line))) return false;
      const near = readLines(linesOf(document), lost.startLine - lines.length - 1, lost.startLine + lines.length + 1);
      return lines.length === 0 || `\n${near.join('\n')}\n`.includes(`\n${lines.join('\n')}\n`);
    });
  }
}
