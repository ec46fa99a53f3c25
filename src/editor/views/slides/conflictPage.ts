import * as vscode from 'vscode';
import type { Conflict } from '../../../markers/conflict';
import type { Steps } from '../../../merge/steps';
import { type Judgement, judgeInSteps } from '../../../slides/changes/judge';
import { surroundingsOf } from '../../../slides/changes/layout';
import { fullHeight } from '../../../slides/changes/sideRows';
import { novelLines } from '../../../slides/novel';
import type { Commit, Operation } from '../../../vcs/repository';
import { shorten } from '../../platform/messages';
import { setting } from '../../platform/settings';
import { linesOf } from '../../platform/text';
import { inSteps } from '../../platform/timing';
import { cardsOf } from './cards';
import { changesOf } from './changesOf';
import { columnsOf } from './columns';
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

const MAX_CARD_LINES = 4;
const UNFOLDED_LINES = 500;
const LONGEST_NOVEL_LINE = 300;

function moveNotice(move: Move, { reason }: Viewed): Notice {
  const lost =
    move.removal.side === 'ours'
      ? vscode.l10n.t('Their edit does not follow them.')
      : vscode.l10n.t('Our edit does not follow them.');
  const key = reason === 'locked' && setting('keys.enabled') ? 'g' : undefined;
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
  const { document, analysis, resolution, deck = [], slide } = viewed;
  const { conflict } = analysis;
  const changes = await changesOf(conflict);
  if (!changes) {
    const text = vscode.l10n.t('This conflict is too large to show here. Compare opens it in the diff editor.');
    return { step: { text, actions: [] } };
  }

  const surroundings = surroundingsOf(linesOf(document), viewed.lines.start, document.uri.path);
  const judge = (lines: string[]): Steps<Judgement[]> => judgeInSteps(conflict, lines, surroundings);
  const shown = slide ? deck[slide - 1] : undefined;
  const judgements = resolution && (await inSteps(judge(shown?.lines ?? resolution)));
  const sides = changes.map((own, index) => ({
    changes: own,
    verdicts: judgements?.[index].verdicts ?? [],
    commits: commits.at(index) ?? [],
  }));

  const notices = [
    ...news,
    ...(move ? [moveNotice(move, viewed)] : []),
    ...(shown?.note ? [{ kind: 'note', text: shown.note } as const] : []),
    ...novelNotices(conflict, resolution ?? [], Math.max(1, Math.floor(room.lines / 6))),
  ];
  // The cards take what the sides can spare, and keep their height as slides with and without notices go by.
  const needed = Math.max(...changes.map((own) => fullHeight(own, room.width))) + 1 + Number(!!move);
  const spare = Math.max(room.lines - needed, Math.floor((room.lines - 2) / 4), 0);
  const cardLines = room.wide ? Math.min(1 + spare, MAX_CARD_LINES) : 2;
  const cardRoom = { lines: cardLines, width: room.pageWidth, wide: room.wide };
  const { cards, more, height } = await inSteps(cardsOf(viewed, judge, cardRoom));
  const taken = room.wide ? notices.length + height - 1 : 0;
  const lines = unfolded ? UNFOLDED_LINES : Math.max(1, room.lines - taken);
  return { columns: columnsOf(conflict, operation, sides, { lines, width: room.width }), notices, cards, more };
}
