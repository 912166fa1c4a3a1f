import { buildScene } from '../../drawing/scene';
import { SceneIndex } from '../../drawing/scene-index';
import type { Id, Net } from '../../net/types';
import { currentPage, useEditor } from '../store/editor';

let latest: { net: Net; page: Id; index: SceneIndex } | undefined;

/** The page in front, drawn once for each version of the net. */
export function currentScene(state = useEditor.getState()): SceneIndex {
  const { level: net, page } = state;
  if (latest?.net !== net || latest.page !== page) {
    latest = { net, page, index: new SceneIndex(buildScene(net, currentPage(state))) };
  }
  return latest.index;
}

export function useScene(): SceneIndex {
  return useEditor(currentScene);
}
