import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { managerOf } from '../formats/lockFiles/managers';
import { isNotebookPath } from '../jobs/conflicts/answers';
import { findingsToShow, type ResultsIn, reviewFiles } from '../jobs/review/reviewFiles';
import { decodeText } from '../jobs/textFile';
import { type Finding, FINDING_KINDS } from '../review/finding';
import { shortId } from '../vcs/git/objects';
import { openBare } from '../vcs/git/pastMerges';
import type { MergedFile, PastMerge, PastMerges } from '../vcs/merges';
import type { Repository } from '../vcs/repository';
import { type Options, usageError } from './arguments';
import { annotations, type Fails, type FileReport, type MergeReport, printReports, reportsAsJson } from './report';
import { launchPatiently, nameIn, requireRepository } from './repository';
import { print, printJson, showProgress } from './terminal';

/** Fewer merges than this are reviewed before anyone wonders. */
const LONG_RANGE = 20;

export async function review([revisions]: (string | undefined)[], options: Options): Promise<number> {
  const fails = failureRule(options['fail-on']);
  const reports = await reportsOn(revisions, options);
  if (options.json) printJson(reportsAsJson(reports));
  else printReports(reports, fails);
  // The runner reads both streams, and the JSON needs one to itself.
  if (process.env.GITHUB_ACTIONS === 'true')
    print(annotations(reports, fails), options.json ? process.stderr : process.stdout);

  const [cause, ...others] = reports.flatMap(whatWasNotChecked);
  if (cause) throw new Error(others.length > 0 ? `${cause} Nor could ${others.length} more be reviewed.` : cause);
  return Number(reports.some(({ files }) => files.some(({ findings }) => findings.some(fails))));
}

function failureRule(list = 'markers,lost'): Fails {
  const kinds = list === 'none' ? [] : list.split(',').map((kind) => kind.trim());
  const unknown = kinds.find((kind) => !FINDING_KINDS.includes(kind as Finding['kind']));
  if (unknown !== undefined) throw usageError(`--fail-on takes ${FINDING_KINDS.join(', ')} or none, not "${unknown}".`);
  return ({ kind, harmless }) => !harmless && kinds.includes(kind);
}

function whatWasNotChecked({ commit, unchecked, files }: MergeReport): string[] {
  if (unchecked) return [`${commit?.slice(0, 12)} could not be reviewed. ${unchecked}`];
  const where = commit ? ` in ${commit.slice(0, 12)}` : '';
  return files.flatMap((file) =>
    file.unchecked ? `${file.name}${where} could not be reviewed. ${file.unchecked}` : [],
  );
}

async function reportsOn(
  revisions: string | undefined,
  { rebase, ours, theirs, base }: Options,
): Promise<MergeReport[]> {
  const given = ours && theirs ? { result: revisions ?? 'HEAD', ours, theirs, base } : undefined;
  if (!given && (ours ?? theirs ?? base) !== undefined)
    throw usageError('To name the sides, give both --ours and --theirs.');
  if (rebase && !given && revisions !== undefined) throw usageError('--rebase finds its commits itself.');

  let past = await openBare(process.cwd(), launchPatiently);
  if (!past) {
    const repository = await requireRepository();
    if (!given && !rebase && revisions === undefined) return [await reportOnOperation(repository)];
    if (!repository.past && (given ?? (rebase || revisions?.includes('..'))))
      throw new Error('A range, a finished rebase or a squash can be reviewed only in git.');
    if (!repository.past) return [await reportOnCommit(repository, revisions)];
    past = repository.past;
  }
  if (given) return [await reportOnOutcome(past, await past.between(given), 'Reviewing')];
  if (rebase) return [await reportOnRebase(past)];
  if (revisions === undefined) throw new Error('A bare repository has no merge in progress. Name a commit or a range.');
  return reportOnMerges(past, await past.find(revisions));
}

async function reportOnOperation(repository: Repository): Promise<MergeReport> {
  const { files } = await reportOnCommit(repository, undefined);
  if (files.length === 0 && !(await repository.mayBeMerging()))
    throw new Error('No merge is in progress. Name a commit or a range, or give --rebase.');
  const reviewed = new Set(files.map(({ name }) => name));
  const passedOver = (await repository.unresolved())
    .filter(({ kind }) => kind === 'text')
    .map(({ path }) => nameIn(repository.root, path))
    .filter((name) => !reviewed.has(name))
    .map((name) => ({ name, findings: [], unchecked: 'It has a conflict that is not between two sides.' }));
  return { files: [...files, ...passedOver] };
}

async function reportOnCommit(repository: Repository, commit: string | undefined): Promise<MergeReport> {
  if (!repository.mergedFiles) throw new Error('A merge in Subversion cannot be reviewed.');
  const files = await repository.mergedFiles(commit, { complete: true });
  return { commit, files: await reportOnFiles(repository.root, files, commit === undefined ? 'working' : 'commit') };
}

async function reportOnRebase(past: PastMerges): Promise<MergeReport> {
  const rebase = await past.lastRebase();
  const { branch, date, mayStartAfter } = rebase;
  if (!mayStartAfter)
    return reportOnOutcome(past, rebase, `Reviewing the rebase of ${branch} on ${date.toISOString().slice(0, 10)}:`);
  const [result, ours, theirs, base] = [rebase.result, rebase.ours, rebase.theirs, mayStartAfter].map(shortId);
  throw new Error(
    `The rebase of ${branch} left out its commits up to ${base}, and the reflog does not say whether that was meant, ` +
      `as with --onto. If it was, run: conflict-slides review ${result} --ours ${ours} --theirs ${theirs} --base ${base} ` +
      '(and if not, the same without --base).',
  );
}

async function reportOnOutcome(past: PastMerges, compared: PastMerge, lead: string): Promise<MergeReport> {
  const [result, ours, theirs] = [compared.result, compared.ours, compared.theirs].map(shortId);
  const heading = [
    `${lead} ${result}, against ${theirs} (theirs) merged into ${ours} (ours).`,
    ...(compared.skipped ?? []).map(({ id, subject }) => `Left out: ${shortId(id)} ${subject}`),
  ];
  const files = await reportOnFiles(past.root, await past.filesOf(compared), compared);
  return { commit: compared.result, compared, heading, files };
}

async function reportOnMerges(past: PastMerges, merges: PastMerge[]): Promise<MergeReport[]> {
  const reports: MergeReport[] = [];
  const progress = (text: string): unknown => merges.length > LONG_RANGE && showProgress(text);
  progress(`Reviewing ${merges.length} merges`);
  for await (const [{ result: commit, subject }, files] of past.filesOfEach(merges)) {
    if (files instanceof Error) reports.push({ commit, subject, files: [], unchecked: files.message });
    else reports.push({ commit, subject, files: await reportOnFiles(past.root, files, 'commit') });
    progress(`Reviewed ${reports.length} of ${merges.length} merges`);
  }
  progress('');
  return reports;
}

async function reportOnFiles(root: string, files: MergedFile[], where: ResultsIn): Promise<FileReport[]> {
  const reviewed = await reviewFiles(files, where, {
    // It lets the next run of git start.
    pause: () => setImmediate(),
    decode: (_, bytes) => decodeText(bytes),
    mergesByLines: (path) => !managerOf(basename(path)) && !isNotebookPath(path),
  });
  return reviewed.map((file) => ({
    name: nameIn(root, file.path),
    staged: file.source === 'staged' || undefined,
    findings: findingsToShow(file),
    unchecked: file.unchecked,
  }));
}
