import { setScene } from './scenes';
import { obs } from './service';

export const obsIntegration = { service: obs, nodes: [setScene] };
