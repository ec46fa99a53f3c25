import * as vscode from 'vscode';

/** Shows the manual that comes with the extension, beside the file that is being worked on. */
export async function openManual(): Promise<void> {
  // The build puts it next to this code's bundle.
  const contents = vscode.Uri.joinPath(vscode.Uri.file(__dirname), 'manual/index.md');
  const preview = vscode.window.activeTextEditor ? 'markdown.showPreviewToSide' : 'markdown.showPreview';
  const canPreview = vscode.extensions.getExtension('vscode.markdown-language-features');
  await vscode.commands.executeCommand(canPreview ? preview : 'vscode.open', contents);
}
