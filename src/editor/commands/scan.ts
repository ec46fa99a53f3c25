import * as vscode from 'vscode';
import { countFiles } from '../platform/counts';
import { inform } from '../platform/messages';
import { cancellable } from '../platform/timing';
import { conflictsOnDisk, eachFile } from '../workspace/disk';
import type { ConflictedFiles } from '../workspace/files';

/** Globs cannot nest their braces, so `a.{b,c}` becomes `a.b` and `a.c` before the excludes are joined into one. */
function withoutBraces(glob: string): string[] {
  const match = /\{([^{}]*)\}/.exec(glob);
  return match ? match[1].split(',').flatMap((choice) => withoutBraces(glob.replace(match[0], () => choice))) : [glob];
}

function findFiles(folder: vscode.WorkspaceFolder, token: vscode.CancellationToken): Thenable<vscode.Uri[]> {
  const configuration = vscode.workspace.getConfiguration(undefined, folder);
  const excludes = { ...configuration.get<object>('files.exclude'), ...configuration.get<object>('search.exclude') };
  const globs = Object.entries(excludes).flatMap(([glob, on]) => (on === true ? withoutBraces(glob) : []));
  const exclude = `{${[...globs, '**/.jj'].join(',')}}`;
  return vscode.workspace.findFiles(new vscode.RelativePattern(folder, '**'), exclude, undefined, token);
}

/** Looks for markers in every file of the workspace, for systems that cannot be asked. */
export async function scanWorkspace(files: ConflictedFiles): Promise<void> {
  let found = 0;
  await cancellable(vscode.l10n.t('Scanning the workspace for conflicts'), async (pause, token) => {
    for (const folder of vscode.workspace.workspaceFolders ?? []) {
      await eachFile(await findFiles(folder, token), async (uri) => {
        await pause();
        const { length } = await conflictsOnDisk(uri);
        if (length === 0) return;
        found++;
        files.addScanned(uri, length);
      });
      await pause();
    }
  });
  inform(vscode.l10n.t('Found conflicts in {0}.', countFiles(found)));
}
