import { describe, expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { meaningHash } from '../../net/meaning';
import { withMeasures, withParameters } from '../../net/overrides';
import { Scope } from '../../net/scope';
import { validate } from '../../net/validate';
import { expectClose } from '../../testing/close';
import { deadCondition } from '../../testing/dead-condition';
import { corpusCases, corpusText, hasCorpus } from '../../testing/corpus';
import { readGreatSpnNet } from '../greatspn/read-net';
import { readPnpro } from '../greatspn/read-project';
import { readOris } from '../oris/read';
import { readTimeNet } from '../timenet/read';
import { readTina } from '../tina/read';

const READERS = {
  'greatspn-pnpro': readPnpro,
  'greatspn-net': readGreatSpnNet,
  'timenet-edspn': readTimeNet,
  'timenet-scpn': readTimeNet,
  'tina-net': readTina,
  'oris-xpn': readOris,
};
const entry = (name: string) => corpusCases.find(({ file }) => file.endsWith(`/${name}`));

function open(name: string, net?: string) {
  const { file, format } = entry(name);
  const def = format === 'greatspn-net' ? corpusText(`${file.replace(/net$/, 'def')}`) : undefined;
  return READERS[format](corpusText(`${file}`), { net, def }).net;
}

const solved = async (net, measures, time?: number) =>
  (await runJob('solve', { net: withMeasures(net, measures), time })).measures;

describe.skipIf(!hasCorpus)('the corpus', () => {
  for (const expected of corpusCases.filter(({ format }) => format in READERS)) {
    const name = expected.file.replace(/.*\//, '');
    test(`${name} has its counts`, () => {
      for (const part of expected.nets ?? [expected]) {
        const read = open(name, part.name);
        const given = Object.entries(expected.initialTokensWith ?? {});
        const unbound = given.filter(([key]) =>
          read.parameters.some(({ name, value }) => name === key && value === ''),
        );
        const net = withParameters(read, Object.fromEntries(unbound));
        expect(validate(net)).toEqual([]);
        // The corpus counts no tokens in a coloured project.
        const tokens =
          net.colours && !name.includes('scpn')
            ? null
            : net.places.reduce((sum, place) => sum + new Scope(net).constant(place.tokens), 0);
        const counts = [net.places.length, net.transitions.length, net.arcs.length, tokens];
        expect(counts).toEqual([part.places, part.transitions, part.arcs, part.initialTokens]);
        const inhibitors = net.arcs.filter(({ kind }) => kind === 'inhibitor');
        if (part === expected) expect(inhibitors).toHaveLength(expected.specialArcs?.inhibitor ?? 0);
      }
    });
  }

  test('the SIR model is the same net, and the same drawing, in both of its formats', () => {
    const [old, project] = [open('sir.net'), open('sir.PNPRO')];
    expect(meaningHash(old)).toBe(meaningHash(project));
    expect(old.pages).toEqual(project.pages);
  });

  test.each(['philosophers.4.PNPRO', 'philosophers_4.pnpro'])('%s has its published results', async (name) => {
    const net = open(name);
    const dead = deadCondition(net);
    expect((await runJob('states', { net })).states).toBe('34');
    const { time, by } = await solved(net, { time: `T{${dead}}`, by: `P{${dead}}` }, 1);
    expectClose(time.value, 550 / 101);
    expectClose(by.value, 0.0912394078297);
  });

  test('flexible manufacturing has its published results', async () => {
    const net = open('flexible-manufacturing.PNPRO');
    const { states, tangibleStates, results } = entry('flexible-manufacturing.PNPRO').instances[0];
    expect(await runJob('states', { net })).toMatchObject({ states, tangible: tangibleStates });
    const found = await solved(net, {
      M2Fail_S: 'P{#M2on > 0 AND #M2go = 0 AND #Spares = 0}',
      M3Fail_S: 'P{#M3on > 0 AND #M3go = 0}',
    });
    for (const { name, recomputed } of results.slice(0, 2)) expectClose(found[name].value, recomputed);
  });

  test('readers and writers have their counts of markings', async () => {
    const net = withParameters(open('readers-writers.pnpro'), { K: 5 });
    expect(await runJob('states', { net })).toMatchObject({ states: '842', tangible: '201' });
  });

  test('the rejuvenation model of ORIS has its published results', async () => {
    const found = await solved(open('uncoordinated-rejuvenation.xpn'), {
      0: 'E{#Ko}',
      1: 'E{#RejPool}',
      2: 'P{#Ko + #RejPool >= 3}',
    });
    entry('uncoordinated-rejuvenation.xpn').results.forEach(({ recomputed }, at) =>
      expectClose(found[at].value, recomputed),
    );
  });

  test("Tina's Kanban net has the contest's count of markings", async () => {
    const { states, edges } = entry('Kanban-00005.net');
    expect(await runJob('states', { net: open('Kanban-00005.net'), method: 'symbolic' })).toMatchObject({
      states,
      edges,
    });
  });
});
