import * as vscode from 'vscode';
import type { Conflict } from '../../../markers/conflict';
import { fullHeight } from '../../../slides/changes/sideRows';
import { verdicts } from '../../../slides/changes/verdicts';
import { sideName } from '../../../slides/content';
import { droppedSides } from '../../../slides/drops';
import { novelLines } from '../../../slides/novel';
import type { Slide } from '../../../slides/slide';
import type { Commit, Operation } from '../../../vcs/repository';
import { shorten } from '../../platform/messages';
import { inSteps } from '../../platform/timing';
import { cardsOf, compareSlides, type SlideFacts } from './cards';
import { changesOf } from './changesOf';
import { columnsOf, type SideFacts } from './columns';
import type { Notice, Page, PageRoom } from './messages';
import { describeMove, type Move } from './moves';
import type { Viewed } from './viewedConflict';

/** What the repository adds to a conflict, as far as it has answered, and what the last steps did. */
export interface Background {
  operation?: Operation;
  commits: Commit[][];
  move?: Move;
  news: Notice[];
}

const MAX_CARD_LINES = 3;
const UNFOLDED_LINES = 500;
const LONGEST_NOVEL_LINE = 300;

const comparedDecks = new WeakMap<Slide[], Promise<SlideFacts[]>>();

function moveNotice(move: Move, { reason }: Viewed): Notice {
  const lost =
    move.removal.side === 'ours'
      ? vscode.l10n.t('Their edit does not follow them.')
      : vscode.l10n.t('Our edit does not follow them.');
  const key = reason === 'locked' ? 'g' : undefined;
  const actions = reason === 'moved' ? [] : [{ command: 'goToMoved', key, label: vscode.l10n.t('go there') }];
  const moved = describeMove(move);
  return { kind: 'moved', text: `${moved[0].toUpperCase()}${moved.slice(1)}. ${lost}`, actions };
}

/** One line, where the room is short: the editor marks them all. */
function novelNotices(conflict: Conflict, resolution: string[], most: number): Notice[] {
  const novel = novelLines(conflict, resolution);
  return novel.slice(0, most).map((line, at) => ({
    kind: 'novel',
    text:
      novel.length === 1
        ? vscode.l10n.t('no side wrote')
        : vscode.l10n.t('no side wrote ({0} of {1})', at + 1, novel.length),
    code: shorten(resolution[line].trim(), LONGEST_NOVEL_LINE),
  }));
}

/** The part of the page that is about one conflict. Long work pauses, so no key waits for it. */
export async function conflictPage(
  viewed: Viewed,
  { operation, commits, move, news }: Background,
  room: PageRoom,
  unfolded: boolean,
): Promise<Partial<Page>> {
  const { analysis, resolution, deck = [], slide } = viewed;
  const { conflict } = analysis;
  const changes = await changesOf(conflict);
  if (!changes) {
    const text = vscode.l10n.t('This conflict is too large to show here. Compare opens it in the diff editor.');
    return { step: { text, actions: [] } };
  }

  const compared = comparedDecks.get(deck) ?? inSteps(compareSlides(deck, changes));
  comparedDecks.set(deck, compared);
  const slides = await compared;
  const shown = slide ? slides[slide - 1].slide : undefined;
  const drops = shown?.drops ?? (resolution && droppedSides(conflict, resolution));
  const sides: SideFacts[] = [];
  for (const [index, own] of changes.entries()) {
    const dropsSide = index < 2 ? drops?.some((side) => side === sideName(index)) : undefined;
    const judged = resolution ? await inSteps(verdicts(own, resolution, dropsSide)) : [];
    sides.push({ changes: own, verdicts: judged, commits: commits.at(index) ?? [] });
  }

  const notices = [
    ...news,
    ...(move ? [moveNotice(move, viewed)] : []),
    ...(shown?.note ? [{ kind: 'note', text: shown.note } as const] : []),
    ...novelNotices(conflict, resolution ?? [], Math.max(1, Math.floor(room.lines / 6))),
  ];
  // The cards take what the sides can spare, and keep their height as slides with and without notices go by.
  const needed = Math.max(...changes.map((own) => fullHeight(own, room.width))) + 1 + Number(!!move);
  const spare = Math.max(room.lines - needed, Math.floor(room.lines / 4) - 2, 0);
  const cardLines = room.wide ? Math.min(1 + spare, MAX_CARD_LINES) : 1;
  const cards = cardsOf(slides, changes.length, slide, cardLines, room);
  const taken = room.wide
    ? notices.length + Math.max(1, ...cards.map(({ rows, note }) => rows.length + Number(!!note))) - 1
    : 0;
  const lines = unfolded ? UNFOLDED_LINES : Math.max(1, room.lines - taken);
  return { columns: columnsOf(conflict, operation, sides, { lines, width: room.width }), notices, cards };
}
