import type { Net } from '../net/types';
import type { Options, Schema } from '../options/schema';
import { defineCommand, type Call, type Command } from './command';
import { NET_FLAGS } from './flags';
import { loadNet } from './load';

export const NET_ARGUMENT = { '<file>': 'a net in any supported format' };

interface NetCommand<Of extends Schema, Shared extends Options> extends Omit<
  Command<Of>,
  'shared' | 'action' | 'files'
> {
  shared?: Shared;
  /** `subject` is what every job on the net begins its input with. */
  action: (
    subject: { net: Net; acceptChanges?: boolean },
    call: Call<Of, typeof NET_FLAGS & Shared>,
  ) => Promise<void> | void;
}

/** A command on the net in a file, with the flags that all those take. */
export function netCommand<Of extends Schema, Shared extends Options = typeof NET_FLAGS>(
  command: NetCommand<Of, Shared>,
): Command {
  return defineCommand({
    ...command,
    arguments: { ...NET_ARGUMENT, ...command.arguments },
    shared: { ...NET_FLAGS, ...command.shared },
    async action(call) {
      const { acceptChanges } = call.flags;
      await command.action({ net: await loadNet(call.args[0], call.flags), acceptChanges }, call as never);
    },
  });
}
