import * as vscode from 'vscode';
import { findMoved } from '../../slides/changes/moved';
import { putCursor, showFile } from '../platform/editors';
import { mention } from '../platform/messages';
import { linesOf } from '../platform/text';
import { inSteps } from '../platform/timing';
import type { Parts } from './parts';

/** Goes to where one side moved the lines that the other edited. The edit is left for the user to make there. */
export class GoToMovedCommand {
  constructor(private readonly parts: Parts<'versionCache' | 'controller' | 'viewed' | 'moves'>) {}

  async run(): Promise<void> {
    const document = this.parts.viewed.current?.document;
    if (document) await this.parts.versionCache.wait(document);
    const viewed = this.parts.viewed.current;
    const move = viewed && (await this.parts.moves.find(viewed));
    if (!viewed || !move) return mention(vscode.l10n.t('No side is known to have moved these lines.'));

    // Nothing is accepted on the way: the conflict is put back, and is locked again afterwards.
    const lock = this.parts.controller.current;
    await this.parts.controller.restore();
    const editor = await showFile(move.uri);
    const { lines } = lock ?? viewed;
    const isHere = editor.document === viewed.document;
    // The file may have been edited since the move was found.
    const versions = isHere ? this.parts.versionCache.known(viewed.document)?.versions : undefined;
    const line = await inSteps(findMoved(move.removal, linesOf(editor.document), isHere ? lines : undefined, versions));
    const target = editor.document.lineAt(Math.min(line ?? move.line, editor.document.lineCount - 1));
    const start = new vscode.Position(target.lineNumber, target.firstNonWhitespaceCharacterIndex);
    putCursor(editor, new vscode.Range(start, start));
    this.parts.viewed.stayOn({ ...viewed, lines }, 'moved');
  }
}
