import { create } from 'zustand';
import { useHost } from './host';

export const useTheme = create<{ theme: 'dark' | 'light' }>(() => ({ theme: 'dark' }));

export function followTheme(): void {
  const system = matchMedia('(prefers-color-scheme: light)');
  const apply = (): void => {
    const wanted = useHost.getState().preferences?.theme ?? 'system';
    const theme = wanted === 'system' ? (system.matches ? 'light' : 'dark') : wanted;
    if (document.documentElement.dataset.theme === theme) return;
    document.documentElement.dataset.theme = theme;
    useTheme.setState({ theme });
  };
  system.addEventListener('change', apply);
  useHost.subscribe(apply);
  apply();
}
