// Findings in plain English, for the editor and the command line alike.
import type { SectionName } from '../slides/content';
import type { Harmless } from '../slides/changes/judge';
import { type Finding, FINDING_KINDS } from './finding';

const TITLES = { markers: 'Markers left', outside: 'Edit outside conflicts', novel: 'New lines' };
const COUNTED_AS = { markers: 'unresolved', lost: 'lost', outside: 'outside', novel: 'new', dropped: 'dropped' };
const EXPLANATIONS: Record<Finding['kind'] | Harmless, string> = {
  markers: 'A conflict or one of its markers is still in the file.',
  lost: 'This change merged without a conflict, but the result lacks it.',
  outside: 'Neither side made this edit, and it is in no conflict.',
  novel: 'The resolution of this conflict has lines that neither side wrote.',
  dropped: 'The resolution of this conflict leaves out a change of one side.',
  layout: 'The result lacks only white space that has no meaning here.',
  'lower version': 'This side raised a version, and the result has a higher one.',
  'already there': 'The result has this change, as part of another or in another place.',
};

/** Why it does no harm to drop a side, in a few words that start with its name. */
export function describeHarmless(side: SectionName, reason: Harmless): string {
  return {
    layout: `${side} differs only in layout`,
    'lower version': `${side} is the lower version`,
    'already there': `${side} is already there`,
  }[reason];
}

export function describeFinding({ kind, side = 'theirs', harmless }: Finding): string {
  if (harmless) return describeHarmless(side, harmless).replace(/^./, (letter) => letter.toUpperCase());
  if (kind === 'lost' || kind === 'dropped') return `${side === 'ours' ? 'Our' : 'Their'} change ${kind}`;
  return TITLES[kind];
}

export function explainFinding({ kind, harmless }: Finding): string {
  return EXPLANATIONS[harmless ?? kind];
}

/** Such as "2 lost, 1 outside, 3 harmless". Empty for none. */
export function countFindings(findings: Finding[]): string {
  const words = findings.map(({ kind, harmless }) => (harmless ? 'harmless' : COUNTED_AS[kind]));
  return [...FINDING_KINDS.map((kind) => COUNTED_AS[kind]), 'harmless']
    .flatMap((word) => {
      const { length } = words.filter((each) => each === word);
      return length > 0 ? `${length} ${word}` : [];
    })
    .join(', ');
}
