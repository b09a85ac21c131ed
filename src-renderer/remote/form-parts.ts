// Loaded at the first form.
export { Form } from '../forms/form';
export { closeForm } from '../forms/screen-feed';
