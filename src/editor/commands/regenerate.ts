import * as vscode from 'vscode';
import type { Versions } from '../../merge/analysis';
import type { Manager } from '../../formats/lockFiles/managers';
import { isPlainMerge, versionsFromMarkers } from '../../merge/markedVersions';
import { stampOf } from '../platform/bytes';
import { openAsText, openDocumentAt, showFile } from '../platform/editors';
import { fileName, Refusal, refuseToolFailure, withoutIcons, withoutLinks } from '../platform/messages';
import { runTask, type Process } from '../platform/tasks';
import { generatorOf, type Plan } from './generators';
import { reportPackages } from './packageReport';
import type { Parts } from './parts';

/** A run that the user has agreed to. */
interface Job {
  document: vscode.TextDocument;
  versions: Versions;
  manager?: Manager;
  plan: Plan;
  process: Process;
  /** The manifests beside the file. */
  manifests: vscode.Uri[];
}

type Choice = vscode.QuickPickItem & { plan?: Plan; instead?: () => Promise<unknown> };

const folderOf = (uri: vscode.Uri): vscode.Uri => vscode.Uri.joinPath(uri, '..');

function planChoice(uri: vscode.Uri, plan: Plan, losesEdits: boolean): Choice {
  const folder = vscode.workspace.asRelativePath(folderOf(uri));
  const notes = [
    vscode.l10n.t('Runs in {0}, and may use the network.', folder),
    losesEdits && vscode.l10n.t('Your edits to the file are lost.'),
  ];
  return {
    label: plan.start === 'both' ? vscode.l10n.t('Regenerate') : vscode.l10n.t('Regenerate from {0}', plan.start),
    description: withoutIcons(notes.filter(Boolean).join(' ')),
    detail: withoutIcons(plan.commandLine),
    plan,
  };
}

/** Has a lock file, or another generated file, written again by its own tool. */
export class RegenerateCommand {
  constructor(
    private readonly parts: Parts<
      'versionCache' | 'controller' | 'queue' | 'navigator' | 'files' | 'gate' | 'replacer' | 'marking' | 'finisher'
    >,
  ) {}

  /** Runs outside the command queue, which must not wait for a package manager. */
  async run(uri: vscode.Uri): Promise<void> {
    const job = await this.parts.queue.run(() => this.ask(uri));
    if (!job) return;
    const { document, versions, manager, plan, manifests } = job;
    const stamps = (): Promise<unknown[]> => Promise.all(manifests.map(stampOf));
    const before = await stamps();
    await this.parts.replacer.rewriteByTool(document, plan.text, () => this.runTool(job));
    const after = await stamps();
    const touched = manifests.filter((_, index) => before[index] !== after[index]).map(fileName);
    const news = [
      vscode.l10n.t('{0} is regenerated.', fileName(uri)),
      ...touched.map((name) => vscode.l10n.t('The tool also wrote {0}.', name)),
    ];
    reportPackages(news.join(' '), manager?.packages, versions, document.getText());
    await this.parts.queue.run(async () => {
      await this.parts.files.noteRegenerated(uri);
      // Enter is offered only to a user who has waited here, and not to one who is typing elsewhere by now.
      const waited = vscode.window.activeTextEditor?.document === document;
      if (waited) await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
      await this.parts.finisher.fileFinished(document, waited ? 'by key' : 'by command');
    });
  }

  /** Undefined if the user has chosen another way to resolve the file. */
  private async ask(uri: vscode.Uri): Promise<Job | undefined> {
    const name = fileName(uri);
    if (!vscode.workspace.isTrusted || uri.scheme !== 'file')
      throw new Refusal(vscode.l10n.t('{0} can be regenerated only on disk, in a trusted workspace.', name));
    await this.parts.controller.restore();
    await this.parts.files.refresh();
    const document = await openAsText(uri);
    const { repository, versions: stored } = await this.parts.versionCache.wait(document);
    const versions = stored ?? versionsFromMarkers(document.getText());
    if (!versions) throw new Refusal(vscode.l10n.t('{0} has no conflict between two sides.', name));
    const { manager, plans } = generatorOf(uri, versions, repository?.system === 'git');
    const isEdited =
      stored !== undefined &&
      !isPlainMerge(document.getText(), stored) &&
      (await repository?.changedSinceMerge(uri.fsPath).catch(refuseToolFailure)) === true;

    const choices = plans.map((plan) => planChoice(uri, plan, isEdited));
    if (this.parts.controller.countLeft(document).total > 0)
      choices.push({
        label: vscode.l10n.t('Resolve with slides'),
        instead: () => this.parts.navigator.lockFirstOf([uri]),
      });
    if (this.parts.files.at(uri)?.repository)
      choices.push({ label: vscode.l10n.t('Keep one version…'), instead: () => this.parts.marking.keepVersion([uri]) });
    const title = withoutIcons(vscode.l10n.t('{0} is a generated file', vscode.workspace.asRelativePath(uri)));
    const { plan, instead } = await this.parts.queue.pick(choices, { title });
    if (!plan) return void (await instead?.());

    const manifests = (manager?.manifests ?? []).map((manifest) => vscode.Uri.joinPath(folderOf(uri), manifest));
    await this.requireFinished([...manifests, ...this.otherSources(uri, manager)]);
    const process = plan.process();
    await showFile(uri);
    return { document, versions, manager, plan, process, manifests };
  }

  /** The manifests in the folders below that are conflicted or unsaved. Without a manager, any conflicted file. */
  private otherSources(uri: vscode.Uri, manager: Manager | undefined): vscode.Uri[] {
    const listed = this.parts.files.all.filter(({ generated }) => !generated);
    if (!manager) {
      const { repository } = this.parts.files.at(uri) ?? {};
      return listed.flatMap((file) => (repository && file.repository === repository ? file.uri : []));
    }
    const folder = folderOf(uri).toString().replace(/\/?$/, '/');
    return [...listed, ...vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)]
      .map((file) => file.uri)
      .filter((other) => manager.manifests.includes(fileName(other)) && other.toString().startsWith(folder));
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

  private async runTool({ document, plan: { commandLine }, process }: Job): Promise<void> {
    const name = vscode.l10n.t('Regenerate {0}', vscode.workspace.asRelativePath(document.uri));
    const options = { location: vscode.ProgressLocation.Notification, title: withoutLinks(name), cancellable: true };
    const code = await vscode.window.withProgress(options, (_, token) =>
      runTask(name, process, token).then((exit) => (token.isCancellationRequested ? undefined : exit)),
    );
    if (code === undefined) throw new Refusal(vscode.l10n.t('"{0}" was stopped.', commandLine));
    if (code !== 0)
      throw new Refusal(
        vscode.l10n.t('"{0}" failed with exit code {1}, and its terminal says why.', commandLine, code),
      );
  }
}
