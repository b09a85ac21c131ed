import { hotkeyTriggered, triggerHotkey } from './hotkeys';
import { vtubeStudio } from './service';

export const vtubeStudioIntegration = { service: vtubeStudio, nodes: [hotkeyTriggered, triggerHotkey] };
