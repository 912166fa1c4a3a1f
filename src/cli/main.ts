#!/usr/bin/env node
import { CommanderError } from 'commander';
import { printFailure } from './output';
import { program } from './program';

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 2));
// Warnings that nobody reads change nothing in the outcome.
process.stderr.on('error', () => undefined);
// A limit on the size of files then fails the write, as a full disk does, and does not end the process.
process.on('SIGXFSZ', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own message.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else printFailure(error);
}
