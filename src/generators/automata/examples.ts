const CLIENTS = `// N clients share R resources. A client that finds none free tries later.
param N = 4
param R = 2
param lambda = 1
param mu = 2

automaton client[i = 1 to N]: idle, busy
  idle -> busy: take[i]
  busy -> idle: release[i]
`;

const MEASURES = `measure in_use = E{count(busy)}
measure all_taken = P{count(busy) = R}
measure served = X{release}
`;

export const EXAMPLE_NETWORKS = {
  functional: `title "Shared resources, with a functional rate"
${CLIENTS}
event take[i]: rate lambda * (count(busy) < R)
event release[i]: rate mu

reachable count(busy) <= R
${MEASURES}`,

  synchronising: `title "Shared resources, with synchronising events"
${CLIENTS}
automaton pool: 0 to R; initial R
  k -> k - 1: take[i]; for i = 1 to N; for k = 1 to R
  k - 1 -> k: release[i]; for i = 1 to N; for k = 1 to R

event take[i]: rate lambda
event release[i]: rate mu

reachable count(busy) + #pool = R
${MEASURES}`,

  branching: `title "A machine that breaks"
// Each job breaks the machine with probability p.
param K = 5
param p = 0.1

automaton queue: 0 to K
  k - 1 -> k: rate 1; for k = 1 to K
  k -> k - 1: serve; for k = 1 to K

automaton machine: up, down
  up -> up: serve; probability 1 - p
  up -> down: serve; probability p
  down -> up: rate 0.5

event serve: rate 3

measure jobs = E{#queue}
measure available = P{machine is up}
measure response = jobs / X{serve}
`,
};
