import { createRoot } from 'react-dom/client';
import '../editor/styles/tokens.css';
import { App } from './app';
import { keepAwake } from './keep-awake';
import { start } from './pairing';
import './page.css';

start();
keepAwake();

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
