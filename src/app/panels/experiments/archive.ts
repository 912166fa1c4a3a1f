import { openDB, type IDBPDatabase } from 'idb';
import type { ExperimentResult, Point } from '../../../experiments/types';
import type { Experiment, Net } from '../../../net/types';

/** One run of an experiment, with all that its report and its resumption need. */
export interface StoredRun {
  /** When it started, which is also its key. */
  id: number;
  /** The key of the net among the user's nets. */
  netKey: string;
  net: Net;
  experiment: Experiment;
  /** Those that have finished, while there is no result. */
  points: Point[];
  result?: ExperimentResult;
}

const STORE = 'runs';
const RUNS_A_NET = 20;
const RUNS_IN_ALL = 300;

/** A database apart from that of the nets, so that results can never stand in the way of saving one. */
async function using<Result>(work: (database: IDBPDatabase) => Promise<Result>): Promise<Result> {
  const database = await openDB('sojourn-runs', undefined, {
    upgrade: (created) => void created.createObjectStore(STORE, { keyPath: 'id' }).createIndex('netKey', 'netKey'),
  });
  return work(database).finally(() => database.close());
}

export function loadRuns(netKey: string): Promise<StoredRun[]> {
  return using((database) => database.getAllFromIndex(STORE, 'netKey', netKey) as Promise<StoredRun[]>);
}

/** The oldest runs make room for it. */
export function storeRun(run: StoredRun): Promise<void> {
  return using(async (database) => {
    await database.put(STORE, run);
    const [own, all] = await Promise.all([
      database.getAllKeysFromIndex(STORE, 'netKey', run.netKey),
      database.getAllKeys(STORE),
    ]);
    for (const key of [...own.slice(0, -RUNS_A_NET), ...all.slice(0, -RUNS_IN_ALL)]) await database.delete(STORE, key);
  });
}

export function deleteRun(id: number): Promise<void> {
  return using((database) => database.delete(STORE, id));
}
