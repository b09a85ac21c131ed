export const noTable = (table: string): Error =>
  new Error(`There is no table "${table}". Create it in the Records view.`);

export const noProperty = (table: string, name: string, names: string[]): Error =>
  new Error(`The table "${table}" has no property "${name}". It has: ${names.join(', ')}.`);
