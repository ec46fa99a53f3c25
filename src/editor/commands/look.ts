// The locked commands that only show something.
import * as vscode from 'vscode';
import { show } from '../../lock/state';
import { fromLines } from '../../slides/shown';
import type { ActiveLock } from '../lock/activeLock';
import { lockedKeys } from '../lock/keys';
import { report, withoutIcons } from '../platform/messages';
import { PREFIX } from '../platform/settings';
import { describeCommit, describeConflict } from '../views/description';
import { describeContent } from '../views/wording';
import type { SlideCommands } from './slides';
import type { Parts } from './parts';

type Row = vscode.QuickPickItem & { run?: () => unknown };

const FLASH_MS = 500;

export function reveal({ editor, region }: ActiveLock): void {
  editor.revealRange(region.range, vscode.TextEditorRevealType.InCenter);
}

export function select({ editor, document, lines }: ActiveLock): void {
  const start = new vscode.Position(lines.start, 0);
  editor.selection = new vscode.Selection(
    start,
    lines.end > lines.start ? document.lineAt(lines.end - 1).range.end : start,
  );
}

export function flash({ editor, lines, region }: ActiveLock): void {
  const backgroundColor = new vscode.ThemeColor(`${PREFIX}.flashBackground`);
  const style = vscode.window.createTextEditorDecorationType({ isWholeLine: true, backgroundColor });
  editor.setDecorations(style, [new vscode.Range(lines.start, 0, Math.max(lines.start, lines.end - 1), 0)]);
  editor.revealRange(region.range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  setTimeout(() => style.dispose(), FLASH_MS);
}

/** Shows rows and runs the one that is picked. The command that shows them does not wait for that. */
function offer(rows: Row[] | Promise<Row[]>, title: string): void {
  const picked = vscode.window.showQuickPick<Row>(rows, { title, matchOnDescription: true });
  picked.then((row) => row?.run?.()).then(undefined, report);
}

/** Lists the locked keys as the manifest binds them, so that the list cannot drift. */
export function help(): void {
  const rows = new Map<string, Row>();
  for (const { command, label, title, content } of lockedKeys()) {
    const description = content ? `${title} ${content}: ${describeContent(content)}` : title;
    const keys = [rows.get(description)?.label, label];
    const run = (): unknown => vscode.commands.executeCommand(command, { content });
    rows.set(description, { label: keys.filter(Boolean).join(', '), description, run });
  }
  const manual: Row = {
    label: `$(book) ${vscode.l10n.t('Open the Manual')}`,
    run: () => vscode.commands.executeCommand(`${PREFIX}.openManual`),
  };
  offer([...rows.values(), manual], vscode.l10n.t('Keys while locked: pick one to run it'));
}

/** Describes the locked conflict in a quick pick. Picking a section shows it. */
export class InfoCommand {
  constructor(
    private readonly parts: Parts<'versionCache' | 'controller' | 'queue'>,
    private readonly slides: SlideCommands,
  ) {}

  private async rows(lock: ActiveLock): Promise<Row[]> {
    await this.parts.versionCache.wait(lock.document);
    const { sections, notes, bids } = await describeConflict(this.parts.versionCache, lock.document, lock.analysis);
    const rows = sections.flatMap(({ name, title, summary, commits }): Row[] => [
      {
        label: title,
        description: summary,
        run: () => this.parts.queue.run(() => this.slides.showContent(lock, { kind: 'sections', sections: [name] })),
      },
      ...commits.map((commit) => ({ label: `    ${commit.subject}`, description: describeCommit(commit) })),
    ]);
    for (const { title, summary, base } of bids) {
      const shown = fromLines(lock.analysis.conflict, title, base);
      const run = (): Promise<void> =>
        this.parts.queue.run(() => this.parts.controller.moveTo(lock, show(lock.state, shown)));
      rows.push({ label: title, description: summary, run });
    }
    return [...rows, ...notes.map((label): Row => ({ label }))].map((row) => ({
      ...row,
      label: withoutIcons(row.label),
      description: row.description && withoutIcons(row.description),
    }));
  }

  run(lock: ActiveLock): void {
    const { locked = 1, total } = this.parts.controller.countLeft(lock.document);
    const title = vscode.l10n.t(
      'Conflict {0}/{1}, line {2}, {3} markers',
      locked,
      total,
      lock.lines.start + 1,
      lock.found.dialect,
    );
    offer(this.rows(lock), title);
  }
}
