import type { FileFinding } from '../jobs/review/properties';
import { findingAsJson } from '../jobs/review/reviewFiles';
import { type Finding, FINDING_KINDS, severity, worstFirst } from '../review/finding';
import { linesBeyond } from '../review/linesBeyond';
import { countFindings, describeFinding } from '../review/wording';
import type { PastMerge } from '../vcs/merges';
import { counted, paint, plain, plainPath, print, quote } from './terminal';

export interface FileReport {
  /** From the repository's root. */
  name: string;
  /** It is about the staged text, which differs from the working file. */
  staged?: true;
  findings: FileFinding[];
  unchecked?: string;
}

export interface MergeReport {
  /** Absent for the operation in progress. */
  commit?: string;
  subject?: string;
  /** The commits that were compared, where they are not a merge and its parents, and the same in words. */
  compared?: PastMerge;
  heading?: string[];
  files: FileReport[];
  unchecked?: string;
}

/** Whether a finding makes the review fail. */
export type Fails = (finding: Finding) => boolean;

type FindingInFile = FileFinding & { file: FileReport };

const MOST_LINES = 8;
const LONGEST_LINE = 200;
const COLOURS = { error: 'red', warning: 'yellow', notice: 'cyan' } as const;

export function reportsAsJson(reports: MergeReport[]): object {
  const reviews = reports.map(({ commit, compared, files, unchecked }) => ({
    ...{ commit, ours: compared?.ours, theirs: compared?.theirs, unchecked },
    skipped: compared?.skipped?.map(({ id, subject }) => ({ commit: id, subject })),
    files: files
      .filter(({ findings, unchecked }) => findings.length > 0 || unchecked)
      .map(({ name, staged, findings, unchecked }) => ({
        path: name,
        staged,
        unchecked,
        findings: findings.map(findingAsJson),
      })),
  }));
  return { reviews };
}

/** As a compiler would. The merge with the worst finding comes first, and in each merge the worst finding. */
export function printReports(reports: MergeReport[], fails: Fails): void {
  const worst = (findings: Finding[]): number => (findings.length > 0 ? severity(findings[0]) : FINDING_KINDS.length);
  const listed = reports.map((report) => ({ ...report, findings: findingsOf(report) }));
  for (const { commit, subject = '', heading, findings } of listed.sort(
    (a, b) => worst(a.findings) - worst(b.findings),
  )) {
    if (heading) print(heading.map(plain));
    else if (commit && findings.length > 0)
      print([paint('yellow', plain(`Merge ${commit.slice(0, 12)} ${subject}`.trim()))]);
    for (const finding of findings) {
      const level = levelOf(finding, fails);
      const place = paint('bold', `${plainPath(finding.file.name)}:${finding.startLine + 1}:`);
      const title = `${place} ${paint(COLOURS[level], `${level}:`)} ${plain(titleOf(finding))} [${finding.kind}]`;
      print([title, ...quote(finding.lines.map(shortened), MOST_LINES)]);
    }
  }
  print(summary(listed, fails));
}

function summary(reports: (MergeReport & { findings: Finding[] })[], fails: Fails): string[] {
  if (reports.length === 0) return ['The range has no merge commits.'];
  const counts = countFindings(reports.flatMap(({ findings }) => findings));
  const failed = reports.filter(({ findings }) => findings.some(fails)).length;
  const isWhole = reports.every(({ unchecked, files }) => !unchecked && files.every((file) => !file.unchecked));
  if (failed > 0) {
    const share = reports.length > 1 ? ` in ${failed} of ${reports.length} merges` : '';
    return [`${paint('red', `Failed${share}:`)} ${counts}.`];
  }
  if (!isWhole) return [`Incomplete${counts && `: ${counts}`}.`];
  const merges = reports.length > 1 ? ` all ${counted(reports.length, 'merge')}` : '';
  return [`${paint('green', `Passed${merges}:`)} ${counts || 'nothing is lost or added'}.`];
}

/** Commands that GitHub Actions shows beside the lines of a pull request. */
export function annotations(reports: MergeReport[], fails: Fails): string[] {
  const escape = (text: string, special: RegExp): string => plain(text.replace(special, encodeURIComponent));
  return reports.flatMap((report) =>
    findingsOf(report).map((finding) => {
      const title = titleOf(finding) + (report.commit ? ` in ${report.commit.slice(0, 12)}` : '');
      const values = Object.entries({ file: finding.file.name, line: `${finding.startLine + 1}`, title });
      const properties = values.map(([name, value]) => `${name}=${escape(value, /[%\r\n:,]/g)}`);
      const message = [title, ...finding.lines.slice(0, MOST_LINES).map(shortened)].join('\n');
      return `::${levelOf(finding, fails)} ${properties.join()}::${escape(message, /[%\r\n]/g)}`;
    }),
  );
}

function findingsOf({ files }: MergeReport): FindingInFile[] {
  return worstFirst(files.flatMap((file) => file.findings.map((finding) => ({ ...finding, file }))));
}

function levelOf(finding: Finding, fails: Fails): keyof typeof COLOURS {
  return fails(finding) ? 'error' : finding.harmless ? 'notice' : 'warning';
}

function titleOf(finding: FindingInFile): string {
  const about = finding.about ?? describeLines(finding);
  return describeFinding(finding) + (about ? `: ${about}` : '') + (finding.file.staged ? ', as staged' : '');
}

/** A reader takes the lines of a loss to be missing, and those of an edit to be new. This says when they are not. */
function describeLines({ kind, lines, merged }: FileFinding): string | undefined {
  if (!merged) return undefined;
  const wereMerged = linesBeyond(lines, merged).length === 0;
  if (kind === 'outside') return wereMerged ? 'these lines are gone' : undefined;
  return wereMerged ? undefined : 'these lines are back';
}

function shortened(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line;
}
