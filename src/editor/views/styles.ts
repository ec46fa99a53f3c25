import * as vscode from 'vscode';
import type { LineOrigin } from '../../slides/shown';
import { PREFIX } from '../platform/settings';

/** Each has its own contributed colours, and its own kind of line at the left edge for those who cannot tell them. */
const EDGES = { ours: 'solid', theirs: 'dashed', base: 'dotted', otherSide: 'double', merged: 'double' } as const;
export type Tint = keyof typeof EDGES;

export function tintOf(origin: LineOrigin): Tint {
  if (origin === 'ours' || origin === 'theirs' || origin === 'base') return origin;
  return origin === 'both' || origin === 'merged' ? 'merged' : 'otherSide';
}

export type DecorationStyle =
  `${Tint} ${'lines' | 'header' | 'words' | 'ruler'}` | 'label' | 'novel' | 'top' | 'bottom' | 'gap';

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(`${PREFIX}.${id}`);

function tinted(tint: Tint, part: string): vscode.DecorationRenderOptions {
  const [background, strong, accent] = ['Background', 'StrongBackground', 'Accent'].map((name) => color(tint + name));
  if (part === 'ruler') return { overviewRulerColor: accent, overviewRulerLane: vscode.OverviewRulerLane.Center };
  if (part === 'words')
    return { backgroundColor: strong, borderColor: accent, borderStyle: 'solid', borderWidth: '0 0 1px' };
  const edge = {
    borderColor: accent,
    borderStyle: EDGES[tint],
    borderWidth: `0 0 0 ${EDGES[tint] === 'double' ? 3 : 2}px`,
  };
  return { isWholeLine: true, backgroundColor: part === 'header' ? strong : background, ...edge };
}

export function renderOptions(style: DecorationStyle): vscode.DecorationRenderOptions {
  const frame = { isWholeLine: true, borderColor: color('lockBorder'), borderStyle: 'solid' };
  switch (style) {
    case 'label':
      return { after: { color: color('labelForeground'), margin: '0 0 0 2em', fontStyle: 'italic' } };
    case 'novel': {
      // The label may be past the right edge, so the whole line is underlined too.
      const warning = new vscode.ThemeColor('editorWarning.foreground');
      const underline = { isWholeLine: true, borderColor: warning, borderStyle: 'dotted', borderWidth: '0 0 2px' };
      return { ...underline, after: { color: warning, margin: '0 0 0 1em', fontStyle: 'italic' } };
    }
    case 'top':
      return {
        ...frame,
        borderWidth: '1px 0 0',
        overviewRulerColor: frame.borderColor,
        overviewRulerLane: vscode.OverviewRulerLane.Full,
      };
    case 'bottom':
      return { ...frame, borderWidth: '0 0 1px' };
    case 'gap':
      return { ...renderOptions('top'), borderStyle: 'dashed', borderWidth: '2px 0 0' };
    default: {
      const [tint, part] = style.split(' ');
      return { ...tinted(tint as Tint, part), rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed };
    }
  }
}
