// How conflicts and slides are named to the user. The results are plain text, still to be escaped for their place.
import * as vscode from 'vscode';
import { titleOf } from '../../jobs/conflicts/description';
import { slideNumber } from '../../lock/state';
import type { Conflict } from '../../markers/conflict';
import { describeHarmless } from '../../review/wording';
import { judge, type Judgement, type FirstLoss } from '../../slides/changes/judge';
import { surroundingsOf } from '../../slides/changes/layout';
import { parseContent, sideName, type SectionName } from '../../slides/content';
import type { Slide } from '../../slides/slide';
import type { Operation } from '../../vcs/repository';
import type { ActiveLock } from '../lock/activeLock';
import { shorten } from '../platform/messages';
import { linesOf } from '../platform/text';

const LONGEST_LABEL = 40;
const LONGEST_LOSS = 30;

export function firstLine(lines: string[]): string {
  return shorten(lines.find((line) => /\S/.test(line))?.trim() ?? '', 60);
}

/** Such as `theirs (topic, your work)`. */
export function sectionTitle(name: SectionName, conflict: Conflict, operation?: Operation): string {
  return titleOf(name, conflict, operation, (label) => shorten(label, LONGEST_LABEL));
}

export function describeContent(content: string): string {
  const descriptions: Record<string, string> = {
    ours: vscode.l10n.t('the current side'),
    theirs: vscode.l10n.t('the incoming side'),
    base: vscode.l10n.t('what both sides started from'),
    'ours theirs': vscode.l10n.t('both, ours first'),
    'theirs ours': vscode.l10n.t('both, theirs first'),
    suggested: vscode.l10n.t('the likeliest slide'),
    none: vscode.l10n.t('no lines'),
    forward: vscode.l10n.t('the conflict as it was found'),
    reverse: vscode.l10n.t('the conflict with its sides exchanged'),
    'forward-nobase': vscode.l10n.t('the conflict without its base'),
    'reverse-nobase': vscode.l10n.t('the conflict with its sides exchanged, without its base'),
  };
  return descriptions[content] ?? vscode.l10n.t('a side, by its position');
}

/** Names the sides of which a slide really loses something. */
export function describeDrops({ drops, harmless }: Pick<Slide, 'drops' | 'harmless'>): string | undefined {
  const sides = drops.filter((side) => !harmless?.[side]);
  if (sides.length === 0) return undefined;
  if (sides.length > 1) return vscode.l10n.t('drops changes of both sides');
  return sides[0] === 'ours' ? vscode.l10n.t('drops our change') : vscode.l10n.t('drops their change');
}

function describeLoss({ kind, text }: FirstLoss): string {
  const quoted = shorten(text, LONGEST_LOSS);
  if (text === '') return vscode.l10n.t('blank lines differ');
  return {
    missing: vscode.l10n.t('lacks “{0}”', quoted),
    back: vscode.l10n.t('brings back “{0}”', quoted),
    order: vscode.l10n.t('has “{0}” in another place', quoted),
    spacing: vscode.l10n.t('spaces “{0}” differently', quoted),
  }[kind];
}

/** What a text costs, over all sides. `detail` says what is lost. */
export interface Cost {
  kind: 'kept' | 'harmless' | 'dropped';
  text: string;
  detail?: string;
}

export function describeCost(judgements: Judgement[]): Cost {
  const all = judgements.length === 2 ? vscode.l10n.t('both') : vscode.l10n.t('all');
  const dropped = judgements.flatMap(({ loss }, index) => (loss ? { side: sideName(index), loss } : []));
  if (dropped.length > 0) {
    const names = dropped.length === judgements.length ? all : dropped.map(({ side }) => side).join(', ');
    return { kind: 'dropped', text: vscode.l10n.t('drops {0}', names), detail: describeLoss(dropped[0].loss) };
  }
  const reasons = judgements.flatMap(({ verdict }, index) =>
    verdict === 'kept' || verdict === 'dropped' ? [] : describeHarmless(sideName(index), verdict),
  );
  if (reasons.length > 0) return { kind: 'harmless', text: reasons.join(', ') };
  return { kind: 'kept', text: vscode.l10n.t('keeps {0}', all) };
}

export interface SlideWords {
  /** Such as `slide 3/6`; absent while the deck is not built, and for lines that it lacks. */
  position?: string;
  title: string;
  /** What the user should know before accepting it. */
  cautions: string[];
  /** Why a drop does no harm. It is shown quietly. */
  remark?: string;
}

export function describeSlide(lock: ActiveLock): SlideWords {
  const { shown, deck, operation } = lock;
  const { conflict, exactBase } = lock.analysis;
  const number = deck && slideNumber(shown, conflict, deck);
  const content = parseContent(shown.label);
  const section = content?.kind === 'sections' ? content.sections.at(0) : undefined;
  const surroundings = surroundingsOf(linesOf(lock.document), lock.lines.start, lock.document.uri.path);
  const cost = shown.kind === 'slide' ? describeCost(judge(conflict, shown.lines, surroundings)) : undefined;
  const cautions = [
    conflict.ambiguous && vscode.l10n.t('ambiguous markers'),
    !exactBase && shown.kind === 'slide' && shown.label.includes('base') && vscode.l10n.t('base is not exact'),
    cost?.detail && `${cost.text}: ${cost.detail}`,
  ];
  return {
    position: deck && number !== undefined ? vscode.l10n.t('slide {0}/{1}', number, deck.length) : undefined,
    title: section
      ? sectionTitle(section, conflict, operation)
      : shorten(vscode.l10n.t(shown.label), 2 * LONGEST_LABEL),
    cautions: cautions.filter((caution) => typeof caution === 'string'),
    remark: cost?.kind === 'harmless' ? cost.text : undefined,
  };
}
