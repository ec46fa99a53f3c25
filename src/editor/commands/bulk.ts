import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import type { ConflictAnalysis } from '../../merge/analysis';
import { textOf, type Shown } from '../../slides/shown';
import type { FileVersions } from '../documents/fileVersions';
import type { VersionCache } from '../documents/versionCache';
import { endingAfter, rangeOfConflict } from '../platform/text';
import type { Pause } from '../platform/timing';
import { changedRefusal, type Replacement } from '../platform/writer';
import { hidesFromJujutsu, whyJujutsuForbids } from './jujutsuMarkers';

/** What to put in a conflict's place, or why it is left. */
export type Decide = (analysis: ConflictAnalysis) => Shown | string;

export interface Plan {
  replacements: (Replacement & { analysis: ConflictAnalysis; shown: Shown })[];
  /** The first lines of the conflicts that are left, by reason. */
  left: Map<string, number[]>;
}

/** For a command that takes many conflicts unseen: leaves markers that a side has committed, which may be a sample. */
export function exceptCommitted(decide: Decide, { committed }: FileVersions = {}): Decide {
  const reason = vscode.l10n.t('One side has committed these markers, so they may be meant as text.');
  return (analysis) => (committed?.has(analysis.conflict.found.join('\n')) ? reason : decide(analysis));
}

/** Decides each conflict, never an ambiguous one. The plan must be written before anything else is awaited. */
export async function plan(
  versionCache: VersionCache,
  document: vscode.TextDocument,
  conflicts: Conflict[],
  decide: Decide,
  pause?: Pause,
): Promise<Plan> {
  const { version } = document;
  const result: Plan = { replacements: [], left: new Map() };
  const ambiguous = vscode.l10n.t('The markers are ambiguous: lock the conflict to pick a reading.');
  let forbidden: Promise<string | undefined> | undefined;
  for (const conflict of conflicts) {
    await pause?.();
    if (document.version !== version) throw changedRefusal(document);
    const analysis = versionCache.analyze(document, conflict);
    let shown = analysis.conflict.ambiguous ? ambiguous : decide(analysis);
    if (typeof shown !== 'string' && hidesFromJujutsu(conflict, shown)) {
      shown = (await (forbidden ??= whyJujutsuForbids(document))) ?? shown;
      if (document.version !== version) throw changedRefusal(document);
    }
    if (typeof shown === 'string') {
      const lines = result.left.get(shown) ?? [];
      lines.push(conflict.startLine);
      result.left.set(shown, lines);
    } else if (shown.kind !== 'found') {
      const range = rangeOfConflict(document, conflict);
      result.replacements.push({
        range,
        text: textOf(analysis.conflict, shown, endingAfter(document, range)),
        analysis,
        shown,
      });
    }
  }
  return result;
}

const LINES_NAMED = 5;

/** A sentence for each reason why conflicts were left. */
export function describeLeft({ left }: Plan): string {
  const sentences = [...left].map(([reason, lines]) => {
    const named = lines.slice(0, LINES_NAMED).map((line) => line + 1);
    const places = named.join(', ') + (lines.length > LINES_NAMED ? ', …' : '');
    return vscode.l10n.t('Left {0} (line {1}). {2}', lines.length, places, reason);
  });
  return sentences.join(' ');
}
