import type { Labels } from '../../markers/conflict';
import type { Operation } from '../repository';

/** A change id and a commit id. A label has several where it stands for the parents of a merge. */
const IDS = '[k-z]{8} [0-9a-f]{8}';
const REVISIONS = `(?<ids>${IDS}(?:, ${IDS})*)(?: (?<description>".*"))?`;
const FORMS = [
  // kqzmwtpl 3fa91c07 "Raise the peak" (rebase destination)
  new RegExp(`^${REVISIONS}(?: \\((?<role>[a-z ]+)\\))?$`),
  // selected changes for squash (from kqzmwtpl 3fa91c07 "Raise the peak")
  new RegExp(`^(?<role>[a-z ]+) \\(from ${REVISIONS}\\)$`),
];

/** By the roles of ours and theirs, joined by a slash. The sides of a merge have none. */
const OPERATIONS: [RegExp, Pick<Operation, 'kind' | 'own'>][] = [
  [/^\/$/, { kind: 'merge' }],
  [/\/rebased revision$/, { kind: 'rebase', own: 'theirs' }],
  [/^rebased revision\//, { kind: 'rebase', own: 'ours' }],
  [/^revert destination\//, { kind: 'revert' }],
  [/^(squash|absorb) destination\//, { kind: 'squash' }],
];

interface Label {
  /** The change id and the description. */
  name: string;
  /** Abbreviated. */
  commitIds: string[];
  role: string;
}

/** Undefined for a label that names no revision, as none does before jj 0.37. */
export function readLabel(label = ''): Label | undefined {
  const text = label.replace(/ \(no terminating newline\)$/, '');
  const parts = FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const revisions = parts.ids.split(', ').map((ids) => ids.split(' '));
  const changes = revisions.map(([change]) => change).join(', ');
  return {
    name: parts.description ? `${changes} ${parts.description}` : changes,
    commitIds: revisions.map(([, commit]) => commit),
    role: parts.role ?? '',
  };
}

export function operationFromJujutsuLabels(labels: Labels): Operation | undefined {
  const [ours, base, theirs] = [labels.ours, labels.base, labels.theirs].map(readLabel);
  if (!ours || !theirs) return undefined;
  const roles = `${ours.role}/${theirs.role}`;
  const operation = OPERATIONS.find(([pattern]) => pattern.test(roles))?.[1] ?? { kind: 'unknown' };
  // As in git, theirs of a revert is named after the reverted revision, not after its parent.
  const incoming = operation.kind === 'revert' ? (base ?? theirs) : theirs;
  return { ...operation, names: { ours: ours.name, theirs: incoming.name } };
}
