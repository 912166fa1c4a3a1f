import { beforeEach, expect, test, vi } from 'vitest';
import { startJob } from '../../dispatch/browser/start-job';
import { emptyNet } from '../../net/elements';
import { meaningHash } from '../../net/meaning';
import { currentNet, openNet } from './editor';
import { createJobStore } from './job-store';

vi.mock('../../dispatch/browser/start-job');

const store = createJobStore('solve');
const netWith = (tokens) => ({ ...emptyNet(), places: [{ id: 'p', name: 'p', tokens }] });
let jobs;

beforeEach(() => {
  openNet(netWith('1'));
  jobs = [];
  vi.mocked(startJob).mockImplementation(() => {
    const job = { cancel: vi.fn(), pause: vi.fn(), resume: vi.fn() };
    job.result = new Promise((resolve) => (job.finish = resolve));
    jobs.push(job);
    return job;
  });
});

test('a result belongs to the net that the job was given, whichever net is open', () => {
  store.getState().start({ net: netWith('2') });
  expect(store.getState().hash).toBe(meaningHash(netWith('2')));
  expect(store.getState().hash).not.toBe(meaningHash(currentNet()));
});

test('a new start ends the run before it, whose late result is dropped', async () => {
  store.getState().start({ net: currentNet() });
  store.getState().start({ net: currentNet() });
  expect(jobs[0].cancel).toHaveBeenCalled();
  jobs[0].finish('late');
  await jobs[0].result;
  expect(store.getState()).toMatchObject({ status: 'running', result: undefined });
  jobs[1].finish('right');
  await jobs[1].result;
  expect(store.getState()).toMatchObject({ status: 'done', result: 'right' });
});

test('opening another net ends the run, and its late result is dropped', async () => {
  store.getState().start({ net: currentNet() });
  openNet(netWith('1'));
  expect(jobs[0].cancel).toHaveBeenCalled();
  jobs[0].finish('late');
  await jobs[0].result;
  expect(store.getState()).toMatchObject({ status: 'idle', result: undefined });
});

test('a worker that cannot be made is a failed run', () => {
  const refusal = new Error('Workers are forbidden');
  vi.mocked(startJob).mockImplementation(() => {
    throw refusal;
  });
  store.getState().start({ net: currentNet() });
  expect(store.getState()).toMatchObject({ status: 'failed', error: refusal });
});
