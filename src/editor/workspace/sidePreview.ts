import * as vscode from 'vscode';
import { DisposableOwner } from '../platform/disposableOwner';
import { allTabs } from '../platform/editors';
import { fileName } from '../platform/messages';

const SCHEME = 'conflict-slides-side';

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions();
}

/** Shows two versions of a whole file side by side. They are served as files, which VS Code's image viewer needs. */
export class SidePreview extends DisposableOwner {
  private files = new Map<string, Uint8Array>();
  private tab: vscode.Tab | undefined;
  /** Makes each address new, because VS Code keeps what it has read. */
  private shown = 0;

  constructor() {
    super();
    const readFile = (uri: vscode.Uri): Uint8Array => {
      const bytes = this.files.get(uri.path);
      if (!bytes) throw vscode.FileSystemError.FileNotFound(uri);
      return bytes;
    };
    const provider: vscode.FileSystemProvider = {
      onDidChangeFile: this.own(new vscode.EventEmitter<vscode.FileChangeEvent[]>()).event,
      watch: () => vscode.Disposable.from(),
      stat: (uri) => ({ type: vscode.FileType.File, ctime: 0, mtime: 0, size: readFile(uri).length }),
      readFile,
      readDirectory: refuse,
      createDirectory: refuse,
      writeFile: refuse,
      delete: refuse,
      rename: refuse,
    };
    this.own(
      vscode.workspace.registerFileSystemProvider(SCHEME, provider, { isReadonly: true, isCaseSensitive: true }),
    );
  }

  /** `versions` has two entries by name, the left one first. The keyboard stays where it is. */
  async show(file: vscode.Uri, versions: Record<string, Uint8Array>): Promise<void> {
    await this.close();
    const folder = ++this.shown;
    const name = fileName(file);
    this.files = new Map(Object.entries(versions).map(([version, bytes]) => [`/${folder}/${version}/${name}`, bytes]));
    const title = `${Object.keys(versions).join(' ↔ ')} (${name})`;
    const [left, right] = [...this.files.keys()].map((path) => vscode.Uri.from({ scheme: SCHEME, path }));
    const before = new Set(allTabs());
    await vscode.commands.executeCommand('vscode.diff', left, right, title, {
      preserveFocus: true,
      preview: false,
    });
    // The API gives a tab with two images no addresses, so it is known only as the one that is new.
    this.tab = allTabs().find((tab) => !before.has(tab) && tab.isActive);
  }

  async close(): Promise<void> {
    if (this.tab && allTabs().includes(this.tab)) await vscode.window.tabGroups.close(this.tab, true);
    this.tab = undefined;
  }
}
