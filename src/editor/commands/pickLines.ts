import * as vscode from 'vscode';
import { show, type LockState } from '../../lock/state';
import { sectionLines, sectionNames } from '../../slides/content';
import { fromPicks, type PickedLine } from '../../slides/shown';
import type { ActiveLock } from '../lock/activeLock';
import { Refusal, report, shorten, withoutIcons } from '../platform/messages';
import { sectionTitle } from '../views/wording';
import { calledIn, type Args } from './arguments';
import type { SlideCommands } from './slides';
import type { Parts } from './parts';

type Item = vscode.QuickPickItem & { pick?: PickedLine };

const MOST_LINES = 5000;

function itemsOf({ operation, analysis: { conflict } }: ActiveLock): Item[] {
  return sectionNames(conflict).flatMap((section): Item[] => [
    { label: withoutIcons(sectionTitle(section, conflict, operation)), kind: vscode.QuickPickItemKind.Separator },
    ...(sectionLines(conflict, section) ?? []).map((line, index) => ({
      label: withoutIcons(shorten(line.trim(), 200)) || vscode.l10n.t('(blank line)'),
      description: `${section} ${index + 1}`,
      pick: { section, index },
    })),
  ]);
}

/** Assembles a slide from single lines, ticked in a quick pick. */
export class PickLinesCommand {
  constructor(
    private readonly parts: Parts<'versionCache' | 'controller' | 'queue' | 'navigator'>,
    private readonly slides: SlideCommands,
  ) {}

  /** Runs outside the command queue: each preview is a turn of its own in it. */
  async run(args: Args): Promise<void> {
    const { controller, queue } = this.parts;
    const lock = await queue.run(async () => {
      const held = await this.parts.navigator.ensureLock(calledIn(args));
      await this.slides.decideReading(held);
      await this.parts.versionCache.waitBriefly(held.document);
      return held;
    });
    const items = itemsOf(lock);
    if (items.length > MOST_LINES)
      throw new Refusal(vscode.l10n.t('Lines can be picked from at most {0}.', MOST_LINES));
    const start = lock.state;
    const moveTo = (state: LockState): Promise<void> => queue.run(() => controller.moveTo(lock, state)).catch(report);
    const picker = vscode.window.createQuickPick<Item>();
    Object.assign(picker, { items, canSelectMany: true, matchOnDescription: true, title: vscode.l10n.t('Pick Lines') });
    picker.placeholder = vscode.l10n.t('Down moves, Space picks, Enter shows the result, Escape cancels');
    let picks: PickedLine[] = [];
    let previewed = Promise.resolve();
    let confirmed = false;
    picker.onDidChangeSelection((selection) => {
      const selected = new Set(selection.flatMap((item) => item.pick ?? []));
      picks = [...new Set([...picks.filter((pick) => selected.has(pick)), ...selected])];
      previewed = moveTo(
        picks.length > 0 || lock.state !== start ? show(start, fromPicks(lock.analysis.conflict, picks)) : start,
      );
    });
    picker.onDidAccept(() => {
      confirmed = true;
      picker.hide();
    });
    const unlocked = controller.onDidUnlock(() => picker.hide());
    await new Promise((hidden) => {
      picker.onDidHide(hidden);
      picker.show();
    });
    vscode.Disposable.from(picker, unlocked).dispose();
    await (confirmed ? previewed : moveTo(start));
  }
}
