import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Repository } from '../../vcs/repository';
import { Refusal, withoutIcons } from '../platform/messages';
import { fileArgument, type Args } from './arguments';
import type { Parts } from './parts';

/** Decides which repository a command is about. It takes a turn in the queue to ask. */
export class RepositoryPicker {
  constructor(private readonly parts: Parts<'repositories' | 'operations' | 'queue'>) {}

  /** That of `repository` or `uri`. Else one with an operation in progress goes first, and then that of the active file. */
  async pick(args: Args): Promise<Repository> {
    if (!vscode.workspace.isTrusted)
      throw new Refusal(vscode.l10n.t('Repositories are not read in an untrusted workspace.'));
    const given = fileArgument(args, 'repository') ?? fileArgument(args, 'uri');
    const candidates = given ? [(await this.parts.repositories.of(given)) ?? []].flat() : await this.candidates();
    if (candidates.length === 0) throw new Refusal(vscode.l10n.t('No repository was found.'));
    if (candidates.length === 1) return candidates[0];
    const items = candidates.map((repository) => ({
      repository,
      label: withoutIcons(basename(repository.root)),
      description: withoutIcons(repository.root),
    }));
    const placeHolder = vscode.l10n.t('Which repository?');
    return (await this.parts.queue.run(() => this.parts.queue.pick(items, { placeHolder }))).repository;
  }

  private async candidates(): Promise<Repository[]> {
    const { repositories, operations } = this.parts;
    const uri = vscode.window.activeTextEditor?.document.uri;
    const [active] = await Promise.all([uri && repositories.of(uri), repositories.discover()]);
    const merging: Repository[] = [];
    for (const repository of repositories.all) {
      const isPaused = operations.all.some((paused) => paused.repository === repository);
      if ((await repository.mayBeMerging()) || (isPaused && (await operations.read(repository))))
        merging.push(repository);
    }
    const likely = merging.length > 0 ? merging : repositories.all;
    return active && likely.includes(active) ? [active] : likely;
  }
}
