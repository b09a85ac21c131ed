import { defineService } from '#shared/declare/service';
import { VTUBE_STUDIO } from './program';

const values = { program: 'vtubestudio' };

export const vtubeStudio = defineService({
  id: 'vtubestudio',
  title: 'VTube Studio',
  description: 'Hears what happens in VTube Studio, and triggers its hotkeys.',
  category: 'Avatar',
  icon: 'Smile',
  presets: [
    {
      title: 'VTube Studio Model Loaded',
      description: 'Fires when a model has loaded.',
      type: 'avatar.loaded',
      values,
    },
    {
      title: 'VTube Studio Background Loaded',
      description: 'Fires when the background changes.',
      type: 'avatar.worldLoaded',
      values,
    },
    {
      title: 'VTube Studio Hand Tracking',
      description: 'Fires when a hand is found or lost.',
      type: 'avatar.handTracking',
      values,
    },
  ],
  signIn: {
    purpose: 'VTube Studio asks you once whether Wiredeck may use it.',
    fields: [],
    steps: [
      { text: 'In the settings of VTube Studio, turn on "Start API".' },
      { text: 'Press Authenticate, then Allow in VTube Studio.' },
      { text: 'Press Connect.' },
    ],
  },
  settings: { url: VTUBE_STUDIO.field },
  load: async (context) => (await import('./driver')).createDriver(context),
});
