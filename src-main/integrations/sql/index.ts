import { defineService } from '#shared/declare/service';
import { settingsWith } from './settings';

export const postgres = defineService({
  id: 'postgres',
  title: 'PostgreSQL',
  description: "Lets Database Lookup read a panel's own database.",
  category: 'Hosting',
  icon: 'Database',
  settings: settingsWith(5432),
  async load({ clock }) {
    const [{ sqlDriver }, { dialect }] = await Promise.all([import('./driver'), import('./postgres')]);
    return sqlDriver(dialect, clock);
  },
});

export const mysql = defineService({
  id: 'mysql',
  title: 'MySQL or MariaDB',
  description: "Lets Database Lookup read a panel's own database.",
  category: 'Hosting',
  icon: 'Database',
  settings: settingsWith(3306),
  async load({ clock }) {
    const [{ sqlDriver }, { dialect }] = await Promise.all([import('./driver'), import('./mysql')]);
    return sqlDriver(dialect, clock);
  },
});
