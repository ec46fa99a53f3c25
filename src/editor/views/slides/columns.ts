import * as vscode from 'vscode';
import type { Conflict } from '../../../markers/conflict';
import { textOfChange } from '../../../slides/changes/lineChanges';
import type { Room, Row } from '../../../slides/changes/row';
import type { SideChange } from '../../../slides/changes/sideChanges';
import { sideRows } from '../../../slides/changes/sideRows';
import { sideName } from '../../../slides/content';
import type { Commit, Operation } from '../../../vcs/repository';
import { countLines } from '../../platform/counts';
import { describeCommit } from '../description';
import { tintOf } from '../styles';
import { sectionTitle } from '../wording';
import type { Column, PageRow } from './messages';

export interface SideFacts {
  changes: SideChange[];
  verdicts: Row['verdict'][];
  commits: Commit[];
}

function spokenRow(row: Row): PageRow {
  const kinds = {
    same: vscode.l10n.t('unchanged'),
    spacing: vscode.l10n.t('white space changed'),
    edited: vscode.l10n.t('edited'),
    added: vscode.l10n.t('added'),
    removed: vscode.l10n.t('removed'),
  };
  return { ...row, spoken: kinds[row.kind] };
}

function markOf(row: Row | undefined): string | undefined {
  if (row?.shared && row.verdict !== 'dropped') return vscode.l10n.t('= both');
  if (row?.verdict === 'dropped') return vscode.l10n.t('✗ dropped');
  // The margin is narrow, so the card says why it is harmless.
  return row?.verdict && (row.verdict === 'kept' ? vscode.l10n.t('✓ kept') : vscode.l10n.t('≈ harmless'));
}

/** Such as `adds 2 lines`, or `+3 −1 ~2`. What both sides did is not counted. */
function summarize(changes: SideChange[], hasBase: boolean): string {
  if (changes.length === 0) return vscode.l10n.t('no lines');
  if (changes.every(({ kind }) => kind === 'removed')) return vscode.l10n.t('deletes everything');
  if (changes.every(({ kind }) => kind === 'same')) return vscode.l10n.t('no change');
  const own = changes.filter(({ kind, shared }) => kind !== 'same' && !shared);
  if (own.length === 0) return vscode.l10n.t('nothing that the other lacks');
  const all = countLines(own.length);
  if (!hasBase) return vscode.l10n.t('{0} of its own', all);
  if (own.every((change) => change.kind === 'spacing' || !textOfChange(change).trim())) {
    return vscode.l10n.t('white space only');
  }
  const [added, removed] = ['added', 'removed'].map((name) => own.filter(({ kind }) => kind === name).length);
  const edited = own.length - added - removed;
  if (added === own.length) return vscode.l10n.t('adds {0}', all);
  if (removed === own.length) return vscode.l10n.t('deletes {0}', all);
  if (edited === own.length) return vscode.l10n.t('edits {0}', all);
  return [added && `+${added}`, removed && `−${removed}`, edited && `~${edited}`].filter(Boolean).join(' ');
}

export function columnsOf(
  conflict: Conflict,
  operation: Operation | undefined,
  sides: SideFacts[],
  room: Room,
): Column[] {
  return sides.map(({ changes, verdicts, commits }, index) => {
    const others = commits.length > 1 ? ` ${vscode.l10n.t('and {0} more', commits.length - 1)}` : '';
    const rows = sideRows(changes, verdicts, room);
    return {
      tint: tintOf(sideName(index)),
      title: sectionTitle(sideName(index), conflict, operation),
      commit: commits.length > 0 ? `“${commits[0].subject}”${others}` : undefined,
      commits: commits.map((commit) => `${commit.subject}\n    ${describeCommit(commit)}`).join('\n'),
      summary: summarize(changes, conflict.base !== null),
      rows: rows.map((row, at) => ({
        ...spokenRow(row),
        mark: markOf(row) === markOf(rows[at - 1]) ? undefined : markOf(row),
        rest: row.more ? vscode.l10n.t('{0} more', row.more) : undefined,
      })),
    };
  });
}
