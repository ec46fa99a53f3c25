import * as vscode from 'vscode';
import type { ConflictSlidesApi } from './api';
import { ConflictTools } from './editor/commands/agent/conflictTools';
import { agentTools } from './editor/commands/agent/registerTools';
import { reviewForAgent } from './editor/commands/agent/reviewTool';
import { createApi } from './editor/commands/publicApi';
import { commandHandlers, type Handler } from './editor/commands/register';
import { commandTable } from './editor/commands/table';
import { Decks } from './editor/documents/decks';
import { DocumentConflicts } from './editor/documents/documentConflicts';
import { prefetchOnOpen } from './editor/documents/prefetch';
import { Repositories } from './editor/documents/repositories';
import { ResolutionStore } from './editor/documents/resolutionStore';
import { VersionCache } from './editor/documents/versionCache';
import { SlideController } from './editor/lock/controller';
import { CurrentDeck } from './editor/lock/currentDeck';
import { confineCursor } from './editor/lock/cursor';
import { LockGuard } from './editor/lock/guard';
import { keepInSight } from './editor/lock/inSight';
import { Keyboard } from './editor/lock/keyboard';
import { warmUpKeys } from './editor/lock/keys';
import { lockOnOpen } from './editor/lock/lockOnOpen';
import { LockNavigator } from './editor/lock/navigator';
import { Recovery } from './editor/lock/recovery';
import { LockStore } from './editor/lock/store';
import { watchUndonePreviews } from './editor/lock/undonePreviews';
import { log, onDidLog } from './editor/platform/log';
import { report } from './editor/platform/messages';
import { CommandQueue } from './editor/platform/queue';
import { Comparison } from './editor/views/compare/comparison';
import { showResolution } from './editor/views/compare/resolution';
import { ConflictNumbers } from './editor/views/conflictNumbers';
import { ConflictsView } from './editor/views/conflictsView';
import { ContextKeys } from './editor/views/contextKeys';
import { Decorations } from './editor/views/decorations';
import { ConflictHover } from './editor/views/hover';
import { Lenses } from './editor/views/lenses';
import { OperationStatus } from './editor/views/operationStatus';
import { Problems } from './editor/views/problems';
import { ReviewDiffs } from './editor/views/review/reviewDiffs';
import { ReviewView } from './editor/views/review/reviewView';
import { SlideErrors } from './editor/views/slideErrors';
import { Headings } from './editor/views/slides/headings';
import { MergePage } from './editor/views/slides/mergePage';
import { Moves } from './editor/views/slides/moves';
import { SlidesPage } from './editor/views/slides/slidesPage';
import { SlidesView } from './editor/views/slides/slidesView';
import { ViewedConflict } from './editor/views/slides/viewedConflict';
import { StatusBar } from './editor/views/statusBar';
import { CurrentReview } from './editor/workspace/currentReview';
import { ConflictedFiles } from './editor/workspace/files';
import { Finisher } from './editor/workspace/finisher';
import { Gate } from './editor/workspace/gate/gate';
import { FileInspector } from './editor/workspace/gate/inspector';
import { FileReplacer } from './editor/workspace/gate/replacer';
import { Restorer } from './editor/workspace/gate/restorer';
import { SafetyNet } from './editor/workspace/gate/safetyNet';
import { ToolRewriter } from './editor/workspace/gate/toolRewriter';
import { UserChoices } from './editor/workspace/gate/userChoices';
import { WholeFiles } from './editor/workspace/gate/wholeFiles';
import { JujutsuSupport } from './editor/workspace/jujutsu';
import { Marking } from './editor/workspace/marking';
import { Operations } from './editor/workspace/operations';
import { prefetchNextFile } from './editor/workspace/prefetchNext';
import { SecondLook } from './editor/workspace/secondLook';
import { SidePreview } from './editor/workspace/sidePreview';
import { Launcher } from './vcs/launcher';

/** What entry.ts, which has registered these with VS Code, passes calls on to. */
export interface Wiring {
  api: ConflictSlidesApi;
  commands: Record<string, Handler>;
  tools: ReturnType<typeof agentTools>;
  slidesView: vscode.WebviewViewProvider;
  onDidLog: typeof onDidLog;
}

export function wire(context: vscode.ExtensionContext, reason: string): Wiring {
  log('info', `Loaded for ${reason}.`);
  const own = <T extends vscode.Disposable>(part: T): T => {
    context.subscriptions.push(part);
    return part;
  };

  // This listens first, so that every later listener finds the conflicts already in step with an edit.
  const documents = own(new DocumentConflicts());
  const queue = own(new CommandQueue());
  const launcher = own(new Launcher(context.asAbsolutePath('dist/worker.js')));
  const repositories = own(new Repositories(launcher.launch));
  const versionCache = own(new VersionCache(repositories, documents));
  const storage = (name: string): string => vscode.Uri.joinPath(context.globalStorageUri, name).fsPath;
  const resolutions = new ResolutionStore(storage('resolutions'), (error) => repositories.explain(error));
  const decks = own(new Decks(documents, versionCache, resolutions));
  own(prefetchOnOpen(documents, versionCache));

  const store = new LockStore(storage('locks'));
  const controller = own(new SlideController(store, documents, versionCache, queue));
  const currentDeck = own(new CurrentDeck(controller, decks, versionCache));
  const recovery = own(new Recovery(store, documents, controller, queue));
  const navigator = new LockNavigator(documents, controller, recovery);
  const keyboard = own(new Keyboard(controller, queue));
  own(new LockGuard(controller, queue));
  own(confineCursor(controller, queue));
  own(keepInSight(controller));
  own(watchUndonePreviews(store, controller));
  own(lockOnOpen(documents, navigator, queue));

  const files = own(new ConflictedFiles(repositories, documents, controller, recovery, decks));
  own(prefetchNextFile(controller, files, versionCache));
  const userChoices = own(new UserChoices(controller));
  const inspector = new FileInspector(documents, versionCache, controller, recovery, userChoices);
  const safetyNet = own(new SafetyNet(storage('discarded'), repositories));
  const restorer = new Restorer(safetyNet, repositories);
  const replacer = new FileReplacer(repositories, inspector);
  const toolRewriter = new ToolRewriter(safetyNet, versionCache, userChoices, inspector);
  const gate = new Gate(files, versionCache, inspector);
  const wholeFiles = new WholeFiles(files, controller, inspector, replacer, safetyNet);
  const marking = new Marking(queue, gate, wholeFiles, files, own(new SidePreview()), (uri) =>
    showResolution(versionCache, comparison.texts, uri),
  );
  const jujutsu = own(new JujutsuSupport(repositories, documents, controller, queue, replacer, marking));
  const operations = own(new Operations(repositories, files, resolutions));
  const finisher = own(new Finisher(controller, queue, files, marking, operations));
  const currentReview = own(new CurrentReview(repositories));
  const secondLook = own(new SecondLook(controller, files, operations, currentReview));

  const errors = own(new SlideErrors(documents, controller));
  const moves = own(new Moves(versionCache, controller));
  const viewed = own(new ViewedConflict(documents, versionCache, decks, controller));
  const numbers = own(new ConflictNumbers(controller, files));
  const mergePage = new MergePage(files, finisher, operations, secondLook);
  const headings = new Headings(controller, numbers, mergePage, errors);
  const page = own(new SlidesPage(versionCache, viewed, moves, headings, mergePage));
  const slidesView = own(new SlidesView(vscode.Uri.joinPath(context.extensionUri, 'dist'), controller, queue, page));
  const comparison = own(new Comparison(versionCache, controller, queue));
  const reviewView = own(new ReviewView(currentReview));
  const reviewDiffs = own(new ReviewDiffs(currentReview));
  own(new OperationStatus(operations));
  own(new ContextKeys(documents, controller, recovery, queue, files, finisher));
  own(new Decorations(documents, versionCache, controller, queue));
  own(new Lenses(documents, versionCache, controller, errors));
  own(new StatusBar(documents, controller, queue, files, finisher, errors, moves, numbers));
  own(new Problems(documents));
  own(new ConflictsView(documents, controller, files));
  own(vscode.languages.registerHoverProvider('*', new ConflictHover(documents, versionCache, controller)));

  const parts = {
    queue,
    documents,
    versionCache,
    decks,
    controller,
    currentDeck,
    recovery,
    navigator,
    files,
    userChoices,
    gate,
    replacer,
    safetyNet,
    restorer,
    toolRewriter,
    wholeFiles,
    marking,
    finisher,
    jujutsu,
    comparison,
    moves,
    viewed,
    slidesView,
    repositories,
    resolutions,
    operations,
    currentReview,
    secondLook,
    reviewView,
    reviewDiffs,
  };
  const commands = commandHandlers(commandTable(parts), controller, finisher, keyboard);
  const tools = agentTools(new ConflictTools(parts), () => reviewForAgent(repositories));
  restorer.putBackWhatWasCutShort().catch(report);
  warmUpKeys().catch(report);
  return { api: createApi(controller), commands, tools, slidesView, onDidLog };
}
