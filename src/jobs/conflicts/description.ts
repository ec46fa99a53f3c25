// What is known of a conflict, in plain English: for the hover, for `info`, and for agents.
import type { Conflict, Side } from '../../markers/conflict';
import type { ConflictAnalysis } from '../../merge/analysis';
import { sectionLines, type SectionName, sectionNames, sideIndex } from '../../slides/content';
import type { Commit, Operation } from '../../vcs/repository';

export interface ConflictDescription {
  sections: { name: SectionName; title: string; lines: string[]; commits: Commit[] }[];
  notes: string[];
}

const OPERATIONS: Record<Operation['kind'], string | undefined> = {
  merge: 'Merge: ours is what you had, theirs is being merged in.',
  rebase: 'Rebase: one side is the new base, the other is the commit being replayed.',
  'cherry-pick': 'Cherry-pick: ours is the branch, theirs is the commit being picked.',
  revert: 'Revert: ours is the branch, theirs is the text before the reverted commit.',
  stash: 'Stash: ours is the branch, theirs is what was stashed.',
  graft: 'Graft: ours is the branch, theirs is the commit being grafted.',
  squash: 'Squash: ours is the revision that takes the changes, theirs is the changes being moved.',
  update: 'Update: uncommitted changes meet another revision.',
  unknown: undefined,
};

/** Such as `theirs (topic, your work)`. */
export function titleOf(
  name: SectionName,
  { labels, unordered, dialect }: Conflict,
  operation: Operation | undefined,
  shorten = (label: string): string => label,
): string {
  const index = sideIndex(name);
  const side = name === 'ours' || name === 'theirs' ? name : undefined;
  const marked = index === undefined ? labels.base : (labels.sides?.[index] ?? (side && labels[side]));
  // Fossil's labels are fixed sentences, and name nothing.
  const label = (side && operation?.names[side]) || (dialect === 'fossil' ? undefined : marked?.trim());
  const notes = [
    label && label !== name && shorten(label),
    side && unordered && (side === 'ours' ? 'first side' : 'second side'),
    // Users expect ours to be their own work, so only the other case is noted.
    side === 'theirs' && operation?.own === side && 'your work',
  ].filter(Boolean);
  return notes.length > 0 ? `${name} (${notes.join(', ')})` : name;
}

export async function describeAnalysis(
  { conflict, exactBase, bids, winner }: ConflictAnalysis,
  operation: Operation | undefined,
  commitsOf: (side: Side) => Promise<Commit[]>,
): Promise<ConflictDescription> {
  const sections = sectionNames(conflict).map(async (name) => ({
    name,
    title: titleOf(name, conflict, operation),
    lines: sectionLines(conflict, name) ?? [],
    commits: name === 'ours' || name === 'theirs' ? await commitsOf(name) : [],
  }));
  const own = operation?.own && `Your own work is ${operation.own}.`;
  const notes = [
    [operation && OPERATIONS[operation.kind], own].filter(Boolean).join(' '),
    conflict.ambiguous && 'The markers can be read in more than one way.',
    !conflict.base && 'No base is known.',
    conflict.base && !exactBase && 'The base is not exact: it does not match these lines one to one.',
    bids.length > 0 && `The sides have several common ancestors, which favour ${winner ?? 'neither side'}.`,
  ];
  return { sections: await Promise.all(sections), notes: notes.filter((note): note is string => Boolean(note)) };
}
