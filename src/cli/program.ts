import { Command as Program } from 'commander';
import { version } from '../../package.json';
import { register, type Command } from './command';
import { withoutPasswords } from './output';

export const COMMANDS = Object.values(
  import.meta.glob<Command>(['./commands/*.ts', '!**/*.test.ts'], { eager: true, import: 'command' }),
);

export const program = new Program('sojourn')
  .description('Solve and simulate stochastic Petri nets.')
  .version(version)
  .showHelpAfterError('(add --help to see the options)')
  .configureOutput({ outputError: (message, write) => write(withoutPasswords(message)) })
  .exitOverride();
for (const command of COMMANDS) register(program, command);
