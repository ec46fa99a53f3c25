import * as vscode from 'vscode';
import type { ActiveLock } from '../lock/activeLock';
import { activeEditor } from '../platform/editors';
import { mention } from '../platform/messages';
import { filesArgument, oneOf, type Args } from './arguments';
import { AskModelCommand } from './askModel';
import { CompareCommands } from './compare';
import { forgetResolutions } from './forgetResolutions';
import { GoToMovedCommand } from './goToMoved';
import { LeaveCommands } from './leave';
import { flash, help, InfoCommand, reveal, select } from './look';
import { openManual } from './manual';
import { MergeFilesCommand } from './mergeFiles';
import { NavigationCommands } from './navigate';
import { NotebookCommands } from './notebooks';
import { OperationCommands } from './operation';
import type { AllParts } from './parts';
import { PickLinesCommand } from './pickLines';
import { tryIt } from './practice';
import { RegenerateCommand } from './regenerate';
import type { Command, CommandTable } from './register';
import { RepositoryPicker } from './repositoryPicker';
import { ResolveCommands } from './resolve';
import { restoreDiscarded } from './restoreDiscarded';
import { PutBackCommand, ReviewCommands } from './review';
import { RewriteCommands } from './rewrite';
import { scanWorkspace } from './scan';
import { SlideCommands } from './slides';
import { SweepCommands } from './sweep';

/** Every command, by its id without the prefix. */
export function commandTable(parts: AllParts): CommandTable {
  const { queue, controller, recovery, navigator, files, marking, finisher } = parts;
  const slides = new SlideCommands(parts);
  const notebooks = new NotebookCommands(parts);
  const navigation = new NavigationCommands(parts, slides, notebooks);
  const leave = new LeaveCommands(parts, slides, notebooks);
  const resolver = new ResolveCommands(parts, slides);
  const rewrite = new RewriteCommands(parts, resolver);
  const sweep = new SweepCommands(parts);
  const compare = new CompareCommands(parts, slides);
  const info = new InfoCommand(parts, slides);
  const pickLines = new PickLinesCommand(parts, slides);
  const goToMoved = new GoToMovedCommand(parts);
  const mergeFiles = new MergeFilesCommand(parts);
  const model = new AskModelCommand(parts, slides);
  const picker = new RepositoryPicker(parts);
  const review = new ReviewCommands(parts, picker);
  const putBack = new PutBackCommand(parts);
  const steps = new OperationCommands(parts, picker);
  const regenerate = new RegenerateCommand(parts);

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
        parts.viewed.stayOn(lock, 'editing');
      }),
      skip: onLock((lock) => leave.skip(lock)),
      // While a model thinks, Escape cancels only that.
      quit: onLock((_, { key }) => (key === 'escape' && model.cancel()) || controller.restore()),
      stepBack: onLock((lock, args) => leave.stepBack(lock, args)),

      flash: onLock(flash),
      select: onLock(select),
      reveal: onLock(reveal),
      info: onLock((lock) => info.run(lock)),
      help,
      toggleSlidesView: () => parts.slidesView.toggle(),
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
        if (conflictsOnly) await sweep.takeSide(conflictsOnly.uris, conflictsOnly.side);
      },
      restoreDiscarded: (args) => restoreDiscarded(parts, args),

      showFinding: (args) => review.showFinding(args),
      showReviewChanges: () => review.showAll(),
      closeReview: () => parts.currentReview.set(undefined),
      putBack: (args) => putBack.run(args),
      putBackAllLost: (args) => putBack.allLost(args),
      forgetResolutions: (args) => forgetResolutions(parts.resolutions, parts.repositories, queue, args),

      mergeFiles: (args) => mergeFiles.run(args),
      mergeNotebook: (args) => notebooks.mergeNotebook(filesArgument(args)[0]),
      tryIt: () => tryIt(controller, navigator),
      ignoreKey: () => undefined,
    },
    unqueued: {
      reviewMerge: (args) => review.reviewMerge(args),
      secondLook: (args) => parts.secondLook.open(args),
      reviewMergeCommit: (args) => review.reviewMergeCommit(args),
      reviewRebase: (args) => review.reviewRebase(args),
      continueOperation: (args) => steps.take('continue', args),
      skipCommit: (args) => steps.take('skip', args),
      abortOperation: (args) => steps.take('abort', args),
      pickStep: (args) => steps.pickStep(args),
      pickLines: (args) => pickLines.run(args),
      askModel: (args) => model.run(args),
      reviewSuggestions: (args) => sweep.reviewSuggestions(args),
      reviewSuggestionsInWorkspace: () => sweep.reviewSuggestions({ workspace: true }),
      regenerate: (args) => regenerate.run(filesArgument(args)[0]),
      openManual,
      scanWorkspace: () => scanWorkspace(files),
    },
  };
}
