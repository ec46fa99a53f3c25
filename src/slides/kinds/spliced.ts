import { Change } from '../edits/change';
import { applyEdits } from '../edits/edit';
import type { Kind, KindInput } from './kind';

/** The first side, but as the second has it in one of the places where they differ. */
function splice({ first, second }: KindInput, place: number): string[] | undefined {
  const differences = new Change(first.lines, second.lines).pairedEdits();
  const taken = differences.at(place);
  return taken && differences.length > 1 ? applyEdits(first.lines, [taken]) : undefined;
}

export const otherStart: Kind = {
  name: 'start',
  labels: { either: 'spliced at the start', ours: 'ours, starting as theirs', theirs: 'theirs, starting as ours' },
  make: (input) => splice(input, 0),
};

export const otherEnd: Kind = {
  name: 'end',
  labels: { either: 'spliced at the end', ours: 'ours, ending as theirs', theirs: 'theirs, ending as ours' },
  make: (input) => splice(input, -1),
};
