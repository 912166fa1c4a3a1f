import { network, networkNet } from '../../generators/queueing/network';
import { queue, queueNet } from '../../generators/queueing/queue';

export const queueingJobs = { queue, queueNet, network, networkNet };
