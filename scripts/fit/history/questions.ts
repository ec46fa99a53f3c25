import type { Precedent, Situation } from '../../../src/slides/slide';
import { situationOf } from '../../../src/slides/suggest';
import type { Case } from './cases';

/** What the ranking is shown of a conflict. */
export interface View {
  markers: 'diff3' | 'twoWay';
  versions: boolean;
  /** Which earlier resolutions are known: none, those in the file, or those in the merge's other files too. */
  precedents: 'none' | 'file' | 'merge';
}

/** One conflict in one view, and what was committed for it. */
export interface Question {
  source: Case;
  situation: Situation;
  answer: string[];
}

export function* questionsOf(cases: Case[], view: View): Generator<Question> {
  const earlierFiles = new Map<string, Precedent[]>();
  for (const source of cases) {
    const { text, resolutions } = source[view.markers];
    const versions = view.versions ? source.versions : undefined;
    const before = earlierFiles.get(source.merge) ?? [];
    const resolved: Precedent[] = [];
    const accepted: Record<number, string[]> = {};
    for (const [index, answer] of resolutions) {
      const situation = situationOf({ text, index, path: source.path, versions, accepted });
      situation.precedents = [...before, ...situation.precedents];
      yield { source, situation, answer };
      if (view.precedents !== 'none') accepted[index] = answer;
      resolved.push({ conflict: situation.analysis.conflict, lines: answer, sameFile: false });
    }
    if (view.precedents === 'merge') earlierFiles.set(source.merge, [...before, ...resolved]);
  }
}
