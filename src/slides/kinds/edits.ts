import type { Kind } from './kind';

/** Applies as much of both sides' work as can be. */
export const edits: Kind = {
  name: 'edits',
  labels: { either: 'edits of both', ours: 'edits of both, ours first', theirs: 'edits of both, theirs first' },
  needsBase: true,
  make: ({ merged }) => merged(),
};
