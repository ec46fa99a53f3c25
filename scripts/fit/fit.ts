import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { canRank } from '../../src/slides/candidates';
import { memoize } from '../../src/slides/once';
import { type Calibration, calibrationGroup, calibrationInputs } from '../../src/slides/ranking/calibration';
import { type Order, orderCandidates } from '../../src/slides/ranking/order';
import { likelyCandidates, type Model, unrankedDeck } from '../../src/slides/ranking/rank';
import { boost } from './history/boost';
import { calibrate, type Outcomes } from './history/calibrate';
import { type Case, loadCases } from './history/cases';
import { runCommand } from './history/command';
import { examplesOf } from './history/examples';
import { matrixOf } from './history/matrix';
import { answerIndex, type Question } from './history/questions';
import { columnsOf, questionsIn, report } from './history/report';

const USAGE = 'npm run fit -- CLONE_OR_JSONL... [--score CLONE_OR_JSONL]... [--out MODEL.json]';
const SHIPPED = join(__dirname, '../../src/slides/ranking/model.json');
/** A file of cases may give commit ids shortened to this. */
const ID_LENGTH = 12;

/** Those of the `fitted` repositories that are `repository`. A clone may go by any name, so a shared merge tells. */
function sameAs(repository: string, scored: Case[], fitted: Case[]): Set<string> {
  const idOf = ({ merge }: Case): string => merge.slice(0, ID_LENGTH);
  const merges = new Set(scored.filter((each) => each.repository === repository).map(idOf));
  const same = fitted.filter((each) => each.repository === repository || merges.has(idOf(each)));
  return new Set(same.map((each) => each.repository));
}

function calibrateOn(orders: [Question, Order][]): Calibration {
  const groups: Record<string, Outcomes[]> = {};
  for (const [question, order] of orders) {
    const answer = answerIndex(question, order.candidates);
    const inputs = calibrationInputs(question.situation, order);
    const outcomes = { inputs, answer: answer < 0 ? inputs.length - 1 : answer };
    (groups[calibrationGroup(question.situation)] ??= []).push(outcomes);
  }
  return Object.fromEntries(Object.entries(groups).map(([group, examples]) => [group, calibrate(examples)]));
}

function save({ calibration, features, trees }: Model, file: string): void {
  const lines = trees.map((tree) => tree.join(' '));
  writeFileSync(file, `${JSON.stringify({ calibration, features, trees: lines }, null, 2)}\n`);
}

runCommand(USAGE, { score: { type: 'string', multiple: true }, out: { type: 'string' } }, (sources, options) => {
  const { score, out = SHIPPED } = options as { score?: string[]; out?: string };
  const fitted = loadCases(sources, console.error);
  const scored = score ? loadCases(score, console.error) : fitted;
  console.error('Describing the candidates');
  const matrix = matrixOf(examplesOf(fitted));
  const columns = columnsOf(scored);
  const rankable = questionsIn(columns).filter(({ situation }) => canRank(situation.analysis.conflict));
  const repositories = [...new Set(scored.map((each) => each.repository))];

  // Trees are too sure of what they were fitted on, so each conflict is ordered by trees that never saw its repository.
  const orders = new Map<Question, Order>();
  for (const repository of repositories) {
    const same = sameAs(repository, scored, fitted);
    const groups = matrix.groups.filter((group) => !same.has(group.repository));
    if (groups.length === 0 || repositories.length < 2) {
      throw new Error(`Nothing is left without ${repository}: give at least two repositories to fit, and to score.`);
    }
    console.error(`Fitting without ${[...same].join(', ') || repository}`);
    const trees = boost(matrix, groups);
    for (const question of rankable.filter(({ source }) => source.repository === repository)) {
      orders.set(question, orderCandidates(question.situation, trees));
    }
  }
  save({ ...boost(matrix, matrix.groups), calibration: calibrateOn([...orders]) }, out);
  const conflicts = fitted.reduce((sum, { diff3 }) => sum + diff3.resolutions.size, 0);
  console.log(`Wrote ${out}, fitted on ${conflicts} conflicts.\nLeaving one repository out at a time:\n`);

  const calibrationWithout = memoize((repository) =>
    calibrateOn([...orders].filter(([{ source }]) => source.repository !== repository)),
  );
  console.log(
    report(columns, (question) => {
      const { situation, source } = question;
      const order = orders.get(question);
      return order
        ? likelyCandidates(situation, order, calibrationWithout(source.repository))
        : unrankedDeck(situation);
    }),
  );
});
