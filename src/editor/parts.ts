import type { Comparison } from './views/compare/comparison';
import type { Decks } from './documents/decks';
import type { ContextKeys } from './views/contextKeys';
import type { DocumentConflicts } from './documents/documentConflicts';
import type { VersionCache } from './documents/versionCache';
import type { SlideController } from './lock/controller';
import type { LateKeys } from './lock/lateKeys';
import type { Recovery } from './lock/recovery';
import type { CommandQueue } from './platform/queue';
import type { Repositories } from './documents/repositories';
import type { Finisher } from './workspace/finisher';
import type { ConflictedFiles } from './workspace/files';

/** The conflicts of open documents, and the lock on one of them. */
export interface Services {
  queue: CommandQueue;
  documents: DocumentConflicts;
  repositories: Repositories;
  versionCache: VersionCache;
  decks: Decks;
  controller: SlideController;
  recovery: Recovery;
  /** Until this settles, nothing is drawn that would invite the user to press a key. */
  keysReady: Promise<void>;
}

/** All that a command can work with. */
export interface Parts extends Services {
  contextKeys: ContextKeys;
  lateKeys: LateKeys;
  files: ConflictedFiles;
  finisher: Finisher;
  comparison: Comparison;
}
