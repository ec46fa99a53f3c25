import * as vscode from 'vscode';
import type { Problem } from '../../markers/problem';

export function describeProblem(problem: Problem): string {
  switch (problem.kind) {
    case 'missing-opener':
      return vscode.l10n.t('Stray conflict marker: the opening marker {0} is missing.', problem.expected);
    case 'missing-separator':
      return vscode.l10n.t('Broken conflict: the separator {0} is missing.', problem.expected);
    case 'missing-closer':
      return vscode.l10n.t('Broken conflict: the closing marker {0} is missing.', problem.expected);
    case 'missing-prefix':
      return vscode.l10n.t('Broken conflict: this line of a diff section must start with a space, - or +.');
    case 'too-many-conflicts':
      return vscode.l10n.t(
        'Only the first {0} conflicts of a file are read. Resolve them to reach the rest.',
        problem.limit,
      );
    case 'too-many-markers':
      return vscode.l10n.t('This file has more than {0} lines that look like markers, so none is read.', problem.limit);
  }
}
