import * as vscode from 'vscode';
import { DisposableOwner } from '../../platform/disposableOwner';
import { fileName } from '../../platform/messages';

export const SCHEME = 'conflict-slides';

/** Read-only documents for diff editors. Each is named after the real file, which gives it its syntax colours. */
export class VirtualDocuments extends DisposableOwner implements vscode.TextDocumentContentProvider {
  private readonly texts = new Map<string, string>();
  private readonly changed = this.own(new vscode.EventEmitter<vscode.Uri>());
  readonly onDidChange = this.changed.event;

  constructor() {
    super();
    this.own(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      // A change of language closes a document too, and opens it again at once.
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document.uri.scheme !== SCHEME) return;
        setTimeout(() => document.isClosed && this.texts.delete(document.uri.toString()));
      }),
    );
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.toString()) ?? '';
  }

  /** Makes or updates the document that stands for one version of `file`. */
  async put(file: vscode.TextDocument, version: string, text: string): Promise<vscode.Uri> {
    const uri = vscode.Uri.from({
      scheme: SCHEME,
      path: `/${version}/${fileName(file.uri)}`,
      query: file.uri.toString(),
    });
    if (this.texts.get(uri.toString()) === text) return uri;
    this.texts.set(uri.toString(), text);
    this.changed.fire(uri);
    const document = await vscode.workspace.openTextDocument(uri);
    if (document.languageId !== file.languageId)
      await vscode.languages.setTextDocumentLanguage(document, file.languageId);
    return uri;
  }
}
