import type { Case } from './cases';
import { answerIndex, type Question, questionsOf, type View, withPrecedents } from './questions';
import { warningCounts } from './warnings';

type Deck = { lines: string[]; likelihood?: number }[];

/** The conflicts in one view: each alone, and knowing the earlier resolutions of its file or its merge. */
export interface Column extends Record<'alone' | 'file' | 'merge', Question[]> {
  title: string;
}

interface Forecast {
  likelihood: number;
  right: boolean;
}

const VIEWS: [string, View][] = [
  ['two-way, versions', { markers: 'twoWay', versions: true }],
  ['diff3, versions', { markers: 'diff3', versions: true }],
  ['diff3', { markers: 'diff3', versions: false }],
  ['two-way', { markers: 'twoWay', versions: false }],
];
const FIFTHS = [0, 1, 2, 3, 4];

export function columnsOf(cases: Case[]): Column[] {
  return VIEWS.map(([title, view]) => {
    const alone = questionsOf(cases, view);
    return { title, alone, file: withPrecedents(alone, 'file'), merge: withPrecedents(alone, 'merge') };
  });
}

/** Every question of the columns, once. */
export function questionsIn(columns: Column[]): Question[] {
  return [...new Set(columns.flatMap(({ alone, file, merge }) => [...alone, ...file, ...merge]))];
}

function mean<T>(items: T[], value: (item: T) => number | boolean): number {
  return items.reduce((sum, item) => sum + Number(value(item)), 0) / items.length;
}

function percent<T>(items: T[], value: (item: T) => number | boolean): string {
  return items.length === 0 ? '-' : `${(100 * mean(items, value)).toFixed(1)}%`;
}

function accuracy({ alone, file, merge }: Column, deckOf: (question: Question) => Deck): string[][] {
  const within = (slides: number, questions: Question[]): string =>
    percent(questions, (question) => answerIndex(question, deckOf(question).slice(0, slides)) >= 0);
  const isOurs = (question: Question): boolean =>
    answerIndex(question, [{ lines: question.situation.analysis.conflict.ours }]) === 0;
  return [
    ['conflicts', String(alone.length)],
    ['ours, for comparison', percent(alone, isOurs)],
    ['first slide', within(1, alone)],
    ['first slide, knowing earlier resolutions in the file', within(1, file)],
    ['first slide, knowing those in the whole merge', within(1, merge)],
    ['first three', within(3, alone)],
    ['whole deck', within(Infinity, alone)],
    ['slides in a deck, on average', mean(alone, (question) => deckOf(question).length).toFixed(1)],
  ];
}

/** Stated and actual rates, in five groups of equal size for first slides, and five equal ranges for all slides. */
function calibration({ alone }: Column, deckOf: (question: Question) => Deck): string[][] {
  const decks = alone.map((question) => {
    const deck = deckOf(question);
    const answer = answerIndex(question, deck);
    return deck.flatMap(({ likelihood }, at) => (likelihood === undefined ? [] : { likelihood, right: at === answer }));
  });
  const cell = (group: Forecast[]): string =>
    `${percent(group, ({ likelihood }) => likelihood)} / ${percent(group, ({ right }) => right)}`;
  const first = decks.flatMap((deck) => deck.slice(0, 1)).sort((a, b) => a.likelihood - b.likelihood);
  return [
    ...FIFTHS.map((at) => [
      `first slides, fifth ${at + 1}`,
      cell(first.slice((first.length * at) / 5, (first.length * (at + 1)) / 5)),
    ]),
    ...FIFTHS.map((at) => [
      `all slides, ${20 * at} to ${20 * (at + 1)}%`,
      cell(decks.flat().filter(({ likelihood }) => Math.min(Math.floor(5 * likelihood), 4) === at)),
    ]),
  ];
}

/** `cellsOf` gives a title and a value for each row. */
function markdownTable(title: string, columns: Column[], cellsOf: (column: Column) => string[][]): string {
  const cells = columns.map(cellsOf);
  const rows = [
    [title, ...columns.map((column) => column.title)],
    ...cells[0].map(([name], row) => [name, ...cells.map((column) => column[row][1])]),
  ];
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  const print = (row: string[]): string => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(print).join('\n');
}

/** How often the decks hold the committed resolution, and how true their likelihoods and warnings are, as Markdown tables. */
export function report(columns: Column[], rank: (question: Question) => Deck): string {
  const decks = new Map(questionsIn(columns).map((question) => [question, rank(question)]));
  const deckOf = (question: Question): Deck => decks.get(question) ?? [];
  return [
    markdownTable('Exact match with the commit', columns, (column) => accuracy(column, deckOf)),
    markdownTable('Likelihood stated / right', columns, (column) => calibration(column, deckOf)),
    markdownTable(
      'Warnings',
      columns.filter(({ title }) => title === 'diff3'),
      ({ alone }) => warningCounts(alone, deckOf),
    ),
  ].join('\n\n');
}
