import * as vscode from 'vscode';
import { RECORD_VERSION, type LockRecord } from '../../lock/record';
import { readLines } from '../../markers/lines';
import { DisposableOwner } from '../platform/disposableOwner';
import { linesOf, textIn } from '../platform/text';
import { Debouncer } from '../platform/timing';
import type { Region } from './region';
import { fingerprint, type LockStore } from './store';

const CONTEXT_LINES = 3;
/** The record must be on disk before VS Code backs up or auto-saves the document, which it does after a second. */
const WRITE_DELAY_MS = 100;
const EARLY_WRITE_MS = 20;

/** Keeps the stored record of one lock up to date. */
export class Journal extends DisposableOwner {
  private moved = false;
  private saved: boolean;
  private isOriginalStored = false;
  private readonly writing = this.own(new Debouncer(() => this.write(), WRITE_DELAY_MS));

  constructor(
    private readonly store: LockStore,
    private readonly region: Region,
    /** Given when a stored lock resumes. */
    private record?: LockRecord,
  ) {
    super();
    this.saved = record !== undefined;
    // Stored early, so that the first slide need not wait while the whole document is read.
    this.writing.request(EARLY_WRITE_MS);
    this.own(
      region.onDidDisturb((disturbance) => {
        if (disturbance === 'broken') return;
        if (disturbance === 'reformatted') this.noteSlide(region.text);
        this.moved = true;
        this.writing.request();
      }),
      vscode.workspace.onWillSaveTextDocument((event) => {
        if (event.document !== region.document) return;
        this.saved = true;
        this.store.save(this.upToDate());
      }),
      vscode.workspace.onDidSaveTextDocument((document) => (this.saved ||= document === region.document)),
    );
  }

  /** Called before `text` is written. It refuses unless the original is safely stored. */
  willShow(text: string): void {
    this.noteSlide(text);
    if (!this.isOriginalStored) this.write();
  }

  /** The window closes while the lock is held. VS Code may keep the unsaved slide, so the record must know of it. */
  flush(): void {
    this.writing.flush();
  }

  /** The lock ended as the user asked. Its record stays while the file on disk may hold a preview. */
  release(): LockRecord | undefined {
    const { record, region } = this;
    if (!record) return undefined;
    const chosen = fingerprint(region.text);
    record.slides = record.slides.filter((slide) => slide !== chosen);
    if (this.saved && region.document.isDirty) this.keep('released');
    else this.store.remove(record);
    return record;
  }

  /** Stores the record as it is when the lock ends. */
  keep(status: LockRecord['status']): LockRecord {
    const { startLine, text } = this.region;
    this.record ??= { ...this.blank(), above: this.above() };
    Object.assign(this.record, { status, startLine, shown: text });
    this.store.save(this.record);
    return this.record;
  }

  private begin(): LockRecord {
    return (this.record ??= { ...this.blank(), ...this.place() });
  }

  private noteSlide(text: string): void {
    const { slides } = this.begin();
    const slide = fingerprint(text);
    if (!slides.includes(slide)) slides.push(slide);
    this.writing.request();
  }

  private write(): void {
    this.store.saveOrRefuse(this.upToDate());
    this.isOriginalStored = true;
  }

  private upToDate(): LockRecord {
    const record = this.begin();
    if (this.moved && !this.region.writing) Object.assign(record, this.place());
    return Object.assign(record, { status: 'locked', shown: this.region.text });
  }

  private blank(): LockRecord {
    const { document, startLine, original, text } = this.region;
    const identity = { version: RECORD_VERSION, uri: document.uri.toString(), time: Date.now() } as const;
    const place = { startLine, surroundings: '', lengthBelow: 0, above: [] };
    return { ...identity, ...place, status: 'locked', original, shown: text, slides: [] };
  }

  private place(): Pick<LockRecord, 'startLine' | 'surroundings' | 'lengthBelow' | 'above'> {
    const { document, range, startLine } = this.region;
    const above = textIn(document, new vscode.Range(new vscode.Position(0, 0), range.start));
    const below = textIn(document, new vscode.Range(range.end, new vscode.Position(document.lineCount, 0)));
    this.moved = false;
    return { startLine, surroundings: fingerprint(above, below), lengthBelow: below.length, above: this.above() };
  }

  private above(): string[] {
    const { document, startLine } = this.region;
    return readLines(linesOf(document), startLine - CONTEXT_LINES, startLine);
  }
}
