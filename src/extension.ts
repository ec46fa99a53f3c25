import * as vscode from 'vscode';
import type { ConflictSlidesApi } from './api';
import { greetConflictedFiles } from './editor/commands/lockOnOpen';
import { registerCommands } from './editor/commands/table';
import { Comparison } from './editor/views/compare/comparison';
import { Decks } from './editor/documents/decks';
import { ContextKeys } from './editor/views/contextKeys';
import { Decorations } from './editor/views/decorations';
import { registerHover } from './editor/views/hover';
import { Lenses } from './editor/views/lenses';
import { Problems } from './editor/views/problems';
import { SlideErrors } from './editor/views/slideErrors';
import { StatusBar } from './editor/views/statusBar';
import { DocumentConflicts } from './editor/documents/documentConflicts';
import { warmUpKeys } from './editor/lock/keys';
import { VersionCache } from './editor/documents/versionCache';
import { SlideController } from './editor/lock/controller';
import { confineCursor } from './editor/lock/cursor';
import { LockGuard } from './editor/lock/guard';
import { LateKeys } from './editor/lock/lateKeys';
import { Recovery } from './editor/lock/recovery';
import { LockStore } from './editor/lock/store';
import type { Services, Parts } from './editor/parts';
import { createApi } from './editor/commands/publicApi';
import { CommandQueue } from './editor/platform/queue';
import { Repositories } from './editor/documents/repositories';
import { ConflictedFiles } from './editor/workspace/files';
import { Finisher } from './editor/workspace/finisher';
import { ConflictsView } from './editor/views/conflictsView';
import { Launcher } from './vcs/launcher';

export function activate(context: vscode.ExtensionContext): ConflictSlidesApi {
  const own = <T extends vscode.Disposable>(part: T): T => {
    context.subscriptions.push(part);
    return part;
  };

  // DocumentConflicts listens first, so that every later listener finds the conflicts already in step with an edit.
  const documents = own(new DocumentConflicts());
  const queue = own(new CommandQueue());
  const launcher = own(new Launcher(context.asAbsolutePath('dist/worker.js')));
  const repositories = own(new Repositories(launcher.launch));
  const versionCache = own(new VersionCache(repositories, documents));
  const store = new LockStore(vscode.Uri.joinPath(context.globalStorageUri, 'locks'));
  const controller = own(new SlideController(store, versionCache));
  const recovery = own(new Recovery(store, controller, queue));
  const decks = own(new Decks(versionCache));
  const services: Services = {
    documents,
    queue,
    repositories,
    versionCache,
    controller,
    recovery,
    decks,
    keysReady: warmUpKeys(),
  };

  const files = own(new ConflictedFiles(services));
  const finisher = own(new Finisher(services, files));
  const parts: Parts = {
    ...services,
    files,
    finisher,
    contextKeys: own(new ContextKeys(services, files, finisher)),
    comparison: own(new Comparison(services)),
    lateKeys: new LateKeys(),
  };

  const errors = own(new SlideErrors(services));
  context.subscriptions.push(
    registerCommands(parts),
    new LockGuard(controller, queue),
    confineCursor(controller, queue),
    greetConflictedFiles(parts),
    new Decorations(services),
    new Lenses(services, errors),
    new StatusBar(parts, errors),
    new Problems(services),
    new ConflictsView(parts),
    registerHover(services),
  );
  return createApi(controller);
}
