import { buildScene } from '../../drawing/scene';
import { SceneIndex } from '../../drawing/scene-index';
import type { Id, Net } from '../../net/types';
import { currentPage, useEditor } from '../store/editor';
import { scopeInside } from '../store/scopes';

let latest: { net: Net; page: Id; inside: unknown; index: SceneIndex } | undefined;

/** The page in front, drawn once for each version of the net. */
export function currentScene(state = useEditor.getState()): SceneIndex {
  const { level: net, page, inside } = state;
  if (latest?.net !== net || latest.page !== page || latest.inside !== inside) {
    const scope = net.instances && inside.length > 0 ? scopeInside(state.net, inside) : undefined;
    latest = { net, page, inside, index: new SceneIndex(buildScene(net, currentPage(state), scope)) };
  }
  return latest.index;
}

export function useScene(): SceneIndex {
  return useEditor(currentScene);
}
