import { sendCommand } from './send';
import { vnyan } from './service';
import { collision, gesture, objectCollision } from './triggers';

export const vnyanIntegration = { service: vnyan, nodes: [gesture, collision, objectCollision, sendCommand] };
