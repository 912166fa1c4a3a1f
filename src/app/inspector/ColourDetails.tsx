import { Ungroup } from 'lucide-react';
import type { ReactNode } from 'react';
import { MethodError } from '../../net/errors';
import { checkSize, describeSize, type UnfoldedSize } from '../../net/unfolding/size';
import { FILE } from '../files/commands';
import { useJobOnNet } from '../panels/unasked';
import { createJobStore } from '../store/job-store';
import { useProblems } from '../store/problems';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { Facts, Fold } from '../ui/Section';

const useSize = createJobStore('unfoldedSize');

const FORMS = {
  '1..N': 'a class of numbers',
  '{red, green}': 'a class of names',
  'ordered 1..N': 'one with succ and pred',
  '1..2 of C': 'a subclass',
  '<x, succ(y)>': 'a token, on an arc',
  '<all> - <x>': 'all colours but one',
  'x != y': 'a guard',
  'x in S': 'a test for a subclass',
  '#p[1]': 'tokens of one colour',
  'X{t[x = 1]}': 'firings of one binding',
};

export default function ColourDetails(): ReactNode {
  const sound = useProblems().length === 0;
  return (
    <>
      {sound && <Unfolded />}
      <Fold title="How to write colours">
        <Facts facts={Object.entries(FORMS)} notation />
        <p className="hint">Select a place to give it colours. A transition fires for one colour of each variable.</p>
      </Fold>
    </>
  );
}

function Unfolded(): ReactNode {
  const size = useJobOnNet(useSize())?.result;
  if (size && !isWithinLimits(size)) {
    return <Notice tone="warning">Too large for all but bounds: it would unfold to {describeSize(size)}.</Notice>;
  }
  return (
    <>
      <Button className="small" icon={Ungroup} onClick={FILE.unfold.run}>
        {FILE.unfold.label}
      </Button>
      <p className="hint">It has {size ? `${describeSize(size)}.` : '…'}</p>
    </>
  );
}

function isWithinLimits(size: UnfoldedSize): boolean {
  try {
    checkSize(size);
    return true;
  } catch (error) {
    if (error instanceof MethodError) return false;
    throw error;
  }
}
