import * as vscode from 'vscode';
import type { Steps } from '../../../merge/steps';
import { cardedSlides, excerptRows, isRespaced } from '../../../slides/changes/excerpts';
import type { Judgement } from '../../../slides/changes/judge';
import type { Room } from '../../../slides/changes/row';
import { likelihoodBand } from '../../../slides/likelihood';
import { novelLines } from '../../../slides/novel';
import type { Slide } from '../../../slides/slide';
import { countLines } from '../../platform/counts';
import { describeCost } from '../wording';
import type { Card, Page } from './messages';
import type { Viewed } from './viewedConflict';

/** In characters, as in style.css: a card's padding with its sign, and the button for the other slides. */
const CARD_GUTTER = 4;
const MORE_WIDTH = 8;
/** What a card's number, size and likelihood take beside its label. */
const TITLE_WIDTH = 12;

/** Says what its lines would not show. */
function remarkOn({ lines }: Slide, earlier: Map<number, Slide>): string | undefined {
  if (lines.length === 0) return vscode.l10n.t('no lines');
  if (lines.every((line) => line.trim() === '')) return vscode.l10n.t('blank lines only');
  const twin = [...earlier].find(([, other]) => isRespaced(lines, other.lines));
  return twin && vscode.l10n.t('like {0}, with other white space', twin[0]);
}

/** `room` has the lines of a card below its two of titles, and the width of the page. */
export function* cardsOf(
  viewed: Viewed,
  judge: (lines: string[]) => Steps<Judgement[]>,
  room: Room & { wide: boolean },
): Steps<Pick<Page, 'cards' | 'more'> & { height: number }> {
  const { deck: listed = [], resolution = [], unlisted, analysis } = viewed;
  // Lines that were put together by hand get a card too, with no number.
  const extra =
    unlisted === undefined
      ? []
      : [
          {
            names: [],
            label: unlisted,
            lines: resolution,
            drops: [],
            novel: novelLines(analysis.conflict, resolution),
          },
        ];
  const deck: Slide[] = [...listed, ...extra];
  const shown = extra.length > 0 ? deck.length : viewed.slide;
  const carded = cardedSlides(deck, shown);
  // The cards stay as they are when an unlikely slide joins them. A lone card is told from the next slide.
  const usual = [...cardedSlides(listed, undefined).values()];
  const rivals = usual.length > 1 ? usual : listed.slice(0, 2);
  const rest = deck.length - carded.size;
  const share = room.wide ? (room.width - (rest > 0 ? MORE_WIDTH : 0)) / Math.max(carded.size, 2) : room.width;
  const width = Math.max(Math.floor(share) - CARD_GUTTER, 1);
  let height = 1;
  const cards: Card[] = [];
  for (const [number, slide] of carded) {
    const { label, lines, likelihood, novel } = slide;
    const isListed = number <= listed.length;
    const band = likelihood === undefined ? undefined : likelihoodBand(likelihood);
    const note = slide.note ?? remarkOn(slide, new Map([...carded].filter(([other]) => other < number)));
    const others = rivals.filter((other) => other !== slide).map((other) => other.lines);
    const rows = excerptRows(lines, others, { lines: note ? room.lines - 1 : room.lines, width });
    height = Math.max(
      height,
      rows.reduce((sum, row) => sum + row.height, Number(!!note)),
    );
    cards.push({
      number: isListed ? number : undefined,
      show: { command: isListed ? 'showSlide' : 'reveal', args: { number }, label: vscode.l10n.t(label) },
      likelihood: band && vscode.l10n.t(band),
      unlikely: band === 'unlikely',
      size: lines.length > 1 && label.length + TITLE_WIDTH <= width ? countLines(lines.length) : undefined,
      cost: describeCost(yield* judge(lines)),
      novel: novel.length > 0 ? vscode.l10n.t('{0} that no side wrote', countLines(novel.length)) : undefined,
      note,
      rows,
      shown: shown === number,
    });
    yield;
  }
  return {
    cards,
    height,
    more: rest > 0 ? { command: 'showSlide', label: vscode.l10n.t('{0} more', rest) } : undefined,
  };
}
