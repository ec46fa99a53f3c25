import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import type { Study } from '../../merge/study';
import { textOf, type Shown } from '../../slides/shown';
import type { Parts } from '../parts';
import { endingAfter, rangeOfConflict } from '../text';
import type { Pause } from '../timing';
import { changedRefusal, type Replacement } from '../writer';

/** What to put in a conflict's place, or why it is left. */
export type Decide = (study: Study) => Shown | string;

export interface Plan {
  replacements: (Replacement & { study: Study; shown: Shown })[];
  /** The first lines of the conflicts that are left, by reason. */
  left: Map<string, number[]>;
}

/** Decides each conflict, never an ambiguous one. The plan must be written before anything else is awaited. */
export async function plan(
  { knowledge }: Parts,
  document: vscode.TextDocument,
  conflicts: Conflict[],
  decide: Decide,
  pause?: Pause,
): Promise<Plan> {
  const { version } = document;
  const result: Plan = { replacements: [], left: new Map() };
  const ambiguous = vscode.l10n.t('The markers are ambiguous: lock the conflict to pick a reading.');
  for (const conflict of conflicts) {
    await pause?.();
    if (document.version !== version) throw changedRefusal(document);
    const study = knowledge.study(document, conflict);
    const shown = study.conflict.ambiguous ? ambiguous : decide(study);
    if (typeof shown === 'string') {
      const lines = result.left.get(shown) ?? [];
      lines.push(conflict.startLine);
      result.left.set(shown, lines);
    } else if (shown.kind !== 'found') {
      const range = rangeOfConflict(document, conflict);
      result.replacements.push({
        range,
        text: textOf(study.conflict, shown, endingAfter(document, range)),
        study,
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
