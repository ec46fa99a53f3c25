// How conflicts and slides are named to the user. The results are plain text, still to be escaped for their place.
import * as vscode from 'vscode';
import { slideNumber } from '../../lock/state';
import type { Conflict, Side } from '../../markers/conflict';
import { parseContent, sideIndex, type SectionName } from '../../slides/content';
import { droppedSides } from '../../slides/drops';
import type { Shown } from '../../slides/shown';
import type { Operation } from '../../vcs/repository';
import type { ActiveLock } from '../lock/activeLock';
import { shorten } from '../platform/messages';

const LONGEST_LABEL = 40;

export function firstLine(lines: string[]): string {
  return shorten(lines.find((line) => /\S/.test(line))?.trim() ?? '', 60);
}

/** Such as `theirs (topic, your work)`. */
export function sectionTitle(
  name: SectionName,
  { labels, unordered, dialect }: Conflict,
  operation?: Operation,
): string {
  const index = sideIndex(name);
  const side = name === 'ours' || name === 'theirs' ? name : undefined;
  const marked = index === undefined ? labels.base : (labels.sides?.[index] ?? (side && labels[side]));
  // Fossil's labels are fixed sentences, and name nothing.
  const label = (side && operation?.names[side]) || (dialect === 'fossil' ? undefined : marked?.trim());
  const notes = [
    label && label !== name && shorten(label, LONGEST_LABEL),
    side && unordered && (side === 'ours' ? vscode.l10n.t('first side') : vscode.l10n.t('second side')),
    // Users expect ours to be their own work, so only the other case is noted.
    side === 'theirs' && operation?.own === side && vscode.l10n.t('your work'),
  ].filter(Boolean);
  return notes.length > 0 ? `${vscode.l10n.t(name)} (${notes.join(', ')})` : vscode.l10n.t(name);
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

export function describeDrops(sides: Side[]): string | undefined {
  if (sides.length === 0) return undefined;
  if (sides.length > 1) return vscode.l10n.t('drops changes of both sides');
  return sides[0] === 'ours' ? vscode.l10n.t('drops our change') : vscode.l10n.t('drops their change');
}

export interface SlideWords {
  /** Such as `slide 3/6`; absent while the deck is not built, and for lines that it lacks. */
  position?: string;
  title: string;
  /** What the user should know before accepting it. */
  cautions: string[];
}

const drops = new WeakMap<Shown, { conflict: Conflict; sides: Side[] }>();

function dropsOf(conflict: Conflict, shown: Shown): Side[] {
  let known = drops.get(shown);
  if (known?.conflict !== conflict)
    drops.set(shown, (known = { conflict, sides: droppedSides(conflict, shown.lines) }));
  return known.sides;
}

export function describeSlide(lock: ActiveLock): SlideWords {
  const { shown, deck, operation } = lock;
  const { conflict, exactBase } = lock.analysis;
  const number = deck && slideNumber(shown, conflict, deck);
  const content = parseContent(shown.label);
  const section = content?.kind === 'sections' ? content.sections.at(0) : undefined;
  const cautions = [
    conflict.ambiguous && vscode.l10n.t('ambiguous markers'),
    !exactBase && shown.kind === 'slide' && shown.label.includes('base') && vscode.l10n.t('base is not exact'),
    shown.kind === 'slide' && describeDrops(dropsOf(conflict, shown)),
  ];
  return {
    position: deck && number !== undefined ? vscode.l10n.t('slide {0}/{1}', number, deck.length) : undefined,
    title: section
      ? sectionTitle(section, conflict, operation)
      : shorten(vscode.l10n.t(shown.label), 2 * LONGEST_LABEL),
    cautions: cautions.filter((caution) => typeof caution === 'string'),
  };
}
