import * as vscode from 'vscode';
import type { ConflictSlidesApi } from './api';
import { greetConflictedFiles } from './editor/arrival';
import { registerCommands } from './editor/commands/register';
import { Comparison } from './editor/compare/comparison';
import { Decks } from './editor/decks';
import { ContextKeys } from './editor/display/contextKeys';
import { Decorations } from './editor/display/decorations';
import { registerHover } from './editor/display/hover';
import { Lenses } from './editor/display/lenses';
import { Problems } from './editor/display/problems';
import { SlideErrors } from './editor/display/slideErrors';
import { StatusBar } from './editor/display/statusBar';
import { Documents } from './editor/documents';
import { warmUpKeys } from './editor/keys';
import { Knowledge } from './editor/knowledge';
import { SlideController } from './editor/lock/controller';
import { confineCursor } from './editor/lock/cursor';
import { LockGuard } from './editor/lock/guard';
import { LateKeys } from './editor/lock/lateKeys';
import { Recovery } from './editor/lock/recovery';
import { LockStore } from './editor/lock/store';
import type { Services, Parts } from './editor/parts';
import { createApi } from './editor/publicApi';
import { CommandQueue } from './editor/queue';
import { Repositories } from './editor/repositories';
import { ConflictedFiles } from './editor/workspace/files';
import { Finisher } from './editor/workspace/finisher';
import { ConflictsView } from './editor/workspace/view';
import { Launcher } from './vcs/launcher';

export function activate(context: vscode.ExtensionContext): ConflictSlidesApi {
  const own = <T extends vscode.Disposable>(part: T): T => {
    context.subscriptions.push(part);
    return part;
  };

  // Documents listens first, so that every later listener finds the conflicts already in step with an edit.
  const documents = own(new Documents());
  const queue = own(new CommandQueue());
  const launcher = own(new Launcher(context.asAbsolutePath('dist/worker.js')));
  const repositories = own(new Repositories(launcher.launch));
  const knowledge = own(new Knowledge(repositories, documents));
  const store = new LockStore(vscode.Uri.joinPath(context.globalStorageUri, 'locks'));
  const controller = own(new SlideController(store, knowledge));
  const recovery = own(new Recovery(store, controller, queue));
  const decks = own(new Decks(knowledge));
  const services: Services = {
    documents,
    queue,
    repositories,
    knowledge,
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
