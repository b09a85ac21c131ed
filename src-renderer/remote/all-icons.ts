// Loaded at the first icon that the page does not bring along.
export { icons } from 'lucide';
