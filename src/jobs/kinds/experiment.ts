import { goal } from '../../experiments/goal';
import { report } from '../../reports/experiments/html';
import { sensitivity } from '../../experiments/sensitivity';
import { sweep } from '../../experiments/sweep';

export const experimentJobs = { sweep, goal, sensitivity, report };
