import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rank } from '../../src/slides/ranking/rank';
import type { Model } from '../../src/slides/ranking/trees';
import { boost } from './history/boost';
import { type Case, loadCases } from './history/cases';
import { runCommand } from './history/command';
import { examplesOf } from './history/examples';
import { matrixOf } from './history/matrix';
import { accuracyTable } from './history/table';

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

function save({ features, trees }: Model, file: string): void {
  writeFileSync(file, `${JSON.stringify({ features, trees: trees.map((tree) => tree.join(' ')) }, null, 2)}\n`);
}

runCommand(USAGE, { score: { type: 'string', multiple: true }, out: { type: 'string' } }, (sources, options) => {
  const { score, out = SHIPPED } = options as { score?: string[]; out?: string };
  const fitted = loadCases(sources, console.error);
  const scored = score ? loadCases(score, console.error) : fitted;
  console.error('Describing the candidates');
  const matrix = matrixOf(examplesOf(fitted));

  const heldOut = new Map<string, Model>();
  for (const repository of new Set(scored.map((each) => each.repository))) {
    const same = sameAs(repository, scored, fitted);
    const groups = matrix.groups.filter((group) => !same.has(group.repository));
    if (groups.length === 0)
      throw new Error(`Nothing is left to fit on without ${repository}: give at least two repositories.`);
    console.error(`Fitting without ${[...same].join(', ') || repository}`);
    heldOut.set(repository, boost(matrix, groups));
  }
  save(boost(matrix, matrix.groups), out);
  const conflicts = fitted.reduce((sum, { diff3 }) => sum + diff3.resolutions.size, 0);
  console.log(`Wrote ${out}, fitted on ${conflicts} conflicts.\nLeaving one repository out at a time:\n`);
  console.log(accuracyTable(scored, ({ source, situation }) => rank(situation, heldOut.get(source.repository)!)));
});
