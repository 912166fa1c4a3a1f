"""The figures of two nets of the gallery, by event simulations that share nothing with Sojourn.

python3 bench/baseline/gallery-records.py [DAYS] prints each with the half-width of a 95% interval from 20 runs.
"""
import heapq
import random
import statistics
import sys
from collections import deque

RUNS, STUDENT = 20, 2.093


def quantile(values, level):
    return sorted(values)[int(level * len(values))]


def call_centre(days):
    shifts = [(0, 0.2, 1), (480, 1.2, 5), (720, 0.9, 4), (1080, 0.5, 2), (1440, 0, 0)]
    events = []
    for day in range(days):
        for (start, rate, staff), (end, _, _) in zip(shifts, shifts[1:]):
            now = 1440 * day + start
            events.append((now, 'staff', staff))
            while (now := now + random.expovariate(rate)) < 1440 * day + end:
                events.append((now, 'ring', 0))
    heapq.heapify(events)
    queues, holds, talking, staff, answered, lost = (deque(), deque()), ([], []), 0, 0, 0, 0
    while events:
        now, event, value = heapq.heappop(events)
        if event == 'staff':
            staff = value
        elif event == 'ring':
            queues[random.random() >= 0.25].append((now, random.uniform(0, 6)))
        else:
            talking -= 1
        # A caller whose patience has run out is found to be gone when their turn comes.
        while talking < staff and (queues[0] or queues[1]):
            kind = 0 if queues[0] else 1
            born, patience = queues[kind].popleft()
            holds[kind].append(min(now - born, patience))
            if now - born > patience:
                lost += 1
                continue
            answered += 1
            talking += 1
            heapq.heappush(events, (now + random.gammavariate(2, 2), 'finish', 0))
    return {
        'answered': answered / (answered + lost),
        'premiumInAMinute': sum(hold <= 1 for hold in holds[0]) / len(holds[0]),
        'standardInAMinute': sum(hold <= 1 for hold in holds[1]) / len(holds[1]),
        'standardHold95': quantile(holds[1], 0.95),
    }


def microservice(requests):
    # Attempts are served in the order of their coming, so each one's fate follows from when the workers come free.
    attempts, free, latencies, tries, now = [], [0.0] * 4, [], 0, 0.0
    for _ in range(requests):
        now += random.expovariate(30)
        attempts.append((now, now, 1))
    while attempts:
        now, born, attempt = heapq.heappop(attempts)
        tries += 1
        end = max(now, free[0]) + random.lognormvariate(-2.7, 0.7)
        left = min(end, now + 0.4)
        heapq.heapreplace(free, max(left, free[0]))
        if end == left and random.random() >= 0.05:
            latencies.append(end - born)
        elif attempt < 3:
            heapq.heappush(attempts, (left + random.uniform(0, 0.2 * 2 ** (attempt - 1)), born, attempt + 1))
    return {
        'succeeded': len(latencies) / requests,
        'tries': tries / requests,
        'latency': statistics.fmean(latencies),
        'latency95': quantile(latencies, 0.95),
    }


DAYS = int(sys.argv[1]) if len(sys.argv) > 1 else 80
for simulate, length in ((call_centre, DAYS), (microservice, 1000 * DAYS)):
    random.seed(1)
    results = [simulate(length) for _ in range(RUNS)]
    for name in results[0]:
        values = [result[name] for result in results]
        half = STUDENT * statistics.stdev(values) / RUNS**0.5
        print(f'{simulate.__name__} {name} {statistics.fmean(values):.5f} ± {half:.5f}')
