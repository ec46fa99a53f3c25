import { sameLines } from '../../../src/markers/lines';
import { buildDeck } from '../../../src/slides/deck';
import type { Case } from './cases';
import { type Question, questionsOf, type View } from './questions';

type Deck = { lines: string[] }[];

const COLUMNS: [string, Omit<View, 'precedents'>][] = [
  ['diff3', { markers: 'diff3', versions: false }],
  ['diff3, versions', { markers: 'diff3', versions: true }],
  ['two-way, versions', { markers: 'twoWay', versions: true }],
  ['two-way', { markers: 'twoWay', versions: false }],
];

/** Where the committed resolution stands in a deck, from 0; infinite where it is missing. */
function placeIn(deck: Deck, { answer }: Question): number {
  const place = deck.findIndex(({ lines }) => sameLines(lines, answer));
  return place < 0 ? Infinity : place;
}

function within(places: number[], slides: number): string {
  if (places.length === 0) return '-';
  return `${((100 * places.filter((place) => place < slides).length) / places.length).toFixed(1)}%`;
}

function column(cases: Case[], view: Omit<View, 'precedents'>, rank: (question: Question) => Deck): [string, string][] {
  const [plain, ranked]: number[][] = [[], []];
  for (const question of questionsOf(cases, { ...view, precedents: 'none' })) {
    plain.push(placeIn(buildDeck(question.situation, 'fixed'), question));
    ranked.push(placeIn(rank(question), question));
  }
  const knowing = (precedents: View['precedents']): number[] =>
    Array.from(questionsOf(cases, { ...view, precedents }), (question, index) =>
      question.situation.precedents.length === 0 ? ranked[index] : placeIn(rank(question), question),
    );
  return [
    ['conflicts', String(ranked.length)],
    ['baseline: ours', within(plain, 1)],
    ['baseline: whole plain deck', within(plain, Infinity)],
    ['first slide', within(ranked, 1)],
    ['first slide, knowing earlier resolutions in the file', within(knowing('file'), 1)],
    ['first slide, knowing those in the whole merge', within(knowing('merge'), 1)],
    ['first three', within(ranked, 3)],
    ['whole deck', within(ranked, Infinity)],
  ];
}

/** How often the decks that `rank` gives hold the committed resolution, as a Markdown table. */
export function accuracyTable(cases: Case[], rank: (question: Question) => Deck): string {
  const columns = COLUMNS.map(([, view]) => column(cases, view, rank));
  const rows = [
    ['Exact match with the commit', ...COLUMNS.map(([title]) => title)],
    ...columns[0].map(([title], row) => [title, ...columns.map((cells) => cells[row][1])]),
  ];
  const widths = rows[0].map((_, at) => Math.max(6, ...rows.map((cells) => cells[at].length)));
  const print = (cells: string[]): string => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(print).join('\n');
}
