import { toCsv } from '../../formats/csv';
import { MethodError } from '../../net/errors';
import { countOf } from '../../net/numbers';
import { printReport, printResult, printWarning } from '../output';
import { run } from '../run';
import { writeOutput } from '../write';
import { sheetRows } from '../../reports/report';
import { describeProgress, estimateText, reachReport, statesReport } from '../../reports/states';
import { netCommand } from '../net-command';
import { STATES } from '../../options/states';

export const command = netCommand({
  name: 'states',
  description: 'count the reachable markings, and say what the net can do',
  schema: STATES,
  async action(subject, { options: { estimate, reach: condition, ...options }, flags }) {
    if (flags.dot !== undefined) {
      const { text, nodes, complete } = await run('stateGraphDot', subject, flags);
      await writeOutput(flags.dot, text);
      if (!complete)
        printWarning(`${flags.dot} holds only the ${countOf(nodes, 'marking')} nearest to the initial one`);
    }
    if (estimate) {
      const result = await run('estimateStates', subject, flags);
      printResult(flags, result, () => [estimateText(result)]);
    } else if (condition !== undefined) {
      const result = await run('reach', { ...subject, ...options, condition }, flags, describeProgress);
      printReport(flags, result, reachReport(result));
    } else {
      const result = await run('states', { ...subject, ...options }, flags, describeProgress);
      const report = statesReport(result);
      if (flags.csv !== undefined) await writeOutput(flags.csv, toCsv(sheetRows(report, 'states') ?? []));
      printReport(flags, result, report);
      if (!result.bounded) throw new MethodError(result.reason);
    }
  },
});
