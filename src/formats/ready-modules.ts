import type { Net } from '../net/types';
import { parseSpn } from './spn/read';

const TEXT = `
module Repairable(mttf = 1000, mttr = 8)
  description "A part that fails, waits for the crew, and is mended."
  port crew = 1
  place up = 1
  place waiting
  place mending
  transition fail: up -> waiting; rate 1 / mttf
  transition start: waiting + crew -> mending; immediate
  transition mend: mending -> up + crew; rate 1 / mttr
  define ok = #up = 1
  measure availability = P{ok}
  draw place up at (100, 100)
  draw transition fail at (200, 100)
  draw place waiting at (300, 100)
  draw transition start at (300, 200); rotate 90
  draw place crew at (200, 200)
  draw place mending at (200, 300)
  draw transition mend at (100, 200); rotate 90
end

module Spare(spares = 1, mttf = 1000, mttr = 8, standby = 0)
  description "One unit works, and a spare takes over at once when it fails. A spare fails at standby times the rate of the one that works: 0 is cold, and 1 hot."
  port crew = 1
  place up = 1 + spares
  place waiting
  place mending
  transition fail: up -> waiting; rate (1 + standby * max(0, #up - 1)) / mttf
  transition start: waiting + crew -> mending; immediate
  transition mend: mending -> up + crew; rate 1 / mttr; servers inf
  define ok = #up > 0
  measure availability = P{ok}
  measure lifetime = T{NOT ok}
  draw place up at (100, 100)
  draw transition fail at (200, 100)
  draw place waiting at (300, 100)
  draw transition start at (300, 200); rotate 90
  draw place crew at (200, 200)
  draw place mending at (200, 300)
  draw transition mend at (100, 200); rotate 90
end

module KOutOfN(k = 2, n = 3, mttf = 1000, mttr = 8)
  description "It works while k of its n units do. Each unit fails by itself, also while the whole is down."
  port crew = 1
  place up = n
  place waiting
  place mending
  transition fail: up -> waiting; rate 1 / mttf; servers inf
  transition start: waiting + crew -> mending; immediate
  transition mend: mending -> up + crew; rate 1 / mttr; servers inf
  define ok = #up >= k
  measure availability = P{ok}
  measure lifetime = T{NOT ok}
  draw place up at (100, 100)
  draw transition fail at (200, 100)
  draw place waiting at (300, 100)
  draw transition start at (300, 200); rotate 90
  draw place crew at (200, 200)
  draw place mending at (200, 300)
  draw transition mend at (100, 200); rotate 90
end

module Station(mu = 1, c = 1)
  description "A queueing station with c servers of rate mu. Jobs stay in the input until they have been served."
  port input
  port output
  transition serve: input -> output; rate mu; servers c
  measure jobs = E{#input}
  measure throughput = X{serve}
  measure response = E{#input} / X{serve}
  measure utilisation = X{serve} / (c * mu)
  draw place input at (100, 100)
  draw transition serve at (200, 100)
  draw place output at (300, 100)
end
`;

/** A net that has nothing but the modules that come ready. */
export function readyModules(): Net {
  return parseSpn(TEXT);
}
