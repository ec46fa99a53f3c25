import type { Side } from '../markers/conflict';
import type { LineRange } from '../markers/lines';
import type { Sections } from '../merge/sharedLines';
import type { Harmless } from '../slides/changes/judge';

/** The worst first. */
export const FINDING_KINDS = ['markers', 'lost', 'outside', 'novel', 'dropped'] as const;

export interface Finding {
  kind: (typeof FINDING_KINDS)[number];
  /** Whose change, for `lost` and `dropped`. */
  side?: Side;
  /** For `lost` and `dropped`, where nothing of substance is lost. */
  harmless?: Harmless;
  /** In the result. */
  startLine: number;
  /** The lines concerned: those that are missing, or those that should not be there. */
  lines: string[];
}

/** A finding with what is needed to take it back. */
export interface DetailedFinding extends Finding {
  /** The lines of the result that the change, the edit, the resolution or the markers take up. */
  range: LineRange;
  /** For `lost` and `outside`: what the automatic merge has in place of `range`. */
  merged?: string[];
  /** For `dropped` and `novel`: the conflict that `range` resolves. */
  conflict?: Sections;
}

/** 0 for the worst kind. Harmless findings come after all others. */
export function severity({ kind, harmless }: Finding): number {
  return harmless ? FINDING_KINDS.length : FINDING_KINDS.indexOf(kind);
}

export function worstFirst<Some extends Finding>(findings: Some[]): Some[] {
  return findings.toSorted((a, b) => severity(a) - severity(b));
}
