// Loaded at the first form. Every page that has zod imports this setting, so that the two stay in one chunk.
import '../editor/no-eval';

export { Form } from '../forms/form';
export { closeForm } from '../forms/screen-feed';
