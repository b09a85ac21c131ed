import { boolean, text } from '#shared/declare/fields';
import { defineValue } from '#shared/declare/node';
import type { Services } from '#shared/declare/service';
import { sceneNames } from './lists';
import { obs } from './service';

function sceneOnAir(services: Services): string {
  try {
    return obs.client(services).scene;
  } catch {
    return '';
  }
}

export const currentScene = defineValue({
  type: 'obs.currentScene',
  title: 'Current Scene',
  description: 'The scene that viewers see, kept up to date. Its name is empty while OBS is not connected.',
  category: 'OBS',
  icon: 'Clapperboard',
  keywords: ['program', 'active', 'live', 'tally', 'remote'],
  needs: obs.id,
  inputs: {
    scene: text({
      label: 'Scene',
      names: 'scene',
      suggest: sceneNames,
      help: "Wire Matches to a Button's Lit, and its tile on the remote lights up while this scene is on.",
    }),
  },
  outputs: { name: text({ label: 'Name' }), matches: boolean({ label: 'Matches' }) },
  compute({ scene }, { services }) {
    const name = sceneOnAir(services);
    return { name, matches: name !== '' && name === scene };
  },
});
