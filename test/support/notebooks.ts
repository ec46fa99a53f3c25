/** A code cell as Jupyter writes it. With `printed`, it has run. */
export function codeCell(id: string | undefined, source: string, printed?: string, count = 1, metadata = {}) {
  const outputs = printed && [
    { data: { 'text/plain': [printed] }, execution_count: count, metadata: {}, output_type: 'execute_result' },
  ];
  return {
    cell_type: 'code',
    execution_count: outputs ? count : null,
    id,
    metadata,
    outputs: outputs || [],
    source: source.match(/.*\n|.+/g) ?? [],
  };
}

export function markdownCell(id: string | undefined, source: string) {
  return { cell_type: 'markdown', id, metadata: {}, source: codeCell(id, source).source };
}

export function notebookText(cells: { id?: string }[], metadata = {}, minor = cells.some(({ id }) => id) ? 5 : 4) {
  return `${JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: minor }, null, 1)}\n`;
}

export const sourcesIn = (text: string): string[] =>
  JSON.parse(text).cells.map(({ source }) => [source].flat().join(''));

/** The Markdown cells with which nbdime marks a conflict between whole cells. */
export function nbdimeConflict(ours: object[], theirs: object[]) {
  const marker = (id: string, text: string) => markdownCell(id, `<span style="color:red"><b>${text}</b></span>`);
  return [marker('m1', '<<<<<<< local'), ...ours, marker('m2', '======='), ...theirs, marker('m3', '>>>>>>> remote')];
}
