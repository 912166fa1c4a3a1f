import { Check, Copy } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { packNet } from '../../formats/link';
import { messageOf } from '../../net/errors';
import { formatCount } from '../../net/numbers';
import { currentNet } from '../store/editor';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { TextField } from '../ui/Field';
import { Notice } from '../ui/Notice';
import { asSentence } from '../../net/words';
import { downloadNet, LINK_PREFIX } from './autosave';
import { currentDraft } from './draft';
import { closeDialog } from './state';

/** Mail and chat programs may cut a longer address, and browsers refuse one past the second length. */
const CHARACTERS = { long: 8000, most: 1_000_000 };

async function makeLink(): Promise<string> {
  const link = location.href.replace(/#.*/, '') + LINK_PREFIX + (await packNet(currentNet()));
  if (link.length > CHARACTERS.most) throw new Error('this net is too large for a link; share a file instead');
  return link;
}

export function ShareDialog(): ReactNode {
  const [link, setLink] = useState('');
  const [fault, setFault] = useState<string>();
  const [copied, setCopied] = useState<boolean>();
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    makeLink().then(setLink, (error: unknown) => setFault(messageOf(error)));
  }, []);
  const copy = async (): Promise<void> => {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(link);
      setCopied(true);
    } catch {
      setCopied(false);
    }
  };
  return (
    <Dialog title="Share a link" onClose={closeDialog}>
      {fault === undefined ? (
        <TextField
          ref={field}
          label="Link"
          hint="The link itself holds the whole net as it is now, so nothing is uploaded. Whoever opens it gets a copy."
          readOnly
          value={link}
          onChange={setLink}
          onFocus={({ target }) => target.select()}
        />
      ) : (
        <Notice tone="error">{asSentence(fault)}</Notice>
      )}
      {currentDraft() && (
        <Notice tone="warning">The text has a mistake, so the link lacks the text’s last changes.</Notice>
      )}
      {link.length > CHARACTERS.long && (
        <Notice tone="warning">
          It has {formatCount(link.length)} characters, which mail and chat programs may cut short.
        </Notice>
      )}
      {copied === false && (
        <Notice>The browser did not allow copying. The link is selected, so copy it with the keyboard.</Notice>
      )}
      <div className="row dialog-buttons">
        <Button onClick={() => downloadNet()}>Download a file</Button>
        <Button look="primary" icon={copied ? Check : Copy} disabled={link === ''} onClick={() => void copy()}>
          {copied ? 'Copied' : 'Copy the link'}
        </Button>
      </div>
    </Dialog>
  );
}
