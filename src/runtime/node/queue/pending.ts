import { randomUUID } from 'node:crypto';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { WorkerDeath } from '../../connection';
import type { Message } from './message';

interface Sent {
  message: Message;
  resolve: (reply: string) => void;
  reject: (error: unknown) => void;
  /** The server has said that it holds the job. */
  added?: true;
}

/** The jobs that await a reply, by id. A server that restarts counts from 1 again, so the ids are our own. */
export class PendingJobs {
  /** Some worker has answered. */
  served = false;
  private readonly sent = new Map<string, Sent>();

  constructor(
    private readonly queue: Queue<Message, string>,
    private readonly connection: Redis,
  ) {}

  send(message: Message): Promise<string> {
    return new Promise((resolve, reject) => this.add({ message, resolve, reject }));
  }

  complete(id: string, reply: string): void {
    const sent = this.take(id);
    if (sent) this.served = true;
    sent?.resolve(reply);
  }

  fail(id: string, reason: string): void {
    this.take(id)?.reject(new WorkerDeath(`a job failed on every worker that took it (${reason})`));
  }

  /** Picks up the replies whose events were missed, and sends again what the server has lost. Any task may be repeated. */
  async reconcile(): Promise<void> {
    const ids = [...this.sent].flatMap(([id, { added }]) => (added ? id : []));
    const states = await Promise.all(
      ids.map((id) => this.connection.hmget(this.queue.toKey(id), 'name', 'finishedOn')),
    );
    for (const [at, id] of ids.entries()) {
      const [name, finishedOn] = states[at];
      if (name !== null && finishedOn === null) continue;
      const job = name === null ? undefined : await this.queue.getJob(id);
      if (typeof job?.returnvalue === 'string') this.complete(id, job.returnvalue);
      else if (job) this.fail(id, job.failedReason);
      else {
        const lost = this.take(id);
        if (lost) this.add({ ...lost, added: undefined });
      }
    }
  }

  private add(sent: Sent): void {
    const jobId = randomUUID();
    this.sent.set(jobId, sent);
    this.queue.add('task', sent.message, { jobId }).then(() => (sent.added = true), sent.reject);
  }

  private take(id: string): Sent | undefined {
    const sent = this.sent.get(id);
    this.sent.delete(id);
    return sent;
  }
}
