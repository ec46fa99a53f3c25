import type * as vscode from 'vscode';
import type { ConflictSlidesApi, Lock } from '../../api';
import { parse } from '../../markers/parse';
import { merge } from '../../merge/merge';
import { review } from '../../review/review';
import { suggest } from '../../slides/suggest';
import type { ActiveLock } from '../lock/activeLock';
import type { SlideController } from '../lock/controller';

/** A copy, so that a caller cannot change what the lock will put back. */
function snapshot({ document, conflictInPlace, lines, shown }: ActiveLock): Lock {
  return {
    uri: document.uri,
    conflict: structuredClone(conflictInPlace),
    startLine: lines.start,
    lines: [...shown.lines],
  };
}

function publish<T>(event: vscode.Event<T>, lockOf: (value: T) => ActiveLock): vscode.Event<Lock> {
  return (listener, thisArgs, disposables) =>
    event((value) => void listener.call(thisArgs, snapshot(lockOf(value))), undefined, disposables);
}

export function createApi(controller: SlideController): ConflictSlidesApi {
  return {
    parse: (text) => {
      if (typeof text !== 'string') throw new TypeError(`parse takes a string, not ${typeof text}.`);
      return parse(text);
    },
    merge,
    review,
    suggest: (request) => new Promise((resolve) => resolve(suggest(request))),
    state: () => controller.current && snapshot(controller.current),
    onDidLock: publish(controller.onDidLock, (lock) => lock),
    onDidUnlock: publish(controller.onDidUnlock, ({ lock }) => lock),
    onDidChangeSlide: publish(controller.onDidChangeSlide, (lock) => lock),
  };
}
