import * as vscode from 'vscode';
import { type ConflictDescription, describeAnalysis } from '../../jobs/conflicts/description';
import type { Bid, ConflictAnalysis } from '../../merge/analysis';
import type { Commit } from '../../vcs/repository';
import type { VersionCache } from '../documents/versionCache';
import { countLines } from '../platform/counts';
import { sectionTitle } from './wording';

/** What the hover and `info` say of a conflict, as plain text. */
export interface Description extends ConflictDescription {
  sections: (ConflictDescription['sections'][number] & { summary: string })[];
  bids: { title: string; summary: string; base: string[] }[];
}

export function describeCommit({ author, date, id }: Commit): string {
  return `${author} · ${date.toISOString().slice(0, 10)} · ${id.slice(0, 8)}`;
}

function describeBid({ ancestor, outcome, base }: Bid): Description['bids'][number] {
  const summaries = {
    ours: vscode.l10n.t('from here, only ours changed it'),
    theirs: vscode.l10n.t('from here, only theirs changed it'),
    merge: vscode.l10n.t('from here, both sides changed it'),
  };
  return { title: vscode.l10n.t('base in ancestor {0}', ancestor), summary: summaries[outcome], base };
}

export async function describeConflict(
  versionCache: VersionCache,
  document: vscode.TextDocument,
  analysis: ConflictAnalysis,
): Promise<Description> {
  const operation = versionCache.operation(document, analysis.conflict);
  const { sections, notes } = await describeAnalysis(analysis, operation, (side) =>
    versionCache.commits(document, analysis, side),
  );
  return {
    sections: sections.map((section) => ({
      ...section,
      title: sectionTitle(section.name, analysis.conflict, operation),
      summary: countLines(section.lines.length),
    })),
    bids: analysis.bids.map(describeBid),
    notes,
  };
}
