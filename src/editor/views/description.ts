import * as vscode from 'vscode';
import type { Bid, ConflictAnalysis } from '../../merge/analysis';
import { sectionLines, sectionNames, type SectionName } from '../../slides/content';
import type { Commit, Operation } from '../../vcs/repository';
import type { VersionCache } from '../documents/versionCache';
import { countLines } from '../platform/counts';
import { sectionTitle } from './wording';

/** What the hover and `info` say of a conflict, as plain text. */
export interface Description {
  sections: { name: SectionName; title: string; summary: string; commits: Commit[] }[];
  bids: { title: string; summary: string; base: string[] }[];
  notes: string[];
}

export function describeCommit({ author, date, id }: Commit): string {
  return `${author} · ${date.toISOString().slice(0, 10)} · ${id.slice(0, 8)}`;
}

function describeOperation({ kind, own }: Operation): string | undefined {
  const sentences: Record<Operation['kind'], string | undefined> = {
    merge: vscode.l10n.t('Merge: ours is what you had, theirs is being merged in.'),
    rebase: vscode.l10n.t('Rebase: one side is the new base, the other is the commit being replayed.'),
    'cherry-pick': vscode.l10n.t('Cherry-pick: ours is the branch, theirs is the commit being picked.'),
    revert: vscode.l10n.t('Revert: ours is the branch, theirs is the text before the reverted commit.'),
    stash: vscode.l10n.t('Stash: ours is the branch, theirs is what was stashed.'),
    graft: vscode.l10n.t('Graft: ours is the branch, theirs is the commit being grafted.'),
    squash: vscode.l10n.t('Squash: ours is the revision that takes the changes, theirs is the changes being moved.'),
    update: vscode.l10n.t('Update: uncommitted changes meet another revision.'),
    unknown: undefined,
  };
  return [sentences[kind], own && vscode.l10n.t('Your own work is {0}.', own)].filter(Boolean).join(' ');
}

function describeBid({ ancestor, outcome, base }: Bid): Description['bids'][number] {
  const summaries = {
    ours: vscode.l10n.t('bids to keep ours'),
    theirs: vscode.l10n.t('bids to take theirs'),
    merge: vscode.l10n.t('bids a real merge'),
  };
  return { title: vscode.l10n.t('base in ancestor {0}', ancestor), summary: summaries[outcome], base };
}

export async function describeConflict(
  versionCache: VersionCache,
  document: vscode.TextDocument,
  analysis: ConflictAnalysis,
): Promise<Description> {
  const { conflict, exactBase, bids, winner } = analysis;
  const operation = versionCache.operation(document, conflict);
  const sections = sectionNames(conflict).map(async (name) => ({
    name,
    title: sectionTitle(name, conflict, operation),
    summary: countLines(sectionLines(conflict, name)?.length ?? 0),
    commits: name === 'ours' || name === 'theirs' ? await versionCache.commits(document, analysis, name) : [],
  }));
  const notes = [
    operation && describeOperation(operation),
    conflict.ambiguous && vscode.l10n.t('The markers can be read in more than one way.'),
    !conflict.base && vscode.l10n.t('No base is known.'),
    conflict.base && !exactBase && vscode.l10n.t('The base is not exact: it does not match these lines one to one.'),
    bids.length > 0 &&
      (winner ? vscode.l10n.t('The bid for {0} wins.', winner) : vscode.l10n.t('No side wins the bids.')),
  ];
  return {
    sections: await Promise.all(sections),
    bids: bids.map(describeBid),
    notes: notes.filter((note): note is string => Boolean(note)),
  };
}
