// Builds the page's elements. Strings only ever become text nodes and attribute values.
import type {
  Action,
  Card,
  Column,
  Entry,
  EntryList,
  Heading,
  NextStep,
  Notice,
  PageMessage,
  PageRow,
} from '../messages';

type Child = Node | string | false | undefined;

const SIGNS = { same: '', spacing: '~', edited: '~', added: '+', removed: '−' };
const NOTICE_SIGNS = { moved: '↪', novel: '✱', note: '“', news: '✓' };
const ENTRY_SIGNS = { done: '✓', open: '○', loss: '✗', doubt: '✱' };
const PIECE_TAGS = { same: 'span', added: 'ins', removed: 'del' };

export function element(
  tag: string,
  attributes: Record<string, string | undefined>,
  ...children: Child[]
): HTMLElement {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, value);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(' ');
const span = (name: string, text?: string): Child => !!text && element('span', { class: name }, text);
const sign = (text: string): HTMLElement => element('span', { class: 'sign', 'aria-hidden': 'true' }, text);

/** A click on it sends the message. */
function button(
  message: PageMessage,
  attributes: Record<string, string | undefined>,
  ...children: Child[]
): HTMLElement {
  return element('button', { ...attributes, 'data-message': JSON.stringify(message) }, ...children);
}

export function actionButton(action: Action, name = 'action'): HTMLElement {
  const { key, label } = action;
  return button({ type: 'action', action }, { class: name }, key && element('kbd', {}, key), ` ${label}`);
}

const actionButtons = (actions: Action[] = []): HTMLElement[] => actions.map((action) => actionButton(action));

export function headingParts({ title, progress, cautions, actions }: Heading): Child[] {
  return [
    element('h1', { title }, title),
    progress && element('progress', { value: `${progress.done}`, max: `${progress.total}`, 'aria-hidden': 'true' }),
    span('progress', progress?.label),
    span('cautions', cautions.map((caution) => `⚠ ${caution}`).join('  ')),
    element('nav', {}, ...actionButtons(actions)),
  ];
}

function codeElement({ pieces }: Pick<PageRow, 'pieces'>): HTMLElement {
  return element('code', {}, ...pieces.map((piece) => element(PIECE_TAGS[piece.kind], {}, piece.text)));
}

function columnRow(row: PageRow, unfold: string): HTMLElement {
  const { kind, verdict, shared, gap, wraps, rest, mark } = row;
  return element(
    'li',
    {
      class: classes(
        'row',
        kind,
        verdict && (verdict === 'kept' || verdict === 'dropped' ? verdict : 'harmless'),
        shared && 'shared',
        gap && 'gap',
        wraps && 'wraps',
      ),
    },
    element('span', { class: 'mark' }, mark),
    sign(SIGNS[kind]),
    span('spoken', row.spoken),
    codeElement(row),
    !!rest && button({ type: 'unfold' }, { class: 'more', title: unfold }, `⋯ ${rest}`),
  );
}

export function columnElement({ tint, title, commit, commits, summary, rows }: Column, unfold: string): HTMLElement {
  return element(
    'section',
    { class: `column ${tint}`, 'aria-label': title },
    element(
      'h2',
      { title: commits },
      span('title', title),
      element('span', { class: 'commit' }, commit),
      button({ type: 'unfold' }, { class: 'summary', title: unfold }, summary),
    ),
    element('ul', { tabindex: '0', 'aria-label': title }, ...rows.map((row) => columnRow(row, unfold))),
  );
}

export function noticeElement({ kind, text, code, actions }: Notice): HTMLElement {
  return element(
    'p',
    { class: `notice ${kind}`, title: code ?? text },
    sign(NOTICE_SIGNS[kind]),
    span('text', text),
    code !== undefined && element('code', {}, code),
    ...actionButtons(actions),
  );
}

export function stepParts({ text, actions, running }: NextStep): Child[] {
  const main = running ? undefined : actions.at(0);
  return [
    running && element('span', { class: 'spinner', 'aria-hidden': 'true' }),
    main && actionButton(main, 'primary'),
    span('text', text),
    ...actionButtons(actions.filter((action) => action !== main)),
  ];
}

function entryElement({ tone, open, text, code, current, action }: Entry): HTMLElement {
  return element(
    'li',
    { class: classes('entry', tone), 'aria-current': current ? 'true' : undefined },
    button(
      { type: 'action', action: open },
      { class: 'open', title: [open.label, text, code].filter(Boolean).join('\n') },
      sign(ENTRY_SIGNS[tone]),
      span('label', open.label),
      span('text', text),
      !!code && element('code', {}, code),
    ),
    action && actionButton(action),
  );
}

export function listElement({ title, actions, entries, remark }: EntryList): HTMLElement {
  return element(
    'section',
    { 'aria-label': title },
    element('h2', {}, span('title', title), element('nav', {}, ...actionButtons(actions))),
    element('ul', {}, ...entries.map(entryElement), !!remark && element('li', { class: 'remark' }, remark)),
  );
}

export function cardElement(card: Card): HTMLElement {
  const { number, show, likelihood, unlikely, size, cost, novel, note, rows, shown } = card;
  const title = [show.label, likelihood, size, cost.text, cost.detail, novel, note].filter(Boolean).join('\n');
  return button(
    { type: 'action', action: show },
    { class: classes('card', unlikely && 'unlikely'), title, 'aria-pressed': `${shown}` },
    element(
      'span',
      { class: 'name' },
      span('number', number?.toString()),
      span('label', show.label),
      !!novel && span('novel', '✱'),
      span('size', size),
      span('likelihood', likelihood),
    ),
    span(`cost ${cost.kind}`, [cost.text, cost.detail].filter(Boolean).join(': ')),
    span('spoken', novel),
    span('note', note),
    ...rows.map((row) =>
      element(
        'span',
        { class: classes('row', row.common && 'same', row.height > 1 && `wraps lines${row.height}`) },
        sign(row.gap ? '⋮' : ''),
        codeElement(row),
      ),
    ),
  );
}
