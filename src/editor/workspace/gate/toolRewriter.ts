import * as vscode from 'vscode';
import { scan } from '../../../markers/parse';
import { allOrNothing } from '../../../vcs/disk';
import type { VersionCache } from '../../documents/versionCache';
import { encodeWithoutLoss } from '../../platform/bytes';
import { fileName, Refusal, refuseToolFailure, type Actions } from '../../platform/messages';
import type { FileInspector } from './inspector';
import { NotReady } from './notReady';
import type { Risk, SafetyNet } from './safetyNet';
import { OWN_RELOAD_MS, waitForReload } from './saving';
import type { UserChoices } from './userChoices';

const { fs } = vscode.workspace;
const regenerating = new Set<string>();

/** Whether a tool is writing the file. */
export function isRegenerating(uri: vscode.Uri): boolean {
  return regenerating.has(uri.toString());
}

export interface ToolRun {
  document: vscode.TextDocument;
  /** What the file is to hold when the tool starts. Without it, the file is left as it is. */
  start?: string;
  /** The other files that the tool is known to write. */
  others: vscode.Uri[];
  /** What the user has agreed to lose. */
  risk: Risk;
  /** Rejects if the tool fails. */
  tool: () => Promise<void>;
}

/** Has a tool write a file again, under the safety net. */
export class ToolRewriter {
  constructor(
    private readonly safetyNet: SafetyNet,
    private readonly versionCache: VersionCache,
    private readonly userChoices: UserChoices,
    private readonly inspector: FileInspector,
  ) {}

  /** If the tool fails or leaves markers, the files get their bytes back. Otherwise this gives the Undo button. */
  async rewrite({ document, start, others, risk, tool }: ToolRun): Promise<Actions> {
    const { uri, encoding } = document;
    const uris = [uri, ...others];
    if (isRegenerating(uri)) throw new NotReady(uri, { kind: 'regenerating', line: 0, canOverrule: false });
    regenerating.add(uri.toString());
    try {
      const bytes = start === undefined ? undefined : await encodeWithoutLoss(start, encoding, uri);
      const { undo } = await this.safetyNet.under({ ...risk, uris, replacedBy: 'tool' }, (kept) => {
        const rewrite = async (): Promise<void> => {
          if (bytes) await fs.writeFile(uri, bytes);
          // After a crash, this tells the file that we wrote from one that the user has since edited.
          await kept?.noteFiles();
          await tool();
          const text = await vscode.workspace.decode(await fs.readFile(uri), { encoding });
          const { conflicts, problems } = scan(text, this.versionCache.known(document));
          if (conflicts.length + problems.length > 0)
            throw new Refusal(vscode.l10n.t('The tool left conflict markers.'));
        };
        return allOrNothing(
          uris.map(({ fsPath }) => fsPath),
          [() => rewrite().catch(refuseToolFailure)],
        ).catch((error: unknown) => {
          if (!(error instanceof Refusal)) throw error;
          throw new Refusal(
            vscode.l10n.t('{0} was not regenerated, and is as it was. {1}', fileName(uri), error.message),
          );
        });
      });
      this.inspector.forget(uri);
      this.userChoices.noteWholeFile(uri);
      return undo;
    } finally {
      await waitForReload(document, OWN_RELOAD_MS).finally(() => regenerating.delete(uri.toString()));
    }
  }
}
