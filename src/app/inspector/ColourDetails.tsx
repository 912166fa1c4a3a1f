import { Ungroup } from 'lucide-react';
import { Fragment, useEffect, type ReactNode } from 'react';
import { MethodError } from '../../net/errors';
import { meaningHash } from '../../net/meaning';
import { checkSize, describeSize, type UnfoldedSize } from '../../net/unfolding/size';
import { FILE } from '../files/commands';
import { currentNet, useEditor } from '../store/editor';
import { createJobStore } from '../store/job-store';
import { useProblems } from '../store/problems';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { Fold } from '../ui/Section';

const useSize = createJobStore('unfoldedSize');

/** So that typing does not start a worker for each key. */
const MILLISECONDS_BEFORE_COUNTING = 400;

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
        <dl className="facts terms">
          {Object.entries(FORMS).map(([example, meaning]) => (
            <Fragment key={example}>
              <dt className="mono">{example}</dt>
              <dd>{meaning}</dd>
            </Fragment>
          ))}
        </dl>
        <p className="hint">Select a place to give it colours. A transition fires for one colour of each variable.</p>
      </Fold>
    </>
  );
}

function Unfolded(): ReactNode {
  const { result, hash } = useSize();
  const meaning = useEditor(({ net }) => meaningHash(net));
  useEffect(() => {
    if (hash === meaning) return undefined;
    const timer = setTimeout(() => useSize.getState().start({ net: currentNet() }), MILLISECONDS_BEFORE_COUNTING);
    return () => clearTimeout(timer);
  }, [hash, meaning]);
  const size = hash === meaning ? result : undefined;
  if (size && !isWithinLimits(size)) {
    return <Notice tone="warning">Too large for all but bounds: it would unfold to {describeSize(size)}.</Notice>;
  }
  return (
    <>
      <div className="row">
        <Button className="small" icon={Ungroup} onClick={FILE.unfold.run}>
          {FILE.unfold.label}
        </Button>
      </div>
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
