import * as vscode from 'vscode';
import type { Versions } from '../../merge/analysis';
import type { Manager } from '../../formats/lockFiles/managers';
import { isPlainMerge, versionsFromMarkers } from '../../merge/markedVersions';
import { fingerprintOf } from '../../jobs/discarded/store';
import { listFiles } from '../platform/counts';
import { openAsText, openDocumentAt, showFile } from '../platform/editors';
import { fileName, Refusal, warn, withoutIcons } from '../platform/messages';
import { working } from '../platform/news';
import { requireTaskCanRun, runTask, type Process } from '../platform/tasks';
import type { ToolRun } from '../workspace/gate/toolRewriter';
import { generatorOf, type Regeneration } from './generators';
import { reportPackages } from './packageReport';
import type { Parts } from './parts';

/** A run that the user has agreed to. */
interface Job extends ToolRun {
  versions: Versions;
  manager?: Manager;
}

type Choice = vscode.QuickPickItem & { way?: Regeneration; instead?: () => Promise<unknown> };

const folderOf = (uri: vscode.Uri): vscode.Uri => vscode.Uri.joinPath(uri, '..');
const beside = (uri: vscode.Uri, names: string[] = []): vscode.Uri[] =>
  names.map((name) => vscode.Uri.joinPath(folderOf(uri), name));

function choiceOf(uri: vscode.Uri, way: Regeneration, losesEdits: boolean): Choice {
  const notes = [
    losesEdits && vscode.l10n.t('Replaces your edits.'),
    vscode.l10n.t('Runs in {0}, and may use the network.', fileName(folderOf(uri))),
  ];
  return {
    label: way.start === 'both' ? vscode.l10n.t('Regenerate') : vscode.l10n.t('Regenerate from {0}', way.start),
    description: withoutIcons(notes.filter(Boolean).join(' ')),
    detail: withoutIcons(way.commandLine),
    way,
  };
}

async function runTool(title: string, commandLine: string, process: Process): Promise<void> {
  const run = (token: vscode.CancellationToken): Promise<number | undefined> =>
    runTask(title, process, token).then((exit) => (token.isCancellationRequested ? undefined : exit));
  const code = await working(title, run, { cancellable: true });
  if (code === undefined) throw new Refusal(vscode.l10n.t('"{0}" was stopped.', commandLine));
  if (code !== 0)
    throw new Refusal(vscode.l10n.t('"{0}" failed with exit code {1}, and its terminal says why.', commandLine, code));
}

/** Has a lock file, or another generated file, written again by its own tool. */
export class RegenerateCommand {
  constructor(
    private readonly parts: Parts<
      | 'versionCache'
      | 'controller'
      | 'queue'
      | 'navigator'
      | 'files'
      | 'gate'
      | 'safetyNet'
      | 'toolRewriter'
      | 'marking'
      | 'finisher'
    >,
  ) {}

  /** Runs outside the command queue, which must not wait for a package manager. */
  async run(uri: vscode.Uri): Promise<void> {
    const job = await this.parts.queue.run(() => this.ask(uri));
    if (!job) return;
    const { document, versions, manager } = job;
    const manifests = beside(uri, manager?.manifests);
    const fingerprints = (): Promise<string[]> => Promise.all(manifests.map(({ fsPath }) => fingerprintOf(fsPath)));
    const before = await fingerprints();
    const undo = await this.parts.toolRewriter.rewrite(job);
    const after = await fingerprints();
    reportPackages(uri, manager?.packages, versions, document.getText(), undo);
    this.reportRewritten(manifests.filter((_, index) => before[index] !== after[index]));
    await this.parts.queue.run(async () => {
      await this.parts.files.noteRegenerated(uri);
      // Enter is offered only to a user who has waited here, and not to one who is typing elsewhere by now.
      const waited = vscode.window.activeTextEditor?.document === document;
      if (waited) await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
      await this.parts.finisher.fileFinished(document, waited ? 'by key' : 'by command');
    });
  }

  /** Changes nothing. Undefined if the user has chosen another way to resolve the file. */
  private async ask(uri: vscode.Uri): Promise<Job | undefined> {
    const [name, path] = [fileName(uri), vscode.workspace.asRelativePath(uri)];
    if (!vscode.workspace.isTrusted || uri.scheme !== 'file')
      throw new Refusal(vscode.l10n.t('{0} can be regenerated only on disk, in a trusted workspace.', name));
    await this.parts.controller.restore();
    await this.parts.files.refresh();
    const document = await openAsText(uri);
    const { repository, versions: stored } = await this.parts.versionCache.wait(document);
    const versions = stored ?? versionsFromMarkers(document.getText());
    if (!versions) throw new Refusal(vscode.l10n.t('{0} has no conflict between two sides.', name));
    const title = vscode.l10n.t('Regenerate {0}', path);
    // Versions that were read from the markers hold any edits. Subversion cannot tell whether there are any.
    const mayBeEdited = stored && !isPlainMerge(document.getText(), stored);
    const [{ manager, ways }, risk] = await Promise.all([
      generatorOf(uri, versions),
      this.parts.safetyNet.atRisk({ title, repository, uris: mayBeEdited ? [uri] : [] }),
    ]);

    const choices = ways.map((way) => choiceOf(uri, way, risk.own.length > 0));
    if (this.parts.controller.countLeft(document).total > 0)
      choices.push({
        label: vscode.l10n.t('Resolve with slides'),
        instead: () => this.parts.navigator.lockFirstOf([uri]),
      });
    if (this.parts.files.at(uri)?.repository)
      choices.push({ label: vscode.l10n.t('Keep one version…'), instead: () => this.parts.marking.keepVersion([uri]) });
    const { way, instead } = await this.parts.queue.pick(choices, {
      title: withoutIcons(vscode.l10n.t('{0} is a generated file', path)),
      placeHolder: risk.sentence,
    });
    if (!way) return void (await instead?.());

    await this.requireFinished([...beside(uri, manager?.manifests), ...this.otherSources(uri, manager)]);
    const process = way.process();
    if (document.isDirty) throw new Refusal(vscode.l10n.t('{0} has unsaved changes. Save or revert it first.', name));
    requireTaskCanRun(process);
    await showFile(uri);
    const tool = (): Promise<void> => runTool(title, way.commandLine, process);
    return { document, versions, manager, risk, tool, start: way.text, others: beside(uri, manager?.alsoWrites) };
  }

  /** The conflicted or unsaved files that the tool reads. Without a manager, any conflicted file of the repository. */
  private otherSources(uri: vscode.Uri, manager: Manager | undefined): vscode.Uri[] {
    const { repository } = this.parts.files.at(uri) ?? {};
    const listed = this.parts.files.all.filter((file) => file.uri.toString() !== uri.toString());
    const ofRepository = listed.filter((file) => repository && file.repository === repository);
    if (!manager) return ofRepository.flatMap((file) => (file.generated ? [] : file.uri));
    const folder = folderOf(uri).toString().replace(/\/?$/, '/');
    const below = [...listed, ...vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)].filter((other) =>
      other.uri.toString().startsWith(folder),
    );
    return [
      ...below.filter((file) => manager.manifests.includes(fileName(file.uri))),
      ...[...below, ...ofRepository].filter((file) => manager.alsoReads?.test(fileName(file.uri))),
    ].map((file) => file.uri);
  }

  private async requireFinished(sources: vscode.Uri[]): Promise<void> {
    for (const uri of sources) {
      const path = vscode.workspace.asRelativePath(uri);
      const file = this.parts.files.at(uri);
      // Once a file is marked resolved, what the user chose to leave out of it is forgotten.
      const notReady = await this.parts.gate.whyNotReady(uri, file ? [] : ['unchosenBase', 'lostChange']);
      const reason =
        notReady?.message ??
        (file?.left ? vscode.l10n.t('{0} is not resolved yet.', path) : undefined) ??
        (openDocumentAt(uri)?.isDirty ? vscode.l10n.t('{0} has unsaved changes.', path) : undefined);
      if (reason) throw new Refusal(vscode.l10n.t('Nothing was regenerated: {0}', reason));
    }
  }

  /** Git would commit the merge with a manifest as it was staged, which no longer fits the lock file. */
  private reportRewritten(manifests: vscode.Uri[]): void {
    if (manifests.length === 0) return;
    const { queue, marking } = this.parts;
    warn(vscode.l10n.t('The tool also changed {0}. Commit that change too.', listFiles(manifests)), {
      [vscode.l10n.t('Mark Resolved')]: () => queue.run(() => marking.mark(manifests, ['unchosenBase', 'lostChange'])),
    });
  }
}
