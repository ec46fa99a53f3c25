import * as vscode from 'vscode';
import type { Steps } from '../../../merge/steps';
import { type Difference, differenceRows, differences } from '../../../slides/changes/differences';
import type { SideChange } from '../../../slides/changes/sideChanges';
import { verdicts } from '../../../slides/changes/verdicts';
import { type SectionName, sideName } from '../../../slides/content';
import { likelihoodBand } from '../../../slides/likelihood';
import type { Slide } from '../../../slides/slide';
import { countLines } from '../../platform/counts';
import { spokenRow } from './columns';
import type { Card, PageRoom } from './messages';

export interface SlideFacts {
  slide: Slide;
  drops: SectionName[];
  difference: Difference;
}

export function* compareSlides(deck: Slide[], sides: SideChange[][]): Steps<SlideFacts[]> {
  const all = yield* differences(deck.map(({ lines }) => lines));
  const facts: SlideFacts[] = [];
  for (const [index, slide] of deck.entries()) {
    // `Slide.drops` knows two sides.
    const drops: SectionName[] = [...slide.drops];
    for (let side = 2; side < sides.length; side++) {
      if ((yield* verdicts(sides[side], slide.lines)).includes('dropped')) drops.push(sideName(side));
    }
    facts.push({ slide, drops, difference: all[index] });
  }
  return facts;
}

function costOf(drops: SectionName[], sides: number): Card['cost'] {
  const all = sides === 2 ? vscode.l10n.t('both') : vscode.l10n.t('all');
  if (drops.length === 0) return { kind: 'kept', text: vscode.l10n.t('keeps {0}', all) };
  const names = drops.length === sides ? all : drops.map((side) => vscode.l10n.t(side)).join(', ');
  return { kind: 'dropped', text: vscode.l10n.t('drops {0}', names) };
}

/** Says what single lines would not show. */
function remarkOn({ slide, difference: { like } }: SlideFacts): string | undefined {
  if (slide.lines.length === 0) return vscode.l10n.t('no lines');
  if (slide.lines.every((line) => line.trim() === '')) return vscode.l10n.t('blank lines only');
  if (like?.but === 'order') return vscode.l10n.t('like {0}, reordered', like.slide);
  return like && vscode.l10n.t('like {0}, respaced', like.slide);
}

/** `lines` is how many a card has below its two of titles. */
export function cardsOf(
  deck: SlideFacts[],
  sides: number,
  shown: number | undefined,
  lines: number,
  room: PageRoom,
): Card[] {
  return deck.map((facts, index) => {
    const { label, likelihood, novel, note } = facts.slide;
    const band = likelihood === undefined ? undefined : likelihoodBand(likelihood);
    const remark = remarkOn(facts);
    const own = { lines: note ? lines - 1 : lines, width: room.cardWidths.at(index) ?? room.width };
    return {
      number: index + 1,
      show: { command: 'showSlide', args: { number: index + 1 }, label: vscode.l10n.t(label) },
      likelihood: band && vscode.l10n.t(band),
      unlikely: band === 'unlikely',
      cost: costOf(facts.drops, sides),
      novel: novel.length > 0 ? vscode.l10n.t('{0} that no side wrote', countLines(novel.length)) : undefined,
      note: note ?? remark,
      rows: remark ? [] : differenceRows(facts.difference, own).map(spokenRow),
      shown: shown === index + 1,
    };
  });
}
