/** A text without these has no markers of the usual size, in any dialect. */
export const MARKER_SIGNS = /<<<<|>>>>|\|\|\|\||v v v v|\^ \^ \^ \^/;
