import type { Comparison } from './compare/comparison';
import type { Decks } from './decks';
import type { ContextKeys } from './display/contextKeys';
import type { Documents } from './documents';
import type { Knowledge } from './knowledge';
import type { SlideController } from './lock/controller';
import type { LateKeys } from './lock/lateKeys';
import type { Recovery } from './lock/recovery';
import type { CommandQueue } from './queue';
import type { Repositories } from './repositories';
import type { Finisher } from './workspace/finisher';
import type { ConflictedFiles } from './workspace/files';

/** The conflicts of open documents, and the lock on one of them. */
export interface Services {
  queue: CommandQueue;
  documents: Documents;
  repositories: Repositories;
  knowledge: Knowledge;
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
