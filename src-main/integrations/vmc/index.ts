import { clampBlendshapes, mapBlendshape, scaleBlendshapes, sendBlendshapes } from './blendshapes';
import { vmc } from './service';
import { blendshapeList, trackingStatus } from './triggers';

export const vmcIntegration = {
  service: vmc,
  nodes: [trackingStatus, blendshapeList, mapBlendshape, scaleBlendshapes, clampBlendshapes, sendBlendshapes],
};
