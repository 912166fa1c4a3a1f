import type { ReactNode } from 'react';
import type { JobInput, JobName } from '../../../dispatch/run-job';
import { InputError } from '../../../net/errors';
import { inBackground } from '../../files/background';
import { failure } from '../../files/state';
import { Button } from '../../ui/Button';
import { openAsNet } from '../starter';
import type { Live } from './live';

type Builder = 'queueNet' | 'networkNet' | 'chainNet' | 'automataNet';

interface OpenProps<Name extends Builder> {
  live: Pick<Live<JobName>, 'blank' | 'current' | 'error'>;
  builder: Name;
  input: JobInput<Name>;
}

/** A model that is unstable, too large to solve or still being solved has a net all the same. */
export function OpenAsNet<Name extends Builder>({ live, builder, input }: OpenProps<Name>): ReactNode {
  const open = (): void =>
    void inBackground<Builder>('Building the net…', builder, input)
      .then((net) => net && openAsNet(net))
      .catch(failure('The net could not be built'));
  return (
    <Button look="primary" disabled={live.blank || (live.current && live.error instanceof InputError)} onClick={open}>
      Open as net
    </Button>
  );
}
