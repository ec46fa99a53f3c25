// npm runs this before it packs the command, and in its clone of a git URL. It is not `build`, which may itself run `npm ci`.
import { buildCommand } from './lib/bundle.mjs';

await buildCommand();
