import type { Net } from '../../net/types';
import { zoomToFit } from '../canvas/camera';
import { currentLevel, currentPage, edit } from '../store/editor';
import { notify } from '../store/toasts';
import { inBackground } from './background';

/** The net with the page in front laid out anew. Undefined if the user cancels. */
async function laidOut(net: Net): Promise<Net | undefined> {
  const page = await inBackground('Laying out the page…', 'layOut', { net, page: currentPage().id });
  return page && { ...net, pages: net.pages.map((each) => (each.id === page.id ? page : each)) };
}

/** As one step to undo. */
export async function layOutCurrentPage(): Promise<void> {
  const net = currentLevel();
  const arranged = await laidOut(net);
  if (!arranged) return;
  if (currentLevel() !== net) {
    notify({ message: 'The net changed while it was being laid out, so it was left as it is.' });
    return;
  }
  edit('Automatic layout', () => arranged);
  zoomToFit();
}
