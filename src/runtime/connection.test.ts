import { expose } from 'comlink';
import { expect, test } from 'vitest';
import { InputError } from '../net/errors';
import { connect, isCancellation } from './connection';

function connectTo(api) {
  const { port1, port2 } = new MessageChannel();
  const worker = { endpoint: port1, terminate: () => port1.close(), onFailure: (listener) => (worker.fail = listener) };
  const connection = connect(worker);
  expose(api, port2);
  return { ...connection, worker };
}

const never = () => new Promise(() => {});

test('an error crosses with its kind and the element at fault', async () => {
  const problem = { message: 'is negative', element: 't', where: 'transition t' };
  const { call, close } = connectTo({ run: () => Promise.reject(new InputError(problem)) });
  const error = await call((api) => api.run()).catch((thrown) => thrown);
  close();
  expect(error).toBeInstanceOf(InputError);
  expect(error.problems).toEqual([problem]);
});

test('a worker that dies rejects the call under way, and later ones', async () => {
  const { call, worker } = connectTo({ run: never });
  const pending = call((api) => api.run());
  worker.fail('out of memory');
  await expect(pending).rejects.toThrow('a worker stopped before it had finished (out of memory)');
  await expect(call((api) => api.run())).rejects.toThrow('out of memory');
});

test('closing cancels the call under way', async () => {
  const { call, close } = connectTo({ run: never });
  const pending = call((api) => api.run());
  close();
  expect(isCancellation(await pending.catch((error) => error))).toBe(true);
});
