/** A module hook: whoever imports `electron`, electron-store included, gets the stand-in. */
export function resolve(specifier, context, next) {
  return next(
    specifier === 'electron' ? new URL('electron-stand-in.js', import.meta.url).href : specifier,
    context,
  );
}
