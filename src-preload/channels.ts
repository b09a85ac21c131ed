export const CHOOSE_FILE = 'wiredeck:choose-file';
export const QUIT = 'wiredeck:quit';
