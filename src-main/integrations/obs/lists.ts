import { z } from 'zod';
import type { Suggest } from '#shared/declare/fields';
import { obs } from './service';

/** In the order of OBS's own panel, which is the reverse of its answer. */
export const sceneNames: Suggest = async (_values, services) => {
  const { scenes } = await obs.client(services).call('GetSceneList');
  return scenes.map(({ sceneName }) => z.string().parse(sceneName)).reverse();
};
