// The script of the Slides view's page. It draws what it is sent, and reports its size and the user's clicks.
import type { Page, PageMessage, PageRoom } from '../messages';
import {
  actionButton,
  cardElement,
  columnElement,
  element,
  headingParts,
  listElement,
  noticeElement,
  stepParts,
} from './elements';

declare function acquireVsCodeApi(): { postMessage(message: PageMessage): void };

/** In characters. With less for each, the columns stand one above the other. */
const MIN_COLUMN_WIDTH = 36;
/** In characters, as in style.css: a row's mark and sign with the margins. */
const ROW_GUTTER = 17;
const STACKED_ROW_GUTTER = 6;
/** In pixels, as in style.css: a card's padding and border, above and below. */
const CARD_EDGES = 5;
/** Of the page's height, when the columns are stacked. */
const STACKED_SHARE = 0.35;

const host = acquireVsCodeApi();
const parts = {
  heading: element('header', {}),
  step: element('p', { class: 'step', role: 'status' }),
  columns: element('main', {}),
  notices: element('aside', { 'aria-live': 'polite' }),
  cards: element('div', { class: 'cards', role: 'group' }),
  lists: element('div', { class: 'lists' }),
};
const ruler = element('code', { class: 'ruler', 'aria-hidden': 'true' }, '0'.repeat(100));
document.body.append(...Object.values(parts), ruler);

let page: Page | undefined;
let reportedRoom = '';

function measure(): PageRoom {
  const { width, height: line } = ruler.getBoundingClientRect();
  const character = width / 100;
  const sides = page?.columns.length || 2;
  const wide = innerWidth / character / sides >= MIN_COLUMN_WIDTH;
  document.body.classList.toggle('stacked', !wide);
  const list = parts.columns.querySelector('ul');
  // Whatever the notices and the cards take beyond their least could go to the sides.
  const shared = (list?.clientHeight ?? 0) + parts.notices.offsetHeight + parts.cards.offsetHeight;
  const leastOfCards = parts.cards.offsetHeight > 0 ? 3 * line + CARD_EDGES : 0;
  const lines = (wide && list ? shared - leastOfCards : (STACKED_SHARE * innerHeight) / sides) / line;
  return {
    lines: Math.max(1, Math.floor(lines + 0.1)),
    width: Math.max(
      10,
      Math.floor(innerWidth / (wide ? sides : 1) / character) - (wide ? ROW_GUTTER : STACKED_ROW_GUTTER),
    ),
    pageWidth: Math.floor(parts.heading.clientWidth / character),
    wide,
  };
}

function reportRoom(): void {
  if (innerWidth === 0 || innerHeight === 0) return; // Hidden.
  const room = measure();
  if (JSON.stringify(room) !== reportedRoom) host.postMessage({ type: 'room', room });
  reportedRoom = JSON.stringify(room);
}

/** A dropped change is what the reader must not miss, so a column that overflows scrolls to its first. */
function revealDropped(list: HTMLElement): void {
  const row = list.querySelector<HTMLElement>('.dropped');
  if (row && row.offsetTop + row.offsetHeight > list.clientHeight) list.scrollTop = row.offsetTop;
}

function draw(next: Page): void {
  const last = page;
  page = next;
  const focused = document.hasFocus() ? document.activeElement?.getAttribute('data-message') : undefined;
  // Parts that are as they were keep their scroll position and their selection.
  const redraw = (name: keyof typeof parts, children: () => (Node | string | false | undefined)[]): boolean => {
    if (last && JSON.stringify(last[name]) === JSON.stringify(next[name])) return false;
    parts[name].replaceChildren(...element('div', {}, ...children()).childNodes);
    return true;
  };
  parts.cards.setAttribute('aria-label', next.labels.deck);
  redraw('heading', () => headingParts(next.heading));
  redraw('step', () => (next.step ? stepParts(next.step) : []));
  const newLists = redraw('lists', () => next.lists.map(listElement));
  redraw('notices', () => next.notices.map(noticeElement));
  redraw('cards', () => [...next.cards.map(cardElement), next.more && actionButton(next.more, 'rest')]);
  const newColumns = redraw('columns', () => next.columns.map((column) => columnElement(column, next.labels.unfold)));
  reportRoom();
  if (newColumns) parts.columns.querySelectorAll('ul').forEach(revealDropped);
  if (newLists) parts.lists.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
  if (focused) [...document.querySelectorAll('button')].find(({ dataset }) => dataset.message === focused)?.focus();
}

addEventListener('message', ({ data }: MessageEvent<Page>) => draw(data));
addEventListener('resize', reportRoom);

addEventListener('click', ({ target }) => {
  const message = (target as Element).closest('button')?.dataset.message;
  if (message) host.postMessage(JSON.parse(message) as PageMessage);
});

// The mouse takes the keyboard, even on a scroll bar, where no click follows. Who came by keyboard keeps it.
let byMouse = false;
const leave = (): void => host.postMessage({ type: 'leave', hasSelection: getSelection()?.isCollapsed === false });
addEventListener('pointerdown', () => (byMouse = true));
addEventListener('pointerup', ({ button }) => button === 0 && leave());
addEventListener('scrollend', () => byMouse && document.hasFocus() && leave(), { capture: true });

addEventListener('keydown', ({ key, target }) => {
  byMouse = false;
  if (key === 'Escape') host.postMessage({ type: 'leave', hasSelection: false });
  const card = (target as Element).closest('.cards > *');
  const back = key === 'ArrowLeft' || key === 'ArrowUp';
  const neighbour = back ? card?.previousElementSibling : card?.nextElementSibling;
  if (key.startsWith('Arrow') && neighbour instanceof HTMLElement) neighbour.focus();
});

reportRoom();
