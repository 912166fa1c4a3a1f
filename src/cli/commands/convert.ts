import { completeLayout, layOutAnew } from '../../drawing/layout';
import { whenSolved } from '../../engine/exact/deferred-lazily';
import { FORMAT } from '../../formats/write';
import { writeNet } from '../../jobs/write-net';
import { needsUnfolding } from '../../net/modules/site';
import { standalone } from '../../net/unfolding/standalone';
import { loadFile } from '../load';
import { printResult, printWarning } from '../output';
import { writeOutput } from '../write';
import { EXTENSIONS, formatOf, isReadBack } from '../write-net';
import { defineCommand } from '../command';
import { NET_FLAGS } from '../flags';
import { NET_ARGUMENT } from '../net-command';
import { text, yesOrNo } from '../../options/values';

const OPTIONS = {
  format: FORMAT,
  layout: { type: yesOrNo, label: 'Lay out', help: 'lay every page out anew' },
  module: { type: text, label: 'Module', help: 'draw the inside of this module alone' },
  unfold: { type: yesOrNo, label: 'Unfold', help: 'write the plain net that one with colours or modules stands for' },
};

export const command = defineCommand({
  name: 'convert',
  description: 'write a net in another format, or draw it',
  arguments: { ...NET_ARGUMENT, '<output>': `the file to write, whose extension gives the format: ${EXTENSIONS}` },
  schema: { options: OPTIONS },
  shared: NET_FLAGS,
  files({ args: [file, output], options, flags }) {
    const replacesNet = isReadBack(options.format ?? formatOf(output));
    return { inputs: [file, flags.def], outputs: [{ name: 'the output', file: output, replacesNet }] };
  },
  async action({ args: [file, output], options, flags }) {
    const format = options.format ?? formatOf(output);
    const mayBeUnbound = !options.unfold && (format === 'json' || format === 'spn');
    const reading = await loadFile(file, flags, { mayBeUnbound });
    const net =
      options.unfold && needsUnfolding(reading.net)
        ? await completeLayout(standalone(await whenSolved(reading.net)))
        : reading.net;
    const written = await writeNet(options.layout ? await layOutAnew(net) : net, format, {
      acceptChanges: flags.acceptChanges,
      module: options.module,
    });
    await writeOutput(output, written.content);
    const warnings = [...new Set([...reading.warnings, ...written.warnings])];
    for (const warning of warnings) printWarning(warning);
    const guessed = format === 'timenet' && options.format === undefined;
    printResult(flags, { output, format, warnings }, () => [
      `wrote ${output}${guessed ? ' for TimeNET; for PIPE, add --format pipe' : ''}`,
    ]);
  },
});
