import type { Decks } from '../documents/decks';
import type { DocumentConflicts } from '../documents/documentConflicts';
import type { Repositories } from '../documents/repositories';
import type { ResolutionStore } from '../documents/resolutionStore';
import type { VersionCache } from '../documents/versionCache';
import type { SlideController } from '../lock/controller';
import type { CurrentDeck } from '../lock/currentDeck';
import type { LockNavigator } from '../lock/navigator';
import type { Recovery } from '../lock/recovery';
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
import type { Restorer } from '../workspace/gate/restorer';
import type { SafetyNet } from '../workspace/gate/safetyNet';
import type { ToolRewriter } from '../workspace/gate/toolRewriter';
import type { UserChoices } from '../workspace/gate/userChoices';
import type { WholeFiles } from '../workspace/gate/wholeFiles';
import type { JujutsuSupport } from '../workspace/jujutsu';
import type { Marking } from '../workspace/marking';
import type { Operations } from '../workspace/operations';
import type { SecondLook } from '../workspace/secondLook';

/** All that commands work with. */
export interface AllParts {
  queue: CommandQueue;
  documents: DocumentConflicts;
  versionCache: VersionCache;
  decks: Decks;
  controller: SlideController;
  currentDeck: CurrentDeck;
  recovery: Recovery;
  navigator: LockNavigator;
  files: ConflictedFiles;
  userChoices: UserChoices;
  gate: Gate;
  replacer: FileReplacer;
  safetyNet: SafetyNet;
  restorer: Restorer;
  toolRewriter: ToolRewriter;
  wholeFiles: WholeFiles;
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
  secondLook: SecondLook;
  reviewView: ReviewView;
  reviewDiffs: ReviewDiffs;
}

/** A handler names the parts that it uses, and sees no others. */
export type Parts<Name extends keyof AllParts> = Pick<AllParts, Name>;
