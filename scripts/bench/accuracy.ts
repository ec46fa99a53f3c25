import { buildDeck } from '../../src/slides/deck';
import type { Slide } from '../../src/slides/slide';
import { loadCases } from '../fit/history/cases';
import { runCommand } from '../fit/history/command';
import type { Question } from '../fit/history/questions';
import { columnsOf, report } from '../fit/history/report';

runCommand('npm run bench:accuracy -- CLONE_OR_JSONL...', {}, (sources) => {
  const cases = loadCases(sources, console.error);
  const times = { markers: [] as number[], versions: [] as number[] };
  const rank = ({ situation }: Question): Slide[] => {
    const start = performance.now();
    const deck = buildDeck(situation, 'ranked');
    times[situation.versions ? 'versions' : 'markers'].push(performance.now() - start);
    return deck;
  };
  console.log(report(columnsOf(cases), rank));
  const [alone, withVersions] = Object.values(times).map((all) =>
    all.sort((a, b) => a - b)[Math.floor(0.95 * all.length)].toFixed(1),
  );
  console.log(
    `\n95% of decks took at most ${alone} ms from the markers alone, and ${withVersions} ms with the versions.`,
  );
  console.log(
    'For a repository that the model was fitted on (see docs/contributing/ranking.md), these figures are not held out.',
  );
});
