import * as vscode from 'vscode';
import type { Decks } from '../documents/decks';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { Repositories } from '../documents/repositories';
import type { ResolutionStore } from '../documents/resolutionStore';
import type { VersionCache } from '../documents/versionCache';
import type { ActiveLock } from '../lock/activeLock';
import type { SlideController } from '../lock/controller';
import type { CurrentDeck } from '../lock/currentDeck';
import type { LateKeys } from '../lock/lateKeys';
import type { LockNavigator } from '../lock/navigator';
import type { Recovery } from '../lock/recovery';
import { activeEditor } from '../platform/editors';
import { mention } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import type { Comparison } from '../views/compare/comparison';
import type { ReviewDiffs } from '../views/review/reviewDiffs';
import type { ReviewView } from '../views/review/reviewView';
import type { Moves } from '../views/slides/moves';
import type { SlidesView } from '../views/slides/slidesView';
import type { ViewedConflict } from '../views/slides/viewedConflict';
import type { CurrentReview } from '../workspace/currentReview';
import type { ConflictedFiles } from '../workspace/files';
import type { Finisher } from '../workspace/finisher';
import type { Gate } from '../workspace/gate/gate';
import type { FileReplacer } from '../workspace/gate/replacer';
import type { UserChoices } from '../workspace/gate/userChoices';
import type { JujutsuSupport } from '../workspace/jujutsu';
import type { Marking } from '../workspace/marking';
import type { Operations } from '../workspace/operations';
import { filesArgument, oneOf, type Args } from './arguments';
import { AskModelCommand } from './askModel';
import { CompareCommands } from './compare';
import { forgetResolutions } from './forgetResolutions';
import { GoToMovedCommand } from './goToMoved';
import { LeaveCommands } from './leave';
import { flash, help, InfoCommand, reveal, select } from './look';
import { MergeFilesCommand } from './mergeFiles';
import { NavigationCommands } from './navigate';
import { NotebookCommands } from './notebooks';
import { OperationCommands } from './operation';
import { PickLinesCommand } from './pickLines';
import { tryIt } from './practice';
import { RegenerateCommand } from './regenerate';
import type { Command, CommandTable } from './register';
import { RepositoryPicker } from './repositoryPicker';
import { ResolveCommands } from './resolve';
import { PutBackCommand, ReviewCommands } from './review';
import { RewriteCommands } from './rewrite';
import { scanWorkspace } from './scan';
import { SlideCommands } from './slides';
import { SweepCommands } from './sweep';

/** All that commands work with. Only this file sees it whole: each command is given the parts that it uses. */
export interface Services {
  queue: CommandQueue;
  documents: DocumentConflicts;
  versionCache: VersionCache;
  decks: Decks;
  controller: SlideController;
  currentDeck: CurrentDeck;
  recovery: Recovery;
  navigator: LockNavigator;
  lateKeys: LateKeys;
  files: ConflictedFiles;
  userChoices: UserChoices;
  gate: Gate;
  replacer: FileReplacer;
  marking: Marking;
  finisher: Finisher;
  jujutsu: JujutsuSupport;
  comparison: Comparison;
  moves: Moves;
  viewed: ViewedConflict;
  slidesView: SlidesView;
  repositories: Repositories;
  resolutions: ResolutionStore;
  operations: Operations;
  currentReview: CurrentReview;
  reviewView: ReviewView;
  reviewDiffs: ReviewDiffs;
}

/** Every command, by its id without the prefix. */
export function commandTable(services: Services): CommandTable {
  const { queue, documents, versionCache, decks, controller, currentDeck, recovery, navigator, replacer } = services;
  const { lateKeys, files, userChoices, gate, marking, finisher, comparison, moves, viewed, slidesView } = services;
  const { repositories, resolutions, operations, currentReview, reviewView, reviewDiffs, jujutsu } = services;

  const slides = new SlideCommands(versionCache, controller, queue, decks, currentDeck, navigator);
  const notebooks = new NotebookCommands(versionCache, controller, navigator, files, userChoices, replacer, finisher);
  const navigation = new NavigationCommands(
    documents,
    versionCache,
    controller,
    files,
    finisher,
    navigator,
    slides,
    jujutsu,
    notebooks,
  );
  const leave = new LeaveCommands(controller, files, finisher, navigator, slides, lateKeys, notebooks);
  const resolver = new ResolveCommands(
    documents,
    versionCache,
    controller,
    queue,
    userChoices,
    finisher,
    decks,
    slides,
  );
  const rewrite = new RewriteCommands(versionCache, controller, queue, navigator, userChoices, resolver);
  const sweep = new SweepCommands(
    documents,
    versionCache,
    controller,
    queue,
    recovery,
    userChoices,
    files,
    finisher,
    decks,
  );
  const compare = new CompareCommands(versionCache, controller, queue, navigator, slides, comparison);
  const info = new InfoCommand(versionCache, controller, queue, slides);
  const pickLines = new PickLinesCommand(versionCache, controller, queue, navigator, slides);
  const goToMoved = new GoToMovedCommand(versionCache, controller, lateKeys, viewed, moves);
  const mergeFiles = new MergeFilesCommand(controller, queue, navigator, replacer);
  const model = new AskModelCommand(versionCache, controller, queue, currentDeck, navigator, slides);
  const picker = new RepositoryPicker(repositories, operations, queue);
  const review = new ReviewCommands(queue, picker, currentReview, reviewView, reviewDiffs);
  const putBack = new PutBackCommand(versionCache, controller, navigator, files, currentReview);
  const steps = new OperationCommands(
    repositories,
    versionCache,
    controller,
    navigator,
    queue,
    files,
    gate,
    replacer,
    operations,
    picker,
  );
  const regenerate = new RegenerateCommand(
    versionCache,
    controller,
    queue,
    navigator,
    files,
    gate,
    replacer,
    marking,
    finisher,
  );

  const onLock =
    (command: (lock: ActiveLock, args: Args) => unknown): Command =>
    (args) =>
      controller.current ? command(controller.current, args) : mention(vscode.l10n.t('No conflict is locked.'));

  return {
    queued: {
      lock: (args) => navigation.lock(args),
      lockNext: (args) => navigation.lockNeighbour(args, 1),
      lockPrevious: (args) => navigation.lockNeighbour(args, -1),
      goToNext: (args) => navigation.goToNeighbour(args, 1),
      goToPrevious: (args) => navigation.goToNeighbour(args, -1),

      nextSlide: (args) => slides.flip(args, 1),
      previousSlide: (args) => slides.flip(args, -1),
      show: (args) => slides.show(args),
      showSlide: (args) => slides.showSlide(args),
      append: (args) => slides.append(args),

      advance: (args, pressedAt) => leave.advance(args, pressedAt),
      acceptAndNext: onLock((lock) => leave.acceptAndNext(lock)),
      accept: onLock(async (lock) => {
        await leave.accept(lock);
        viewed.stayOn(lock, 'editing');
      }),
      skip: onLock((lock) => leave.skip(lock)),
      // While a model thinks, Escape cancels only that.
      quit: onLock((lock, { key }) => (key === 'escape' && model.cancel()) || leave.quit(lock)),
      stepBack: onLock((lock, args) => leave.stepBack(lock, args)),

      flash: onLock(flash),
      select: onLock(select),
      reveal: onLock(reveal),
      info: onLock((lock) => info.run(lock)),
      help,
      toggleSlidesView: () => slidesView.toggle(),
      goToMoved: () => goToMoved.run(),
      compare: (args) => compare.compare(args),
      compareAny: (args) => compare.askWhatToCompare(args),
      compareChanges: (args) => compare.compareChanges(args),
      openMergeEditor: (args) => compare.openMergeEditor(args),

      resolve: (args) => resolver.resolve(args),
      resolveAll: (args) => resolver.resolveAll(args),
      resolveTrivial: (args) => sweep.resolveTrivial(args),
      resolveTrivialInWorkspace: () => sweep.resolveTrivial({ workspace: true }),
      rewrite: (args) => rewrite.rewrite(args),
      rewriteAll: (args) => rewrite.rewriteAll(args),
      minimize: (args) => rewrite.minimize(args),
      bringBack: (args) => rewrite.bringBack(args),
      restoreOriginal: () => recovery.restoreOriginal(activeEditor().document),

      markResolved: (args) => marking.mark(filesArgument(args)),
      finishMerge: () => finisher.finishMerge(),
      keepVersion: async (args) => {
        const conflictsOnly = await marking.keepVersion(filesArgument(args), oneOf(args, 'side', ['ours', 'theirs']));
        for (const uri of conflictsOnly?.uris ?? []) await resolver.resolveAll({ uri, content: conflictsOnly?.side });
      },

      showFinding: (args) => review.showFinding(args),
      showReviewChanges: () => review.showAll(),
      closeReview: () => currentReview.set(undefined),
      putBack: (args) => putBack.run(args),
      putBackAllLost: (args) => putBack.allLost(args),
      forgetResolutions: (args) => forgetResolutions(resolutions, repositories, queue, args),

      mergeFiles: (args) => mergeFiles.run(args),
      mergeNotebook: (args) => notebooks.mergeNotebook(filesArgument(args)[0]),
      tryIt: () => tryIt(controller, navigator),
      ignoreKey: () => undefined,
    },
    unqueued: {
      reviewMerge: (args) => review.reviewMerge(args),
      reviewMergeCommit: (args) => review.reviewMergeCommit(args),
      continueOperation: (args) => steps.take('continue', args),
      skipCommit: (args) => steps.take('skip', args),
      abortOperation: (args) => steps.take('abort', args),
      pickStep: (args) => steps.pickStep(args),
      pickLines: (args) => pickLines.run(args),
      askModel: (args) => model.run(args),
      reviewSuggestions: (args) => sweep.reviewSuggestions(args),
      reviewSuggestionsInWorkspace: () => sweep.reviewSuggestions({ workspace: true }),
      regenerate: (args) => regenerate.run(filesArgument(args)[0]),
      scanWorkspace: () => scanWorkspace(files),
    },
  };
}
